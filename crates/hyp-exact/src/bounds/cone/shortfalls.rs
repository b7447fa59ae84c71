//! The shortfalls `S = αD − N` at a node, and their ranges.
//!
//! If the node fixes the count at `k`, then `Σ s_i x_i = Σ (s_i − c) x_i + ck` for any `c`. Coefficients that are
//! centred in this way keep the greedy rule's chains short.

use hyp_simd::{Buffer, Lanes, kernel, offsets};

use super::reference::Reference;
use super::roots::Roots;
use crate::bounder::Bounder;
use crate::bounds::columns::Columns;
use crate::domain::Slab;
use crate::linear::Selection;
use crate::rounding::precision;

/// The root's knee, as a share of the shortfall at the reference point.
const KNEE: f64 = 0.01;

/// A ceiling is raised until the least shortfall is about this share of the reference one.
const HEADROOM: f64 = 0.05;

const MAX_RAISES: usize = 40;

#[derive(Default)]
pub(super) struct Shortfalls {
    pub reference: Reference,
    pub ceilings: Buffer,
    /// Rounded down, one row per free variable.
    pub coefficients: Buffer,
    /// Rounded down, with no free variable selected.
    pub bases: Buffer,
    pub ranges: Vec<(f64, f64)>,
    pub roots: Roots,
    /// How many variables are selected or free, which bounds the length of every sum.
    pub summands: usize,
    /// Whether a branch has confined the shortfall, and so fixed its ceiling.
    is_confined: Vec<bool>,
    /// The least shortfall over the node's cube.
    lowest: Buffer,
    selection: Selection,
}

impl Shortfalls {
    /// Puts the ceilings `heights` above the reference, or higher where need be. Says whether every ratio got one.
    pub fn prepare(&mut self, columns: &Columns, bounder: &Bounder<'_>, heights: &[f64]) -> bool {
        self.summands = bounder.domain.ones().len() + bounder.domain.free().len();
        self.propose(columns, bounder, heights);
        subtract(columns, self, bounder);
        let mut is_raised = false;
        for ratio in 0..columns.ratios {
            let proposed = self.ceilings[ratio];
            let Some(least) = self.secure(columns, bounder, ratio) else { return false };
            self.ranges[ratio].0 = self.ranges[ratio].0.max(least);
            is_raised |= self.ceilings[ratio] != proposed;
        }
        if is_raised {
            subtract(columns, self, bounder);
        }
        self.roots.reset(columns.width);
        for ratio in 0..columns.ratios {
            if self.is_confined[ratio] || bounder.polytope.fewest == bounder.polytope.most {
                self.ranges[ratio].1 = self.ranges[ratio].1.min(self.greatest(columns, bounder, ratio));
            }
            if self.is_confined[ratio] {
                self.roots.straighten(ratio, self.ranges[ratio]);
            } else {
                self.roots.follow(ratio, self.ranges[ratio], KNEE * self.at_reference(ratio));
            }
        }
        true
    }

    fn propose(&mut self, columns: &Columns, bounder: &Bounder<'_>, heights: &[f64]) {
        self.ceilings.set_length(columns.width);
        for ((ceiling, ratio), height) in self.ceilings.iter_mut().zip(self.reference.ratios.iter()).zip(heights) {
            *ceiling = ratio + height + 1e-9 * ratio.abs();
        }
        self.ranges.clear();
        self.ranges.resize(columns.ratios, (0.0, f64::MAX));
        self.is_confined.clear();
        self.is_confined.resize(columns.ratios, false);
        for slab in &bounder.domain.slabs {
            if let Slab::Shortfall { term, ceiling, range } = **slab {
                let (least, greatest) = self.ranges[term];
                self.ranges[term] = (least.max(range.0), greatest.min(range.1));
                (self.ceilings[term], self.is_confined[term]) = (ceiling, true);
            }
        }
    }

    pub fn at_reference(&self, ratio: usize) -> f64 {
        ((self.ceilings[ratio] - self.reference.ratios[ratio]) * self.reference.denominators[ratio]).max(1e-200)
    }

    /// Raises a ceiling by Dinkelbach steps until no selection of the right size exceeds it.
    /// Returns a lower limit on the shortfall.
    fn secure(&mut self, columns: &Columns, bounder: &Bounder<'_>, ratio: usize) -> Option<f64> {
        if self.lowest[ratio] >= HEADROOM * self.at_reference(ratio) {
            return Some(self.lowest[ratio]);
        }
        for _ in 0..MAX_RAISES {
            let (least, denominator) = self.least(columns, bounder, ratio);
            if least >= 0.0 || self.is_confined[ratio] {
                return Some(least);
            }
            if denominator <= 0.0 || bounder.must_stop() {
                break;
            }
            // Dinkelbach's step to the ratio of the selection with the least shortfall, and a little beyond.
            let ceiling = self.ceilings[ratio] - least / denominator;
            self.ceilings[ratio] = ceiling + HEADROOM * (ceiling - self.reference.ratios[ratio]) + 1e-9 * ceiling.abs();
        }
        None
    }

    /// A lower limit on the shortfall that uses the cardinality range.
    pub fn floor(&mut self, columns: &Columns, bounder: &Bounder<'_>, ratio: usize) -> f64 {
        self.least(columns, bounder, ratio).0.max(self.ranges[ratio].0)
    }

    /// The least shortfall under the cardinality range, rounded down, and the denominator there.
    fn least(&mut self, columns: &Columns, bounder: &Bounder<'_>, ratio: usize) -> (f64, f64) {
        let (ceiling, free, reference) = (self.ceilings[ratio], bounder.domain.free(), &self.reference);
        let margin = precision(bounder.polytope.most);
        let surplus = |(a, b): (f64, f64)| a - ceiling * b + margin * (a.abs() + (ceiling * b).abs());
        let surpluses = free.iter().map(|&variable| surplus(columns.pair(variable, ratio)));
        let surplus = self.selection.maximise(surpluses, bounder.polytope.fewest, bounder.polytope.most);
        let added: f64 = self.selection.taken().iter().map(|&(_, place)| columns.pair(free[place], ratio).1).sum();
        // The least `αD − N` is that of the fixed part, less the greatest `a − αb` that the free variables can add.
        let size = ceiling.abs() * reference.denominator_sizes[ratio] + reference.numerator_sizes[ratio];
        let base = ceiling * reference.base_denominators[ratio] - reference.base_numerators[ratio];
        let least = base - precision(bounder.domain.ones().len() + bounder.polytope.most) * size - surplus;
        (if least.is_finite() { least } else { -1.0 }, reference.base_denominators[ratio] + added)
    }

    /// At least the greatest sum of the rounded coefficients under the cardinality range.
    pub fn greatest(&mut self, columns: &Columns, bounder: &Bounder<'_>, ratio: usize) -> f64 {
        let margin = precision(bounder.polytope.most);
        let raised = |value: &f64| value + margin * value.abs();
        let coefficients = self.coefficients[ratio..].iter().step_by(columns.width).map(raised);
        let greatest = raised(&self.bases[ratio])
            + self.selection.maximise(coefficients, bounder.polytope.fewest, bounder.polytope.most);
        if greatest.is_finite() { greatest } else { f64::MAX }
    }
}

kernel! {
    fn subtract<'a>(simd, columns: &'a Columns, own: &'a mut Shortfalls, bounder: &'a Bounder<'a>) -> () {
        let (width, free, reference) = (columns.width, bounder.domain.free(), &own.reference);
        own.coefficients.set_length(free.len() * width);
        own.bases.set_length(width);
        own.lowest.set_length(width);
        let (zero, margin) = (Lanes::splat(simd, 0.0), Lanes::splat(simd, precision(0)));
        let base_margin = Lanes::splat(simd, precision(bounder.domain.ones().len()));
        let sum_margin = Lanes::splat(simd, precision(own.summands));
        for at in offsets(simd, width) {
            let load = |row: &Buffer| Lanes::load(simd, row, at);
            let ceiling = load(&own.ceilings);
            // The means are zero unless the count is fixed.
            let centre = ceiling * load(&reference.mean_denominators) - load(&reference.mean_numerators);
            let moved = centre * Lanes::splat(simd, bounder.polytope.most as f64);
            let size = ceiling.abs() * load(&reference.denominator_sizes) + load(&reference.numerator_sizes);
            let base = ceiling * load(&reference.base_denominators) - load(&reference.base_numerators) + moved;
            let base = base - base_margin * (size + moved.abs());
            let mut fall = zero;
            for (place, &variable) in free.iter().enumerate() {
                let (a, b) = columns.load(simd, variable, at);
                // `s = αb − a`, centred and rounded down.
                let shortfall = ceiling * b - a - centre - margin * ((ceiling * b).abs() + a.abs() + centre.abs());
                shortfall.store(&mut own.coefficients, place * width + at);
                fall += shortfall.min(zero);
            }
            base.store(&mut own.bases, at);
            (base + fall - sum_margin * (base.abs() - fall)).store(&mut own.lowest, at);
        }
    }
}
