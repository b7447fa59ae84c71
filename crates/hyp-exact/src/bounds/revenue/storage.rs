//! What the revenue bound asks of a dense or a sparse matrix.

use super::node::Node;
use crate::bounder::Bounder;

/// How the coefficients are stored.
pub(crate) trait Storage: Clone + Send + 'static {
    /// See [`Bound::work_per_pair`](crate::bounds::Bound::work_per_pair).
    const WORK: f64;

    /// Folds in the fixed products, and finds the reaches.
    fn prepare(&self, bounder: &Bounder<'_>, node: &mut Node);

    /// Adds `Σ_j ρ_ij` to each product's gain, or what it changes by itself if it is the last. Returns the sum of the magnitudes.
    fn add_gains(&self, bounder: &Bounder<'_>, node: &Node, gains: &mut [f64]) -> f64;

    /// Finds the pressures at a fractional selection.
    fn press(&self, bounder: &Bounder<'_>, point: &[f64], node: &mut Node);
}

/// With one product left to add, the objective is linear.
pub(super) fn is_last(bounder: &Bounder<'_>) -> bool {
    bounder.polytope.most <= 1
}
