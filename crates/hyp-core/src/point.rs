//! A checked selection, and accurate sums over it.

use crate::internal::CompensatedSum;
use crate::{Affine, Problem, Rational, Violation};

pub(crate) struct Point {
    /// The selected variables and then the products that are 1, ascending.
    pub columns: Vec<usize>,
    /// How many of them are variables.
    count: usize,
    is_one: Vec<bool>,
}

impl Point {
    pub fn new(selected: &[usize], problem: &Problem) -> Result<Self, Violation> {
        let variables = problem.variables;
        let mut is_one = vec![false; problem.columns()];
        let (is_selected, products) = is_one.split_at_mut(variables);
        for &variable in selected {
            let slot = is_selected.get_mut(variable).ok_or(Violation::UnknownVariable { variable, variables })?;
            if std::mem::replace(slot, true) {
                return Err(Violation::RepeatedVariable { variable });
            }
        }
        let mut columns = selected.to_vec();
        columns.sort_unstable();
        for ((column, factors), is_one) in (variables..).zip(problem.products.iter()).zip(products) {
            *is_one = factors.iter().all(|factor| is_selected[factor.variable()] == factor.value());
            columns.extend(is_one.then_some(column));
        }
        Ok(Self { columns, count: selected.len(), is_one })
    }

    pub fn selected(&self) -> &[usize] {
        &self.columns[..self.count]
    }

    pub fn into_selected(mut self) -> Vec<usize> {
        self.columns.truncate(self.count);
        self.columns.shrink_to_fit();
        self.columns
    }

    /// Visits the constant and the selected coefficients.
    pub fn for_each_term(&self, affine: &Affine, mut visit: impl FnMut(f64)) {
        visit(affine.constant());
        match affine.as_dense() {
            Some(values) => self.columns.iter().map_while(|&column| values.get(column)).for_each(|&value| visit(value)),
            None => {
                affine.stored_terms().filter(|&(column, _)| self.is_one[column]).for_each(|(_, value)| visit(value))
            }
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
