//! Scores of moves, one at a time and by whole neighbourhoods.

use crate::dense::Dense;
use crate::kernels::ScoreRatios;
use crate::ratios::Matrix;
use crate::selection::add;
use crate::sparse::Sparse;
use crate::{Score, Scores, Selection};

impl Selection<'_> {
    /// The score after flipping one variable.
    pub fn score_flip(&self, variable: usize) -> Score {
        let column = self.model.constraints.matrix.column(variable);
        let sums = column.map(|(constraint, entry)| (constraint, self.sum_after(constraint, variable, entry).value));
        self.score_of(self.terms_after_flip(variable), self.penalty_with(sums))
    }

    /// The score after dropping a selected variable and adding an unselected one.
    pub fn score_swap(&self, dropped: usize, added: usize) -> Score {
        let term = |ratio: usize, [out, [a, b]]: [[f64; 2]; 2]| {
            let [numerator, denominator] = self.fraction_after(ratio, dropped, out);
            self.model.ratios.term(ratio, numerator.value + a, denominator.value + b)
        };
        let terms = match &*self.model.ratios.matrix {
            Matrix::Dense(dense) => {
                let pairs = dense.column(dropped).zip(dense.column(added)).enumerate();
                pairs.map(|(ratio, pair)| term(ratio, pair.into())).fold([0.0; 2], add)
            }
            Matrix::Sparse(sparse) => {
                self.terms_with(sparse.column_pair(dropped, added).map(|(ratio, pair)| (ratio, term(ratio, pair))))
            }
        };
        let pairs = self.model.constraints.matrix.column_pair(dropped, added);
        let sums = pairs.map(|(row, [out, into])| (row, self.sum_after(row, dropped, out).value + into));
        self.score_of(terms, self.penalty_with(sums))
    }

    /// Scores the flip of every variable, in one pass over the model.
    pub fn score_flips(&self, flips: &mut Scores) {
        self.score_additions(flips);
        if !self.model.is_sparse() && !self.model.ratios.profile.can_subtract {
            for &variable in &self.selected {
                [flips.values[variable], flips.violations[variable]] = self.terms_after_flip(variable);
            }
        }
    }

    /// Like [`score_flips`](Self::score_flips) and sometimes faster, but selected variables' scores mean nothing.
    pub fn score_additions(&self, flips: &mut Scores) {
        flips.denominator_weight = self.denominator_weight;
        flips.noise_scale = self.score().penalty;
        match &*self.model.ratios.matrix {
            Matrix::Dense(dense) => {
                flips.base.clear();
                flips.base.extend(self.fractions.iter().map(|fraction| fraction.map(|sum| sum.value)));
                self.run_kernel(dense, flips);
            }
            Matrix::Sparse(sparse) => self.score_sparse_flips(sparse, flips),
        }
        if self.model.constraints() > 0 {
            self.penalise_flips(flips);
        }
    }

    /// Scores the swap of `dropped` for every unselected variable, given the present scores of all `flips`.
    /// Selected variables' scores mean nothing.
    pub fn score_swaps(&self, dropped: usize, flips: &Scores, swaps: &mut Scores) {
        swaps.denominator_weight = self.denominator_weight;
        swaps.noise_scale = flips.noise_scale + flips.get(dropped).penalty;
        match &*self.model.ratios.matrix {
            Matrix::Dense(dense) => {
                let fractions = dense.column(dropped).enumerate().map(|(j, out)| self.fraction_after(j, dropped, out));
                swaps.base.clear();
                swaps.base.extend(fractions.map(|fraction| fraction.map(|sum| sum.value)));
                self.run_kernel(dense, swaps);
            }
            Matrix::Sparse(sparse) => self.score_sparse_swaps(sparse, dropped, flips, swaps),
        }
        if self.model.constraints() > 0 {
            self.penalise_swaps(dropped, flips, swaps);
        }
    }

    fn run_kernel(&self, dense: &Dense, scores: &mut Scores) {
        self.model.arch.dispatch(ScoreRatios {
            ratios: &self.model.ratios,
            dense,
            directions: &self.directions,
            scores,
        });
    }

    fn terms_after_flip(&self, variable: usize) -> [f64; 2] {
        let term = |ratio, entry| self.model.ratios.term_of(ratio, self.fraction_after(ratio, variable, entry));
        match &*self.model.ratios.matrix {
            Matrix::Dense(dense) => {
                dense.column(variable).enumerate().map(|(ratio, entry)| term(ratio, entry)).fold([0.0; 2], add)
            }
            Matrix::Sparse(sparse) => {
                self.terms_with(sparse.column(variable).map(|(ratio, entry)| (ratio, term(ratio, entry))))
            }
        }
    }

    /// A sparse model's total with some terms replaced.
    fn terms_with(&self, changed: impl Iterator<Item = (usize, [f64; 2])>) -> [f64; 2] {
        add(self.terms.total(), changed.map(|(ratio, term)| less(term, self.terms.get(ratio))).fold([0.0; 2], add))
    }

    /// The constraints' penalty with some sums replaced.
    fn penalty_with(&self, changed: impl Iterator<Item = (usize, f64)>) -> f64 {
        let change = |(row, sum): (usize, f64)| {
            self.weights[row] * self.model.constraints.limits[row].violation(sum) - self.excesses.get(row)[0]
        };
        self.excesses.total()[0] + changed.map(change).sum::<f64>()
    }

    fn score_sparse_flips(&self, sparse: &Sparse<[f64; 2]>, flips: &mut Scores) {
        let [value, violation] = self.terms.total();
        flips.values.fill(value);
        flips.violations.fill(violation);
        for ratio in 0..sparse.rows() {
            let now = self.terms.get(ratio);
            for (variable, entry) in sparse.row(ratio) {
                let after = self.model.ratios.term_of(ratio, self.fraction_after(ratio, variable, entry));
                flips.add(variable, less(after, now));
            }
        }
    }

    /// A swap changes the total as its two flips do, except in the ratios that hold both variables.
    fn score_sparse_swaps(&self, sparse: &Sparse<[f64; 2]>, dropped: usize, flips: &Scores, swaps: &mut Scores) {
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

    fn penalise_flips(&self, flips: &mut Scores) {
        let (constraints, penalties) = (&self.model.constraints, &mut flips.penalties[..]);
        penalties.fill(self.excesses.total()[0]);
        for (row, limits) in constraints.limits.iter().enumerate() {
            if limits.is_slack(self.sums[row].value) {
                continue;
            }
            let (weight, now) = (self.weights[row], self.excesses.get(row)[0]);
            for (variable, entry) in constraints.matrix.row(row) {
                penalties[variable] += weight * limits.violation(self.sum_after(row, variable, entry).value) - now;
            }
        }
    }

    fn penalise_swaps(&self, dropped: usize, flips: &Scores, swaps: &mut Scores) {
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

#[inline]
fn less(left: [f64; 2], right: [f64; 2]) -> [f64; 2] {
    [left[0] - right[0], left[1] - right[1]]
}

fn shift(target: &mut [f64], source: &[f64], amount: f64) {
    target.iter_mut().zip(source).for_each(|(target, source)| *target = source + amount);
}
