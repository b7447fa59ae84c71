//! The coefficients of a problem with products, laid out so that a flip finds what it changes.
//!
//! A *slot* is a variable in a fraction. Its two slopes are what the numerator and the denominator gain if the variable goes from 0
//! to 1. A product of two variables is a column of a quadratic form: a flip of one moves the other's slope. A longer one counts its
//! factors that are 0, and matters only while there is at most one.

use std::ops::{Range, RangeInclusive};

use hyp_core::{DenominatorRule, Literal, Problem};
use hyp_structure::{Fraction, Row, Side, Sides};

/// A running sum may be off by this share of its largest term, so a denominator that is nearer to zero counts as zero.
const DRIFT: f64 = 1e-10;

/// Vectors do not pay for fewer variables.
const SHORTEST_RUN: usize = 16;

#[derive(Debug)]
pub(super) struct Quotient {
    pub weight: f64,
    pub slots: Range<usize>,
    /// The slots' variables, if they are many and follow one another.
    pub run: Option<Range<usize>>,
    /// A denominator must be beyond this. `None` if it cannot break the rule.
    pub threshold: Option<f64>,
    pub is_linear: bool,
}

/// A scenario or a limit.
#[derive(Debug)]
pub(super) struct Total {
    pub quotients: Range<usize>,
    /// What a limit must reach.
    pub least: f64,
    /// Those in any of its quotients.
    pub variables: Vec<u32>,
    /// About what one variable changes in it.
    pub scale: f64,
}

/// A product of three or more variables in one quotient.
#[derive(Debug)]
pub(super) struct Long {
    pub factors: Range<usize>,
    pub coefficients: [f64; 2],
}

/// What one variable's flip touches.
#[derive(Clone, Debug, Default)]
pub(super) struct Column {
    /// Its slots, each with its quotient.
    pub slots: Vec<(u32, u32)>,
    /// The slopes that move with it, counted two to a slot, and how far.
    pub partners: Vec<u32>,
    pub shifts: Vec<f64>,
    /// Its long products, each with its place among the factors of all.
    pub longs: Vec<(u32, u32)>,
}

#[derive(Debug)]
pub(crate) struct Polynomials {
    pub(super) quotients: Vec<Quotient>,
    /// The scenarios come first.
    pub(super) totals: Vec<Total>,
    pub(super) scenarios: usize,
    pub(super) slot_variables: Vec<u32>,
    pub(super) columns: Vec<Column>,
    pub(super) longs: Vec<Long>,
    /// The factors of the long products, each with a slot in the place of its variable.
    pub(super) factors: Vec<Literal>,
    /// With nothing selected, and without the long products.
    pub(super) values: Vec<[f64; 2]>,
    pub(super) slopes: Vec<[f64; 2]>,
    /// For each group, of which at most one variable is selected, whether one must be. The moves keep the groups and the count.
    pub(super) is_required: Vec<bool>,
    pub(super) group_of: Vec<Option<usize>>,
    pub(super) counts: RangeInclusive<usize>,
    pub(super) may_be_negative: bool,
}

impl Polynomials {
    pub fn of(problem: &Problem) -> Self {
        let Sides { scenarios, limits, mut rows, counts } = Sides::of(problem);
        let mut own = Self {
            quotients: Vec::new(),
            totals: Vec::new(),
            scenarios: scenarios.len(),
            slot_variables: Vec::new(),
            columns: vec![Column::default(); problem.variables()],
            longs: Vec::new(),
            factors: Vec::new(),
            values: Vec::new(),
            slopes: Vec::new(),
            is_required: Vec::new(),
            group_of: vec![None; problem.variables()],
            counts,
            may_be_negative: problem.denominator_rule() != DenominatorRule::Positive,
        };
        // Long groups come first, since short ones are more often mere exclusions.
        rows.sort_by_key(|row| std::cmp::Reverse(row.coefficients.len()));
        rows.retain(|row| !own.add_group(row));
        let mut slot_of = vec![usize::MAX; problem.variables()];
        for side in scenarios.into_iter().chain(limits).chain(rows.iter().flat_map(Side::of_row)) {
            own.add_total(problem, &side, &mut slot_of);
        }
        own
    }

    /// Says whether the row is a group that shares no variable with another.
    fn add_group(&mut self, row: &Row) -> bool {
        let is_apart = row.variables().all(|variable| self.group_of.get(variable) == Some(&None));
        let is_group = is_apart && row.is_count() && row.upper == 1.0 && row.lower <= 1.0;
        if is_group {
            row.variables().for_each(|variable| self.group_of[variable] = Some(self.is_required.len()));
            self.is_required.push(row.lower > 0.0);
        }
        is_group
    }

    fn add_total(&mut self, problem: &Problem, side: &Side, slot_of: &mut [usize]) {
        let (first, first_slot) = (self.quotients.len(), self.slot_variables.len());
        side.fractions.iter().for_each(|fraction| self.add_quotient(problem, fraction, slot_of));
        let mut variables = self.slot_variables[first_slot..].to_vec();
        variables.sort_unstable();
        variables.dedup();
        let size = |own: &Fraction| {
            let (above, below) =
                own.entries.iter().fold((0.0, 0.0), |sum, own| (sum.0 + own.above.abs(), sum.1 + own.below.abs()));
            own.weight * above / (own.below.abs() + 0.5 * below)
        };
        let scale = side.fractions.iter().map(size).sum::<f64>() / variables.len() as f64;
        let (least, scale) =
            (side.least - side.tolerance * side.least.abs(), if scale.is_normal() { scale } else { 1.0 });
        self.totals.push(Total { quotients: first..self.quotients.len(), least, variables, scale });
    }

    /// `slot_of` holds each variable's latest slot.
    fn add_quotient(&mut self, problem: &Problem, fraction: &Fraction, slot_of: &mut [usize]) {
        let (index, first) = (self.quotients.len(), self.slot_variables.len());
        self.values.push([fraction.above, fraction.below]);
        let mut factors = Vec::new();
        for entry in &fraction.entries {
            let alone = [Literal::from(entry.column)];
            factors.clear();
            for factor in
                entry.column.checked_sub(problem.variables()).map_or(&alone[..], |own| problem.products().factors(own))
            {
                let slot = &mut slot_of[factor.variable()];
                if !(first..usize::MAX).contains(slot) {
                    *slot = self.slot_variables.len();
                    self.slot_variables.push(factor.variable() as u32);
                    self.slopes.push([0.0; 2]);
                    self.columns[factor.variable()].slots.push((*slot as u32, index as u32));
                }
                factors.push(Literal::new(*slot, factor.value()));
            }
            self.add_term(index, &factors, [entry.above, entry.below]);
        }

        let belows = || fraction.entries.iter().map(|entry| entry.below);
        let is_safe = fraction.below + belows().map(|below| below.min(0.0)).sum::<f64>() > 0.0;
        let threshold = (!is_safe).then(|| DRIFT * belows().map(f64::abs).fold(0.0, f64::max));
        let is_linear = is_safe && belows().all(|below| below == 0.0);
        let variables = &self.slot_variables[first..];
        let is_run = variables.len() >= SHORTEST_RUN && variables.is_sorted_by(|one, next| one + 1 == *next);
        self.quotients.push(Quotient {
            run: is_run.then(|| variables[0] as usize..variables[0] as usize + variables.len()),
            weight: fraction.weight,
            slots: first..self.slot_variables.len(),
            threshold,
            is_linear,
        });
    }

    /// The factors hold slots.
    fn add_term(&mut self, quotient: usize, factors: &[Literal], coefficients: [f64; 2]) {
        let variable = |factor: Literal| self.slot_variables[factor.variable()] as usize;
        if factors.len() > 2 {
            for (place, &factor) in (self.factors.len()..).zip(factors) {
                self.columns[variable(factor)].longs.push((self.longs.len() as u32, place as u32));
            }
            self.longs.push(Long { factors: self.factors.len()..self.factors.len() + factors.len(), coefficients });
            self.factors.extend(factors);
            // With nothing selected, a product with only factors `1 − x` is 1.
            if factors.iter().all(|factor| !factor.value()) {
                (0..2).for_each(|part| self.values[quotient][part] += coefficients[part]);
            }
            return;
        }
        let at_zero = |factor: &Literal| f64::from(!factor.value());
        for (part, value) in coefficients.into_iter().enumerate().filter(|&(_, value)| value != 0.0) {
            self.values[quotient][part] += value * factors.iter().map(at_zero).product::<f64>();
            for (place, &factor) in factors.iter().enumerate() {
                let other = factors.get(1 - place);
                self.slopes[factor.variable()][part] += value * slope(factor) * other.map_or(1.0, at_zero);
                if let Some(&other) = other {
                    let column = &mut self.columns[variable(other)];
                    column.partners.push((2 * factor.variable() + part) as u32);
                    column.shifts.push(value * slope(factor) * slope(other));
                }
            }
        }
    }

    pub(super) fn variables(&self) -> usize {
        self.columns.len()
    }
}

/// What a factor gains if its variable goes from 0 to 1.
pub(super) fn slope(factor: Literal) -> f64 {
    if factor.value() { 1.0 } else { -1.0 }
}
