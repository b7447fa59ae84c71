//! A problem that stands for another over the same variables.

use hyp_core::{Choice, Problem};

/// A problem built from another over the same variables. If the source is feasible, each optimum of the one is an
/// optimum of the other.
///
/// The added terms are very large or very small beside the objective, so solve it with a gap of 0.
#[derive(Clone, Debug)]
pub struct Reformulation {
    pub(crate) source: Problem,
    pub(crate) problem: Problem,
}

impl Reformulation {
    /// The constructed problem.
    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// The selection with the source's own objective, or `None` if the source does not allow it.
    /// For an optimum, `None` means that the source is infeasible.
    pub fn decode(&self, selected: &[usize]) -> Option<Choice> {
        self.source.evaluate(selected).ok()
    }
}
