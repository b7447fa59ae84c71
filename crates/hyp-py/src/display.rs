//! Results as a terminal and a notebook show them.

use hyp::Solution;
use hyp_core::internal::figures::significant;
use hyp_plan::figures::percent;
use hyp_report::Listing;
use pyo3::prelude::*;

use crate::bad_input;

const MOST_SHOWN: usize = 20;

/// A result's JSON as a table, as one line, and as HTML.
#[pyfunction]
pub fn show_result(json: &str) -> PyResult<(String, String, String)> {
    let own: Solution = serde_json::from_str(json).map_err(bad_input)?;
    let facts = [
        ("status", format!("{} ({})", own.status(), own.stop().as_str().replace('_', " "))),
        ("objective", number(own.objective())),
        ("bound", number(own.bound())),
        ("gap", own.gap().map_or("-".into(), percent)),
        ("selected", selected(&own)),
        ("method", format!("{}, {} s", own.method(), significant(own.seconds(), 3))),
    ];
    let rows = Vec::from_iter(
        facts
            .into_iter()
            .chain(own.notes().iter().map(|note| ("note", note.clone())))
            .map(|(label, value)| [label.to_owned(), value]),
    );
    let line = Vec::from_iter(rows.iter().map(|row| row.join(" "))).join("; ");
    let listing = Listing::whole("", &["", ""], 2, rows.into_iter());
    Ok((listing.to_text(), format!("<Result: {}>", hyp_io::printable(&line)), listing.to_html()))
}

/// The JSON of counts and their results, as a table and as HTML.
#[pyfunction]
pub fn show_sweep(json: &str) -> PyResult<(String, String)> {
    let points: Vec<(usize, Solution)> = serde_json::from_str(json).map_err(bad_input)?;
    let rows = points
        .iter()
        .map(|(count, own)| [count.to_string(), own.status().to_string(), number(own.objective()), selected(own)]);
    let listing = Listing::whole("", &["count", "status", "objective", "selected"], 4, rows);
    Ok((listing.to_text(), listing.to_html()))
}

#[pyfunction]
pub fn framed(page: &str) -> String {
    hyp_report::framed(page)
}

fn number(value: Option<f64>) -> String {
    value.map_or("-".into(), |value| significant(value, 10))
}

fn selected(solution: &Solution) -> String {
    let Some(selected) = solution.selected() else { return "-".into() };
    let name = |at: usize| {
        solution.selected_names().and_then(|names| names.get(at).cloned()).unwrap_or_else(|| selected[at].to_string())
    };
    let shown = Vec::from_iter((0..selected.len().min(MOST_SHOWN)).map(name)).join(", ");
    match selected.len() {
        0 => "nothing".into(),
        1..=MOST_SHOWN => shown,
        count => format!("{shown} and {} more", count - MOST_SHOWN),
    }
}
