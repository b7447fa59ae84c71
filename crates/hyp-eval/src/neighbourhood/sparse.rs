//! Neighbourhoods of sparse ratios and of constraints, at the cost of their nonzeros.

use crate::sparse::Sparse;
use crate::tree::less;
use crate::{Scores, Selection};

impl Selection<'_> {
    pub(super) fn score_sparse_flips(&self, sparse: &Sparse<[f64; 2]>, flips: &mut Scores) {
        let [value, violation] = self.terms.total();
        flips.values.fill(value);
        flips.violations.fill(violation);
        for ratio in 0..sparse.rows() {
            let (now, mut term_after) = (self.terms.get(ratio), self.flip_scorer(ratio));
            for (variable, entry) in sparse.row(ratio) {
                flips.add(variable, less(term_after(variable, entry), now));
            }
        }
    }

    /// A swap changes the total as its two flips do, except in the ratios that hold both variables.
    pub(super) fn score_sparse_swaps(
        &self,
        sparse: &Sparse<[f64; 2]>,
        dropped: usize,
        flips: &Scores,
        swaps: &mut Scores,
    ) {
        let (ratios, [value, violation]) = (&self.model.ratios, self.terms.total());
        shift(&mut swaps.values, &flips.values, flips.values[dropped] - value);
        shift(&mut swaps.violations, &flips.violations, flips.violations[dropped] - violation);
        for (ratio, entry) in sparse.column(dropped) {
            let with = self.fractions[ratio].map(|sum| sum.value);
            let without = self.fraction_after(ratio, dropped, entry).map(|sum| sum.value);
            let drop = less(ratios.term(ratio, without[0], without[1]), self.terms.get(ratio));
            for (variable, [a, b]) in sparse.row(ratio) {
                let swapped = ratios.term(ratio, without[0] + a, without[1] + b);
                swaps.add(variable, less(less(swapped, ratios.term(ratio, with[0] + a, with[1] + b)), drop));
            }
        }
    }

    pub(super) fn penalise_flips(&self, flips: &mut Scores) {
        let (constraints, penalties) = (&self.model.constraints, &mut flips.penalties[..]);
        penalties.fill(self.excesses.total()[0]);
        for (row, limits) in constraints.limits.iter().enumerate() {
            if limits.is_slack(self.sums[row].value) {
                continue;
            }
            let (weight, now, sum, mut fresh) = (self.weights[row], self.excesses.get(row)[0], self.sums[row], None);
            for (variable, entry) in constraints.matrix.row(row) {
                let term = self.directions[variable] * entry;
                let afresh = || fresh.get_or_insert_with(|| self.fresh_sum(row, None)).peek(term);
                penalties[variable] += weight * limits.violation(sum.peek(term).unwrap_or_else(afresh)) - now;
            }
        }
    }

    pub(super) fn penalise_swaps(&self, dropped: usize, flips: &Scores, swaps: &mut Scores) {
        let (constraints, penalties) = (&self.model.constraints, &mut swaps.penalties[..]);
        shift(penalties, &flips.penalties, flips.penalties[dropped] - self.excesses.total()[0]);
        for (row, entry) in constraints.matrix.column(dropped) {
            let (limits, weight) = (constraints.limits[row], self.weights[row]);
            let (with, without) = (self.sums[row].value, self.sum_after(row, dropped, entry).value);
            if limits.is_slack(with) && limits.is_slack(without) {
                continue;
            }
            let drop = limits.violation(without) - limits.violation(with);
            for (variable, entry) in constraints.matrix.row(row) {
                penalties[variable] +=
                    weight * (limits.violation(without + entry) - limits.violation(with + entry) - drop);
            }
        }
    }
}

fn shift(target: &mut [f64], source: &[f64], amount: f64) {
    target.iter_mut().zip(source).for_each(|(target, source)| *target = source + amount);
}
