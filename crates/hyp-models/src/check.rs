//! Checks of a model's data, which name the place of the first fault.

use hyp_core::ProblemError;
use hyp_core::internal::Deadline;

pub(crate) type Check = Result<(), ProblemError>;

/// What a number may be.
#[derive(Clone, Copy)]
pub(crate) enum Domain {
    Finite,
    NonNegative,
    Positive,
    /// Finite, or minus infinity for an option that is never taken.
    Utility,
}

impl Domain {
    fn fault(self, value: f64) -> Option<String> {
        let (is_valid, expected) = match self {
            Self::Finite => (value.is_finite(), "a finite number"),
            Self::NonNegative => (value.is_finite() && value >= 0.0, "a finite number, 0 or more"),
            Self::Positive => (value.is_finite() && value > 0.0, "a finite number above 0"),
            Self::Utility => (value < f64::INFINITY, "a finite number or -inf"),
        };
        (!is_valid).then(|| format!("expected {expected}, found {value}"))
    }

    pub fn check(self, place: &str, value: f64) -> Check {
        self.fault(value).map_or(Ok(()), |cause| Err(ProblemError::new(place, cause)))
    }

    /// Checks indexed values; `place` is called only for a fault.
    pub fn check_each<'a, I>(self, values: impl Iterator<Item = (I, &'a f64)>, place: impl Fn(I) -> String) -> Check {
        for (index, &value) in values {
            if let Some(cause) = self.fault(value) {
                return Err(ProblemError::new(place(index), cause));
            }
        }
        Ok(())
    }

    pub fn check_list(self, place: &str, values: &[f64]) -> Check {
        self.check_each(values.iter().enumerate(), |index| format!("{place}[{index}]"))
    }
}

/// Long work calls this now and then.
pub(crate) fn check_time(deadline: &Deadline) -> Check {
    if deadline.has_passed() {
        Err(ProblemError::new("time_limit", "the work was stopped before its end"))
    } else {
        Ok(())
    }
}

pub(crate) fn check_length(place: &str, found: usize, expected: usize, per: &str) -> Check {
    if found == expected {
        return Ok(());
    }
    Err(ProblemError::new(place, format!("expected {expected} entries, one per {per}, found {found}")))
}

/// Checks that indices are distinct and below `count`.
pub(crate) fn check_indices(place: &str, indices: &[usize], count: usize) -> Check {
    let mut sorted = indices.to_vec();
    sorted.sort_unstable();
    let cause = match (sorted.last(), sorted.windows(2).find(|pair| pair[0] == pair[1])) {
        (Some(&last), _) if last >= count => format!("index {last} is out of range: there are {count}, counted from 0"),
        (_, Some(pair)) => format!("index {} occurs twice", pair[0]),
        _ => return Ok(()),
    };
    Err(ProblemError::new(place, cause))
}

/// One flag per index below `count`, set for those selected.
pub(crate) fn membership(selected: &[usize], count: usize) -> Vec<bool> {
    let mut is_selected = vec![false; count];
    selected.iter().for_each(|&index| is_selected[index] = true);
    is_selected
}
