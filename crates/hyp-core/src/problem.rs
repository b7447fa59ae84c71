//! The problem and what can be asked of it.

use std::ops::RangeInclusive;
use std::sync::Arc;

use crate::point::Point;
use crate::{
    Constraint, Objective, ProblemBuilder, ProblemError, Products, Ratio, RatioConstraint, RatioSum, Violation,
};

/// The direction of optimisation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sense {
    /// Smaller objectives are better.
    Minimize,
    /// Larger objectives are better.
    Maximize,
}

impl Sense {
    /// The factor, 1 or −1, that turns an objective into one to maximise.
    pub fn sign(self) -> f64 {
        match self {
            Self::Minimize => -1.0,
            Self::Maximize => 1.0,
        }
    }

    /// Whether `value` is strictly better than `other`.
    pub fn prefers(self, value: f64, other: f64) -> bool {
        self.sign() * value > self.sign() * other
    }
}

/// Which selections count as feasible, going by their denominators.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DenominatorRule {
    /// Every denominator is greater than zero: the paper's (33).
    #[default]
    Positive,
    /// No denominator is zero.
    Nonzero,
}

impl DenominatorRule {
    /// Whether a denominator may take this value.
    pub fn admits(self, denominator: f64) -> bool {
        match self {
            Self::Positive => denominator > 0.0,
            Self::Nonzero => denominator != 0.0,
        }
    }
}

/// A multiple-ratio hyperbolic 0-1 program.
///
/// It is valid by construction: every number is finite, every index is in range, and no sum or objective can
/// overflow. It may still be infeasible. Clones share the coefficients.
#[derive(Clone, Debug, PartialEq)]
pub struct Problem {
    pub(crate) name: Option<String>,
    pub(crate) sense: Sense,
    pub(crate) variables: usize,
    pub(crate) variable_names: Option<Arc<Vec<String>>>,
    pub(crate) products: Arc<Products>,
    pub(crate) objective: Objective,
    pub(crate) constraints: Arc<Vec<Constraint>>,
    pub(crate) ratio_constraints: Arc<Vec<RatioConstraint>>,
    pub(crate) min_selected: Option<usize>,
    pub(crate) max_selected: Option<usize>,
    pub(crate) denominator_rule: DenominatorRule,
}

impl Problem {
    /// Starts a problem with this many variables.
    pub fn builder(sense: Sense, variables: usize) -> ProblemBuilder {
        ProblemBuilder::new(sense, variables)
    }

    /// Starts a variation of this problem.
    pub fn to_builder(&self) -> ProblemBuilder {
        ProblemBuilder::from_draft(self.clone())
    }

    /// The same problem with exactly `count` variables to select, whatever its cardinality range was.
    #[must_use]
    pub fn with_cardinality(&self, count: usize) -> Self {
        Self { min_selected: Some(count), max_selected: Some(count), ..self.clone() }
    }

    /// The name, if one was given.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The direction of optimisation.
    pub fn sense(&self) -> Sense {
        self.sense
    }

    /// The number of variables.
    pub fn variables(&self) -> usize {
        self.variables
    }

    /// The products of variables that coefficients can belong to.
    pub fn products(&self) -> &Products {
        &self.products
    }

    /// The number of variables and products. A coefficient's index is below it.
    pub fn columns(&self) -> usize {
        self.variables + self.products.len()
    }

    /// The columns that are 1 under a selection, ascending: its variables, and then the products that it makes 1.
    pub fn columns_of(&self, selected: &[usize]) -> Result<Vec<usize>, Violation> {
        Point::new(selected, self).map(|point| point.columns)
    }

    /// One distinct name per variable, if names were given.
    pub fn variable_names(&self) -> Option<&[String]> {
        self.variable_names.as_deref().map(Vec::as_slice)
    }

    /// What is maximised or minimised.
    pub fn objective(&self) -> &Objective {
        &self.objective
    }

    /// The terms whose sum is the objective. A worst case is no sum, and gives an error: see [`objective`](Self::objective).
    pub fn ratios(&self) -> Result<&[Ratio], ProblemError> {
        match &self.objective {
            Objective::Sum(sum) => Ok(sum.ratios()),
            Objective::WorstCase(_) => {
                Err(ProblemError::new("the objective", "it is a worst case, and not one sum of ratios"))
            }
        }
    }

    /// The scenarios of an objective that is a worst case, and otherwise none.
    pub fn scenarios(&self) -> &[RatioSum] {
        match &self.objective {
            Objective::Sum(_) => &[],
            Objective::WorstCase(scenarios) => scenarios,
        }
    }

    /// The linear constraints. There may be [`ratio_constraints`](Self::ratio_constraints) too.
    pub fn constraints(&self) -> &[Constraint] {
        &self.constraints
    }

    /// The constraints on sums of ratios.
    pub fn ratio_constraints(&self) -> &[RatioConstraint] {
        &self.ratio_constraints
    }

    /// The objective's sums, and then those of the ratio constraints.
    pub fn all_sums(&self) -> impl Iterator<Item = &RatioSum> + Clone {
        self.objective.sums().iter().chain(self.ratio_constraints.iter().map(RatioConstraint::sum))
    }

    /// The terms of [`all_sums`](Self::all_sums). The denominator rule holds for each, and messages count them in this order.
    pub fn all_ratios(&self) -> impl Iterator<Item = &Ratio> + Clone {
        self.all_sums().flat_map(RatioSum::ratios)
    }

    /// For a method that knows only one sum under linear constraints: the sum's terms, or the first thing that is neither.
    pub fn require_plain(&self, method: &str) -> Result<&[Ratio], ProblemError> {
        if !self.scenarios().is_empty() {
            Err(ProblemError::new("the objective", format!("it is a worst case, which {method} cannot handle")))
        } else if !self.ratio_constraints.is_empty() {
            Err(ProblemError::new(self.ratio_constraint_label(0), format!("{method} cannot handle a limit on ratios")))
        } else if !self.products.is_empty() {
            Err(ProblemError::new("products", format!("{method} cannot handle products of variables")))
        } else {
            self.ratios()
        }
    }

    /// How many variables may be selected. It ends at the number of variables at the latest, and is empty if the
    /// problem asks for more than there are.
    pub fn cardinality(&self) -> RangeInclusive<usize> {
        self.min_selected.unwrap_or(0)..=self.max_selected.unwrap_or(usize::MAX).min(self.variables)
    }

    /// Which denominators are feasible.
    pub fn denominator_rule(&self) -> DenominatorRule {
        self.denominator_rule
    }

    /// The number of nonzero coefficients in all numerators and denominators.
    pub fn nonzeros(&self) -> usize {
        self.all_ratios().map(|ratio| ratio.numerator().terms().count() + ratio.denominator().terms().count()).sum()
    }

    /// How messages refer to one of [`all_ratios`](Self::all_ratios): `ratio 3`, `ratio 3 ("students")`, or
    /// `ratio 0 of scenario 2`.
    #[doc(hidden)]
    pub fn ratio_label(&self, index: usize) -> String {
        let (mut within, sums) = (index, self.objective.sums().len());
        for (position, sum) in self.all_sums().enumerate() {
            let Some(ratio) = sum.ratios().get(within) else {
                within -= sum.ratios().len();
                continue;
            };
            let own = label("ratio", within, ratio.name());
            return match position.checked_sub(sums) {
                Some(constraint) => format!("{own} of {}", self.ratio_constraint_label(constraint)),
                None if self.scenarios().is_empty() => own,
                None => format!("{own} of {}", self.scenario_label(position)),
            };
        }
        label("ratio", index, None)
    }

    /// How messages refer to a scenario: `scenario 1`, or `scenario 1 ("boom")`.
    #[doc(hidden)]
    pub fn scenario_label(&self, index: usize) -> String {
        label("scenario", index, self.scenarios().get(index).and_then(RatioSum::name))
    }

    /// How messages refer to a ratio constraint: `ratio constraint 0`, or `ratio constraint 0 ("share")`.
    #[doc(hidden)]
    pub fn ratio_constraint_label(&self, index: usize) -> String {
        label("ratio constraint", index, self.ratio_constraints.get(index).and_then(RatioConstraint::name))
    }

    /// How messages refer to a constraint: `constraint 0`, or `constraint 0 ("budget")`.
    #[doc(hidden)]
    pub fn constraint_label(&self, index: usize) -> String {
        label("constraint", index, self.constraints.get(index).and_then(Constraint::name))
    }
}

fn label(kind: &str, index: usize, name: Option<&str>) -> String {
    match name {
        Some(name) => format!("{kind} {index} ({name:?})"),
        None => format!("{kind} {index}"),
    }
}
