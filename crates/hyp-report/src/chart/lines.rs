//! Line and step charts.

use std::fmt::Write;

use maud::{Markup, Render, html};

use super::axis::{Axis, Scale};
use super::style::{colour, legend, length};

/// The side of the square in which paths are drawn, before it is stretched over the plot.
const CANVAS: f64 = 1000.0;

/// A line with more points than this gets no markers.
const MOST_MARKERS: usize = 60;

/// Named points.
pub struct Series {
    name: String,
    points: Vec<(f64, f64)>,
    style: Style,
}

#[derive(Clone, Copy, PartialEq)]
enum Style {
    Line,
    Steps,
    Guide,
    Dots,
}

impl Series {
    /// Points joined by straight lines.
    pub fn line(name: &str, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self { name: name.to_owned(), points: points.into_iter().collect(), style: Style::Line }
    }

    /// Values that each hold until the next.
    pub fn steps(name: &str, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self { style: Style::Steps, ..Self::line(name, points) }
    }

    /// A line with no markers, to compare others with.
    pub fn guide(name: &str, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self { style: Style::Guide, ..Self::line(name, points) }
    }

    /// A cloud of points that are not joined.
    pub fn dots(name: &str, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self { style: Style::Dots, ..Self::line(name, points) }
    }

    /// The SVG path, less the points that would not move it visibly; a search may report millions.
    fn path(&self, across: &Scale, up: &Scale) -> String {
        let place = |&(x, y): &_| ((CANVAS * across.position(x)).round(), (CANVAS * (1.0 - up.position(y))).round());
        let mut places: Vec<_> = self.points.iter().map(place).collect();
        places.dedup();
        let mut path = String::new();
        for (x, y) in places {
            let _ = match (path.is_empty(), self.style == Style::Steps) {
                (true, _) => write!(path, "M{x} {y}"),
                (false, true) => write!(path, "H{x}V{y}"),
                (false, false) => write!(path, "L{x} {y}"),
            };
        }
        path
    }

    fn markers(&self) -> &[(f64, f64)] {
        let marked = match self.style {
            Style::Guide | Style::Dots => 0,
            Style::Line if self.points.len() <= MOST_MARKERS => self.points.len(),
            _ => 1,
        };
        &self.points[self.points.len().saturating_sub(marked)..]
    }
}

/// Series over two axes.
pub struct Lines {
    across: Axis,
    up: Axis,
    series: Vec<Series>,
}

impl Lines {
    /// Points that have no place on an axis, such as zero on a logarithmic one, are left out.
    pub fn new(across: Axis, up: Axis, series: impl IntoIterator<Item = Series>) -> Self {
        let mut series: Vec<_> = series.into_iter().collect();
        for series in &mut series {
            series.points.retain(|&(x, y)| across.holds(x) && up.holds(y));
        }
        Self { across, up, series }
    }

    fn marks(&self, across: &Scale, up: &Scale) -> Markup {
        // The first series is drawn last, on top.
        let layers = || self.series.iter().enumerate().rev();
        // A bound that meets its value still shows, as a ring around it.
        let radius = |index| if index == 1 && self.series.len() == 2 { 5.5 } else { 3.5 };
        let place = |&(x, y): &(f64, f64)| (length(across.position(x)), length(1.0 - up.position(y)));
        html! {
            @for (index, series) in layers().filter(|(_, series)| series.style == Style::Dots) {
                g class=(colour(index)) fill-opacity="0.5" {
                    @for (x, y) in series.points.iter().map(place) { circle cx=(x) cy=(y) r="2.5" {} }
                }
            }
            svg viewBox={ "0 0 " (CANVAS) " " (CANVAS) } preserveAspectRatio="none" {
                @for (index, series) in layers().filter(|(_, series)| series.style != Style::Dots) {
                    path class=(colour(index)) d=(series.path(across, up)) { title { (series.name) } }
                }
            }
            @for (index, series) in layers() {
                @for &(x, y) in series.markers() {
                    circle class=(colour(index)) cx=(length(across.position(x))) cy=(length(1.0 - up.position(y))) r=(radius(index)) {
                        title { (series.name) ": " (self.up.write(y)) " at " (self.across.write(x)) }
                    }
                }
            }
        }
    }
}

impl Render for Lines {
    fn render(&self) -> Markup {
        let points = || self.series.iter().flat_map(|series| &series.points);
        let across = self.across.fit(points().map(|point| point.0));
        let up = self.up.fit(points().map(|point| point.1));
        let levels = up.ticks();
        let label_width = levels.iter().map(|(_, label)| label.chars().count()).max().unwrap_or(0) + 2;
        html! {
            figure.lines style={ "--labels:" (label_width) "ch" } {
                @if self.series.len() > 1 { (legend(self.series.iter().map(|series| series.name.as_str()))) }
                p.up { (self.up.title) }
                div.plot {
                    svg role="img" aria-label={ (self.up.title) " against " (self.across.title) } {
                        @for (position, label) in &levels {
                            @let y = length(1.0 - position);
                            line x1="0" x2="100%" y1=(y) y2=(y) {}
                            text x="-8" y=(y) dy="0.33em" text-anchor="end" { (label) }
                        }
                        @for (position, label) in across.ticks() {
                            @let x = length(position);
                            line x1=(x) x2=(x) y1="0" y2="100%" {}
                            text x=(x) y="100%" dy="1.5em" text-anchor="middle" { (label) }
                        }
                        (self.marks(&across, &up))
                    }
                }
                p.across { (self.across.title) }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn drawn(series: Series) -> String {
        Lines::new(Axis::logarithmic("x"), Axis::linear("y"), [series]).render().into_string()
    }

    #[test]
    fn steps_hold_their_value_and_skip_what_has_no_place() {
        let points = [(0.0, 9.0), (1.0, 0.0), (10.0, 1.0), (20.0, f64::NAN), (100.0, 4.0)];
        assert!(drawn(Series::steps("a", points)).contains(r#"d="M0 1000H500V750H1000V0""#));
    }

    #[test]
    fn a_long_series_stays_small() {
        let points = (1..200_000).map(|index| (f64::from(index), f64::from(index)));
        assert!(drawn(Series::steps("a", points)).len() < 30_000);
    }
}
