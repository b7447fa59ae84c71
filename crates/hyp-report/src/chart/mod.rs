//! Charts. They place their text by percentages and never scale it, so they stay legible at any width.

mod axis;
mod bars;
mod lines;

use maud::{Markup, html};

pub(crate) use axis::Axis;
pub(crate) use bars::Bars;
pub(crate) use lines::{Lines, Series};

/// The number of colours that style.css defines.
const COLOURS: usize = 8;

/// The class that sets `currentColor` for the series at `index`.
pub(crate) fn colour(index: usize) -> String {
    format!("c{}", index % COLOURS)
}

/// A key to the colours, in the order of [`colour`].
pub(crate) fn legend<'a>(names: impl IntoIterator<Item = &'a str>) -> Markup {
    html! {
        ul.legend { @for (index, name) in names.into_iter().enumerate() { li { i class=(colour(index)) {} (name) } } }
    }
}

/// A fraction of the plot as a CSS or SVG length.
pub(crate) fn length(fraction: f64) -> String {
    format!("{:.2}%", 100.0 * fraction)
}
