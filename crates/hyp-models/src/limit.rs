//! A named restriction on what may be selected.

use std::collections::HashSet;

use hyp_core::{Constraint, ProblemBuilder, ProblemError};

use crate::check::{Check, Domain, check_indices, check_length};

/// A range for a sum over the selected products or sites.
///
/// Limits that contradict each other are no error: they make the problem infeasible, and
/// [`find_conflict`](crate::find_conflict) names them.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Limit {
    name: Option<String>,
    sum: Sum,
    min: Option<f64>,
    max: Option<f64>,
}

#[derive(Clone, Debug, PartialEq)]
enum Sum {
    Count,
    Total(Vec<f64>),
    Group(Vec<usize>),
    Terms(Vec<(usize, f64)>),
}

impl Limit {
    fn new(sum: Sum) -> Self {
        Self { name: None, sum, min: None, max: None }
    }

    /// Limits how many are selected.
    pub fn count() -> Self {
        Self::new(Sum::Count)
    }

    /// Limits the total of one amount per product or site, such as shelf space or cost.
    pub fn total(amounts: impl IntoIterator<Item = f64>) -> Self {
        Self::new(Sum::Total(amounts.into_iter().collect()))
    }

    /// Limits how many of these are selected: the products of a brand, say, or the prices of one product.
    pub fn group(members: impl IntoIterator<Item = usize>) -> Self {
        Self::new(Sum::Group(members.into_iter().collect()))
    }

    /// Forces one product or site in.
    pub fn keep(index: usize) -> Self {
        Self::group([index]).at_least(1.0)
    }

    /// Forces one product or site out.
    pub fn drop(index: usize) -> Self {
        Self::group([index]).at_most(0.0)
    }

    /// Sets the lower end.
    pub fn at_least(self, min: f64) -> Self {
        Self { min: Some(min), ..self }
    }

    /// Sets the upper end.
    pub fn at_most(self, max: f64) -> Self {
        Self { max: Some(max), ..self }
    }

    /// Sets both ends to one value.
    pub fn exactly(self, value: f64) -> Self {
        self.at_least(value).at_most(value)
    }

    /// Sets the name by which messages refer to the limit.
    pub fn with_name(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// The name, if one was given.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The limited sum at a selection.
    pub fn usage(&self, selected: &[usize]) -> f64 {
        match &self.sum {
            Sum::Count => selected.len() as f64,
            Sum::Total(amounts) => selected.iter().filter_map(|&index| amounts.get(index)).fold(0.0, |a, b| a + b),
            Sum::Terms(terms) => {
                let selected: HashSet<_> = selected.iter().collect();
                terms.iter().filter(|(index, _)| selected.contains(index)).fold(0.0, |sum, (_, value)| sum + value)
            }
            Sum::Group(members) => {
                let members: HashSet<_> = members.iter().collect();
                selected.iter().filter(|index| members.contains(index)).count() as f64
            }
        }
    }

    fn check(&self, place: &str, variables: usize) -> Check {
        self.min.iter().chain(&self.max).try_for_each(|&end| Domain::Finite.check(place, end))?;
        match &self.sum {
            // The problem checks the terms of its constraints.
            Sum::Count | Sum::Terms(_) => Ok(()),
            Sum::Total(amounts) => {
                check_length(place, amounts.len(), variables, "product or site")?;
                Domain::Finite.check_list(&format!("{place}.amounts"), amounts)
            }
            Sum::Group(members) => check_indices(place, members, variables),
        }
    }

    /// One constraint, or two if the range is empty, since a constraint's own range may not be.
    fn constraints(&self, variables: usize) -> Vec<Constraint> {
        let mut sum = match &self.sum {
            Sum::Count => Constraint::dense(vec![1.0; variables]),
            Sum::Total(amounts) => Constraint::dense(amounts.iter().copied()),
            Sum::Group(members) => Constraint::sparse(members.iter().map(|&member| (member, 1.0))),
            Sum::Terms(terms) => Constraint::sparse(terms.iter().copied()),
        };
        if let Some(name) = &self.name {
            sum = sum.with_name(name);
        }
        match (self.min, self.max) {
            (Some(min), Some(max)) if min > max => vec![sum.clone().at_least(min), sum.at_most(max)],
            (Some(min), Some(max)) => vec![sum.at_least(min).at_most(max)],
            (Some(min), None) => vec![sum.at_least(min)],
            (None, Some(max)) => vec![sum.at_most(max)],
            (None, None) => Vec::new(),
        }
    }
}

impl From<&Constraint> for Limit {
    fn from(constraint: &Constraint) -> Self {
        let (name, sum) = (constraint.name().map(Into::into), Sum::Terms(constraint.coefficients().terms().collect()));
        Self { name, sum, min: constraint.min(), max: constraint.max() }
    }
}

/// Adds limits to a problem. Counts become its cardinality range, which the solvers make the best use of.
pub(crate) fn restrict<'a>(
    mut builder: ProblemBuilder,
    variables: usize,
    limits: impl IntoIterator<Item = &'a Limit>,
) -> Result<ProblemBuilder, ProblemError> {
    let (mut least, mut most) = (0.0_f64, f64::INFINITY);
    for (index, limit) in limits.into_iter().enumerate() {
        limit.check(&limit.name.clone().unwrap_or_else(|| format!("limits[{index}]")), variables)?;
        let narrowed = (least.max(limit.min.unwrap_or(0.0).ceil()), most.min(limit.max.unwrap_or(most).floor()));
        if limit.sum == Sum::Count && narrowed.0 <= narrowed.1 {
            (least, most) = narrowed;
        } else {
            builder = builder.constraints(limit.constraints(variables));
        }
    }
    if least > 0.0 {
        builder = builder.at_least(least as usize);
    }
    Ok(if most.is_finite() { builder.at_most(most as usize) } else { builder })
}

/// The lowest ceiling that a limit puts on the count.
pub(crate) fn most_selected(limits: &[Limit]) -> Option<usize> {
    limits.iter().filter(|limit| limit.sum == Sum::Count).filter_map(|limit| Some(limit.max? as usize)).min()
}
