//! What a planning report says, in one form for both the page and the terminal.

mod text;

use std::collections::HashSet;

use hyp_core::{Problem, Solution, Status};
use hyp_models::{Conflict, Limit};

use crate::number;
use crate::page::Page;
use crate::search::Search;
use crate::table::Table;

/// The rows that one listing shows.
const MOST_ROWS: usize = 500;
/// The products or sites that one sentence or cell names.
pub(crate) const MOST_NAMES: usize = 6;

#[derive(Default)]
pub(crate) struct Findings {
    pub headline: String,
    pub chosen: Vec<String>,
    pub remarks: Vec<String>,
    pub figures: Vec<(String, String)>,
    pub listings: Vec<Listing>,
}

/// A table whose first `labels` columns are text and whose others are numbers.
pub(crate) struct Listing {
    title: &'static str,
    caption: String,
    header: Vec<String>,
    labels: usize,
    ends_in_text: bool,
    rows: Vec<Vec<String>>,
}

impl Listing {
    pub fn new<const N: usize>(
        title: &'static str,
        header: [&str; N],
        labels: usize,
        rows: impl ExactSizeIterator<Item = [String; N]>,
    ) -> Self {
        Self::ragged(title, &header, labels, rows.map(Vec::from))
    }

    /// Cells beyond the header are dropped.
    pub fn ragged(
        title: &'static str,
        header: &[&str],
        labels: usize,
        rows: impl ExactSizeIterator<Item = Vec<String>>,
    ) -> Self {
        let caption = match rows.len().saturating_sub(MOST_ROWS) {
            0 => String::new(),
            more => format!("Not shown: {}.", number::counted(more, "more row")),
        };
        let rows = rows.take(MOST_ROWS).map(|row| row.into_iter().take(header.len()).collect()).collect();
        Self {
            title,
            caption,
            header: header.iter().map(|&own| own.to_owned()).collect(),
            labels,
            ends_in_text: false,
            rows,
        }
    }

    /// The last column holds names, where a long list puts nothing out of line.
    pub fn ending_in_text(self) -> Self {
        Self { ends_in_text: true, ..self }
    }

    pub fn with_caption(self, caption: &str) -> Self {
        Self { caption: format!("{caption} {}", self.caption).trim().to_owned(), ..self }
    }

    /// How much of each limit a selection uses.
    pub fn of_limits(limits: &[Limit], selected: &[usize]) -> Self {
        let row = |index: usize| {
            let used = limits[index].usage(selected);
            [
                limit_name(limits, index),
                if limits[index].is_share() { share(used) } else { number::significant(used, 6) },
            ]
        };
        Self::new("Limits", ["Limit", "Used"], 1, (0..limits.len()).map(row))
    }
}

impl Findings {
    /// For a solve with no selection. `what` is the thing that was sought.
    pub fn of_failure(what: &str, solution: &Solution, limits: &[Limit], conflict: Option<&Conflict>) -> Self {
        let headline = match solution.status() {
            Status::Infeasible => format!("No {what} meets all the limits"),
            _ => format!("No {what} that meets all the limits was found"),
        };
        let listing = conflict.map(|conflict| {
            let rows = conflict.limits().iter().map(|&index| [limit_name(limits, index)]);
            if rows.len() == 1 {
                return Listing::new("This limit cannot be met", ["Limit"], 1, rows);
            }
            Listing::new("These limits conflict", ["Limit"], 1, rows).with_caption(if conflict.is_minimal() {
                "They cannot all be met, but with any one of them gone the rest of them can."
            } else {
                "They cannot all be met. Time ran out before it was known whether fewer conflict."
            })
        });
        Self { headline, listings: listing.into_iter().collect(), ..Self::default() }
    }

    /// The decision, then whatever `add_pictures` adds, then the listings.
    pub fn to_page(&self, subject: String, search: &Search, add_pictures: impl FnOnce(&mut Page)) -> Page {
        let mut page = Page::new(subject, &self.headline);
        page.chosen(&self.chosen);
        search.add_verdict(&mut page);
        self.fill(&mut page, add_pictures);
        page
    }

    /// All but the headline and the chosen.
    pub fn fill(&self, page: &mut Page, add_pictures: impl FnOnce(&mut Page)) {
        self.remarks.iter().for_each(|remark| page.paragraph(remark));
        self.figures.iter().for_each(|(label, value)| page.figure(label, value));
        add_pictures(page);
        for listing in self.listings.iter().filter(|listing| !listing.rows.is_empty()) {
            let mut table = Table::new(&listing.header, listing.labels).ending_in_text(listing.ends_in_text);
            listing.rows.iter().for_each(|row| table.row(row));
            page.section(listing.title, &listing.caption, table);
        }
    }
}

pub(crate) fn limit_name(limits: &[Limit], index: usize) -> String {
    limits.get(index).and_then(Limit::name).map_or_else(|| format!("limit {index}"), str::to_owned)
}

/// The name of a product or site.
pub(crate) fn variable_name(problem: &Problem, noun: &str, index: usize) -> String {
    problem.variable_names().map_or_else(|| format!("{noun} {index}"), |names| names[index].clone())
}

/// The first few names, if there are any, and how many more.
pub(crate) fn listed<'a>(
    problem: &Problem,
    noun: &str,
    mut indices: impl Iterator<Item = &'a usize>,
) -> Option<String> {
    let names: Vec<_> = indices.by_ref().take(MOST_NAMES).map(|&index| variable_name(problem, noun, index)).collect();
    let more = Some(indices.count()).filter(|&more| more > 0).map(|more| format!(" and {more} more"));
    (!names.is_empty()).then(|| names.join(", ") + &more.unwrap_or_default())
}

/// What to add and drop to get from one selection to another, leaving one variable unsaid.
pub(crate) fn difference(problem: &Problem, noun: &str, from: &[usize], to: &[usize], unsaid: Option<usize>) -> String {
    let clause = |verb: &str, these: &[usize], not_those: &[usize]| {
        let not_those: HashSet<_> = not_those.iter().copied().chain(unsaid).collect();
        listed(problem, noun, these.iter().filter(|own| !not_those.contains(own)))
            .map(|names| format!("{verb} {names}"))
    };
    [clause("add", to, from), clause("drop", from, to)].into_iter().flatten().collect::<Vec<_>>().join("; ")
}

/// Writes amounts of one kind with the same decimals, so that they line up: six digits of the `largest`.
pub(crate) fn amounts_up_to(largest: f64) -> impl Fn(f64) -> String + Copy {
    let magnitude = largest.abs().log10().floor();
    move |value| match magnitude {
        -4.0..12.0 => number::fixed(value, (5.0 - magnitude).max(0.0) as usize),
        _ => number::significant(value, 6),
    }
}

/// A fraction as a percentage with one decimal, or three where that would hide it.
pub(crate) fn share(fraction: f64) -> String {
    let decimals = if (1e-5..1e-3).contains(&fraction.abs()) { 3 } else { 1 };
    format!("{}%", number::fixed(100.0 * fraction, decimals))
}

/// A written change, with a plus if it is a gain.
pub(crate) fn signed(text: String) -> String {
    if text.starts_with('−') || !text.contains(|digit| matches!(digit, '1'..='9')) {
        text
    } else {
        format!("+{text}")
    }
}

/// A change from `before`, followed by its percentage where that has a meaning.
pub(crate) fn change(before: f64, after: f64, write: impl Fn(f64) -> String) -> String {
    let (amount, relative) = (signed(write(after - before)), (after - before) / before);
    if before > 0.0 && relative < 1e4 { format!("{amount} ({})", signed(share(relative))) } else { amount }
}
