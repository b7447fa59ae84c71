//! What a report says, in one form for both the page and the terminal.

use std::fmt::Write;

use hyp_core::internal::printable;
use maud::{Markup, Render};

use crate::columns::aligned;
use crate::number::counted;
use crate::page::Page;
use crate::search::Search;
use crate::table::Table;

/// The rows that one listing shows, unless it is whole.
const MOST_ROWS: usize = 500;

/// Facts, tables and charts. Start from the default.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Document {
    /// What it is about.
    pub subject: String,
    /// What to do or conclude.
    pub headline: String,
    /// The things that the headline counts. Only the page names them here.
    pub chosen: Vec<String>,
    /// Key figures, each with its label.
    pub figures: Vec<(String, String)>,
    /// Sentences under the figures.
    pub remarks: Vec<String>,
    /// Only the page has these, before the listings.
    pub charts: Vec<Chart>,
    /// Those with no rows are left out.
    pub listings: Vec<Listing>,
    /// Only the page has these, after the listings.
    pub closing_charts: Vec<Chart>,
}

/// A picture with its title and its caption.
#[derive(Clone, Debug)]
pub struct Chart(String, String, Markup);

impl Chart {
    /// Takes bars, lines or a map.
    pub fn new(title: &str, caption: &str, picture: impl Render) -> Self {
        Self(title.to_owned(), caption.to_owned(), picture.render())
    }
}

/// A table whose first columns are text and whose others are numbers.
#[derive(Clone, Debug)]
#[must_use]
pub struct Listing {
    title: String,
    caption: String,
    table: Table,
}

impl Listing {
    /// The first `labels` columns are text. Cells beyond the header are dropped, and so are rows past 500.
    pub fn new<R: Into<Vec<String>>>(
        title: &str,
        header: &[&str],
        labels: usize,
        mut rows: impl ExactSizeIterator<Item = R>,
    ) -> Self {
        let listing = Self::whole(title, header, labels, rows.by_ref().take(MOST_ROWS));
        match rows.len() {
            0 => listing,
            more => listing.with_caption(&format!("Not shown: {}.", counted(more, "more row"))),
        }
    }

    /// The same with every row.
    pub fn whole<R: Into<Vec<String>>>(
        title: &str,
        header: &[&str],
        labels: usize,
        rows: impl Iterator<Item = R>,
    ) -> Self {
        let mut table = Table::new(header.iter().copied(), labels);
        rows.for_each(|row| table.row(row.into().into_iter().take(header.len())));
        Self { title: title.to_owned(), caption: String::new(), table }
    }

    /// The last column holds names, where a long list puts nothing out of line.
    pub fn ending_in_text(self) -> Self {
        Self { table: self.table.ending_in_text(), ..self }
    }

    /// Puts a sentence before any caption that it has.
    pub fn with_caption(self, caption: &str) -> Self {
        Self { caption: format!("{caption} {}", self.caption).trim().to_owned(), ..self }
    }

    /// The table alone, in aligned columns with no indent.
    pub fn to_text(&self) -> String {
        let Table { header, rows, .. } = &self.table;
        let is_text = |column| self.table.is_text(column);
        let cells = |row: &Vec<String>| {
            let cell = |(column, cell): (usize, &String)| {
                if is_text(column) { printable(cell).into() } else { plain_minus(cell) }
            };
            row.iter().enumerate().map(cell).collect()
        };
        let is_headed = header.len() > 1 && header.iter().any(|own| !own.is_empty());
        let rows = Vec::from_iter(is_headed.then_some(header).into_iter().chain(rows).map(cells));
        Vec::from_iter(aligned(&rows, is_text)).join("\n")
    }

    /// The table alone, for a notebook.
    pub fn to_html(&self) -> String {
        crate::page::inert(&self.table.render().into_string())
    }
}

impl Document {
    fn listings(&self) -> impl Iterator<Item = &Listing> {
        self.listings.iter().filter(|listing| !listing.table.rows.is_empty())
    }

    /// Plain text that is safe on a terminal.
    pub fn to_text(&self) -> String {
        let indented =
            |lines: &str| String::from_iter(lines.lines().map(|line| format!("{}\n", format!("  {line}").trim_end())));
        let figures =
            Vec::from_iter(self.figures.iter().map(|(label, value)| vec![printable(label).into(), plain_minus(value)]));
        let mut text = format!(
            "{}\n{}",
            printable(&self.headline),
            indented(&Vec::from_iter(aligned(&figures, |_| true)).join("\n"))
        );
        self.remarks.iter().for_each(|remark| _ = writeln!(text, "{}", printable(remark)));
        for listing in self.listings() {
            let _ = write!(text, "\n{}\n{}", printable(&listing.title), indented(&listing.to_text()));
            if !listing.caption.is_empty() {
                let _ = writeln!(text, "{}", printable(&listing.caption));
            }
        }
        text
    }

    /// One self-contained page, with `notes` under its headline.
    pub fn to_html(&self, notes: &[String]) -> String {
        let mut page = Page::new(&self.subject, &self.headline);
        notes.iter().for_each(|note| page.paragraph(note));
        self.filled(page).to_html()
    }

    /// The same for a decision, with the `search` that found it. `value` names the objective, and `size` the number selected.
    pub fn to_html_with(&self, search: &Search<'_>, value: &str, size: &str) -> String {
        let mut page = Page::new(&self.subject, &self.headline);
        page.chosen(&self.chosen);
        search.add_verdict(&mut page);
        let mut page = self.filled(page);
        search.add_sections(&mut page, value, size);
        page.to_html()
    }

    fn filled(&self, mut page: Page) -> Page {
        self.remarks.iter().for_each(|remark| page.paragraph(remark));
        self.figures.iter().for_each(|(label, value)| page.figure(label, value));
        self.charts.iter().for_each(|Chart(title, caption, picture)| page.section(title, caption, picture));
        self.listings().for_each(|listing| page.section(&listing.title, &listing.caption, &listing.table));
        self.closing_charts.iter().for_each(|Chart(title, caption, picture)| page.section(title, caption, picture));
        page
    }
}

fn plain_minus(number: &str) -> String {
    printable(number).replace('−', "-")
}
