//! One selection, with its sums kept up to date.

use hyp_core::internal::CompensatedSum;
use hyp_simd::Buffer;

use crate::dense::per_variable;
use crate::ratios::{Fraction, Matrix};
use crate::sides::Extra;
use crate::sum::Sum;
use crate::tree::{SumTree, add};
use crate::{Model, Score};

/// A set of selected variables that can be changed, and whose neighbours can be scored, by the entries they touch.
///
/// It may be infeasible. A broken constraint or denominator then has a violation, counted in typical coefficients,
/// and the penalty is the weighted sum of these. The weights start at 1. Methods panic on a variable out of range.
#[derive(Clone, Debug)]
pub struct Selection<'m> {
    pub(crate) model: &'m Model,
    pub(crate) selected: Vec<usize>,
    /// Where each selected variable is in `selected`.
    positions: Vec<u32>,
    /// The direction of each variable's flip: -1 if it is selected, otherwise 1.
    pub(crate) directions: Buffer,
    pub(crate) fractions: Vec<Fraction>,
    /// `[value, violation]` of each ratio of a sparse model. A dense one has their total as its only leaf.
    pub(crate) terms: SumTree,
    pub(crate) denominator_weight: f64,
    pub(crate) sums: Vec<Sum>,
    pub(crate) weights: Vec<f64>,
    /// `[penalty, violation]` of each constraint.
    pub(crate) excesses: SumTree,
    /// For each of the model's sides, the selection there and the weight of its limits.
    pub(crate) sides: Vec<(Self, f64)>,
    /// `[penalty, violation]` of each side's limits, and the violation of its denominators with a zero.
    pub(crate) side_excesses: SumTree,
    pub(crate) side_violations: SumTree,
}

impl<'m> Selection<'m> {
    /// The empty selection.
    pub fn new(model: &'m Model) -> Self {
        let ratios = &model.ratios;
        let mut selection = Self {
            model,
            selected: Vec::new(),
            positions: vec![0; model.variables],
            directions: per_variable(model.variables, 1.0),
            fractions: ratios.constants.iter().map(|constants| constants.map(Sum::exact)).collect(),
            terms: SumTree::new(if model.is_sparse() { ratios.constants.len() } else { 1 }),
            denominator_weight: 1.0,
            sums: vec![Sum::default(); model.constraints()],
            weights: vec![1.0; model.constraints()],
            excesses: SumTree::new(model.constraints()),
            sides: model.sides.list.iter().map(|side| (Self::new(&side.model), 1.0)).collect(),
            side_excesses: SumTree::new(model.sides.list.len()),
            side_violations: SumTree::new(model.sides.list.len()),
        };
        let terms = selection.fractions.iter().enumerate().map(|(ratio, &fraction)| ratios.term_of(ratio, fraction));
        if model.is_sparse() {
            selection.terms.fill(terms);
        } else {
            selection.terms.set(0, terms.fold([0.0; 2], add));
        }
        selection.set_weights(1.0, |_| 1.0);
        selection
    }

    /// The model that this selects from.
    pub fn model(&self) -> &'m Model {
        self.model
    }

    /// The selected variables, in no particular order.
    pub fn selected(&self) -> &[usize] {
        &self.selected
    }

    /// Whether a variable is selected.
    #[inline]
    pub fn contains(&self, variable: usize) -> bool {
        self.directions[variable] < 0.0
    }

    /// The present value and penalty.
    pub fn score(&self) -> Score {
        self.score_of(self.terms.total(), self.excesses.total()[0], self.extra(None, None))
    }

    /// The unweighted total of all violations: zero exactly if the constraints and the denominator rule hold.
    pub fn violation(&self) -> f64 {
        self.denominator_violation() + self.excesses.total()[1] + self.side_excesses.total()[1]
    }

    /// The total violation of the denominator rule.
    pub fn denominator_violation(&self) -> f64 {
        self.terms.total()[1] + self.side_violations.total()[0]
    }

    /// The violation of one constraint. The [ratio constraints](Model::ratio_constraints) count on from the linear ones.
    pub fn constraint_violation(&self, constraint: usize) -> f64 {
        let curved = constraint.checked_sub(self.model.constraints());
        curved.map_or_else(|| self.excesses.get(constraint)[1], |index| self.side_excesses.get(index)[1])
    }

    /// Sets the penalty for a unit of violation: one for all denominators, and one for each constraint.
    pub fn set_weights(&mut self, denominators: f64, mut constraint: impl FnMut(usize) -> f64) {
        self.denominator_weight = denominators;
        self.weights.iter_mut().enumerate().for_each(|(index, weight)| *weight = constraint(index));
        let curved = self.sides.iter_mut().take(self.model.ratio_constraints());
        curved.zip(self.model.constraints()..).for_each(|((_, weight), index)| *weight = constraint(index));
        (0..self.sides.len()).for_each(|index| self.note_side(index));
        let violations = self.model.constraints.limits.iter().zip(&self.sums).map(|(l, sum)| l.violation(sum.value));
        self.excesses.fill(violations.zip(&self.weights).map(|(violation, weight)| [weight * violation, violation]));
    }

    /// Selects a variable that is not selected, or drops one that is.
    pub fn flip(&mut self, variable: usize) {
        self.move_fractions(variable);
        for (constraint, coefficient) in self.model.constraints.matrix.column(variable) {
            self.sums[constraint] = self.sum_after(constraint, variable, coefficient);
            let violation = self.model.constraints.limits[constraint].violation(self.sums[constraint].value);
            self.excesses.set(constraint, [self.weights[constraint] * violation, violation]);
        }
        for (index, place) in self.model.sides.holding(variable) {
            self.sides[index].0.flip(place);
            self.note_side(index);
        }
        if self.contains(variable) {
            let position = self.positions[variable];
            self.selected.swap_remove(position as usize);
            if let Some(&moved) = self.selected.get(position as usize) {
                self.positions[moved] = position;
            }
        } else {
            self.positions[variable] = self.selected.len() as u32;
            self.selected.push(variable);
        }
        self.directions[variable] = -self.directions[variable];
    }

    fn move_fractions(&mut self, variable: usize) {
        let ratios = &self.model.ratios;
        match &*ratios.matrix {
            Matrix::Dense(dense) => {
                let mut total = [0.0; 2];
                for (ratio, entry) in dense.column(variable).enumerate() {
                    let fraction = self.fraction_after(ratio, variable, entry);
                    self.fractions[ratio] = fraction;
                    total = add(total, ratios.term_of(ratio, fraction));
                }
                self.terms.set(0, total);
            }
            Matrix::Sparse(sparse) => {
                for (ratio, entry) in sparse.column(variable) {
                    self.fractions[ratio] = self.fraction_after(ratio, variable, entry);
                    self.terms.set(ratio, ratios.term_of(ratio, self.fractions[ratio]));
                }
            }
        }
    }

    #[inline]
    pub(crate) fn score_of(&self, [value, violation]: [f64; 2], constraint_penalty: f64, extra: Extra) -> Score {
        let penalty = self.denominator_weight * (violation + extra.violation) + constraint_penalty + extra.penalty;
        Score { value: value + extra.value, penalty }
    }

    /// A ratio's sums after a flip of the variable whose coefficients are `[a, b]`.
    #[inline(always)]
    pub(crate) fn fraction_after(&self, ratio: usize, variable: usize, [a, b]: [f64; 2]) -> Fraction {
        let ([numerator, denominator], direction) = (self.fractions[ratio], self.directions[variable]);
        let (numerator, denominator) = (numerator.plus(direction * a), denominator.plus(direction * b));
        if numerator.is_noisy() | denominator.is_noisy() {
            return self.fresh_fraction(ratio, Some(variable)).map(Sum::from);
        }
        [numerator, denominator]
    }

    /// Gives a ratio's term after any one flip. However many of the flips cancel its sums, it is summed afresh once.
    #[inline(always)]
    pub(crate) fn flip_scorer(&self, ratio: usize) -> impl FnMut(usize, [f64; 2]) -> [f64; 2] {
        let ([numerator, denominator], mut fresh) = (self.fractions[ratio], None);
        move |variable, entry| {
            let [a, b] = entry.map(|coefficient| self.directions[variable] * coefficient);
            let (numerator, denominator) = numerator.peek(a).zip(denominator.peek(b)).unwrap_or_else(|| {
                let [numerator, denominator] = *fresh.get_or_insert_with(|| self.fresh_fraction(ratio, None));
                (numerator.peek(a), denominator.peek(b))
            });
            self.model.ratios.term(ratio, numerator, denominator)
        }
    }

    #[cold]
    fn fresh_fraction(&self, ratio: usize, flipped: Option<usize>) -> [CompensatedSum; 2] {
        let constants = self.model.ratios.constants[ratio];
        [0, 1].map(|side| match &*self.model.ratios.matrix {
            Matrix::Dense(dense) => {
                let kept = self.selected.iter().copied().filter(|&variable| Some(variable) != flipped);
                let variables = kept.chain(flipped.filter(|&variable| !self.contains(variable)));
                CompensatedSum::from_iter(
                    variables.map(|variable| dense.entry(ratio, variable)[side]).chain([constants[side]]),
                )
            }
            Matrix::Sparse(sparse) => {
                let row = sparse.row(ratio).map(|(variable, pair)| (variable, pair[side]));
                CompensatedSum::from_iter(self.selected_terms(row, flipped).chain([constants[side]]))
            }
        })
    }

    /// A constraint's sum after a flip.
    #[inline]
    pub(crate) fn sum_after(&self, constraint: usize, variable: usize, coefficient: f64) -> Sum {
        let sum = self.sums[constraint].plus(self.directions[variable] * coefficient);
        if sum.is_noisy() { self.fresh_sum(constraint, Some(variable)).into() } else { sum }
    }

    #[cold]
    pub(crate) fn fresh_sum(&self, constraint: usize, flipped: Option<usize>) -> CompensatedSum {
        CompensatedSum::from_iter(self.selected_terms(self.model.constraints.matrix.row(constraint), flipped))
    }

    fn selected_terms(
        &self,
        row: impl Iterator<Item = (usize, f64)>,
        flipped: Option<usize>,
    ) -> impl Iterator<Item = f64> {
        row.filter(move |&(variable, _)| self.contains(variable) != (Some(variable) == flipped)).map(|(_, term)| term)
    }
}
