//! A checked selection, and accurate sums over it.

use crate::{Affine, Rational, Violation};

pub(crate) struct Point {
    pub selected: Vec<usize>,
    is_selected: Vec<bool>,
}

impl Point {
    pub fn new(selected: &[usize], variables: usize) -> Result<Self, Violation> {
        let mut is_selected = vec![false; variables];
        for &variable in selected {
            let slot = is_selected.get_mut(variable).ok_or(Violation::UnknownVariable { variable, variables })?;
            if std::mem::replace(slot, true) {
                return Err(Violation::RepeatedVariable { variable });
            }
        }
        let mut selected = selected.to_vec();
        selected.sort_unstable();
        Ok(Self { selected, is_selected })
    }

    /// Visits the constant and the selected coefficients.
    fn for_each_term(&self, affine: &Affine, mut visit: impl FnMut(f64)) {
        visit(affine.constant());
        match affine.as_dense() {
            Some(values) => self.selected.iter().for_each(|&variable| visit(values[variable])),
            None => affine
                .stored_terms()
                .filter(|&(variable, _)| self.is_selected[variable])
                .for_each(|(_, value)| visit(value)),
        }
    }

    pub fn sum(&self, affine: &Affine) -> CompensatedSum {
        let mut sum = CompensatedSum::default();
        self.for_each_term(affine, |value| sum.add(value));
        sum
    }

    /// The value to within two units in the last place, so its sign is exact.
    pub fn value(&self, affine: &Affine) -> f64 {
        let sum = self.sum(affine);
        if sum.is_accurate() { sum.value() } else { self.exact_value(affine).to_f64() }
    }

    pub fn exact_value(&self, affine: &Affine) -> Rational {
        let mut terms = Vec::new();
        self.for_each_term(affine, |value| terms.push(value));
        Rational::sum_of_finite(terms)
    }

    /// The sum of the terms' magnitudes.
    pub fn exact_size(&self, affine: &Affine) -> Rational {
        let mut terms = Vec::new();
        self.for_each_term(affine, |value| terms.push(value.abs()));
        Rational::sum_of_finite(terms)
    }
}

/// A sum that carries its rounding errors along (Knuth's two-sum).
#[derive(Default)]
pub(crate) struct CompensatedSum {
    total: f64,
    correction: f64,
    /// Bounds the rounding in `correction` itself, in units of the machine epsilon.
    doubt: f64,
    /// The sum of the terms' magnitudes.
    pub size: f64,
}

impl CompensatedSum {
    pub fn add(&mut self, value: f64) {
        let total = self.total + value;
        let kept = total - self.total;
        self.correction += (self.total - (total - kept)) + (value - kept);
        self.doubt += self.correction.abs();
        self.total = total;
        self.size += value.abs();
    }

    pub fn value(&self) -> f64 {
        self.total + self.correction
    }

    fn is_accurate(&self) -> bool {
        self.doubt <= self.value().abs()
    }
}
