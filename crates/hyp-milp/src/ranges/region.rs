//! Bounds on a linear function over the selections that the cardinality range and the constraints allow.
//!
//! The cardinality range is treated exactly, by taking the best coefficients. Each constraint is then priced in with
//! its best Lagrange multiplier, which gives the LP bound when there is one constraint.

use hyp_core::internal::Selection;
use hyp_core::{Constraint, Problem};

use crate::linear::Linear;

/// Constraints are priced only while ratios × constraints × variables stays below this.
const PRICING_WORK: usize = 4_000_000;

/// This share of a constraint's size covers its allowances, and the rounding of what is computed from it.
const MARGIN: f64 = 1e-12;

const LINE_SEARCH_STEPS: usize = 16;

pub(crate) struct Region {
    variables: usize,
    fewest: usize,
    most: usize,
    /// Each is `≤ 0` at every feasible selection.
    priced: Vec<Linear>,
}

/// An upper bound on a linear function, with what it takes to tell the bound when one variable is fixed.
pub(crate) struct Maximum {
    pub value: f64,
    /// The selection that attains it, as far as its variables have coefficients.
    pub selected: Vec<usize>,
    objective: Linear,
    /// The best gain from making room for one more variable.
    make_room: f64,
    /// The best gain from filling the place of a variable that leaves.
    fill_place: f64,
}

/// A constraint's limits as expressions that are `≤ 0` at every feasible selection.
pub(crate) fn inequalities(constraint: &Constraint) -> impl Iterator<Item = Linear> {
    let sum = Linear::from(constraint.coefficients());
    let above = constraint.max().map(|max| sum.clone().plus_constant(-max));
    let below = constraint.min().map(|min| sum.times(-1.0).plus_constant(min));
    above.into_iter().chain(below).map(|excess| {
        let is_exact = excess.is_integer() && MARGIN * excess.size() < 1.0;
        let margin = if is_exact { 0.0 } else { MARGIN * excess.size() };
        excess.plus_constant(-margin)
    })
}

impl Region {
    /// `None` if the cardinality range is empty.
    pub fn new(problem: &Problem) -> Option<Self> {
        let (fewest, most) = problem.cardinality().into_inner();
        let work = problem
            .all_ratios()
            .count()
            .saturating_mul(problem.constraints().len())
            .saturating_mul(problem.variables());
        let constraints = if work <= PRICING_WORK { problem.constraints() } else { &[] };
        let mut priced: Vec<Linear> = constraints.iter().flat_map(inequalities).collect();
        // Short constraints disturb the others' multipliers least.
        priced.sort_by_key(|excess| excess.terms.len());
        (fewest <= most).then_some(Self { variables: problem.variables(), fewest, most, priced })
    }

    /// The fewest and the most that can be selected among `count` of the variables.
    pub fn counts_among(&self, count: usize) -> (usize, usize) {
        (self.fewest.saturating_sub(self.variables - count), self.most.min(count))
    }

    /// Bounds a merged expression from above.
    pub fn maximum(&self, objective: Linear) -> Maximum {
        let mut best = self.by_cardinality(objective);
        for excess in &self.priced {
            if best.evaluate(excess) > 0.0 {
                best = self.price(best, excess);
            }
        }
        best
    }

    /// Minimises the convex function `λ ↦ max (objective − λ · excess)` by intersecting its tangents.
    fn price(&self, unpriced: Maximum, excess: &Linear) -> Maximum {
        let objective = unpriced.objective.clone();
        let tangent = |price: f64, at: &Maximum| (at.value + price * at.evaluate(excess), -at.evaluate(excess));
        let (mut falling, mut rising) = (tangent(0.0, &unpriced), None);
        let mut price = objective.size() / excess.size();
        let mut best = unpriced;
        for _ in 0..LINE_SEARCH_STEPS {
            let rounding = f64::EPSILON * (objective.size() + price * excess.size());
            let trial = self.by_cardinality(objective.clone().plus(-price, excess).merged(0.0).plus_constant(rounding));
            let (line, value) = (tangent(price, &trial), trial.value);
            if value < best.value && value.is_finite() {
                best = trial;
            }
            if line.1 == falling.1 && rising.is_some() || rising.is_some_and(|(_, slope)| slope == line.1) {
                break;
            }
            *(if line.1 < 0.0 { &mut falling } else { rising.insert(line) }) = line;
            price = rising.map_or(8.0 * price, |rising| ((falling.0 - rising.0) / (rising.1 - falling.1)).max(0.0));
        }
        best
    }

    fn by_cardinality(&self, objective: Linear) -> Maximum {
        let ((fewest, most), mut best) = (self.counts_among(objective.terms.len()), Selection::default());
        best.maximise(objective.terms.iter().map(|term| term.1), fewest, most);
        let mut taken: Vec<(usize, f64)> = best.taken().iter().map(|&(_, place)| objective.terms[place]).collect();
        taken.sort_unstable_by_key(|term| term.0);
        let (sum, (displaced, substitute)) = (Linear::new(objective.constant, taken.iter().copied()), best.margins());
        let rounding = f64::EPSILON * (taken.len() + 1) as f64 * sum.size();
        Maximum {
            value: sum.numbers().sum::<f64>() + rounding,
            selected: taken.iter().map(|term| term.0).collect(),
            objective,
            make_room: -displaced,
            fill_place: substitute,
        }
    }
}

impl Maximum {
    /// The value of another expression at the selection that attains this bound.
    pub fn evaluate(&self, expression: &Linear) -> f64 {
        expression.constant + expression.terms.iter().filter(|term| self.takes(term.0)).map(|term| term.1).sum::<f64>()
    }

    /// The bound when `variable` is fixed, or −∞ if the cardinality range forbids that.
    pub fn given(&self, variable: usize, is_selected: bool) -> f64 {
        let coefficient = self.objective.coefficient(variable);
        if coefficient == 0.0 || self.takes(variable) == is_selected {
            return self.value;
        }
        let (own, other) = if is_selected { (coefficient, self.make_room) } else { (-coefficient, self.fill_place) };
        if other.is_finite() {
            self.value + own + other + 2.0 * f64::EPSILON * (own.abs() + other.abs())
        } else {
            other
        }
    }

    fn takes(&self, variable: usize) -> bool {
        self.selected.binary_search(&variable).is_ok()
    }
}
