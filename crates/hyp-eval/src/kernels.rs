//! The vector loops. Each lane is one variable, and they are compiled once per instruction set.
//!
//! They use plain loops and `#[inline(always)]` functions, since a closure would be compiled without that set.

use hyp_core::DenominatorRule;
use hyp_simd::{Lanes, Simd, WithSimd, offsets};

use crate::Scores;
use crate::dense::{Dense, GROUP, LANES, Tile};
use crate::ratios::Ratios;

/// Adds up the ratios from `first` on, after each variable moves in its direction from the sums in `scores.base`.
///
/// The model's first ratio starts the scores afresh. Where no denominator can fail, violations stay zero.
pub(crate) struct AddRatios<'a> {
    pub ratios: &'a Ratios,
    pub dense: &'a Dense,
    pub first: usize,
    pub directions: &'a [f64],
    pub scores: &'a mut Scores,
}

impl WithSimd for AddRatios<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Scores { values, violations, base, .. } = self.scores;
        let Self { ratios, dense, directions, .. } = self;
        let mut pass = Pass { simd, ratios, dense, directions, values, violations };
        let (groups, rest) = base.as_chunks::<GROUP>();
        for (index, &group) in groups.iter().enumerate() {
            pass.add_group(self.first + GROUP * index, group);
        }
        let last = self.first + GROUP * groups.len();
        match *rest {
            [one] => pass.add_group(last, [one]),
            [one, two] => pass.add_group(last, [one, two]),
            [one, two, three] => pass.add_group(last, [one, two, three]),
            _ => {}
        }
    }
}

struct Pass<'a, S> {
    simd: S,
    ratios: &'a Ratios,
    dense: &'a Dense,
    directions: &'a [f64],
    values: &'a mut [f64],
    violations: &'a mut [f64],
}

/// Numerators and denominators.
type Fractions<S> = [Lanes<S>; 2];

impl<S: Simd> Pass<'_, S> {
    #[inline(always)]
    fn add_group<const COUNT: usize>(&mut self, first: usize, base: [[f64; 2]; COUNT]) {
        let (simd, zero) = (self.simd, Lanes::splat(self.simd, 0.0));
        let mut sums = [[zero; 2]; COUNT];
        for ratio in 0..COUNT {
            sums[ratio] = [Lanes::splat(simd, base[ratio][0]), Lanes::splat(simd, base[ratio][1])];
        }
        let tiles = self.dense.group(first, COUNT).as_chunks::<COUNT>().0;
        let columns = tiles.iter().zip(self.directions.as_chunks::<LANES>().0);
        let columns = columns.zip(self.values.as_chunks_mut::<LANES>().0);
        if self.ratios.profile.can_pair {
            for ((tiles, directions), values) in columns {
                for at in offsets(simd, LANES) {
                    let total = paired_total(moved(simd, sums, tiles, directions, at));
                    if first == 0 { total } else { Lanes::load(simd, values, at) + total }.store(values, at);
                }
            }
            return;
        }
        let (units, rule) = (&self.ratios.units[first..][..COUNT], self.ratios.rule);
        for (((tiles, directions), values), violations) in columns.zip(self.violations.as_chunks_mut::<LANES>().0) {
            for at in offsets(simd, LANES) {
                let mut total = [zero; 2];
                if first > 0 {
                    total = [Lanes::load(simd, values, at), Lanes::load(simd, violations, at)];
                }
                let fractions = moved(simd, sums, tiles, directions, at);
                for ratio in 0..COUNT {
                    let [value, violation] = guarded_term(simd, fractions[ratio], units[ratio], rule);
                    total = [total[0] + value, total[1] + violation];
                }
                total[0].store(values, at);
                total[1].store(violations, at);
            }
        }
    }
}

/// Each ratio's sums after the moves of the variables in its tile's vector at the offset `at`.
#[inline(always)]
fn moved<S: Simd, const COUNT: usize>(
    simd: S,
    mut sums: [Fractions<S>; COUNT],
    tiles: &[Tile; COUNT],
    directions: &[f64; LANES],
    at: usize,
) -> [Fractions<S>; COUNT] {
    let direction = Lanes::load(simd, directions, at);
    for ratio in 0..COUNT {
        let (Tile([a, b]), [numerator, denominator]) = (&tiles[ratio], sums[ratio]);
        let (a, b) = (Lanes::load(simd, a, at), Lanes::load(simd, b, at));
        sums[ratio] = [direction.mul_add(a, numerator), direction.mul_add(b, denominator)];
    }
    sums
}

#[inline(always)]
fn paired_total<S: Simd, const COUNT: usize>(fractions: [Fractions<S>; COUNT]) -> Lanes<S> {
    let (first, rest) = fractions.split_at(COUNT.min(2));
    if rest.is_empty() { pair(first) } else { pair(first) + pair(rest) }
}

/// One ratio, or two by one division: `(N₁D₂ + N₂D₁) / (D₁D₂)`.
#[inline(always)]
fn pair<S: Simd>(fractions: &[Fractions<S>]) -> Lanes<S> {
    let [n1, d1] = fractions[0];
    match fractions.get(1) {
        Some(&[n2, d2]) => n1.mul_add(d2, n2 * d1) / (d1 * d2),
        None => n1 / d1,
    }
}

/// The vector form of [`Ratios::term`], for any signs and any range.
#[inline(always)]
fn guarded_term<S: Simd>(simd: S, fraction: Fractions<S>, unit: f64, rule: DenominatorRule) -> [Lanes<S>; 2] {
    let ([numerator, denominator], zero) = (fraction, Lanes::splat(simd, 0.0));
    let tested = if rule == DenominatorRule::Nonzero { denominator.abs() } else { denominator };
    let shortfall = denominator.mul_add(Lanes::splat(simd, -unit), Lanes::splat(simd, 1.0));
    [tested.if_above(zero, numerator / denominator, zero), tested.if_above(zero, zero, shortfall)]
}

/// Finds the variable of the greatest merit plus bonus above `floor`, among those whose penalty is small enough.
pub(crate) struct Greatest<'a> {
    pub scores: &'a Scores,
    pub bonuses: &'a [f64],
    pub floor: f64,
    pub largest_penalty: f64,
}

impl WithSimd for Greatest<'_> {
    type Output = Option<(usize, f64)>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Self::Output {
        const LANE_NUMBERS: [f64; LANES] = [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0];
        let vectors = self.bonuses.len() / Lanes::<S>::COUNT;
        let bonuses = Lanes::view(simd, self.bonuses, vectors);
        let values = Lanes::view(simd, &self.scores.values, vectors);
        let violations = Lanes::view(simd, &self.scores.violations, vectors);
        let penalties = Lanes::view(simd, &self.scores.penalties, vectors);
        let (weight, limit) =
            (Lanes::splat(simd, self.scores.denominator_weight), Lanes::splat(simd, self.largest_penalty));
        let (mut variable, stride) =
            (Lanes::load(simd, &LANE_NUMBERS, 0), Lanes::splat(simd, Lanes::<S>::COUNT as f64));
        let nothing = Lanes::splat(simd, f64::NEG_INFINITY);
        let (mut best, mut winner) = (Lanes::splat(simd, self.floor), nothing);
        for at in 0..vectors {
            let penalty = weight.mul_add(violations(at), penalties(at));
            let merit = penalty.if_at_most(limit, values(at) - penalty + bonuses(at), nothing);
            // A comparison, unlike a maximum, passes over NaN on every instruction set.
            (best, winner) = (merit.if_above(best, merit, best), merit.if_above(best, variable, winner));
            variable += stride;
        }
        let merit = best.greatest();
        if merit <= self.floor {
            return None;
        }
        let winners = Lanes::splat(simd, merit).if_at_most(best, winner, nothing);
        Some((winners.greatest() as usize, merit))
    }
}
