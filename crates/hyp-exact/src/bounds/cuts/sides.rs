//! Rows for the model's [sides](crate::model::Side).
//!
//! The bounds see one mixture of the sums, which is right for the root. Further down, a point may do well in the mixture
//! by giving up one of them. A cut above that sum is then a row that excludes the point, and its price corrects the mixture.

use hyp_structure::Row;

use super::chain::Chain;
use super::relaxation::{Groups, Plane, Relaxation, Target};
use crate::bounder::Bounder;
use crate::bounds::Decomposition;
use crate::model::Model;
use crate::parameters::Technique;

/// A cut must miss the point by this share of its largest gain. Shallower ones only slow the master.
const LEAST_DEPTH: f64 = 0.01;

/// The work of a cut for each coefficient pair.
const PAIR_WORK: f64 = 50.0;

/// One thread's relaxations of the sides' ratios.
#[derive(Default)]
pub(crate) struct SideCuts {
    relaxations: Vec<Chain>,
    groups: Groups,
    target: Target,
    plane: Plane,
}

impl SideCuts {
    pub fn new(model: &Model) -> Self {
        let terms = (0..model.side_terms.len()).map(|index| model.terms.len() + model.strays.len() + index);
        Self { relaxations: terms.map(Chain::new).collect(), ..Self::default() }
    }

    /// Rows that `point` breaks, and that hold for each selection of the node that is still of interest. If the bound
    /// `has_tables`, the limits that fit them are left to it.
    pub fn separate(&mut self, bounder: &mut Bounder<'_>, point: &[f64], has_tables: bool) -> Vec<Row> {
        let (model, mut rows) = (bounder.model, Vec::new());
        let is_wanted = !model.sides.is_empty() && model.parameters.uses(Technique::SideCuts);
        if !is_wanted || point.is_empty() || bounder.proof.is_closed() {
            return rows;
        }
        self.groups.load(model, bounder.domain);
        point.clone_into(&mut self.target.point);
        self.target.appeals.resize(point.len(), 0.0);
        for side in &model.sides {
            let level = if side.is_objective { bounder.pool.level() } else { 0.0 };
            if !level.is_finite() || has_tables && Decomposition::fits_side(side) {
                continue;
            }
            bounder.pool.add_work(PAIR_WORK * side.entries as f64);
            self.plane.reset(point.len(), side.terms.len());
            self.plane.add_constant(side.constant, side.constant.abs());
            for relaxation in &mut self.relaxations[side.terms.clone()] {
                if !relaxation.prepare(bounder, &self.groups) {
                    bounder.proof.declare_empty();
                    return Vec::new();
                }
                relaxation.add_cut(&self.target, &mut self.plane);
                if bounder.must_stop() {
                    return Vec::new();
                }
            }
            let Some(cut) = self.plane.to_cut(0, bounder.domain) else { continue };
            let largest = cut.gains.iter().map(|(_, gain)| gain.abs()).fold(0.0, f64::max);
            if level - self.plane.value_at(point) > LEAST_DEPTH * largest {
                rows.push(bounder.proof.require(cut, side.is_objective.then_some(level)));
            }
        }
        rows
    }
}
