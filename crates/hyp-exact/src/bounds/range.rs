//! Proved limits on one ratio and its denominator at a node.

use crate::bounder::Bounder;
use crate::domain::{Domain, Residual, Slab};
use crate::linear::Selection;
use crate::model::Term;
use crate::rounding::precision;

const MAX_DINKELBACH_STEPS: usize = 6;

#[derive(Clone, Debug, Default)]
pub(crate) struct Ranges {
    selection: Selection,
    fewest: usize,
    most: usize,
}

impl Ranges {
    /// Sets how many of the ratio's own variables can be selected, when `fewest` to `most` of all `free` ones are.
    pub fn limit_count(&mut self, residual: &Residual, free: usize, fewest: usize, most: usize) {
        self.fewest = fewest.saturating_sub(free - residual.entries.len());
        self.most = most.min(residual.entries.len());
    }

    pub fn of_denominator(&mut self, term: &Term, residual: &Residual) -> (f64, f64) {
        let mut extreme = |direction: f64| {
            let gains = residual.entries.iter().map(|entry| direction * entry.denominator);
            let change = self.selection.maximise(gains, self.fewest, self.most);
            let size =
                residual.denominator.size + self.selection.taken().iter().map(|(gain, _)| gain.abs()).sum::<f64>();
            residual.denominator.value() + direction * (change + term.denominator_error(self.most, size))
        };
        (extreme(-1.0), extreme(1.0))
    }

    /// Limits on the denominator of the model's term `index` over the node's feasible selections. They cross if there
    /// is none. This sets the count too.
    pub fn of_feasible_denominator(&mut self, bounder: &Bounder<'_>, index: usize, residual: &Residual) -> (f64, f64) {
        let (term, polytope) = (bounder.model.term(index), bounder.polytope);
        self.limit_count(residual, polytope.variables, polytope.fewest, polytope.most);
        let (mut lower, mut upper) = self.of_denominator(term, residual);
        for slab in &bounder.domain.slabs {
            if let Slab::Denominator { term, range, .. } = **slab
                && term == index
            {
                (lower, upper) = (lower.max(range.0), upper.min(range.1));
            }
        }
        // No feasible denominator lies between `−least` and `least`.
        let lower = if term.is_positive || lower > -term.least { lower.max(term.least) } else { lower };
        (lower, if upper < term.least { upper.min(-term.least) } else { upper })
    }

    /// At least the greatest `numerator · N + denominator · D`.
    pub fn greatest(&mut self, residual: &Residual, numerator: f64, denominator: f64) -> f64 {
        // Raising each gain by its own error keeps a huge coefficient that is not taken from spoiling the sum.
        let raised = |above: f64, below: f64| above + below + precision(self.most) * (above.abs() + below.abs());
        let gains =
            residual.entries.iter().map(|entry| raised(numerator * entry.numerator, denominator * entry.denominator));
        if !gains.clone().all(f64::is_finite) {
            return f64::INFINITY;
        }
        let constant = numerator * residual.numerator.value() + denominator * residual.denominator.value();
        let size = numerator.abs() * residual.numerator.size + denominator.abs() * residual.denominator.size;
        let underflow = (self.most + 1) as f64 * f64::from_bits(4);
        constant + self.selection.maximise(gains, self.fewest, self.most) + precision(0) * size + underflow
    }

    /// At least the greatest `|N|`.
    pub fn greatest_size(&mut self, residual: &Residual) -> f64 {
        self.greatest(residual, 1.0, 0.0).max(self.greatest(residual, -1.0, 0.0))
    }

    /// Limits on `N/D` where `0 < lower ≤ D ≤ upper`.
    pub fn of_ratio(&mut self, residual: &Residual, lower: f64, upper: f64) -> (f64, f64) {
        (-self.greatest_ratio(residual, -1.0, lower, upper), self.greatest_ratio(residual, 1.0, lower, upper))
    }

    /// Dinkelbach's method. Each trial value `λ` proves `N/D ≤ λ + max(N − λD)/D`.
    fn greatest_ratio(&mut self, residual: &Residual, direction: f64, lower: f64, upper: f64) -> f64 {
        let (mut best, mut trial) = (f64::INFINITY, 0.0f64);
        for _ in 0..MAX_DINKELBACH_STEPS {
            let surplus = self.greatest(residual, direction, -trial);
            if !surplus.is_finite() {
                break;
            }
            // A positive surplus is largest over the least denominator, and a negative one over the greatest.
            let rise = surplus / if surplus > 0.0 { lower } else { upper };
            best = best.min(trial + rise + precision(0) * (trial.abs() + rise.abs()) + f64::from_bits(4));
            // Dinkelbach's step goes to the ratio of the selection that had this surplus.
            let taken = self.selection.taken().iter().map(|&(_, index)| residual.entries[index].denominator);
            let denominator = (residual.denominator.value() + taken.sum::<f64>()).max(lower).min(upper);
            trial += surplus / denominator;
            if best - trial <= 1e-6 * trial.abs() {
                break;
            }
        }
        best
    }
}

/// Whether some `α` makes `αD − N` nonnegative on every selection of the right size.
pub(crate) fn has_ceiling(term: &Term, root: &Domain) -> bool {
    let is_capped = |(above, below): (f64, f64)| below > 0.0 || below == 0.0 && above <= 0.0;
    if term.is_always_positive || term.numerators().zip(term.denominators()).all(is_capped) {
        return term.is_positive;
    }
    let (mut residual, mut ranges) = (Residual::default(), Ranges::default());
    let (fewest, most) = root.count_range();
    residual.load(term, root);
    ranges.limit_count(&residual, root.free().len(), fewest, most);
    ranges.of_denominator(term, &residual).0 > 0.0
}
