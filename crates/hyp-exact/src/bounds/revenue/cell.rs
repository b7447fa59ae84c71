//! The formulas for one product in a vector of ratios. They take `a` and `v` as they are, and divide by the node's
//! denominator last.

use hyp_simd::{Lanes, Simd};

/// Raises a product or sum of a few floats above its exact value.
const RAISE: f64 = 1.0 + 8.0 * f64::EPSILON;

/// The ratios' `c`, `γ` and denominators at the node.
#[derive(Clone, Copy)]
pub(super) struct Ratios<S: Simd> {
    pub simd: S,
    pub value: Lanes<S>,
    pub level: Lanes<S>,
    pub denominator: Lanes<S>,
    pub inverse: Lanes<S>,
}

pub(super) struct Cell<S: Simd> {
    ratios: Ratios<S>,
    /// `N_i − c D_i`, of either sign.
    surplus: Lanes<S>,
    weight: Lanes<S>,
}

impl<S: Simd> Cell<S> {
    #[inline(always)]
    pub fn new(ratios: Ratios<S>, (numerator, weight): (Lanes<S>, Lanes<S>)) -> Self {
        Self { ratios, surplus: numerator - ratios.value * weight, weight }
    }

    /// What the product changes by itself.
    #[inline(always)]
    pub fn alone(&self) -> Lanes<S> {
        self.surplus / (self.ratios.denominator + self.weight)
    }

    /// `ρ`. The expanded square needs one root only, and raising its first part covers the cancellation.
    #[inline(always)]
    pub fn gain(&self) -> Lanes<S> {
        let Ratios { simd, level, inverse, .. } = self.ratios;
        // For a light product, `(√a − √(γv))² = a + γv − 2√(aγv)`.
        let cost = level * self.weight;
        let root = (self.surplus.abs() * cost).sqrt();
        self.choose(self.alone() - level, ((self.surplus + cost) * Lanes::splat(simd, RAISE) - (root + root)) * inverse)
    }

    /// How fast `ρ` falls as the level rises.
    #[inline(always)]
    pub fn pressure(&self) -> Lanes<S> {
        let Ratios { simd, level, inverse, .. } = self.ratios;
        let (root, one) = ((self.surplus.abs() * self.weight / level).sqrt(), Lanes::splat(simd, 1.0));
        self.choose(one, ((root - self.weight) * inverse).min(one))
    }

    /// `heavy` where the product is surely heavy, zero where `a ≤ γ v`, and `light` elsewhere. Where rounding hides that
    /// `a` is the larger, zero is right for an `a` one ulp smaller.
    #[inline(always)]
    fn choose(&self, heavy: Lanes<S>, light: Lanes<S>) -> Lanes<S> {
        let Ratios { simd, level, denominator, .. } = self.ratios;
        let light = self.surplus.if_above(level * self.weight, light, Lanes::splat(simd, 0.0));
        let total = denominator + self.weight;
        (self.surplus * self.weight).if_above(level * Lanes::splat(simd, RAISE) * total * total, heavy, light)
    }
}
