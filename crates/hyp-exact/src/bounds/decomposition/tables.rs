//! A ratio's table of values, and the best entry of it under given prices.

use hyp_simd::kernel;

use crate::domain::{Residual, SumErrors};
use crate::model::{Entry, Side, Term};
use crate::proof::Subproblem;

/// What a table is made of.
#[derive(Clone, Copy)]
pub(super) enum Source<'a> {
    Ratio(&'a Term),
    Limit(&'a Side),
}

impl Source<'_> {
    /// In ascending order.
    pub fn for_each_variable(self, visit: impl FnMut(usize)) {
        match self {
            Self::Ratio(term) => term.entries.iter().map(|entry| entry.variable).for_each(visit),
            Self::Limit(side) => side.few_variables.iter().flatten().copied().for_each(visit),
        }
    }
}

#[derive(Default)]
pub(super) struct Scratch {
    pub table: Vec<f64>,
    summand: Vec<f64>,
    denominators: Vec<f64>,
    residual: Residual,
    pub folds: Vec<f64>,
    pub prices: Vec<f64>,
}

impl Scratch {
    /// The value at each choice of the source's free variables, which have these `places`. It is rounded up, and is negative
    /// infinity where the choice is not feasible.
    pub fn tabulate(&mut self, source: Source<'_>, node: Subproblem<'_>, places: &[usize]) -> &[f64] {
        match source {
            Source::Ratio(term) => {
                self.residual.load(term, node.domain);
                fill_table(term, &self.residual, 0, &mut self.table, &mut self.denominators);
            }
            Source::Limit(side) => self.tabulate_limit(side, node, places),
        }
        if node.polytope.most < places.len() {
            let choices = self.table.iter_mut().enumerate();
            let too_many = choices.filter(|(choice, _)| choice.count_ones() as usize > node.polytope.most);
            too_many.for_each(|(_, value)| *value = f64::NEG_INFINITY);
        }
        &self.table
    }

    fn tabulate_limit(&mut self, side: &Side, node: Subproblem<'_>, places: &[usize]) {
        self.table.clear();
        self.table.resize(1 << places.len(), 0.0);
        for term in &node.model.side_terms[side.terms.clone()] {
            self.residual.load(term, node.domain);
            // Each ratio is written over all of the limit's variables.
            for (index, &variable) in places.iter().enumerate() {
                if self.residual.entries.get(index).is_none_or(|entry| entry.variable != variable) {
                    self.residual.entries.insert(index, Entry { variable, numerator: 0.0, denominator: 0.0 });
                }
            }
            fill_table(term, &self.residual, side.terms.len(), &mut self.summand, &mut self.denominators);
            self.table.iter_mut().zip(&self.summand).for_each(|(sum, value)| *sum += value);
        }
        self.table.iter_mut().for_each(|sum| *sum = if *sum < -side.constant { f64::NEG_INFINITY } else { 0.0 });
    }
}

kernel! {
    fn fill_table<'a>(
        _simd,
        term: &'a Term,
        residual: &'a Residual,
        summands: usize,
        table: &'a mut Vec<f64>,
        denominators: &'a mut Vec<f64>,
    ) -> () {
        let count = residual.entries.len();
        table.resize(1 << count, 0.0);
        denominators.resize(1 << count, 0.0);
        (table[0], denominators[0]) = (residual.numerator.value(), residual.denominator.value());
        for (bit, entry) in residual.entries.iter().enumerate() {
            for (sums, coefficient) in [(&mut *table, entry.numerator), (&mut *denominators, entry.denominator)] {
                let (without, with) = sums.split_at_mut(1 << bit);
                with.iter_mut().zip(without).for_each(|(with, without)| *with = *without + coefficient);
            }
        }
        let errors = SumErrors::new(term, residual, summands);
        table
            .iter_mut()
            .zip(denominators.iter())
            .for_each(|(value, &denominator)| *value = errors.ceiling(*value, denominator));
    }
}

kernel! {
    /// The greatest `table[z] − prices·z` and its `z`, found by folding one variable after another out of the table.
    pub(super) fn best_choice<'a>(
        _simd,
        table: &'a [f64],
        prices: &'a [f64],
        folds: &'a mut Vec<f64>,
    ) -> (f64, usize) {
        // The table over the first `bit` variables is kept at `folds[1 << bit..]`.
        folds.resize(folds.len().max(table.len()), 0.0);
        for (bit, &price) in prices.iter().enumerate().rev() {
            let (lower, upper) = folds.split_at_mut(2 << bit);
            let (without, with) = if bit + 1 == prices.len() { table } else { &upper[..2 << bit] }.split_at(1 << bit);
            for ((fold, &without), &with) in lower[1 << bit..].iter_mut().zip(without).zip(with) {
                *fold = if with - price > without { with - price } else { without };
            }
        }
        let level = |bit: usize| if bit == prices.len() { table } else { &folds[1 << bit..] };
        let mut choice = 0;
        for (bit, &price) in prices.iter().enumerate() {
            let values = level(bit + 1);
            choice |= usize::from(values[choice | 1 << bit] - price > values[choice]) << bit;
        }
        (level(0)[0], choice)
    }
}

kernel! {
    /// For each variable, the greatest `table[z] + gains·z` with it, less the greatest without it.
    pub(super) fn max_marginals<'a>(_simd, table: &'a [f64], gains: &'a mut [f64], tilted: &'a mut Vec<f64>) -> () {
        tilted.resize(table.len(), 0.0);
        tilted[0] = 0.0;
        for (bit, gain) in gains.iter().enumerate() {
            let (without, with) = tilted.split_at_mut(1 << bit);
            with.iter_mut().zip(without).for_each(|(with, without)| *with = *without + gain);
        }
        tilted.iter_mut().zip(table).for_each(|(sum, value)| *sum += value);
        // The last variable is folded out after each, so the others' tables halve.
        let larger = |one: f64, other: f64| if one > other { one } else { other };
        for (bit, gain) in gains.iter_mut().enumerate().rev() {
            let (without, with) = tilted[..2 << bit].split_at_mut(1 << bit);
            let mut greatest = [[f64::NEG_INFINITY; 4]; 2];
            for (without, with) in without.chunks_mut(4).zip(with.chunks(4)) {
                for (lane, (without, &with)) in without.iter_mut().zip(with).enumerate() {
                    (greatest[0][lane], greatest[1][lane]) = (larger(greatest[0][lane], *without), larger(greatest[1][lane], with));
                    *without = larger(*without, with);
                }
            }
            let [without, with] = greatest.map(|lanes| lanes.into_iter().fold(f64::NEG_INFINITY, larger));
            *gain = with - without;
        }
    }
}
