//! A ratio's table of values, and the best entry of it under given prices.

use hyp_simd::kernel;

use crate::domain::{Residual, SumErrors};
use crate::model::Term;

#[derive(Default)]
pub(super) struct Scratch {
    pub table: Vec<f64>,
    denominators: Vec<f64>,
    pub folds: Vec<f64>,
    pub prices: Vec<f64>,
}

impl Scratch {
    /// The ratio at each local choice, rounded up, and negative infinity where it is not feasible.
    pub fn tabulate(&mut self, term: &Term, residual: &Residual, most: usize) -> &[f64] {
        fill_table(term, residual, &mut self.table, &mut self.denominators);
        if most < residual.entries.len() {
            let too_many = self.table.iter_mut().enumerate().filter(|(choice, _)| choice.count_ones() as usize > most);
            too_many.for_each(|(_, value)| *value = f64::NEG_INFINITY);
        }
        &self.table
    }
}

kernel! {
    fn fill_table<'a>(
        _simd,
        term: &'a Term,
        residual: &'a Residual,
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
        let errors = SumErrors::new(term, residual, 0);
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
