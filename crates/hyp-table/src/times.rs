//! A column of travel times: numbers, durations such as `0:12:30`, and gaps.

use hyp_io::Error;

use crate::number::Written;
use crate::numbers::Expected;
use crate::table::Table;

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

    /// A spreadsheet takes `12:30` for hours and minutes. So clock cells that run to hours, with no seconds in any, are refused.
    pub fn check_clocks(&self, columns: &[usize]) -> Result<(), Error> {
        let cells = columns.iter().flat_map(|&column| (0..self.len()).map(move |row| (row, column)));
        let clocks = cells.filter(|&(row, column)| self.cell(row, column).is_typed);
        let (mut first, mut balance) = (None, 0_i64);
        for (place, time) in clocks.filter_map(|own| Some((own, minutes(self.text(own.0, own.1))?))) {
            if time.fract() != 0.0 {
                return Ok(());
            }
            balance += if time >= 60.0 { 1 } else { -1 };
            first = first.or((time >= 60.0).then_some(place));
        }
        let Some((row, column)) = first.filter(|_| balance >= 0) else { return Ok(()) };
        let cause = format!(
            "the workbook holds {} as hours and minutes, which may have been typed as minutes and seconds; write the times as numbers",
            self.text(row, column).trim_end_matches(":00")
        );
        Err(self.fault(row, column, cause))
    }
}

/// `1:02:30`, which pandas may begin with `0 days`.
fn minutes(text: &str) -> Option<f64> {
    text.contains(':').then_some(())?;
    let (days, clock) = ["days", "day"].iter().find_map(|word| text.split_once(word)).unwrap_or(("0", text));
    let whole = |part: &str| part.trim_matches([' ', ',']).parse::<u32>().ok().map(f64::from);
    let [hours, minutes, seconds] = <[&str; 3]>::try_from(clock.split(':').collect::<Vec<_>>()).ok()?;
    let seconds = seconds.replace(',', ".").parse::<f64>().ok().filter(|seconds| (0.0..60.0).contains(seconds))?;
    Some((whole(days)? * 24.0 + whole(hours)?) * 60.0 + whole(minutes).filter(|&own| own < 60.0)? + seconds / 60.0)
}
