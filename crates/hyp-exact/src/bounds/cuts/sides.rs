//! Rows for the model's [sides](crate::model::Side).
//!
//! The bounds see one mixture of the sums, which is right for the root. Further down, a point may do well in the mixture
//! by giving up one of them. A cut above that sum is then a row that excludes the point, and its price corrects the mixture.

use hyp_structure::Row;

use super::relaxation::{Layout, Plane, Relaxation, Target};
use super::relaxation_of;
use crate::model::Model;
use crate::probe::Probe;

/// A cut must miss the point by this share of its largest gain. Shallower ones only slow the master.
const LEAST_DEPTH: f64 = 0.01;

/// One thread's relaxations of the sides' ratios.
#[derive(Default)]
pub(crate) struct SideCuts {
    relaxations: Vec<Box<dyn Relaxation>>,
    layout: Layout,
    target: Target,
    plane: Plane,
}

impl SideCuts {
    pub fn new(model: &Model) -> Self {
        let terms = (0..model.side_terms.len()).map(|index| model.terms.len() + index);
        Self { relaxations: terms.map(|term| relaxation_of(model, term)).collect(), ..Self::default() }
    }

    /// Rows that `point` breaks, and that hold for each selection of the node that is still of interest.
    pub fn separate(&mut self, probe: &mut Probe<'_>, point: &[f64]) -> Vec<Row> {
        let (model, mut rows) = (probe.model, Vec::new());
        if model.sides.is_empty() || point.is_empty() || probe.proof.is_closed() {
            return rows;
        }
        self.layout.load(model, probe.domain);
        point.clone_into(&mut self.target.point);
        self.target.appeals.resize(point.len(), 0.0);
        for side in &model.sides {
            let level = if side.is_objective { probe.pool.level() } else { 0.0 };
            if !level.is_finite() {
                continue;
            }
            self.plane.reset(point.len(), side.terms.len());
            self.plane.add_constant(side.constant, side.constant.abs());
            for relaxation in &mut self.relaxations[side.terms.clone()] {
                if !relaxation.prepare(probe, &self.layout) {
                    probe.proof.declare_empty();
                    return Vec::new();
                }
                relaxation.add_cut(&self.target, &mut self.plane);
                if probe.must_stop() {
                    return Vec::new();
                }
            }
            let Some(cut) = self.plane.to_cut(0, probe.domain) else { continue };
            let largest = cut.gains.iter().map(|(_, gain)| gain.abs()).fold(0.0, f64::max);
            if level - self.plane.value_at(point) > LEAST_DEPTH * largest {
                rows.push(probe.proof.require(cut, side.is_objective.then_some(level)));
            }
        }
        rows
    }
}
