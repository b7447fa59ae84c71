//! The next best selections, each told by how it differs from the best.

use hyp_core::Solution;

use crate::number::{self, counted};
use crate::page::Page;
use crate::table::Table;

/// The selections that get a row.
const MOST_ROWS: usize = 100;

/// The variables that a row names as added, and as dropped.
const MOST_NAMES: usize = 12;

/// Lists `ranked`, best first, if there is more than one. `value` names the objective.
pub(crate) fn add_ranking(page: &mut Page, ranked: &[Solution], value: &str) {
    let [best, _, ..] = ranked else { return };
    let mut table = Table::new(["Rank", "Adds", "Drops", value], 3);
    for (index, solution) in ranked.iter().enumerate().take(MOST_ROWS) {
        let objective = solution.objective().map(|value| number::significant(value, 9)).unwrap_or_default();
        table.row([number::count(index + 1), only_in(solution, best), only_in(best, solution), objective]);
    }
    let proved = ranked.iter().all(|solution| solution.status() == hyp_core::Status::Optimal);
    let mut caption = "What each adds to the best, and drops from it. ".to_owned();
    caption += if proved { "The order is proved." } else { "Better ones may be missing." };
    if ranked.len() > MOST_ROWS {
        caption += &format!(" Not shown: {}.", counted(ranked.len() - MOST_ROWS, "selection"));
    }
    page.section("The best selections", &caption, table);
}

/// The variables that `solution` selects and `other` does not.
fn only_in(solution: &Solution, other: &Solution) -> String {
    let (own, others) = (solution.selected().unwrap_or_default(), other.selected().unwrap_or_default());
    let places: Vec<_> = (0..own.len()).filter(|&place| others.binary_search(&own[place]).is_err()).collect();
    let name = |&place: &usize| match solution.selected_names().and_then(|names| names.get(place)) {
        Some(name) => name.clone(),
        None => own[place].to_string(),
    };
    let names = places.iter().take(MOST_NAMES).map(name).collect::<Vec<_>>().join(", ");
    match places.len().saturating_sub(MOST_NAMES) {
        0 => names,
        rest => format!("{names} and {} more", number::count(rest)),
    }
}
