//! The vector loops. Each lane is one variable, and `pulp` compiles them once per instruction set.
//!
//! They use plain loops and `#[inline(always)]` functions, since a closure would be compiled without that set.

use hyp_core::DenominatorRule;
use pulp::{Simd, WithSimd};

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
type Fractions<S> = [<S as Simd>::f64s; 2];

impl<S: Simd> Pass<'_, S> {
    #[inline(always)]
    fn add_group<const COUNT: usize>(&mut self, first: usize, base: [[f64; 2]; COUNT]) {
        let (simd, zero) = (self.simd, self.simd.splat_f64s(0.0));
        let mut sums = [[zero; 2]; COUNT];
        for ratio in 0..COUNT {
            sums[ratio] = [simd.splat_f64s(base[ratio][0]), simd.splat_f64s(base[ratio][1])];
        }
        let tiles = self.dense.group(first, COUNT).as_chunks::<COUNT>().0;
        let columns = tiles.iter().zip(self.directions.as_chunks::<LANES>().0);
        let columns = columns.zip(self.values.as_chunks_mut::<LANES>().0);
        if self.ratios.profile.can_pair {
            for ((tiles, directions), values) in columns {
                for (at, value) in S::as_mut_simd_f64s(values).0.iter_mut().enumerate() {
                    let total = paired_total(simd, moved(simd, sums, tiles, directions, at));
                    *value = if first == 0 { total } else { simd.add_f64s(*value, total) };
                }
            }
            return;
        }
        let (units, rule) = (&self.ratios.units[first..][..COUNT], self.ratios.rule);
        for (((tiles, directions), values), violations) in columns.zip(self.violations.as_chunks_mut::<LANES>().0) {
            let (values, violations) = (S::as_mut_simd_f64s(values).0, S::as_mut_simd_f64s(violations).0);
            for at in 0..values.len() {
                let mut total = if first == 0 { [zero; 2] } else { [values[at], violations[at]] };
                let fractions = moved(simd, sums, tiles, directions, at);
                for ratio in 0..COUNT {
                    let [value, violation] = guarded_term(simd, fractions[ratio], units[ratio], rule);
                    total = [simd.add_f64s(total[0], value), simd.add_f64s(total[1], violation)];
                }
                [values[at], violations[at]] = total;
            }
        }
    }
}

/// Each ratio's sums after the moves of the variables in its tile's vector number `at`.
#[inline(always)]
fn moved<S: Simd, const COUNT: usize>(
    simd: S,
    mut sums: [Fractions<S>; COUNT],
    tiles: &[Tile; COUNT],
    directions: &[f64; LANES],
    at: usize,
) -> [Fractions<S>; COUNT] {
    let direction = S::as_simd_f64s(directions).0[at];
    for ratio in 0..COUNT {
        let (Tile([a, b]), [numerator, denominator]) = (&tiles[ratio], sums[ratio]);
        sums[ratio] = [
            simd.mul_add_e_f64s(direction, S::as_simd_f64s(a).0[at], numerator),
            simd.mul_add_e_f64s(direction, S::as_simd_f64s(b).0[at], denominator),
        ];
    }
    sums
}

#[inline(always)]
fn paired_total<S: Simd, const COUNT: usize>(simd: S, fractions: [Fractions<S>; COUNT]) -> S::f64s {
    let (first, rest) = fractions.split_at(COUNT.min(2));
    if rest.is_empty() { pair(simd, first) } else { simd.add_f64s(pair(simd, first), pair(simd, rest)) }
}

/// One ratio, or two by one division: `(N₁D₂ + N₂D₁) / (D₁D₂)`.
#[inline(always)]
fn pair<S: Simd>(simd: S, fractions: &[Fractions<S>]) -> S::f64s {
    let [n1, d1] = fractions[0];
    match fractions.get(1) {
        Some(&[n2, d2]) => simd.div_f64s(simd.mul_add_e_f64s(n1, d2, simd.mul_f64s(n2, d1)), simd.mul_f64s(d1, d2)),
        None => simd.div_f64s(n1, d1),
    }
}

/// The vector form of [`Ratios::term`], for any signs and any range.
#[inline(always)]
fn guarded_term<S: Simd>(simd: S, fraction: Fractions<S>, unit: f64, rule: DenominatorRule) -> [S::f64s; 2] {
    let ([numerator, denominator], zero) = (fraction, simd.splat_f64s(0.0));
    let tested = if rule == DenominatorRule::Nonzero { simd.abs_f64s(denominator) } else { denominator };
    let holds = simd.greater_than_f64s(tested, zero);
    let shortfall = simd.mul_add_e_f64s(denominator, simd.splat_f64s(-unit), simd.splat_f64s(1.0));
    [simd.select_f64s(holds, simd.div_f64s(numerator, denominator), zero), simd.select_f64s(holds, zero, shortfall)]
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
        const LANE_NUMBERS: [f64; 8] = [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0];
        let bonuses = S::as_simd_f64s(self.bonuses).0;
        let values = &S::as_simd_f64s(&self.scores.values).0[..bonuses.len()];
        let violations = &S::as_simd_f64s(&self.scores.violations).0[..bonuses.len()];
        let penalties = &S::as_simd_f64s(&self.scores.penalties).0[..bonuses.len()];
        let (weight, limit) = (simd.splat_f64s(self.scores.denominator_weight), simd.splat_f64s(self.largest_penalty));
        let (mut variable, stride) = (simd.partial_load_f64s(&LANE_NUMBERS), simd.splat_f64s(S::F64_LANES as f64));
        let nothing = simd.splat_f64s(f64::NEG_INFINITY);
        let (mut best, mut winner) = (simd.splat_f64s(self.floor), nothing);
        for at in 0..bonuses.len() {
            let penalty = simd.mul_add_e_f64s(weight, violations[at], penalties[at]);
            let merit = simd.add_f64s(simd.sub_f64s(values[at], penalty), bonuses[at]);
            let merit = simd.select_f64s(simd.less_than_or_equal_f64s(penalty, limit), merit, nothing);
            // A comparison, unlike a maximum, passes over NaN on every instruction set.
            let is_better = simd.greater_than_f64s(merit, best);
            best = simd.select_f64s(is_better, merit, best);
            winner = simd.select_f64s(is_better, variable, winner);
            variable = simd.add_f64s(variable, stride);
        }
        let merit = simd.reduce_max_f64s(best);
        if merit <= self.floor {
            return None;
        }
        let winners = simd.select_f64s(simd.equal_f64s(best, simd.splat_f64s(merit)), winner, nothing);
        Some((simd.reduce_max_f64s(winners) as usize, merit))
    }
}
