//! A linear function above a sum of fractions of polynomials, made term by term.
//!
//! At a node a fraction is `(n + Σ a_t p_t) / (d + Σ b_t p_t)` over products `p_t`. For any level `λ`, and `c = a − λ b`,
//!
//! ```text
//! N/D = λ + (n − λ d)/D + Σ c_t p_t / D.
//! ```
//!
//! The denominator lies in `[D⁻, D⁺]`, and where `p_t = 1` it is at least `D⁻ + b_t` if that is more. So each term is at most
//! `g_t p_t`, with `c_t` over the end that suits its sign. A product is at most the mean of its factors `x`, and at least zero.
//!
//! The level is the value with no free variable selected. There a product with only factors `1 − x` is 1, so it is written as
//! `1 − q`, and `q` lies between the mean and the sum of its variables. If such a product never lowers the fraction, it is taken as 1.
//! For a market in which an open site hides others, that leaves what each site would add to the open ones.

use hyp_structure::{Entry, Fraction};

use super::fixings::{Fixings, Residual};
use crate::rounding::precision;

/// `constant + Σ gain · x` over the free variables.
#[derive(Default)]
pub(super) struct Termwise {
    pub constant: f64,
    /// By variable.
    pub gains: Vec<f64>,
    /// The magnitudes of all that was added, and how many numbers that was.
    size: f64,
    terms: usize,
    residual: Residual,
}

impl Termwise {
    pub fn clear(&mut self, variables: usize) {
        self.gains.clear();
        self.gains.resize(variables, 0.0);
        (self.constant, self.size, self.terms) = (0.0, 0.0, 0);
    }

    /// Covers the rounding of the function, and of any sum of its gains. It is not finite if there is no bound.
    pub fn error(&self) -> f64 {
        precision(self.terms + self.gains.len()) * self.size + self.terms as f64 * f64::MIN_POSITIVE
    }

    /// How many products and fractions have been added.
    pub fn terms(&self) -> usize {
        self.terms
    }

    pub fn add_constant(&mut self, value: f64) {
        self.constant += value;
        self.size += value.abs();
    }

    /// `is_helpful` tells for each entry that it never lowers the fraction. `tolerance` is a limit's.
    pub fn add(&mut self, fraction: &Fraction, is_helpful: &[bool], tolerance: f64, fixings: &Fixings<'_>) {
        let mut residual = std::mem::take(&mut self.residual);
        fixings.residual(fraction, &mut residual);
        self.terms += residual.open.len() + 2;
        if fraction.weight > 0.0 {
            self.add_residual(fraction, &mut residual, is_helpful, tolerance, fixings);
        }
        self.residual = residual;
    }

    fn add_residual(
        &mut self,
        fraction: &Fraction,
        residual: &mut Residual,
        is_helpful: &[bool],
        tolerance: f64,
        fixings: &Fixings<'_>,
    ) {
        let is_turned = |entry: &Entry| fixings.remainder(entry.column).free[1] == 0;
        let mut open = std::mem::take(&mut residual.open);
        let (mut fall, mut rise) = (0.0, 0.0);
        open.retain(|&index| {
            let (entry, mut below) = (&fraction.entries[index], fraction.entries[index].below);
            if is_turned(entry) {
                residual.include(entry);
                // A limit's tolerance grows with what is selected, so nothing may be assumed there.
                if is_helpful[index] && tolerance == 0.0 {
                    return false;
                }
                below = -below;
            }
            (fall, rise) = (fall + f64::max(-below, 0.0), rise + f64::max(below, 0.0));
            true
        });
        residual.open = open;

        let ((above, below), (above_error, below_error)) =
            ((residual.above.value(), residual.below.value()), residual.errors());
        let margin = 1.0 + precision(residual.open.len());
        let (lowest, highest) = (below - 2.0 * below_error - fall * margin, below + 2.0 * below_error + rise * margin);
        let least = lowest.max(fraction.least_denominator);
        if least <= 0.0 {
            return self.add_constant(f64::INFINITY);
        }
        // Products that underflow lose at most the smallest float each, which the weight and the division then magnify.
        let magnified = fraction.weight.max(1.0) / least.min(1.0);
        self.add_constant((residual.open.len() + 4) as f64 * (f64::from_bits(2) * magnified));
        let over = |surplus: f64, least: f64| {
            fraction.weight * (surplus / if surplus > 0.0 { least } else { highest.max(least) })
        };

        let level = if below >= least { above / below } else { 0.0 };
        let rest = (-level).mul_add(below, above) + 2.0 * (above_error + level.abs() * below_error);
        self.add_constant(fraction.weight * level);
        self.add_constant(over(rest, least));
        if tolerance > 0.0 {
            let sizes = residual.open.iter().map(|&index| fraction.entries[index].above.abs());
            self.add_constant(2.0 * tolerance * over(residual.above.size + sizes.sum::<f64>(), least));
        }

        for entry in residual.open.iter().map(|&index| &fraction.entries[index]) {
            let remainder = fixings.remainder(entry.column);
            let sign = if remainder.free[1] == 0 { -1.0 } else { 1.0 };
            // The sum cancels only as far as the margin in `lowest` covers.
            let own_least = least.max(lowest + f64::max(sign * entry.below, 0.0) * (2.0 - margin));
            let gain = over(sign * (-level).mul_add(entry.below, entry.above), own_least);
            match remainder.free {
                [0, 1] => self.add_gain(remainder.plain as usize, gain),
                [_, plain] if plain > 0 && gain <= 0.0 => {}
                [_, 1] => self.add_gain(remainder.plain as usize, gain),
                [complemented, plain] => {
                    let parts = if plain > 0 {
                        plain
                    } else if gain > 0.0 {
                        1
                    } else {
                        complemented
                    };
                    for factor in fixings.free_factors(entry.column).filter(|own| own.value() == (plain > 0)) {
                        self.add_gain(factor.variable(), gain / f64::from(parts));
                    }
                }
            }
        }
    }

    #[inline]
    fn add_gain(&mut self, variable: usize, gain: f64) {
        self.gains[variable] += gain;
        self.size += gain.abs();
    }
}
