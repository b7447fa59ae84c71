//! Customers who choose by one multinomial logit model.

use hyp_core::{Affine, ProblemError, Ratio};

use crate::check::{Check, Domain, check_indices, check_length};
use crate::logit::{compact, narrowed_leads};

/// The largest exponent of a weight: e^600 is about 1e260, which leaves room for revenues and sums.
const MAX_EXPONENT: f64 = 600.0;

/// A share of the customers, with a preference for each product and one for buying nothing.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Segment {
    name: Option<String>,
    share: f64,
    no_purchase: f64,
    preferences: Vec<f64>,
    /// The product of each preference; `None` when there is one preference per product.
    products: Option<Vec<usize>>,
    are_utilities: bool,
}

impl Segment {
    /// From preference weights: `no_purchase` above 0, and one weight of 0 or more per product.
    pub fn from_weights(share: f64, no_purchase: f64, weights: impl IntoIterator<Item = f64>) -> Self {
        Self {
            name: None,
            share,
            no_purchase,
            preferences: weights.into_iter().collect(),
            products: None,
            are_utilities: false,
        }
    }

    /// From `(product, weight)` pairs with distinct products; all others have weight 0. It stays sparse in memory.
    pub fn from_sparse_weights(share: f64, no_purchase: f64, weights: impl IntoIterator<Item = (usize, f64)>) -> Self {
        let (products, weights): (_, Vec<f64>) = weights.into_iter().unzip();
        Self { products: Some(products), ..Self::from_weights(share, no_purchase, weights) }
    }

    /// From utilities, the logarithms of the weights, of any size. Minus infinity marks a product never bought.
    pub fn from_utilities(share: f64, no_purchase: f64, utilities: impl IntoIterator<Item = f64>) -> Self {
        Self { are_utilities: true, ..Self::from_weights(share, no_purchase, utilities) }
    }

    /// Names the segment.
    pub fn with_name(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    pub(super) fn share(&self) -> f64 {
        self.share
    }

    fn place(&self, index: usize) -> String {
        self.name.as_ref().map_or_else(|| format!("segments[{index}]"), |name| format!("segment {name:?}"))
    }

    pub(super) fn check(&self, index: usize, products: usize) -> Check {
        let place = self.place(index);
        let (field, outside, inside) = if self.are_utilities {
            ("utilities", Domain::Finite, Domain::Utility)
        } else {
            ("weights", Domain::Positive, Domain::NonNegative)
        };
        Domain::NonNegative.check(&format!("{place}.share"), self.share)?;
        outside.check(&format!("{place}.no_purchase"), self.no_purchase)?;
        let place = format!("{place}.{field}");
        match &self.products {
            Some(indices) => check_indices(&place, indices, products)?,
            None => check_length(&place, self.preferences.len(), products, "product")?,
        }
        let product = |position: usize| self.products.as_ref().map_or(position, |products| products[position]);
        inside.check_each(self.preferences.iter().enumerate(), |position| format!("{place}[{}]", product(position)))
    }

    pub(super) fn into_ratio(self, index: usize, revenues: &[f64], total_share: f64) -> Result<Ratio, ProblemError> {
        let (no_purchase, weights) = if self.are_utilities {
            self.exponentiated().ok_or_else(|| {
                let cause = format!("the utilities spread over more than {}; check their unit", 2.0 * MAX_EXPONENT);
                ProblemError::new(self.place(index), cause)
            })?
        } else {
            (self.no_purchase, self.preferences)
        };
        let ratio = match self.products {
            Some(products) => {
                let weights = products.into_iter().zip(weights);
                let earnings = weights.clone().map(|(product, weight)| (product, weight * revenues[product]));
                Ratio::new(Affine::sparse(0.0, earnings), Affine::sparse(no_purchase, weights))
            }
            None => {
                let earnings: Vec<f64> =
                    weights.iter().zip(revenues).map(|(weight, revenue)| weight * revenue).collect();
                Ratio::new(compact(0.0, &earnings), compact(no_purchase, &weights))
            }
        };
        let ratio = ratio.with_weight(self.share / total_share);
        Ok(match self.name {
            Some(name) => ratio.with_name(name),
            None => ratio,
        })
    }

    /// The no-purchase weight, which is 1 unless the others would overflow, and the products' weights.
    fn exponentiated(&self) -> Option<(f64, Vec<f64>)> {
        let leads = narrowed_leads(self.no_purchase, &self.preferences);
        let shift = leads.iter().copied().fold(MAX_EXPONENT, f64::max) - MAX_EXPONENT;
        (shift <= MAX_EXPONENT).then(|| (libm::exp(-shift), leads.iter().map(|lead| libm::exp(lead - shift)).collect()))
    }
}
