//! What the cone's majorants at one node are made from.

use std::sync::Arc;

use super::chain::{self, Chain};
use super::curvature::Curvatures;
use super::shortfalls::Shortfalls;
use crate::bounder::Bounder;
use crate::bounds::columns::Columns;
use crate::linear::Majorant;

pub(super) struct Estimator {
    pub columns: Arc<Columns>,
    pub shortfalls: Shortfalls,
    pub chain: Chain,
    pub curvatures: Curvatures,
}

impl Estimator {
    pub fn new(columns: Arc<Columns>) -> Self {
        Self { columns, shortfalls: Shortfalls::default(), chain: Chain::default(), curvatures: Curvatures::default() }
    }

    /// Adds the majorant that touches the relaxation at `point`.
    pub fn add_cut(&mut self, bounder: &Bounder<'_>, point: &[f64], order: &[usize], cut: &mut Majorant) {
        chain::add_cut(&self.columns, &self.shortfalls, &mut self.chain, bounder.domain.free(), point, order, cut);
    }
}
