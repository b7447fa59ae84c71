//! A map. Places are set by percentages, so markers and names keep their size at any width.

mod frame;
mod labels;

use std::collections::BTreeMap;

use maud::{Markup, Render, html};

use super::style::length;
use crate::number;
use frame::Frame;
use labels::Label;

/// More circles than this are pooled on a grid with [`CELLS`] cells a side.
const MOST_CIRCLES: usize = 1200;
const CELLS: f64 = 44.0;

/// How a marker looks. Later ones are drawn on top.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Symbol {
    /// A small, empty diamond.
    Outline,
    /// A triangle.
    Triangle,
    /// A square.
    Square,
    /// A cross, with its name beside it.
    Cross,
    /// A large diamond, with its name beside it.
    Diamond,
}

impl Symbol {
    /// Its class in style.css, and its outline.
    fn style(self) -> (&'static str, &'static str) {
        match self {
            Self::Outline => ("unopened", "M0-5 5 0 0 5-5 0z"),
            Self::Triangle => ("rival", "M0-7 7 6H-7z"),
            Self::Square => ("existing", "M-6-6H6V6H-6z"),
            Self::Cross => ("existing", "M-9-6-6-9 0-3 6-9 9-6 3 0 9 6 6 9 0 3-6 9-9 6-3 0z"),
            Self::Diamond => ("new", "M0-10 10 0 0 10-10 0z"),
        }
    }
}

/// A place with a name.
pub struct Marker {
    /// How it looks.
    pub symbol: Symbol,
    /// What the legend calls all that look so.
    pub kind: &'static str,
    /// Its own name.
    pub name: String,
    /// East first.
    pub point: [f64; 2],
    /// Shown with the name when it is pointed at.
    pub value: f64,
}

/// An amount at a place, of which a part is coloured.
#[derive(Clone, Copy, Default)]
pub struct Circle {
    /// East first.
    pub point: [f64; 2],
    /// Its area.
    pub amount: f64,
    /// From 0 to the amount.
    pub part: f64,
}

/// Circles under markers.
pub struct Map {
    /// Whether the points are longitude and latitude.
    pub is_in_degrees: bool,
    /// The circles.
    pub circles: Vec<Circle>,
    /// What the legend calls their coloured part.
    pub part: &'static str,
    /// The markers.
    pub markers: Vec<Marker>,
}

impl Map {
    /// Whether each circle that is drawn stands for several.
    pub fn is_pooled(&self) -> bool {
        self.circles.len() > MOST_CIRCLES
    }

    /// Those that have an amount, at their places in the picture, the largest at the back.
    fn drawn_circles(&self, frame: &Frame) -> Vec<Circle> {
        let mut cells = BTreeMap::<[usize; 2], Circle>::new();
        for (index, own) in self.circles.iter().enumerate() {
            let place = frame.place(own.point);
            let cell = if self.is_pooled() { place.map(|fraction| (fraction * CELLS) as usize) } else { [index, 0] };
            let point = if self.is_pooled() { cell.map(|step| (step as f64 + 0.5) / CELLS) } else { place };
            let circle = cells.entry(cell).or_default();
            *circle = Circle { point, amount: circle.amount + own.amount, part: circle.part + own.part };
        }
        let mut circles: Vec<_> = cells.into_values().filter(|circle| circle.amount > 0.0).collect();
        circles.sort_by(|a, b| b.amount.total_cmp(&a.amount));
        circles
    }
}

impl Render for Map {
    fn render(&self) -> Markup {
        let points = self.circles.iter().map(|own| own.point).chain(self.markers.iter().map(|own| own.point));
        let frame = Frame::around(&Vec::from_iter(points), self.is_in_degrees);
        let (circles, mut markers) = (self.drawn_circles(&frame), Vec::from_iter(&self.markers));
        markers.sort_by_key(|marker| marker.symbol);
        let kinds = BTreeMap::from_iter(markers.iter().map(|marker| (marker.symbol, marker.kind)));
        let largest = circles.iter().map(|circle| circle.amount).fold(0.0, f64::max);
        let largest_radius = (0.5 / (circles.len() as f64).sqrt()).min(0.045);
        let named = markers.iter().rev().filter(|own| own.symbol >= Symbol::Cross);
        let labels = labels::arrange(
            &Vec::from_iter(named.map(|own| (own.name.clone(), frame.place(own.point)))),
            frame.shape(),
        );
        html! {
            ul.legend.key {
                @for (symbol, kind) in kinds.iter().rev() {
                    li { svg viewBox="-11 -11 22 22" { path class=(symbol.style().0) d=(symbol.style().1) {} } (kind) }
                }
                li { (self.part) ": 0%" b {} "100%" }
            }
            svg.map role="img" aria-label="Map" style=(format!("--shape:{:.3}", frame.shape())) {
                @for Circle { point: [x, y], amount, part } in &circles {
                    circle cx=(length(*x)) cy=(length(*y)) r=(length(largest_radius * (amount / largest).sqrt().max(0.2)))
                        style=(format!("--share:{:.0}%", 100.0 * part / amount)) {}
                }
                @for Marker { symbol, name, point, value, .. } in &markers {
                    @let [x, y] = frame.place(*point);
                    svg x=(length(x)) y=(length(y)) {
                        path class=(symbol.style().0) d=(symbol.style().1) { title { (name) ": " (number::significant(*value, 4)) } }
                    }
                }
                @for Label { text, place: [x, y], offset: [dx, dy] } in &labels {
                    text x=(length(*x)) y=(length(*y)) dx=(dx.round()) dy=(dy.round()) text-anchor=(anchor(*dx)) { (text) }
                }
            }
        }
    }
}

/// Text grows away from its marker.
fn anchor(offset: f64) -> &'static str {
    match offset {
        0.0 => "middle",
        ..0.0 => "end",
        _ => "start",
    }
}
