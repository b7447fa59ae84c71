//! Products of variables. Each passes through the algebra as a variable of its own, and gets its column at the end.

use hyp_core::{Affine, Literal, Ratio, RatioSum};
use hyp_reductions::Polynomial;
use indexmap::IndexSet;

use super::linear::Linear;

/// The index of the first product, which is above any variable's.
pub(super) const FIRST_PRODUCT: usize = usize::MAX / 2;

/// The most factors in all the products that multiplying out may make.
const MAX_FACTORS: usize = 20_000_000;
const TOO_MANY: &str = "multiplying out passes the limit of 20 million factors";

#[derive(Default)]
pub(super) struct Monomials {
    products: IndexSet<Box<[Literal]>>,
    work: usize,
    /// For the paper's reduction, which knows no factor `1 − x`. Otherwise that stays one factor.
    pub is_for_reduction: bool,
}

impl Monomials {
    pub fn multiply(&mut self, one: &Linear, other: &Linear) -> Result<Linear, &'static str> {
        // Refusing at once spares the time and memory of getting to the limit.
        if (one.terms.len() + 1).saturating_mul(other.terms.len() + 1) > (MAX_FACTORS - self.work) / 2 {
            return Err(TOO_MANY);
        }
        let (one, other) = (self.summands(one), self.summands(other));
        let mut product = Linear::default();
        for ((first, value), (second, other_value)) in
            one.iter().flat_map(|one| other.iter().map(move |other| (one, other)))
        {
            self.add(&mut product, [&first[..], second].concat(), value * other_value)?;
        }
        Ok(product.merged())
    }

    fn summands(&self, form: &Linear) -> Vec<(Vec<Literal>, f64)> {
        let constant = form.constant.value();
        match form.terms[..] {
            [(variable, value)] if variable < FIRST_PRODUCT && value == -constant && !self.is_for_reduction => {
                vec![(vec![!Literal::from(variable)], constant)]
            }
            _ => {
                let terms = form.terms.iter().map(|&(index, value)| (self.factors_of(index), value));
                terms.chain((constant != 0.0).then(|| (Vec::new(), constant))).collect()
            }
        }
    }

    /// Adds `value` times the product of the factors.
    pub fn add(&mut self, sum: &mut Linear, mut factors: Vec<Literal>, value: f64) -> Result<(), &'static str> {
        self.work = Some(self.work + factors.len()).filter(|&work| work <= MAX_FACTORS).ok_or(TOO_MANY)?;
        factors.sort_unstable();
        factors.dedup();
        match factors[..] {
            [] => sum.constant.add(value),
            [only] if only.value() => sum.terms.push((only.variable(), value)),
            [only] => {
                sum.constant.add(value);
                sum.terms.push((only.variable(), -value));
            }
            _ if factors.windows(2).any(|pair| pair[0] == !pair[1]) => {}
            _ => sum.terms.push((FIRST_PRODUCT + self.products.insert_full(factors.into()).0, value)),
        }
        Ok(())
    }

    pub fn factors_of(&self, index: usize) -> Vec<Literal> {
        index.checked_sub(FIRST_PRODUCT).map_or_else(|| vec![index.into()], |product| self.products[product].to_vec())
    }

    pub fn polynomial(&self, form: &Affine, weight: f64) -> Result<Polynomial, hyp_reductions::Error> {
        let variables = |index: usize| self.factors_of(index).into_iter().map(Literal::variable).collect();
        let terms = form.terms().map(|(index, value)| (weight * value, variables(index)));
        Polynomial::new(terms.chain([(weight * form.constant(), Vec::new())]))
    }
}

/// Gives the products that are used their columns, in the order in which they are met.
pub(super) struct Numbering<'a> {
    monomials: &'a Monomials,
    variables: usize,
    columns: Vec<Option<u32>>,
    used: Vec<usize>,
}

impl<'a> Numbering<'a> {
    pub fn new(monomials: &'a Monomials, variables: usize) -> Self {
        Self { monomials, variables, columns: vec![None; monomials.products.len()], used: Vec::new() }
    }

    /// `None` if the form has no product.
    pub fn affine(&mut self, form: &Affine) -> Option<Affine> {
        (!self.columns.is_empty() && form.terms().any(|(index, _)| index >= FIRST_PRODUCT)).then_some(())?;
        let mut column = |index: usize| {
            let Some(product) = index.checked_sub(FIRST_PRODUCT) else { return index };
            let place = self.columns[product].get_or_insert_with(|| {
                self.used.push(product);
                self.used.len() as u32 - 1
            });
            self.variables + *place as usize
        };
        Some(Affine::sparse(form.constant(), form.terms().map(|(index, value)| (column(index), value))))
    }

    pub fn sum(&mut self, sum: &RatioSum) -> RatioSum {
        if self.columns.is_empty() {
            return sum.clone();
        }
        let ratios = sum.ratios().iter().map(|own| {
            let [above, below] =
                [own.numerator(), own.denominator()].map(|form| self.affine(form).unwrap_or_else(|| form.clone()));
            own.name().into_iter().fold(Ratio::new(above, below).with_weight(own.weight()), Ratio::with_name)
        });
        sum.name().into_iter().fold(RatioSum::new(ratios), RatioSum::with_name)
    }

    pub fn products(&self) -> impl Iterator<Item = impl Iterator<Item = Literal>> {
        self.used.iter().map(|&product| self.monomials.products[product].iter().copied())
    }
}
