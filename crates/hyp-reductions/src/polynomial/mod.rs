//! The ratio of two multilinear polynomials, (3).

mod common_denominator;
mod multilinear;

use hyp_core::{Affine, Problem, Ratio, Rational};

pub use self::multilinear::Polynomial;
use crate::Error;

/// The problem (3): maximise or minimise one ratio of multilinear polynomials.
///
/// ```
/// use hyp_core::{Problem, Sense};
/// use hyp_reductions::{Polynomial, PolynomialRatio};
///
/// // max (1 + 3 x0 x1) / (1 + x0 + x1)
/// let numerator = Polynomial::new([(1.0, vec![]), (3.0, vec![0, 1])])?;
/// let denominator = Polynomial::new([(1.0, vec![]), (1.0, vec![0]), (1.0, vec![1])])?;
/// let ratio = PolynomialRatio::new(Problem::builder(Sense::Maximize, 2).build()?, numerator, denominator)?;
///
/// // Variable 2 of the single ratio stands for the product.
/// assert_eq!(ratio.single_ratio()?.evaluate_exact(&[0, 1, 2])?.to_string(), "4/3");
/// assert_eq!(ratio.decode(&[0, 1, 2]), [0, 1]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct PolynomialRatio {
    domain: Problem,
    numerator: Polynomial,
    denominator: Polynomial,
}

impl PolynomialRatio {
    /// The most terms that [`from_sum_of_ratios`](Self::from_sum_of_ratios) may give a polynomial.
    pub(crate) const MAX_TERMS: usize = 1_000_000;

    /// `domain` is a problem without ratios. It gives the sense, the variables, the cardinality range, the linear
    /// constraints and the rule for the denominator.
    pub fn new(domain: Problem, numerator: Polynomial, denominator: Polynomial) -> Result<Self, Error> {
        if !domain.require_plain("a polynomial ratio")?.is_empty() {
            return Err(Error::invalid("the domain of a polynomial ratio is a problem without ratios"));
        }
        let count = domain.variables();
        for (part, polynomial) in [("numerator", &numerator), ("denominator", &denominator)] {
            if let Some(variable) = polynomial.terms().flat_map(|(_, variables)| variables).find(|&&i| i >= count) {
                return Err(Error::invalid(format!(
                    "the {part} uses variable {variable}, but there are {count} variables, counted from 0"
                )));
            }
        }
        Ok(Self { domain, numerator, denominator })
    }

    /// Puts a sum of integer ratios over its common denominator. Variables, feasible selections and objectives stay as
    /// they are, so there is nothing to decode, and the degrees are at most the number of ratios.
    ///
    /// Under the rule `positive`, a denominator that can be negative becomes a linear constraint, since the product's
    /// sign does not show its factors'.
    pub fn from_sum_of_ratios(source: &Problem) -> Result<Self, Error> {
        common_denominator::polynomial_ratio(source)
    }

    /// The equivalent constrained single ratio. The source's variables come first, then one per distinct product, which
    /// linear constraints tie to its factors.
    pub fn single_ratio(&self) -> Result<Problem, Error> {
        Ok(self.problem()?.linearised()?)
    }

    /// The same as a problem with products, which the solvers take as it is.
    pub fn problem(&self) -> Result<Problem, Error> {
        let terms = self.numerator.terms().chain(self.denominator.terms());
        let mut products: Vec<&[usize]> =
            terms.map(|(_, factors)| factors).filter(|factors| factors.len() > 1).collect();
        products.sort();
        products.dedup();
        let linear = |polynomial: &Polynomial| {
            let constant = polynomial.terms().find(|(_, factors)| factors.is_empty()).map_or(0.0, |(value, _)| value);
            let terms = polynomial.terms().filter_map(|(coefficient, factors)| match factors {
                [] => None,
                [variable] => Some((*variable, coefficient)),
                _ => Some((self.domain.variables() + products.partition_point(|&own| own < factors), coefficient)),
            });
            Affine::sparse(constant, terms)
        };
        let builder = self.domain.to_builder().ratio(Ratio::new(linear(&self.numerator), linear(&self.denominator)));
        Ok(builder.products(products.iter().map(|factors| factors.iter().copied())).build()?)
    }

    /// The source's variables among a selection of the [single ratio](Self::single_ratio).
    pub fn decode(&self, selected: &[usize]) -> Vec<usize> {
        selected.iter().copied().filter(|&variable| variable < self.domain.variables()).collect()
    }

    /// The exact objective, or `None` if the selection is not feasible.
    pub fn evaluate_exact(&self, selected: &[usize]) -> Option<Rational> {
        let choice = self.domain.evaluate(selected).ok()?;
        let denominator = self.denominator.value(choice.selected());
        let is_admitted = self.domain.denominator_rule().admits(f64::from(denominator.sign() as i8));
        self.numerator.value(choice.selected()).checked_div(&denominator).filter(|_| is_admitted)
    }

    /// The sense, the variables and what restricts them, as a problem without ratios.
    pub fn domain(&self) -> &Problem {
        &self.domain
    }

    /// The polynomial above the line.
    pub fn numerator(&self) -> &Polynomial {
        &self.numerator
    }

    /// The polynomial below the line.
    pub fn denominator(&self) -> &Polynomial {
        &self.denominator
    }
}
