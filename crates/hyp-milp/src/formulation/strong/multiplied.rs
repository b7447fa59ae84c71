//! The cardinality range and the constraints, multiplied by `y − L` and by `U − y`.

use std::collections::BTreeMap;

use hyp_core::{Constraint, Problem};

use crate::Model;
use crate::formulation::corollary_1::Products;
use crate::formulation::digits::delicate_rows;
use crate::formulation::size::MAX_NONZEROS;
use crate::linear::Linear;
use crate::model::{Relation, Source};
use crate::ranges::{Fraction, Region, inequalities};

pub(super) struct Multiplied {
    /// For each variable, the inequalities in which it occurs and its coefficient there.
    occurrences: BTreeMap<usize, Vec<(usize, f64)>>,
    /// The least value of each inequality's left side, which must be `≤ 0`, with a margin for rounding.
    least: Vec<f64>,
    /// How many more coefficients of constraints may be multiplied. The rows are optional, and many ratios times many
    /// constraints would swamp the model.
    allowance: usize,
}

impl Multiplied {
    pub fn new(problem: &Problem) -> Self {
        let mut multiplied =
            Self { occurrences: BTreeMap::new(), least: Vec::new(), allowance: MAX_NONZEROS as usize / 40 };
        let is_coarse = |constraint: &&Constraint| delicate_rows(constraint).is_none();
        for (row, excess) in problem.constraints().iter().filter(is_coarse).flat_map(inequalities).enumerate() {
            let least = excess.constant + excess.terms.iter().map(|term| term.1.min(0.0)).sum::<f64>();
            multiplied.least.push(if excess.is_integer() { least } else { least - 1e-12 * excess.size() });
            for (variable, coefficient) in excess.terms {
                multiplied.occurrences.entry(variable).or_default().push((row, coefficient));
            }
        }
        multiplied
    }

    pub fn add(&mut self, model: &mut Model, region: &Region, fraction: &Fraction, y: usize, products: &Products) {
        let (source, range, support) = (Source::Ratio(fraction.index), model.columns[y].range, fraction.support());
        let (fewest, most) = region.counts_among(support.len());
        let count = Linear::new(0.0, support.iter().map(|&variable| (variable, 1.0)));
        let mut excesses = self.restricted_to(&support);
        let surplus = count.clone().plus_constant(-(most as f64));
        // Σ z_i = p y does the work of four inequalities, but an equation cannot shed negligible terms.
        if fewest == most && model.is_balanced(&products.times(&surplus)) {
            model.add_row(source, products.times(&surplus), Relation::Equal);
        } else {
            excesses.extend([surplus, count.times(-1.0).plus_constant(fewest as f64)]);
        }
        let can_bind =
            |excess: &&Linear| excess.constant + excess.terms.iter().map(|term| term.1.max(0.0)).sum::<f64>() > 0.0;
        for excess in excesses.iter().filter(can_bind) {
            let times_y = products.times(excess);
            model.add_cut(source, excess.times(range.lower).plus(-1.0, &times_y));
            model.add_cut(source, times_y.plus(-range.upper, excess));
        }
    }

    /// The constraints on `support` alone, with every other variable at the value that leaves the most room.
    fn restricted_to(&mut self, support: &[usize]) -> Vec<Linear> {
        let mut restricted = BTreeMap::new();
        for variable in support {
            for &(row, coefficient) in self.occurrences.get(variable).into_iter().flatten() {
                let Some(allowance) = self.allowance.checked_sub(1) else { return Vec::new() };
                self.allowance = allowance;
                let excess = restricted.entry(row).or_insert_with(|| Linear::new(self.least[row], []));
                excess.constant -= coefficient.min(0.0);
                excess.terms.push((*variable, coefficient));
            }
        }
        restricted.into_values().collect()
    }
}
