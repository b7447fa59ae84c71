//! Charts. They place their text by percentages and never scale it, so they stay legible at any width.

mod axis;
mod bars;
mod lines;
mod map;
mod style;

pub use axis::Axis;
pub use bars::Bars;
pub use lines::{Lines, Series};
pub use map::{Circle, Map, Marker, Symbol};
