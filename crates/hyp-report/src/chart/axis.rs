//! Axes: a range that holds the data, with round ticks.

use crate::number;

/// About how many intervals an axis has; more would collide on a phone.
const INTERVALS: f64 = 4.0;

/// A range narrower than this, relative to its values, is drawn as one value.
const NARROWEST: f64 = 1e-7;

/// How one coordinate is titled, spaced and written.
#[derive(Clone)]
pub struct Axis {
    pub(super) title: String,
    spacing: Spacing,
    format: Option<fn(f64) -> String>,
    include: Vec<f64>,
}

#[derive(Clone, Copy, PartialEq)]
enum Spacing {
    Linear,
    Whole,
    Logarithmic,
}

/// An axis fitted to data. Its ends are in drawing units: the values themselves, or their logarithms.
pub(super) struct Scale<'a> {
    axis: &'a Axis,
    low: f64,
    high: f64,
    step: f64,
}

impl Axis {
    /// An evenly spaced axis.
    pub fn linear(title: &str) -> Self {
        Self { title: title.to_owned(), spacing: Spacing::Linear, format: None, include: Vec::new() }
    }

    /// An axis with ticks at whole numbers only.
    pub fn whole(title: &str) -> Self {
        Self { spacing: Spacing::Whole, ..Self::linear(title) }
    }

    /// An axis with ticks at powers of ten.
    pub fn logarithmic(title: &str) -> Self {
        Self { spacing: Spacing::Logarithmic, ..Self::linear(title) }
    }

    /// Writes its ticks in this way.
    pub fn written_as(self, format: fn(f64) -> String) -> Self {
        Self { format: Some(format), ..self }
    }

    /// Keeps `value` in view whatever the data.
    pub fn including(mut self, value: f64) -> Self {
        self.include.push(value);
        self
    }

    /// Whether `value` has a place on this axis.
    pub(super) fn holds(&self, value: f64) -> bool {
        // The margin keeps differences and rounded ends finite.
        self.units(value).abs() < 1e300
    }

    pub(super) fn write(&self, value: f64) -> String {
        self.format.map_or_else(|| number::significant(value, 9), |format| format(value))
    }

    pub(super) fn fit(&self, values: impl Iterator<Item = f64>) -> Scale<'_> {
        let units = values.chain(self.include.iter().copied()).map(|value| self.units(value));
        let (mut low, mut high) = units.map(|unit| (unit, unit)).reduce(widest).unwrap_or((0.0, 1.0));
        let size = low.abs().max(high.abs());
        if high - low <= (NARROWEST * size).max(1e-300) {
            let margin = if size > 1e-290 && self.spacing == Spacing::Linear { 0.05 * size } else { 0.5 };
            (low, high) = (low - margin.max(NARROWEST * size), high + margin.max(NARROWEST * size));
        }
        let rough = (high - low) / INTERVALS;
        let step = match self.spacing {
            Spacing::Linear => round_step(rough),
            Spacing::Whole => round_step(rough).max(1.0),
            Spacing::Logarithmic => rough.ceil(),
        };
        // A logarithmic axis ends at a decade, since a whole step could leave several empty.
        let grain = if self.spacing == Spacing::Logarithmic { 1.0 } else { step };
        Scale { axis: self, low: (low / grain).floor() * grain, high: (high / grain).ceil() * grain, step }
    }

    fn units(&self, value: f64) -> f64 {
        if self.spacing == Spacing::Logarithmic { value.log10() } else { value }
    }
}

impl Scale<'_> {
    /// Where `value` lies, from 0 at the low end to 1 at the high end.
    pub(super) fn position(&self, value: f64) -> f64 {
        (self.axis.units(value) - self.low) / (self.high - self.low)
    }

    /// Each tick's position and label.
    pub(super) fn ticks(&self) -> Vec<(f64, String)> {
        let intervals = ((self.high - self.low) / self.step + 1e-6) as u32;
        let tick = |index| {
            let value = match self.axis.spacing {
                Spacing::Logarithmic => 10f64.powf(self.low + f64::from(index) * self.step),
                _ => ((self.low / self.step).round() + f64::from(index)) * self.step,
            };
            (self.position(value), self.axis.write(value))
        };
        (0..=intervals).map(tick).collect()
    }
}

fn widest(a: (f64, f64), b: (f64, f64)) -> (f64, f64) {
    (a.0.min(b.0), a.1.max(b.1))
}

/// The step of 1, 2 or 5 times a power of ten that is nearest to `rough`.
fn round_step(rough: f64) -> f64 {
    let decade = 10f64.powf(rough.log10().floor());
    decade
        * match rough / decade {
            ..1.5 => 1.0,
            ..3.0 => 2.0,
            ..7.0 => 5.0,
            _ => 10.0,
        }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(axis: &Axis, values: &[f64]) -> Vec<String> {
        axis.fit(values.iter().copied()).ticks().into_iter().map(|(_, label)| label).collect()
    }

    #[test]
    fn ticks_are_round() {
        assert_eq!(labels(&Axis::linear(""), &[-0.13, 0.29]), ["−0.2", "−0.1", "0", "0.1", "0.2", "0.3"]);
        assert_eq!(labels(&Axis::whole(""), &[1.0, 3.0]), ["1", "2", "3"]);
        assert_eq!(labels(&Axis::logarithmic(""), &[0.02, 7.0]), ["0.01", "0.1", "1", "10"]);
    }

    #[test]
    fn any_data_gets_a_few_distinct_ticks_around_it() {
        let ranges: [&[f64]; 7] =
            [&[], &[0.0], &[1e-177], &[1e34, 1e34], &[-1e299, 1e299], &[1.0, 1.0 + 1e-15], &[1e6, 1e6 + 1.0]];
        for values in ranges {
            for axis in [Axis::linear(""), Axis::whole(""), Axis::logarithmic("")] {
                let values: Vec<_> = values.iter().copied().filter(|&value| axis.holds(value)).collect();
                let scale = axis.fit(values.iter().copied());
                assert!(
                    values.iter().all(|&value| (-1e-9..=1.0 + 1e-9).contains(&scale.position(value))),
                    "{values:?}"
                );
                let labels = labels(&axis, &values);
                assert!((2..=8).contains(&labels.len()), "{values:?}: {labels:?}");
                assert!(labels.windows(2).all(|pair| pair[0] != pair[1]), "{values:?}: {labels:?}");
            }
        }
    }
}
