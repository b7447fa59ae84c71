//! A node's ratios, with one margin for all the rounding of their sum.

use crate::domain::{Domain, Residual};
use crate::model::{Entry, Model, Term};
use crate::rounding::{Sum, precision};

/// Within these sizes, no sum or product overflows, and the smallest margin covers all underflow.
const LARGEST: f64 = 1e60;
const SMALLEST: f64 = 1e-60;

/// A wider margin, as a share of the greatest value, would let too many selections through.
const WIDEST_ERROR: f64 = 1e-6;

#[derive(Default)]
pub(super) struct Fraction {
    pub residual: Residual,
    /// No feasible selection has a smaller `|D|`.
    pub least: f64,
    pub may_be_negative: bool,
}

#[derive(Default)]
pub(super) struct Fractions {
    pub ratios: Vec<Fraction>,
    /// The linear part as a ratio over 1.
    pub linear: Fraction,
    /// At least what rounding can change the objective by.
    pub error: f64,
}

impl Fraction {
    /// Returns a limit on the ratio's size and on its rounding, or `None` if that could hide a denominator of zero.
    ///
    /// Let the sums be off by `e_N` and `e_D ≤ L/4`, where `|D| ≥ L` and so `|N/D| ≤ R = Σ|a|/L`. The rounded `|D|` is
    /// above `L/2`, and the quotient is off by at most `2(e_N + R e_D)/L`. Dividing and adding up take `precision(m)` of `R`.
    fn load(&mut self, term: &Term, domain: &Domain, ratios: usize) -> Option<(f64, f64)> {
        self.residual.load(term, domain);
        (self.least, self.may_be_negative) = (term.least, !term.is_positive);
        let (count, (above, below)) = (self.residual.entries.len(), self.residual.sizes());
        let (reach, drift) = (above / term.least, term.denominator_error(count, below));
        let error = 2.0 * (precision(count) * above + reach * drift) / term.least + precision(ratios) * reach;
        let is_tame = term.least > SMALLEST && below < LARGEST && above < LARGEST;
        (is_tame && drift <= 0.25 * term.least).then_some((reach, error))
    }
}

impl Fractions {
    /// Says whether one margin serves.
    pub fn load(&mut self, model: &Model, domain: &Domain) -> bool {
        self.linear.least = 1.0;
        let linear = &mut self.linear.residual;
        (linear.numerator, linear.denominator) = (Sum::of(model.constant), Sum::of(1.0));
        domain.ones().iter().for_each(|&variable| linear.numerator.add(model.linear[variable]));
        let entry =
            |(place, &own): (usize, &usize)| Entry { variable: place, numerator: model.linear[own], denominator: 0.0 };
        linear.entries = domain.free().iter().enumerate().map(entry).collect();
        let (mut size, count) = (linear.sizes().0, model.objective_terms().count());
        self.error = precision(linear.entries.len() + count) * size + model.slack + SMALLEST;
        self.ratios.resize_with(count, Fraction::default);
        for (fraction, term) in self.ratios.iter_mut().zip(model.objective_terms()) {
            let Some((reach, error)) = fraction.load(term, domain, count) else { return false };
            (size, self.error) = (size + reach, self.error + error);
        }
        size < LARGEST * LARGEST && self.error < WIDEST_ERROR * size
    }

    /// A selection beats the floor only if its ratios sum to more than this. Where it is not far above them all, the
    /// error covers the rounding of these sums too.
    pub fn target(&self, floor: f64) -> f64 {
        let Residual { numerator, entries, .. } = &self.linear.residual;
        let linear = entries.iter().fold(numerator.value(), |sum, entry| sum + entry.numerator.max(0.0));
        (floor - linear - 2.0 * self.error).min(LARGEST)
    }
}
