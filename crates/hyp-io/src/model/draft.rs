//! The problem that a model's lines add up to.

use hyp_core::limits::MAX_CONSTRAINTS;
use hyp_core::{Constraint, DenominatorRule, Objective, Problem, ProblemBuilder, RatioConstraint, RatioSum, Sense};
use hyp_reductions::PolynomialRatio;

use super::algebra::Sum;
use super::fault::Parsed;
use super::linear::Scale;
use super::monomials::FIRST_PRODUCT;
use super::token::Relation;
use super::variables::Variables;
use super::worst_case;
use crate::Error;

#[derive(Default)]
pub(super) struct Draft {
    pub name: Option<String>,
    pub variables: Variables,
    pub objective: Option<(Sense, Sum)>,
    pub rule: DenominatorRule,
    constraints: Vec<Constraint>,
    /// They are built last, when the number of variables is known.
    ratio_constraints: Vec<Limited>,
}

/// A sum without its constant, and its limits.
struct Limited {
    name: Option<String>,
    sum: Sum,
    min: Option<f64>,
    max: Option<f64>,
}

type Added = Result<(), &'static str>;

impl Draft {
    pub fn has_objective(&self) -> bool {
        self.objective.is_some()
    }

    /// `left <= right` and the like, with variables on either side.
    pub fn add_comparison(&mut self, name: Option<String>, left: Sum, relation: Relation, right: Sum) -> Added {
        let (left, right) = (left.flattened(), right.flattened());
        let turned = left.as_constant().is_some() && right.as_constant().is_none();
        let (mut sum, other) = if turned { (right, left) } else { (left, right) };
        sum.add_sum(other, Scale::new(-1.0))?;
        let limit = 0.0 - sum.linear.constant.value();
        match (relation, turned) {
            (Relation::Equal, _) => self.add(name, sum, Some(limit), Some(limit)),
            (Relation::AtMost, false) | (Relation::AtLeast, true) => self.add(name, sum, None, Some(limit)),
            (Relation::AtLeast, false) | (Relation::AtMost, true) => self.add(name, sum, Some(limit), None),
        }
    }

    /// `1 <= x + y <= 2`, or the same with `>=`.
    pub fn add_range(&mut self, name: Option<String>, sides: [Sum; 3], relations: [Relation; 2]) -> Added {
        let [left, sum, right] = sides.map(Sum::flattened);
        if left.as_constant().and(right.as_constant()).is_none() {
            return Err("a range has plain numbers at both ends, as in 1 <= x + y <= 2");
        }
        let [left, right] = [left, right].map(|mut end| {
            end.linear.constant.add_total(sum.linear.constant, Scale::new(-1.0));
            end.linear.constant.value()
        });
        let (min, max) = match relations {
            [Relation::AtMost, Relation::AtMost] => (left, right),
            [Relation::AtLeast, Relation::AtLeast] => (right, left),
            _ => return Err("a range takes `<=` twice or `>=` twice"),
        };
        if min > max {
            return Err("the range's min is above its max");
        }
        self.add(name, sum, Some(min), Some(max))
    }

    fn add(&mut self, name: Option<String>, mut sum: Sum, min: Option<f64>, max: Option<f64>) -> Added {
        if self.constraints.len().max(self.ratio_constraints.len()) == MAX_CONSTRAINTS {
            return Err("there are more constraints than the limit of 10 million");
        }
        let terms = std::mem::take(&mut sum.linear).merged().terms;
        if !sum.ratios.is_empty() && self.variables.monomials.is_some() {
            return Err("the reduction of a polynomial ratio cannot handle a limit on ratios");
        }
        if terms.last().is_some_and(|&(last, _)| last >= FIRST_PRODUCT) {
            return Err("a constraint must be linear, but this one holds a product of variables");
        }
        if !terms.iter().map(|&(_, value)| value).chain(min).chain(max).all(f64::is_finite) {
            return Err("a number in this constraint comes out too large to be finite");
        }
        if !sum.ratios.is_empty() {
            sum.linear.terms = terms;
            self.ratio_constraints.push(Limited { name, sum, min, max });
            return Ok(());
        }
        let mut constraint = Constraint::sparse(terms);
        constraint = min.into_iter().fold(constraint, Constraint::at_least);
        constraint = max.into_iter().fold(constraint, Constraint::at_most);
        self.constraints.push(name.into_iter().fold(constraint, Constraint::with_name));
        Ok(())
    }

    /// Refuses variables that are not binary, or probably not meant.
    pub fn check_variables(&self) -> Parsed<()> {
        self.variables.check(&self.constraints)
    }

    pub fn build(mut self) -> Result<Problem, Error> {
        let (sense, objective) = self.take_objective()?;
        self.build_with(sense, objective)
    }

    pub fn build_polynomial(mut self) -> Result<PolynomialRatio, Error> {
        let ((sense, objective), monomials) =
            (self.take_objective()?, self.variables.monomials.take().unwrap_or_default());
        let Objective::Sum(sum) = objective else {
            return Err(Error::new("the reduction of a polynomial ratio cannot handle a worst case"));
        };
        let [ratio] = sum.ratios() else {
            return Err(Error::new("the objective must be one ratio of polynomials; put it over one denominator"));
        };
        let above = monomials.polynomial(ratio.numerator(), ratio.weight()).map_err(Error::new)?;
        let below = monomials.polynomial(ratio.denominator(), 1.0).map_err(Error::new)?;
        let domain = self.build_with(sense, RatioSum::default().into())?;
        PolynomialRatio::new(domain, above, below).map_err(Error::new)
    }

    fn take_objective(&mut self) -> Result<(Sense, Objective), Error> {
        let (sense, mut sum) = self.objective.take().ok_or_else(|| Error::new("has no objective"))?;
        let count = self.variables.count();
        Ok(match sum.cases.take() {
            Some(cases) => (sense, worst_case::objective(cases, &sum, count)),
            None => (sense, sum.into_ratios(count).into()),
        })
    }

    fn build_with(mut self, sense: Sense, objective: Objective) -> Result<Problem, Error> {
        let (count, names) = (self.variables.count(), self.variables.into_names());
        let mut cardinality = Cardinality::default();
        self.constraints.retain(|constraint| !cardinality.absorb(constraint, count));
        let mut builder = Problem::builder(sense, count)
            .objective(objective)
            .constraints(self.constraints)
            .denominator_rule(self.rule);
        builder = builder.ratio_constraints(self.ratio_constraints.into_iter().map(|own| own.build(count)));
        builder = cardinality.min.into_iter().fold(builder, ProblemBuilder::at_least);
        builder = cardinality.max.into_iter().fold(builder, ProblemBuilder::at_most);
        builder = self.name.into_iter().fold(builder, ProblemBuilder::name);
        builder = names.into_iter().fold(builder, ProblemBuilder::variable_names);
        builder.build().map_err(|fault| Error::new(fault.cause()).at(fault.place()))
    }
}

impl Limited {
    fn build(self, variables: usize) -> RatioConstraint {
        let mut constraint = RatioConstraint::from(self.sum.into_ratios(variables));
        constraint = self.min.into_iter().fold(constraint, RatioConstraint::at_least);
        constraint = self.max.into_iter().fold(constraint, RatioConstraint::at_most);
        self.name.into_iter().fold(constraint, RatioConstraint::with_name)
    }
}

/// The range that unnamed sums of all variables set. Solvers make more of it than of a constraint.
#[derive(Default)]
struct Cardinality {
    min: Option<usize>,
    max: Option<usize>,
}

impl Cardinality {
    /// Whether the range now says all that `constraint` does.
    fn absorb(&mut self, constraint: &Constraint, variables: usize) -> bool {
        let terms = constraint.coefficients().terms();
        let counts_all = terms.clone().all(|(_, value)| value == 1.0) && terms.count() == variables;
        let whole = |limit: Option<f64>| limit.is_none_or(|limit| limit >= 0.0 && limit.fract() == 0.0);
        if constraint.name().is_some() || !counts_all || !whole(constraint.min()) || !whole(constraint.max()) {
            return false;
        }
        let min = self.min.max(constraint.min().map(|min| min as usize));
        let max = self.max.into_iter().chain(constraint.max().map(|max| max as usize)).min();
        // Lines that contradict each other make the model infeasible, not malformed.
        let consistent = min.zip(max).is_none_or(|(min, max)| min <= max);
        if consistent {
            *self = Self { min, max };
        }
        consistent
    }
}
