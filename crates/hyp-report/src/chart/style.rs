//! The colours and lengths that all charts share.

use maud::{Markup, html};

/// The number of colours that style.css defines.
const COLOURS: usize = 8;

/// The class that sets `currentColor` for the series at `index`.
pub(super) fn colour(index: usize) -> String {
    format!("c{}", index % COLOURS)
}

/// A key to the colours, in the order of [`colour`].
pub(super) fn legend<'a>(names: impl IntoIterator<Item = &'a str>) -> Markup {
    html! {
        ul.legend { @for (index, name) in names.into_iter().enumerate() { li { i class=(colour(index)) {} (name) } } }
    }
}

/// A fraction of the plot as a CSS or SVG length.
pub(super) fn length(fraction: f64) -> String {
    format!("{:.2}%", 100.0 * fraction)
}
