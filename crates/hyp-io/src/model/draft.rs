//! The problem that a model's lines add up to.

use hyp_core::limits::MAX_CONSTRAINTS;
use hyp_core::{Constraint, DenominatorRule, Objective, Problem, ProblemBuilder, RatioConstraint, Sense};
use hyp_reductions::PolynomialRatio;

use super::algebra::Sum;
use super::fault::Parsed;
use super::linear::Scale;
use super::monomials::{FIRST_PRODUCT, Monomials, Numbering};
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
#[derive(Clone)]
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

    /// `min <= sum <= max`, for a sum with any constant.
    pub fn add_limited(&mut self, name: Option<String>, sum: Sum, min: Option<f64>, max: Option<f64>) -> Added {
        let sum = sum.flattened();
        let [min, max] = [min, max].map(|end| {
            let mut end = Sum::constant(end?).linear.constant;
            end.add_total(sum.linear.constant, Scale::new(-1.0));
            Some(end.value())
        });
        self.add(name, sum, min, max)
    }

    /// A draft with the same constraints and nothing else.
    pub fn constraints_only(&self) -> Self {
        Self {
            constraints: self.constraints.clone(),
            ratio_constraints: self.ratio_constraints.clone(),
            ..Self::default()
        }
    }

    fn add(&mut self, name: Option<String>, mut sum: Sum, min: Option<f64>, max: Option<f64>) -> Added {
        if self.constraints.len().max(self.ratio_constraints.len()) == MAX_CONSTRAINTS {
            return Err("there are more constraints than the limit of 10 million");
        }
        let terms = std::mem::take(&mut sum.linear).merged().terms;
        if !sum.ratios.is_empty() && self.variables.monomials.is_for_reduction {
            return Err("the reduction of a polynomial ratio cannot handle a limit on ratios");
        }
        if self.variables.monomials.is_for_reduction && terms.last().is_some_and(|&(last, _)| last >= FIRST_PRODUCT) {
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
        let (count, (names, monomials)) = (self.variables.count(), std::mem::take(&mut self.variables).into_parts());
        self.build_over(count, names, &monomials)
    }

    pub fn build_polynomial(mut self) -> Result<PolynomialRatio, Error> {
        let (sense, objective) = self.take_objective(self.variables.count())?;
        let Objective::Sum(sum) = objective else {
            return Err(Error::new("the reduction of a polynomial ratio cannot handle a worst case"));
        };
        let [ratio] = sum.ratios() else {
            return Err(Error::new("the objective must be one ratio of polynomials; put it over one denominator"));
        };
        let above = self.variables.monomials.polynomial(ratio.numerator(), ratio.weight()).map_err(Error::new)?;
        let below = self.variables.monomials.polynomial(ratio.denominator(), 1.0).map_err(Error::new)?;
        self.objective = Some((sense, Sum::default()));
        PolynomialRatio::new(self.build()?, above, below).map_err(Error::new)
    }

    fn take_objective(&mut self, count: usize) -> Result<(Sense, Objective), Error> {
        let (sense, mut sum) = self.objective.take().ok_or_else(|| Error::new("has no objective"))?;
        Ok(match sum.cases.take() {
            Some(cases) => (sense, worst_case::objective(cases, &sum, count)),
            None => (sense, sum.into_ratios(count).into()),
        })
    }

    /// The problem over `count` variables, whatever this draft knows of them.
    pub fn build_over(
        mut self,
        count: usize,
        names: Option<Vec<String>>,
        monomials: &Monomials,
    ) -> Result<Problem, Error> {
        let mut numbering = Numbering::new(monomials, count);
        let (sense, objective) = match self.take_objective(count)? {
            (sense, Objective::Sum(sum)) => (sense, numbering.sum(&sum).into()),
            (sense, worst) => (sense, Objective::worst_of(worst.sums().iter().map(|sum| numbering.sum(sum)))),
        };
        let mut cardinality = Cardinality::default();
        self.constraints.retain(|constraint| !cardinality.absorb(constraint, count));
        for row in &mut self.constraints {
            numbering.affine(row.coefficients()).into_iter().for_each(|form| *row = row.with_coefficients(form));
        }
        let mut builder = Problem::builder(sense, count)
            .objective(objective)
            .constraints(self.constraints)
            .denominator_rule(self.rule)
            .ratio_constraints(self.ratio_constraints.into_iter().map(|own| own.build(count, &mut numbering)))
            .products(numbering.products());
        builder = cardinality.min.into_iter().fold(builder, ProblemBuilder::at_least);
        builder = cardinality.max.into_iter().fold(builder, ProblemBuilder::at_most);
        builder = self.name.into_iter().fold(builder, ProblemBuilder::name);
        builder = names.into_iter().fold(builder, ProblemBuilder::variable_names);
        builder.build().map_err(|fault| Error::new(fault.cause()).at(fault.place()))
    }
}

impl Limited {
    fn build(self, variables: usize, numbering: &mut Numbering<'_>) -> RatioConstraint {
        let mut constraint = RatioConstraint::from(numbering.sum(&self.sum.into_ratios(variables)));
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
        let counts_all =
            terms.clone().all(|(index, value)| value == 1.0 && index < variables) && terms.count() == variables;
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
