//! Products of variables, for a ratio of polynomials. Each product passes through the algebra as a variable of its own.

use std::collections::HashMap;

use hyp_core::Affine;
use hyp_reductions::Polynomial;

use super::linear::Linear;

/// The index of the first product, which is above any variable's.
pub(super) const FIRST_PRODUCT: usize = usize::MAX / 2;

/// The most factors in all the products that multiplying out may make.
const MAX_FACTORS: usize = 5_000_000;

#[derive(Default)]
pub(super) struct Monomials {
    factors: Vec<Vec<usize>>,
    indices: HashMap<Vec<usize>, usize>,
    work: usize,
}

impl Monomials {
    pub fn multiply(&mut self, one: &Linear, other: &Linear) -> Result<Linear, &'static str> {
        let scaled = |form: &Linear, by: f64| {
            let terms = form.terms.iter().filter(|_| by != 0.0).map(|&(index, value)| (index, by * value));
            terms.collect::<Vec<_>>()
        };
        let (constant, other_constant) = (one.constant.value(), other.constant.value());
        let mut terms = [scaled(one, other_constant), scaled(other, constant)].concat();
        for &(first, value) in &one.terms {
            for &(second, other_value) in &other.terms {
                terms.push((self.product(first, second)?, value * other_value));
            }
        }
        Ok(Linear::new(constant * other_constant, terms).merged())
    }

    fn product(&mut self, first: usize, second: usize) -> Result<usize, &'static str> {
        let mut factors = [self.factors_of(first), self.factors_of(second)].concat();
        self.work += factors.len();
        if self.work > MAX_FACTORS {
            return Err("multiplying out passes the limit of 5 million factors");
        }
        factors.sort_unstable();
        factors.dedup();
        Ok(*self.indices.entry(factors).or_insert_with_key(|factors| {
            self.factors.push(factors.clone());
            FIRST_PRODUCT + self.factors.len() - 1
        }))
    }

    fn factors_of(&self, index: usize) -> Vec<usize> {
        index.checked_sub(FIRST_PRODUCT).map_or_else(|| vec![index], |product| self.factors[product].clone())
    }

    pub fn polynomial(&self, form: &Affine, weight: f64) -> Result<Polynomial, hyp_reductions::Error> {
        let terms = form.terms().map(|(index, value)| (weight * value, self.factors_of(index)));
        Polynomial::new(terms.chain([(weight * form.constant(), Vec::new())]))
    }
}
