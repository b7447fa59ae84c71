//! The vector loops. Each lane is one variable, and `pulp` compiles them once per instruction set.
//!
//! They use plain loops and `#[inline(always)]` functions, since a closure would be compiled without that set.

use hyp_core::DenominatorRule;
use pulp::{Simd, WithSimd};

use crate::Scores;
use crate::dense::Dense;
use crate::ratios::Ratios;

/// Adds up the ratios from `first` on, after each variable moves in its direction from the sums in `scores.base`.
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
        let (values, violations) = (S::as_mut_simd_f64s(values).0, S::as_mut_simd_f64s(violations).0);
        let (first, end) = (self.first, self.first + base.len());
        let pass = Pass { simd, dense: self.dense, first, base, directions: S::as_simd_f64s(self.directions).0 };
        let mut ratio = first;
        if self.ratios.profile.can_pair {
            while ratio + 4 <= end {
                pass.add_two_pairs(ratio, values);
                ratio += 4;
            }
            if ratio + 2 <= end {
                pass.add_pair(ratio, values);
                ratio += 2;
            }
        }
        for ratio in ratio..end {
            pass.add_guarded(ratio, self.ratios, values, violations);
        }
    }
}

struct Pass<'a, S: Simd> {
    simd: S,
    dense: &'a Dense,
    first: usize,
    base: &'a [[f64; 2]],
    directions: &'a [S::f64s],
}

/// One ratio's coefficients and sums.
struct Row<'a, S: Simd> {
    a: &'a [S::f64s],
    b: &'a [S::f64s],
    numerator: S::f64s,
    denominator: S::f64s,
}

impl<'a, S: Simd> Pass<'a, S> {
    #[inline(always)]
    fn row(&self, ratio: usize) -> Row<'a, S> {
        let ((a, b), [numerator, denominator]) = (self.dense.row(ratio), self.base[ratio - self.first]);
        Row {
            a: &S::as_simd_f64s(a).0[..self.directions.len()],
            b: &S::as_simd_f64s(b).0[..self.directions.len()],
            numerator: self.simd.splat_f64s(numerator),
            denominator: self.simd.splat_f64s(denominator),
        }
    }

    #[inline(always)]
    fn moved(&self, row: &Row<'a, S>, at: usize) -> (S::f64s, S::f64s) {
        let (simd, direction) = (self.simd, self.directions[at]);
        (
            simd.mul_add_e_f64s(direction, row.a[at], row.numerator),
            simd.mul_add_e_f64s(direction, row.b[at], row.denominator),
        )
    }

    /// Two ratios by one division: `(N₁D₂ + N₂D₁) / (D₁D₂)`.
    #[inline(always)]
    fn pair(&self, first: &Row<'a, S>, second: &Row<'a, S>, at: usize) -> S::f64s {
        let (simd, (n1, d1), (n2, d2)) = (self.simd, self.moved(first, at), self.moved(second, at));
        simd.div_f64s(simd.mul_add_e_f64s(n1, d2, simd.mul_f64s(n2, d1)), simd.mul_f64s(d1, d2))
    }

    #[inline(always)]
    fn add_pair(&self, ratio: usize, values: &mut [S::f64s]) {
        let (first, second) = (self.row(ratio), self.row(ratio + 1));
        for (at, value) in values[..self.directions.len()].iter_mut().enumerate() {
            *value = self.simd.add_f64s(*value, self.pair(&first, &second, at));
        }
    }

    #[inline(always)]
    fn add_two_pairs(&self, ratio: usize, values: &mut [S::f64s]) {
        let rows = [self.row(ratio), self.row(ratio + 1), self.row(ratio + 2), self.row(ratio + 3)];
        for (at, value) in values[..self.directions.len()].iter_mut().enumerate() {
            let sum = self.simd.add_f64s(self.pair(&rows[0], &rows[1], at), self.pair(&rows[2], &rows[3], at));
            *value = self.simd.add_f64s(*value, sum);
        }
    }

    /// The vector form of [`Ratios::term`], for any signs and any range.
    #[inline(always)]
    fn add_guarded(&self, ratio: usize, ratios: &Ratios, values: &mut [S::f64s], violations: &mut [S::f64s]) {
        let (simd, row, count) = (self.simd, self.row(ratio), self.directions.len());
        let (zero, one, slope) = (simd.splat_f64s(0.0), simd.splat_f64s(1.0), simd.splat_f64s(-ratios.units[ratio]));
        let ignores_sign = ratios.rule == DenominatorRule::Nonzero;
        for (at, (value, violation)) in values[..count].iter_mut().zip(&mut violations[..count]).enumerate() {
            let (numerator, denominator) = self.moved(&row, at);
            let tested = if ignores_sign { simd.abs_f64s(denominator) } else { denominator };
            let holds = simd.greater_than_f64s(tested, zero);
            let shortfall = simd.mul_add_e_f64s(denominator, slope, one);
            *value = simd.add_f64s(*value, simd.select_f64s(holds, simd.div_f64s(numerator, denominator), zero));
            *violation = simd.add_f64s(*violation, simd.select_f64s(holds, zero, shortfall));
        }
    }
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
