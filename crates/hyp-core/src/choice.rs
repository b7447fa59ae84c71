//! A feasible selection with its objective.

/// A feasible selection and its objective, as [`Problem::evaluate`](crate::Problem::evaluate) found them.
#[derive(Clone, Debug, PartialEq)]
pub struct Choice {
    pub(crate) selected: Vec<usize>,
    pub(crate) objective: f64,
}

impl Choice {
    /// Twice the relative error that an objective may have.
    #[doc(hidden)]
    pub const ERROR: f64 = 2e-12;

    /// The selected variables, ascending.
    pub fn selected(&self) -> &[usize] {
        &self.selected
    }

    /// The objective, within a relative 1e-12 of the exact value and usually within 1e-15.
    pub fn objective(&self) -> f64 {
        self.objective
    }
}
