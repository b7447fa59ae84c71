//! Horizontal bars, each with its name and its value.

use maud::{Markup, Render, html};

use super::style::{colour, length};

/// A bar chart.
#[derive(Default)]
pub struct Bars {
    bars: Vec<Bar>,
}

struct Bar {
    name: String,
    value: f64,
    text: String,
}

impl Bars {
    /// Adds a bar of length `value`, with `text` beside it. A negative bar points left, in the second colour.
    pub fn bar(&mut self, name: impl Into<String>, value: f64, text: impl Into<String>) {
        let value = if value.is_finite() { value } else { 0.0 };
        self.bars.push(Bar { name: name.into(), value, text: text.into() });
    }
}

impl Render for Bars {
    fn render(&self) -> Markup {
        let values = || self.bars.iter().map(|bar| bar.value);
        let (low, high) = (values().fold(0.0, f64::min), values().fold(0.0, f64::max));
        let span = (high - low).max(f64::MIN_POSITIVE);
        html! {
            div.bars {
                @for bar in &self.bars {
                    @let start = length((bar.value.min(0.0) - low) / span);
                    @let width = length(bar.value.abs() / span);
                    span.name { (bar.name) }
                    span { i class=(colour(usize::from(bar.value < 0.0))) style={ "margin-left:" (start) ";width:" (width) } {} }
                    span.value { (bar.text) }
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bars_of_both_signs_meet_at_zero() {
        let mut bars = Bars::default();
        bars.bar("gain", 3.0, "3");
        bars.bar("loss", -1.0, "-1");
        let html = bars.render().into_string();
        assert!(html.contains("margin-left:25.00%;width:75.00%") && html.contains("margin-left:0.00%;width:25.00%"));
    }
}
