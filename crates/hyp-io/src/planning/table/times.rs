//! A column of travel times: numbers, durations such as `0:12:30`, and gaps.

use super::number::Written;
use super::{Expected, Table};
use crate::Error;

/// How routing programs write a trip that they could not make.
const GAPS: [&str; 10] = ["", "na", "n/a", "#n/a", "<na>", "nan", "null", "<null>", "none", "-"];

const TIME: Expected = Expected("a time of 0 or more, or inf for out of reach", |value| value >= 0.0 || value.is_nan());

impl Table {
    /// One time per row, and NaN for a gap. Durations are in minutes, and the flag says whether there was one.
    pub fn times(&self, column: usize) -> Result<(Vec<f64>, bool), Error> {
        let (mut first_duration, mut first_number) = (None, None);
        let times = self.numbers_with(column, TIME, |row| {
            let text = self.text(row, column);
            if GAPS.iter().any(|gap| gap.eq_ignore_ascii_case(text)) {
                return Ok(Written::certain(Some(f64::NAN)));
            }
            let (written, first) = match text.matches(':').count() {
                0 => (self.written(row, column), &mut first_number),
                1 => {
                    let cause = format!("{text:?} may be hours or minutes; write it as h:mm:ss, or as a number");
                    return Err(self.fault(row, column, cause));
                }
                _ => (Written::certain(minutes(text)), &mut first_duration),
            };
            if written.any().is_some_and(f64::is_normal) {
                first.get_or_insert(row);
            }
            Ok(written)
        })?;
        match first_duration.zip(first_number) {
            Some((one, other)) => Err(self.mixed_units(one.max(other), one.min(other), column)),
            None => Ok((times, first_duration.is_some())),
        }
    }
}

/// `1:02:30`, which pandas may begin with `0 days`.
fn minutes(text: &str) -> Option<f64> {
    let (days, clock) = ["days", "day"].iter().find_map(|word| text.split_once(word)).unwrap_or(("0", text));
    let whole = |part: &str| part.trim_matches([' ', ',']).parse::<u32>().ok().map(f64::from);
    let [hours, minutes, seconds] = <[&str; 3]>::try_from(clock.split(':').collect::<Vec<_>>()).ok()?;
    let seconds = seconds.replace(',', ".").parse::<f64>().ok().filter(|seconds| (0.0..60.0).contains(seconds))?;
    Some((whole(days)? * 24.0 + whole(hours)?) * 60.0 + whole(minutes).filter(|&own| own < 60.0)? + seconds / 60.0)
}
