//! A problem as sums of fractions that should all be large, for the searches over products of variables.

use std::ops::RangeInclusive;

use hyp_core::{DenominatorRule, Problem, Ratio, RatioConstraint};

use crate::Row;
use crate::rounding::{grid, precision};

/// Dinkelbach's method takes a handful of steps. If it were to take more, the range would merely be unknown.
const MOST_STEPS: usize = 32;

/// One column's coefficients in a numerator and its denominator.
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub column: usize,
    pub above: f64,
    pub below: f64,
}

/// `weight · (above + Σ entries) / (below + Σ entries)`, with the signs moved into the numerator.
#[derive(Clone, Debug)]
pub struct Fraction {
    /// Not negative.
    pub weight: f64,
    pub above: f64,
    pub below: f64,
    /// By ascending column.
    pub entries: Vec<Entry>,
    /// No feasible selection has a smaller denominator. Zero if it may be negative.
    pub least_denominator: f64,
}

impl Fraction {
    /// `sign` times the ratio.
    pub fn of(ratio: &Ratio, sign: f64, rule: DenominatorRule) -> Self {
        let (numerator, denominator) = (ratio.numerator(), ratio.denominator());
        let numbers = denominator.terms().map(|(_, value)| value).chain([denominator.constant()]);
        let is_turned = rule != DenominatorRule::Positive && numbers.clone().all(|value| value <= 0.0);
        let lower = if is_turned { -1.0 } else { 1.0 };
        let upper = if ratio.weight() == 0.0 { 0.0 } else { lower * sign * ratio.weight().signum() };

        let (mut entries, mut belows) = (Vec::new(), denominator.terms().peekable());
        let alone = |(column, value): (usize, f64)| Entry { column, above: 0.0, below: lower * value };
        for (column, value) in numerator.terms().filter(|_| upper != 0.0) {
            entries.extend(std::iter::from_fn(|| belows.next_if(|below| below.0 < column)).map(alone));
            let below = belows.next_if(|below| below.0 == column).map_or(0.0, |below| lower * below.1);
            entries.push(Entry { column, above: upper * value, below });
        }
        entries.extend(belows.map(alone));
        entries.shrink_to_fit();

        let (above, below) = (upper * numerator.constant(), lower * denominator.constant());
        let least_denominator = match numbers.clone().all(|value| lower * value >= 0.0) {
            true if below > 0.0 => below,
            true => numbers.map(f64::abs).filter(|&value| value > 0.0).fold(f64::MAX, f64::min),
            false if rule == DenominatorRule::Positive => grid(numbers),
            false => 0.0,
        };
        Self { weight: ratio.weight().abs(), above, below, entries, least_denominator }
    }

    /// For each entry, whether taking its column from 0 to 1 may lower the fraction, and whether it may raise it. Both hold
    /// for a column that may break the denominator rule. That is for any values of the other columns.
    ///
    /// The change from `r = N/D` is `(a − r b)/(D + b)`. Over positive denominators its sign is that of `a − r b`, which is
    /// linear in `r`, so the ends of the range of `r` decide.
    pub fn leanings(&self) -> impl Iterator<Item = (bool, bool)> {
        let range = self.range();
        self.entries.iter().map(move |&Entry { above, below, .. }| match range {
            _ if below == 0.0 && (range.is_some() || self.least_denominator > 0.0) => (above < 0.0, above > 0.0),
            Some(ends) => {
                // A fused product keeps the exact sign, even if it underflows. An exact zero is positive.
                let may_fall =
                    |sign: f64| ends.iter().any(|end| (-sign * end).mul_add(below, sign * above).is_sign_negative());
                (may_fall(1.0), may_fall(-1.0))
            }
            _ => (true, true),
        })
    }

    /// Two numbers that enclose `N/D`, if the denominator is positive for any values of the columns.
    pub(crate) fn range(&self) -> Option<[f64; 2]> {
        let ends = self.is_always_positive().then(|| [-self.ceiling(-1.0), self.ceiling(1.0)]);
        ends.filter(|ends| ends.iter().all(|end| end.is_finite()))
    }

    fn is_always_positive(&self) -> bool {
        let fall: f64 = self.entries.iter().map(|entry| (-entry.below).max(0.0)).sum();
        self.below > fall * (1.0 + precision(self.entries.len()))
    }

    /// A number that `sign · N/D` never exceeds, for a denominator that is always positive.
    fn ceiling(&self, sign: f64) -> f64 {
        let surplus = |level: f64, above: f64, below: f64| (-level).mul_add(below, sign * above);
        let mut level = sign * self.above / self.below;
        for _ in 0..MOST_STEPS {
            let taken = self.entries.iter().filter(|entry| surplus(level, entry.above, entry.below) > 0.0);
            let (above, below) =
                taken.fold((self.above, self.below), |sum, own| (sum.0 + own.above, sum.1 + own.below));
            let Some(higher) = Some(sign * above / below).filter(|&next| next > level) else { break };
            level = higher;
        }

        // The level is a ceiling if `N − level · D` is never positive. Rounding may have left it just short.
        let is_ceiling = |&level: &f64| {
            let gains = self.entries.iter().map(|entry| surplus(level, entry.above, entry.below).max(0.0));
            let most = gains.sum::<f64>() + (self.entries.len() + 1) as f64 * f64::MIN_POSITIVE;
            level.is_finite() && most * (1.0 + precision(self.entries.len())) <= -surplus(level, self.above, self.below)
        };
        let step = (level.next_up() - level).max(1e-150);
        let raised = (0..MOST_STEPS as i32).map(|power| level + step * 4f64.powi(power));
        std::iter::once(level).chain(raised).find(is_ceiling).unwrap_or(f64::INFINITY)
    }
}

/// A sum of fractions: a scenario of the objective, or one side of a limit.
#[derive(Clone, Debug)]
pub struct Side {
    pub fractions: Vec<Fraction>,
    /// For a limit, what the sum must reach. It is negative infinity if only the denominator rule is to hold.
    pub least: f64,
    /// The sum may fall short by this share of the limit's size, or of its own terms'.
    pub tolerance: f64,
}

impl Side {
    /// The limits of a row that some selection breaks.
    pub fn of_row(row: &Row) -> impl Iterator<Item = Self> {
        let (low, high) = row.span();
        let sides = [(1.0, row.lower, low), (-1.0, -row.upper, -high)].into_iter();
        sides.filter(|&(_, least, lowest)| lowest < least).map(|(sign, least, _)| {
            let entry = |&(column, value): &(usize, f64)| Entry { column, above: sign * value, below: 0.0 };
            let entries = row.coefficients.iter().map(entry).collect();
            let fraction = Fraction { weight: 1.0, above: 0.0, below: 1.0, entries, least_denominator: 1.0 };
            Self { fractions: vec![fraction], least, tolerance: 0.0 }
        })
    }
}

/// A problem with products: maximise the least of the scenarios, while the limits and rows hold.
#[derive(Debug)]
pub struct Sides {
    pub scenarios: Vec<Side>,
    /// Those on ratios.
    pub limits: Vec<Side>,
    /// Without those that count all variables.
    pub rows: Vec<Row>,
    pub counts: RangeInclusive<usize>,
}

impl Sides {
    pub fn of(problem: &Problem) -> Self {
        let side = |ratios: &[Ratio], sign: f64, least: f64| Side {
            fractions: ratios.iter().map(|ratio| Fraction::of(ratio, sign, problem.denominator_rule())).collect(),
            least,
            tolerance: 0.0,
        };
        let sums = problem.objective().sums().iter();
        let scenarios = sums.map(|sum| side(sum.ratios(), problem.sense().sign(), f64::NEG_INFINITY)).collect();
        let mut limits = Vec::new();
        for constraint in problem.ratio_constraints() {
            let unlimited = constraint.sides().next().is_none().then_some((1.0, f64::NEG_INFINITY));
            for (sign, limit) in constraint.sides().chain(unlimited) {
                limits.push(Side {
                    tolerance: RatioConstraint::TOLERANCE,
                    ..side(constraint.ratios(), sign, sign * limit)
                });
            }
        }

        let (mut fewest, mut most) = problem.cardinality().into_inner();
        let mut rows: Vec<Row> = problem.constraints().iter().map(Row::from_constraint).collect();
        let counts_all =
            |row: &mut Row| row.is_count() && row.upper >= 0.0 && row.variables().eq(0..problem.variables());
        for row in rows.extract_if(.., counts_all) {
            (fewest, most) = (fewest.max(row.lower as usize), most.min(row.upper as usize));
        }
        Self { scenarios, limits, rows, counts: fewest..=most }
    }
}
