//! The result of a restart, and how results compare.

use hyp_eval::Selection;

/// Running sums are good to a relative 1e-12, so a smaller gain than this may be rounding.
const LEAST_GAIN: f64 = 1e-11;

/// The value that one must pass to improve on `value`.
pub(crate) fn above(value: f64) -> f64 {
    if value.is_finite() { value + LEAST_GAIN * value.abs() } else { value }
}

/// Ranks selections by violation, then by value.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Standing {
    pub violation: f64,
    pub value: f64,
}

impl Standing {
    pub fn of(selection: &Selection) -> Self {
        Self { violation: selection.violation(), value: selection.score().value }
    }

    pub fn is_feasible(self) -> bool {
        self.violation == 0.0
    }

    pub fn beats(self, other: Self) -> bool {
        above(self.violation) < other.violation
            || (self.violation <= other.violation && self.value > above(other.value))
    }
}

/// A feasible selection and its value, which is to be maximised.
#[derive(Clone, Debug)]
pub(crate) struct Outcome {
    /// Ascending.
    pub selected: Vec<usize>,
    pub value: f64,
    /// The constraints' prices under which it was found, if the search had any.
    pub prices: Vec<f64>,
}

impl Outcome {
    pub fn of(selection: &Selection) -> Option<Self> {
        is_feasible(selection).then(|| {
            let mut selected = selection.selected().to_vec();
            selected.sort_unstable();
            Self { selected, value: selection.score().value, prices: Vec::new() }
        })
    }

    /// The number of variables that only one of the two selects.
    pub fn distance(&self, other: &Self) -> usize {
        let (mut left, mut right, mut shared) = (0, 0, 0);
        while let Some((mine, theirs)) = self.selected.get(left).zip(other.selected.get(right)) {
            shared += usize::from(mine == theirs);
            left += usize::from(mine <= theirs);
            right += usize::from(theirs <= mine);
        }
        self.selected.len() + other.selected.len() - 2 * shared
    }
}

pub(crate) fn is_feasible(selection: &Selection) -> bool {
    selection.violation() == 0.0 && selection.model().cardinality().contains(&selection.selected().len())
}
