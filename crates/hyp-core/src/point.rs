//! A checked selection, and accurate sums over it.

use crate::internal::CompensatedSum;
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
    pub fn for_each_term(&self, affine: &Affine, mut visit: impl FnMut(f64)) {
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
        self.sum_of_parts(affine, 0.0, |value| [value])
    }

    /// As accurate, for the `parts` of each term and of one `further` number.
    pub fn sum_of_parts<const N: usize>(&self, affine: &Affine, further: f64, parts: impl Fn(f64) -> [f64; N]) -> f64 {
        // The doubt bounds the rounding in the correction itself, in units of the machine epsilon.
        let (mut sum, mut doubt) = (CompensatedSum::from_iter(parts(further)), 0.0);
        self.for_each_term(affine, |value| {
            for part in parts(value) {
                sum.add(part);
                doubt += sum.correction.abs();
            }
        });
        if doubt <= sum.value().abs() {
            return sum.value();
        }
        let mut terms = parts(further).to_vec();
        self.for_each_term(affine, |value| terms.extend(parts(value)));
        Rational::sum_of_finite(terms).to_f64()
    }

    pub fn exact_value(&self, affine: &Affine) -> Rational {
        let mut terms = Vec::new();
        self.for_each_term(affine, |value| terms.push(value));
        Rational::sum_of_finite(terms)
    }
}
