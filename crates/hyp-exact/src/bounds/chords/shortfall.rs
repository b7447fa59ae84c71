//! One ratio's ceiling, the range of its mean shortfall, and the square root's chord over that range.

use super::table::{Base, Pair, Table};
use crate::bounder::Bounder;
use crate::domain::Slab;
use crate::linear::Selection;
use crate::rounding::precision;

/// A ceiling that is too low goes this share of its new height past the ratio that exceeded it.
const HEADROOM: f64 = 0.2;
const MAX_RAISES: usize = 40;

/// A nearly linear ratio would take an enormous ceiling, and drown in its rounding.
const MAX_HEIGHT: f64 = 100.0;

/// Dinkelbach's steps towards the greatest mean, which end early once one gains less than this share.
const MEAN_STEPS: usize = 6;
const MEAN_TOLERANCE: f64 = 0.01;

/// Between these, no product of a tangent and a slope underflows.
const TANGENTS: std::ops::Range<f64> = 1e-100..1e100;

#[derive(Clone, Copy)]
pub(super) struct Shortfall {
    pub ceiling: f64,
    pub range: (f64, f64),
    /// The chord is `start + slope · s`.
    pub start: f64,
    pub slope: f64,
}

impl Shortfall {
    /// The chord is `(√s⁻·√s⁺ + s)/(√s⁻ + √s⁺)`. No number in it is negative, so a smaller factor keeps it below.
    fn new(ceiling: f64, range: (f64, f64)) -> Self {
        let (low, high) = (range.0.sqrt(), range.1.sqrt());
        let slope = (1.0 - precision(0)) / (low + high + 1e-100);
        Self { ceiling, range, start: low * (high * slope), slope }
    }

    pub fn at(&self, (above, below): Pair) -> f64 {
        self.ceiling * below - above
    }

    pub fn chord(&self, means: Pair) -> f64 {
        self.start + self.slope * self.at(means)
    }

    /// The `t` that is best at these means.
    pub fn tangent(&self, means: Pair) -> f64 {
        Some(self.chord(means) / means.1).filter(|tangent| TANGENTS.contains(tangent)).unwrap_or(0.0)
    }

    /// The concave function that stands in for the ratio.
    pub fn relaxed(&self, means: Pair) -> f64 {
        self.ceiling - self.tangent(means) * self.chord(means)
    }

    /// How far that is above the ratio.
    pub fn loss(&self, means: Pair) -> f64 {
        (self.relaxed(means) - means.0 / means.1).max(0.0)
    }
}

#[derive(Default)]
pub(super) struct Survey {
    selection: Selection,
    /// One ratio's coefficients on the free variables.
    pairs: Vec<Pair>,
}

impl Survey {
    /// The shortfall that a branch has confined, or one that suits the means `at`. `None` if no ceiling is found.
    pub fn shortfall(
        &mut self,
        table: &Table,
        base: &Base,
        bounder: &Bounder<'_>,
        ratio: usize,
        at: Pair,
    ) -> Option<Shortfall> {
        for slab in bounder.domain.slabs.iter().rev() {
            match **slab {
                Slab::MeanShortfall { ratio: own, ceiling, offset, range }
                    if own == ratio && offset == table.offset =>
                {
                    return Some(Shortfall::new(ceiling, range));
                }
                _ => {}
            }
        }
        self.pairs.clear();
        self.pairs.extend(bounder.domain.free().iter().map(|&variable| table.row(variable)[ratio]));
        let value = if at.1 > 0.0 { at.0 / at.1 } else { 0.0 };
        let mut ceiling = value + self.height(bounder, at, value) + 1e-9 * value.abs();
        for _ in 0..MAX_RAISES {
            let here = ceiling * at.1 - at.0;
            let (surplus, witness) = self.greatest_mean(base, bounder, ratio, (1.0, -ceiling), -here);
            if surplus <= 0.0 {
                let (greatest, _) = self.greatest_mean(base, bounder, ratio, (-1.0, ceiling), here);
                return greatest.is_finite().then(|| Shortfall::new(ceiling, (-surplus, greatest.max(-surplus))));
            }
            if !(witness.1 > 0.0 && surplus.is_finite()) || bounder.must_stop() {
                break;
            }
            ceiling += surplus / witness.1;
            ceiling += HEADROOM * (ceiling - value) + 1e-9 * ceiling.abs();
        }
        None
    }

    /// With the height `h = α − r`, a change of the means by `(a, b)` changes the shortfall by `hb − (a − rb)`, and the
    /// chord loses its square over `h`. That is least near `h = Σ|a − rb|/Σ|b|`.
    fn height(&self, bounder: &Bounder<'_>, at: Pair, value: f64) -> f64 {
        let count = self.pairs.len() as f64;
        let mean = |sum: Pair, pair: &Pair| (sum.0 + pair.0 / count, sum.1 + pair.1 / count);
        // A variable takes another's place if the count is fixed, and otherwise draws the means towards itself.
        let centre = if bounder.polytope.fewest == bounder.polytope.most {
            self.pairs.iter().fold((0.0, 0.0), mean)
        } else {
            at
        };
        let (mut misfit, mut spread) = (0.0, f64::MIN_POSITIVE);
        for (a, b) in self.pairs.iter().map(|pair| (pair.0 - centre.0, pair.1 - centre.1)) {
            (misfit, spread) = (misfit + (a - value * b).abs(), spread + b.abs());
        }
        misfit / spread.max(count * at.1 / MAX_HEIGHT)
    }

    /// At least the greatest `(uN + wD)/K` under the cardinality range, and the means of a selection that comes near.
    ///
    /// If `M` is the greatest `uN + wD − λK`, the mean is at most `λ + M/K`. Each term of `M` is raised by the share of
    /// its size that covers its own roundings and those of the sum.
    fn greatest_mean(
        &mut self,
        base: &Base,
        bounder: &Bounder<'_>,
        ratio: usize,
        (u, w): Pair,
        guess: f64,
    ) -> (f64, Pair) {
        let (fewest, most, margin) = (bounder.polytope.fewest, bounder.polytope.most, precision(bounder.polytope.most));
        let (mut level, mut bound, mut witness) = (guess, f64::INFINITY, (0.0, 0.0));
        for _ in 0..MEAN_STEPS {
            let raised = |(a, b): Pair, size: Pair, mass: f64| {
                u * a + w * b - level * mass + margin * ((u * size.0).abs() + (w * size.1).abs() + level.abs() * mass)
            };
            let gains = self.pairs.iter().map(|&pair| raised(pair, pair, 1.0));
            let excess = raised(base.pairs[ratio], base.sizes[ratio], base.mass)
                + self.selection.maximise(gains, fewest, most)
                + f64::MIN_POSITIVE;
            let rise = excess / (base.mass + if excess > 0.0 { fewest } else { most } as f64);
            let limit = level + rise + precision(0) * (level.abs() + rise.abs());
            bound = if limit.is_finite() { bound.min(limit) } else { bound };

            let (taken, mass) = (self.selection.taken(), base.mass + self.selection.taken().len() as f64);
            let add =
                |sum: Pair, &(_, place): &(f64, usize)| (sum.0 + self.pairs[place].0, sum.1 + self.pairs[place].1);
            let sums = taken.iter().fold(base.pairs[ratio], add);
            (witness, level) = ((sums.0 / mass, sums.1 / mass), level + excess / mass);
            if bound - level <= MEAN_TOLERANCE * (level - guess).abs() {
                break;
            }
        }
        (bound, witness)
    }
}
