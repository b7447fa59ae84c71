//! What a node of the capture bound leaves to its children.

use super::forecast::Forecast;
use super::shares::Shares;
use crate::bounds::State;

#[derive(Clone, Default)]
pub(crate) struct Start {
    pub(super) shares: Shares,
    /// After subgradient steps, each customer's total pull at its tangent, which stays meaningful as sites are opened.
    pub(super) pulls: Vec<f64>,
    pub(super) forecast: Option<Forecast>,
}

impl State for Start {
    fn bytes(&self) -> usize {
        self.shares.bytes() + self.pulls.bytes()
    }
}
