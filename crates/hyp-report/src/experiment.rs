//! The page that compares methods on a set of instances.

use crate::chart::{Axis, Lines, Series};
use crate::number;
use crate::page::Page;
use crate::table::Table;

/// Times below this are the clock's noise.
const RESOLUTION: f64 = 1e-6;

/// A report of an experiment, whose sections appear in the order in which they are added.
///
/// The charts take each method's name with its time in seconds on each run, and `None` for a run that failed.
///
/// ```
/// let times = [("quick", vec![Some(0.1), Some(0.3)]), ("slow", vec![Some(2.0), None])];
/// let html = hyp_report::ExperimentReport::new("Two methods", "quick solves both instances")
///     .performance_profile("Time to a proof", "", &times)
///     .to_html();
/// assert!(html.contains("<svg"));
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct ExperimentReport {
    page: Page,
}

impl ExperimentReport {
    /// Starts a report that opens with its main `finding`.
    pub fn new(name: &str, finding: &str) -> Self {
        Self { page: Page::new(name, finding) }
    }

    /// Adds a paragraph under the finding.
    pub fn paragraph(mut self, text: &str) -> Self {
        self.page.paragraph(text);
        self
    }

    /// Adds a warning under the finding.
    pub fn warning(mut self, text: &str) -> Self {
        self.page.notice(text);
        self
    }

    /// Adds a key figure under the finding.
    pub fn figure(mut self, label: &str, value: &str) -> Self {
        self.page.figure(label, value);
        self
    }

    /// Adds a table whose first column is text and whose others are numbers.
    pub fn table(mut self, title: &str, caption: &str, header: &[String], rows: &[Vec<String>]) -> Self {
        let mut table = Table::new(header, 1);
        rows.iter().for_each(|row| table.row(row));
        self.page.section(title, caption, table);
        self
    }

    /// Adds a performance profile (Dolan and Moré, 2002): the share of runs on which each method is within a
    /// factor of the fastest. The methods must list the same runs in the same order.
    pub fn performance_profile(
        self,
        title: &str,
        caption: &str,
        times: &[(impl AsRef<str>, Vec<Option<f64>>)],
    ) -> Self {
        let time = |runs: &[Option<f64>], run: usize| Some((*runs.get(run)?)?.max(RESOLUTION));
        let factor = |runs: &[Option<f64>], run| {
            Some(time(runs, run)? / times.iter().filter_map(|(_, other)| time(other, run)).reduce(f64::min)?)
        };
        let factors = times.iter().map(|(name, runs)| (name.as_ref(), (0..runs.len()).map(|run| factor(runs, run))));
        let axis = Axis::logarithmic("Factor of the fastest method's time").including(1.0).including(10.0);
        let axis = axis.written_as(|factor| format!("{}×", number::significant(factor, 3)));
        self.distributions(title, caption, axis, factors.map(|(name, runs)| (name, runs.collect())).collect())
    }

    /// Adds time-to-target curves: the share of each method's runs that reach the target within a time.
    pub fn time_to_target(self, title: &str, caption: &str, times: &[(impl AsRef<str>, Vec<Option<f64>>)]) -> Self {
        let resolved = |runs: &[Option<f64>]| runs.iter().map(|time| time.map(|time| time.max(RESOLUTION))).collect();
        let samples = times.iter().map(|(name, runs)| (name.as_ref(), resolved(runs))).collect();
        self.distributions(title, caption, Axis::logarithmic("Time").written_as(number::duration), samples)
    }

    /// The page.
    pub fn to_html(&self) -> String {
        self.page.to_html()
    }

    fn distributions(mut self, title: &str, caption: &str, axis: Axis, samples: Vec<(&str, Vec<Option<f64>>)>) -> Self {
        let last = samples.iter().flat_map(|(_, values)| values).flatten().copied().fold(RESOLUTION, f64::max);
        // The curves run on to the end of the axis, so that the last rise shows as a step.
        let end = 10f64.powf(last.log10().ceil());
        let series = samples.iter().map(|(name, values)| {
            // Curves can hide each other, above all at zero, so the legend says where each one ends.
            let name = format!("{name} ({}/{})", values.iter().flatten().count(), values.len());
            Series::steps(&name, cumulative(values, end))
        });
        let share = Axis::linear("Share of runs").written_as(number::percent).including(0.0).including(1.0);
        self.page.section(title, caption, Lines::new(axis, share, series));
        self
    }
}

/// The share of `values` that are at most x, at each x where it rises and at `end`.
fn cumulative(values: &[Option<f64>], end: f64) -> Vec<(f64, f64)> {
    let mut reached: Vec<_> = values.iter().flatten().copied().collect();
    reached.sort_by(f64::total_cmp);
    let share = |count: usize| count as f64 / values.len() as f64;
    let start = reached.first().map(|&first| (first, 0.0));
    let rises = reached.iter().enumerate().map(|(index, &value)| (value, share(index + 1)));
    start.into_iter().chain(rises).chain([(end, share(reached.len()))]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn failures_keep_a_curve_below_one() {
        let points = cumulative(&[Some(3.0), None, Some(1.0), None], 9.0);
        assert_eq!(points, [(1.0, 0.0), (1.0, 0.25), (3.0, 0.5), (9.0, 0.5)]);
    }

    #[test]
    fn a_profile_divides_by_the_fastest_time_on_each_run() {
        let times = [("a", vec![Some(0.5), Some(20.0)]), ("b", vec![Some(50.0), Some(2.0)])];
        let html = ExperimentReport::new("", "").performance_profile("", "", &times).to_html();
        // The axis runs from 1 to 100: each is fastest once, and otherwise 10 and 100 times slower.
        assert!(html.contains(r#"d="M0 1000H0V500H500V0H1000V0""#), "{html}");
        assert!(html.contains(r#"d="M0 1000H0V500H1000V0""#) && html.contains("b (2/2)"));
    }
}
