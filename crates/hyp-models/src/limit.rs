//! A named restriction on what may be selected.

use std::sync::Arc;

use hyp_core::{Constraint, ProblemBuilder, ProblemError, RatioConstraint, RatioSum};

use crate::check::{Check, Domain, check_indices, check_length};
use crate::measure::{Measures, value_of};

/// A range for a sum over the selected products or sites.
///
/// Limits that contradict each other are no error: they make the problem infeasible, and `hyp::conflict` names them.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Limit {
    name: Option<String>,
    family: Option<String>,
    sum: Sum,
    min: Option<f64>,
    max: Option<f64>,
}

#[derive(Clone, Debug, PartialEq)]
enum Sum {
    Count,
    Total(Vec<f64>),
    Group(Vec<usize>),
    LeftOut(Vec<usize>),
    /// Shared, since a chain has one such limit for each store.
    Terms(Arc<[(usize, f64)]>),
    Ratios(RatioSum),
    /// Among these segments or customers, or all. Building a model turns it into the next.
    ShareAmong(Option<Vec<usize>>),
    /// One for each scenario.
    Shares(Vec<RatioSum>),
    /// These two also need a model, which turns them into `Sums`.
    Cannibalisation,
    Surplus(usize, f64),
    /// One for each scenario, and whether they are shares.
    Sums(Vec<RatioSum>, bool),
}

impl Limit {
    fn new(sum: Sum) -> Self {
        Self { name: None, family: None, sum, min: None, max: None }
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

    /// Limits how many of these are not selected, such as the open sites that close.
    pub fn left_out(members: impl IntoIterator<Item = usize>) -> Self {
        Self::new(Sum::LeftOut(members.into_iter().collect()))
    }

    /// Limits the share of the customers who buy, or of the demand that is captured. It must hold in every scenario.
    pub fn share() -> Self {
        Self::new(Sum::ShareAmong(None))
    }

    /// The same among some segments or customers.
    pub fn share_among(members: impl IntoIterator<Item = usize>) -> Self {
        Self::new(Sum::ShareAmong(Some(members.into_iter().collect())))
    }

    /// Limits the part of today's demand that the open sites of a location model lose together.
    pub fn cannibalisation() -> Self {
        Self::new(Sum::Cannibalisation)
    }

    /// Opens a site only if it captures at least this much.
    pub fn volume(site: usize, least: f64) -> Self {
        Self::new(Sum::Surplus(site, least)).at_least(0.0)
    }

    /// Limits a total over some products or sites, each with its amount.
    pub fn terms(terms: impl IntoIterator<Item = (usize, f64)>) -> Self {
        Self::new(Sum::Terms(terms.into_iter().collect()))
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

    /// Makes it one of many like limits, which this names together.
    pub fn in_family(self, family: impl Into<String>) -> Self {
        Self { family: Some(family.into()), ..self }
    }

    /// The name of the like limits that it is one of.
    pub fn family(&self) -> Option<&str> {
        self.family.as_deref()
    }

    /// Whether its sum is a share.
    pub fn is_share(&self) -> bool {
        matches!(self.sum, Sum::ShareAmong(_) | Sum::Shares(_) | Sum::Cannibalisation | Sum::Sums(_, true))
    }

    /// Whether its sum depends on how customers choose.
    pub fn is_on_choices(&self) -> bool {
        !matches!(self.sum, Sum::Count | Sum::Total(_) | Sum::Group(_) | Sum::LeftOut(_) | Sum::Terms(_))
    }

    /// The limited sum at an ascending selection. It is the worst scenario's, and NaN if it needs a model and has none.
    pub fn usage(&self, selected: &[usize]) -> f64 {
        let is_selected = |index: &usize| selected.binary_search(index).is_ok();
        match &self.sum {
            Sum::Count => selected.len() as f64,
            Sum::Ratios(sum) => value_of(sum, selected),
            Sum::ShareAmong(_) | Sum::Cannibalisation | Sum::Surplus(..) => f64::NAN,
            Sum::Shares(sums) | Sum::Sums(sums, _) => {
                let worst = if self.min.is_some() { f64::min } else { f64::max };
                sums.iter().map(|sum| value_of(sum, selected)).reduce(worst).unwrap_or(f64::NAN)
            }
            Sum::Total(amounts) => selected.iter().filter_map(|&index| amounts.get(index)).fold(0.0, |a, b| a + b),
            Sum::Terms(terms) => {
                terms.iter().filter(|own| is_selected(&own.0)).fold(0.0, |sum, (_, value)| sum + value)
            }
            Sum::Group(members) => members.iter().filter(|member| is_selected(member)).count() as f64,
            Sum::LeftOut(members) => members.iter().filter(|member| !is_selected(member)).count() as f64,
        }
    }

    /// How far a [`usage`](Self::usage) is from the nearer end. Beyond one, it is below 0.
    pub fn slack(&self, usage: f64) -> f64 {
        (usage - self.min.unwrap_or(f64::NEG_INFINITY)).min(self.max.unwrap_or(f64::INFINITY) - usage)
    }

    /// If it is a floor on a share, that share in each scenario.
    pub fn floored_shares(&self) -> Option<&[RatioSum]> {
        let Sum::Shares(shares) = &self.sum else { return None };
        (self.min.is_some() && !shares.is_empty()).then_some(shares)
    }

    /// Gives a limit on a network the sums that `sums` makes of its site and its least volume, or of none for cannibalisation.
    pub(crate) fn resolve_network(
        &mut self,
        sums: impl FnOnce(Option<(usize, f64)>) -> Result<Vec<RatioSum>, ProblemError>,
    ) -> Check {
        match self.sum {
            Sum::Cannibalisation => self.sum = Sum::Sums(sums(None)?, true),
            Sum::Surplus(site, least) => self.sum = Sum::Sums(sums(Some((site, least)))?, false),
            _ => {}
        }
        Ok(())
    }

    /// The same limit on a block of `count` variables that begins at `first`.
    pub(crate) fn moved(&self, first: usize, count: usize) -> Result<Self, ProblemError> {
        let place = self.name.as_deref().unwrap_or("limits");
        let terms: Vec<(usize, f64)> = match &self.sum {
            Sum::Count => (0..count).map(|index| (index, 1.0)).collect(),
            Sum::Total(amounts) => amounts.iter().copied().enumerate().collect(),
            Sum::Group(members) => members.iter().map(|&member| (member, 1.0)).collect(),
            Sum::Terms(terms) => terms.to_vec(),
            _ => {
                return Err(ProblemError::new(
                    place,
                    "several stores take only limits on totals and counts, and no floor on a share",
                ));
            }
        };
        self.check(place, count)?;
        check_indices(place, &terms.iter().map(|term| term.0).collect::<Vec<_>>(), count)?;
        let sum = Sum::Terms(terms.into_iter().map(|(index, value)| (first + index, value)).collect());
        Ok(Self { sum, ..self.clone() })
    }

    fn place(&self, index: usize) -> String {
        self.name.clone().unwrap_or_else(|| format!("limits[{index}]"))
    }

    fn check(&self, place: &str, variables: usize) -> Check {
        self.min.iter().chain(&self.max).try_for_each(|&end| Domain::Finite.check(place, end))?;
        match &self.sum {
            // The problem checks the terms of its constraints.
            Sum::Count | Sum::Terms(_) | Sum::Ratios(_) | Sum::Shares(_) | Sum::Sums(..) => Ok(()),
            Sum::ShareAmong(_) | Sum::Cannibalisation | Sum::Surplus(..) => {
                Err(ProblemError::new(place, "it needs a model of its kind; take the limit from its limits()"))
            }
            Sum::Total(amounts) => {
                check_length(place, amounts.len(), variables, "product or site")?;
                Domain::Finite.check_list(&format!("{place}.amounts"), amounts)
            }
            Sum::Group(members) | Sum::LeftOut(members) => check_indices(place, members, variables),
        }
    }

    /// One range, or two if it is empty, since a constraint's own range may not be.
    fn ranges(&self) -> Vec<(Option<f64>, Option<f64>)> {
        match (self.min, self.max) {
            (Some(min), Some(max)) if min > max => vec![(self.min, None), (None, self.max)],
            (None, None) if !matches!(self.sum, Sum::Ratios(_)) => Vec::new(),
            range => vec![range],
        }
    }

    fn add_to(&self, builder: ProblemBuilder, variables: usize) -> ProblemBuilder {
        let row = match &self.sum {
            Sum::Count => Constraint::dense(vec![1.0; variables]),
            Sum::Total(amounts) => Constraint::dense(amounts.iter().copied()),
            Sum::Group(members) => Constraint::sparse(members.iter().map(|&member| (member, 1.0))),
            Sum::LeftOut(members) => {
                let [min, max] = [self.max, self.min].map(|end| end.map(|own| members.len() as f64 - own));
                return Self { sum: Sum::Group(members.clone()), min, max, ..self.clone() }.add_to(builder, variables);
            }
            Sum::Terms(terms) => Constraint::sparse(terms.iter().copied()),
            Sum::Ratios(sum) => return builder.ratio_constraints(self.on_ratios(sum, None)),
            Sum::Shares(shares) | Sum::Sums(shares, _) => {
                return builder.ratio_constraints(shares.iter().flat_map(|share| self.on_ratios(share, share.name())));
            }
            Sum::ShareAmong(_) | Sum::Cannibalisation | Sum::Surplus(..) => return builder,
        };
        let row = self.name.iter().fold(row, Constraint::with_name);
        builder.constraints(self.ranges().into_iter().map(|(min, max)| {
            max.into_iter().fold(min.into_iter().fold(row.clone(), Constraint::at_least), Constraint::at_most)
        }))
    }

    fn on_ratios(&self, sum: &RatioSum, scenario: Option<&str>) -> impl Iterator<Item = RatioConstraint> + use<> {
        let name =
            self.name.as_ref().map(|name| scenario.map_or_else(|| name.clone(), |own| format!("{name}, in {own}")));
        let own = name.into_iter().fold(RatioConstraint::from(sum.clone()), RatioConstraint::with_name);
        self.ranges().into_iter().map(move |(min, max)| {
            max.into_iter().fold(min.into_iter().fold(own.clone(), RatioConstraint::at_least), RatioConstraint::at_most)
        })
    }
}

impl From<&RatioConstraint> for Limit {
    fn from(own: &RatioConstraint) -> Self {
        Self {
            name: own.name().map(Into::into),
            min: own.min(),
            max: own.max(),
            ..Self::new(Sum::Ratios(own.sum().clone()))
        }
    }
}

impl From<&Constraint> for Limit {
    fn from(constraint: &Constraint) -> Self {
        let (name, sum) = (constraint.name().map(Into::into), Sum::Terms(constraint.coefficients().terms().collect()));
        Self { name, min: constraint.min(), max: constraint.max(), ..Self::new(sum) }
    }
}

/// Gives each limit on a share the model's own ratios.
pub(crate) fn resolve(limits: &mut [Limit], measures: &Measures) -> Check {
    for (index, limit) in limits.iter_mut().enumerate() {
        if let Sum::ShareAmong(members) = &limit.sum {
            check_indices(
                &limit.place(index),
                members.as_deref().unwrap_or_default(),
                measures.yields()[0].ratios().len(),
            )?;
            limit.sum = Sum::Shares(measures.shares(members.as_deref()));
        }
    }
    Ok(())
}

impl Limit {
    /// Adds limits to a problem. Counts become its cardinality range, which the solvers make the best use of.
    pub fn restrict<'a>(
        mut builder: ProblemBuilder,
        variables: usize,
        limits: impl IntoIterator<Item = &'a Limit>,
    ) -> Result<ProblemBuilder, ProblemError> {
        let (mut least, mut most) = (0.0_f64, f64::INFINITY);
        for (index, limit) in limits.into_iter().enumerate() {
            limit.check(&limit.place(index), variables)?;
            let narrowed = (least.max(limit.min.unwrap_or(0.0).ceil()), most.min(limit.max.unwrap_or(most).floor()));
            if limit.sum == Sum::Count && narrowed.0 <= narrowed.1 {
                (least, most) = narrowed;
            } else {
                builder = limit.add_to(builder, variables);
            }
        }
        if least > 0.0 {
            builder = builder.at_least(least as usize);
        }
        Ok(if most.is_finite() { builder.at_most(most as usize) } else { builder })
    }
}

/// The lowest ceiling that a limit puts on the count.
pub(crate) fn most_selected(limits: &[Limit]) -> Option<usize> {
    limits.iter().filter(|limit| limit.sum == Sum::Count).filter_map(|limit| Some(limit.max? as usize)).min()
}
