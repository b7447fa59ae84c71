//! The sums that a selection must keep high: each limit of a ratio constraint, and each sum of the objective.
//!
//! A limit `g ≥ L` holds only if its *surplus* `g − L + τ(|L| + size)` is not negative, where `τ` bounds the allowances. Take any
//! `λ ≥ 0` for each limit, and shares `μ ≥ 0` of the scenarios that sum to 1. On every feasible selection,
//!
//! ```text
//! min_k f_k ≤ Σ_k μ_k f_k + Σ_s λ_s · surplus_s.
//! ```
//!
//! That is one sum of ratios, and it is the one that the bounds see.

use std::ops::Range;

use hyp_core::{Problem, RatioConstraint, RatioSum};
use hyp_structure::Row;

use super::Term;

/// The extra thousandth covers the rounding of the weights and numerators that it goes into.
const TOLERANCE: f64 = 1.001 * RatioConstraint::TOLERANCE;

/// The most variables in a table of all their choices.
pub(crate) const TABLE_VARIABLES: usize = 14;

/// One limit of a ratio constraint that is no row: `sign · (sum − value) ≥ 0`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limit {
    pub constraint: usize,
    pub sign: f64,
    pub value: f64,
}

/// Any that are not negative will do, as long as the shares sum to exactly 1.
#[derive(Clone, Debug)]
pub(crate) struct Multipliers {
    /// `μ`, for each sum of the objective.
    pub shares: Vec<f64>,
    /// `λ`, in the objective's own unit.
    pub limits: Vec<(Limit, f64)>,
}

/// A sum that cuts keep high, while the bounds see only the mixture.
pub(crate) struct Side {
    /// Among the model's side terms.
    pub terms: Range<usize>,
    /// The number of its coefficient pairs.
    pub entries: usize,
    /// Its variables, ascending, if they are few enough for a table of all their choices.
    pub few_variables: Option<Vec<usize>>,
    /// Rounded up, with what underflow can have cost.
    pub constant: f64,
    /// Whether it must beat the cutoff. Otherwise it must reach zero.
    pub is_objective: bool,
}

/// At least some multiple of a sum or of a surplus.
#[derive(Default)]
pub(super) struct Portion {
    pub terms: Vec<Term>,
    /// Those that keep its denominators positive.
    pub rows: Vec<Row>,
    pub constant: f64,
    pub slack: f64,
}

impl Multipliers {
    /// The first sum alone. For a problem with one sum and no limits, that is the objective itself.
    pub fn first(problem: &Problem, limited: &[usize]) -> Self {
        let limits = limited.iter().flat_map(|&constraint| {
            let sides = problem.ratio_constraints()[constraint].sides();
            sides.map(move |(sign, value)| (Limit { constraint, sign, value }, 0.0))
        });
        let shares = (0..problem.objective().sums().len()).map(|index| f64::from(index == 0));
        Self { shares: shares.collect(), limits: limits.collect() }
    }

    /// Whether there is anything to choose.
    pub fn are_needed(&self) -> bool {
        self.shares.len() > 1 || !self.limits.is_empty()
    }

    /// Whether the mixture is this sum of the objective and nothing else.
    pub(super) fn are_only(&self, sum: usize) -> bool {
        self.shares[sum] == 1.0 && self.limits.iter().all(|&(_, price)| price == 0.0)
    }
}

/// The terms' variables, ascending, unless they are too many for a table.
pub(super) fn few_variables(terms: &[Term]) -> Option<Vec<usize>> {
    let mut variables = Vec::new();
    for entry in terms.iter().flat_map(|term| term.entries.iter()) {
        if let Err(place) = variables.binary_search(&entry.variable) {
            (variables.len() < TABLE_VARIABLES).then(|| variables.insert(place, entry.variable))?;
        }
    }
    Some(variables)
}

/// Each gives `None` if told not to go on.
impl Portion {
    /// `share · unit` times a sum of the objective.
    pub fn of_objective(
        problem: &Problem,
        sum: &RatioSum,
        share: f64,
        unit: f64,
        goes_on: impl Fn() -> bool,
    ) -> Option<Self> {
        let mut portion = Self { terms: Vec::with_capacity(sum.ratios().len()), ..Self::default() };
        for index in 0..sum.ratios().len() {
            goes_on().then_some(())?;
            portion.add(Term::new(problem, sum, index), (sum.ratios()[index].weight(), share), unit);
        }
        Some(portion)
    }

    /// `price · |unit|` times a limit's surplus.
    pub fn of_limit(
        problem: &Problem,
        limit: Limit,
        price: f64,
        unit: f64,
        goes_on: impl Fn() -> bool,
    ) -> Option<Self> {
        let (sum, unit) = (problem.ratio_constraints()[limit.constraint].sum(), unit.abs());
        let constant = price * (TOLERANCE * limit.value.abs() - limit.sign * limit.value) * unit;
        let underflow = f64::MIN_POSITIVE * price.max(1.0) * unit.max(1.0);
        let (constant, slack) = if constant.is_finite() { (constant, underflow) } else { (0.0, f64::INFINITY) };
        let mut portion = Self { constant, slack, ..Self::default() };
        for (index, ratio) in sum.ratios().iter().enumerate() {
            goes_on().then_some(())?;
            let (mut term, weight) = (Term::new(problem, sum, index), limit.sign * ratio.weight());
            let sign = [1.0, -1.0].into_iter().find(|sign| term.numerators().all(|value| sign * value >= 0.0));
            match sign {
                // The ratio's size is its own magnitude.
                Some(sign) if term.is_positive => {
                    portion.add(term, (weight, price * (1.0 + TOLERANCE * sign * weight.signum())), unit);
                }
                None if term.is_positive => {
                    term.stretch_numerator(TOLERANCE * weight.signum());
                    portion.add(term, (weight, price), unit);
                }
                _ => {
                    let count = portion.terms.len();
                    portion.add(term, (weight, price), unit);
                    let size = |term: &Term| term.numerators().map(f64::abs).sum::<f64>() / term.least;
                    portion.slack += TOLERANCE * portion.terms.get(count).map_or(0.0, size);
                }
            }
        }
        Some(portion)
    }

    /// Rounding the product of the two factors is one of the few roundings that every margin has room for.
    fn add(&mut self, mut term: Term, (weight, factor): (f64, f64), unit: f64) {
        self.rows.extend(term.positivity_row());
        let product = weight * factor;
        if weight != 0.0 && factor != 1.0 && !(product.is_normal() && factor.is_normal()) {
            self.slack = f64::INFINITY;
            return;
        }
        self.slack += term.scale(product, unit);
        // A denominator that no row keeps from zero is left to the check of each candidate.
        if term.numerators().any(|value| value != 0.0) {
            self.terms.push(term);
        }
    }
}
