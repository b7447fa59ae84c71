//! What selections are compared by, in each scenario of demand.

use std::sync::Arc;

use hyp_core::internal::Known;
use hyp_core::{Affine, Objective, ProblemError, Ratio, RatioSum, Sense};

use crate::check::{Check, Domain, check_length};

/// A quantity by which selections compare. Under several scenarios, it is its worst.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Measure {
    /// The model's own: revenue per customer, or demand captured.
    #[default]
    Yield,
    /// The share of the customers who buy, or of the demand that is captured.
    Share,
    /// The first number times the yield, less one fixed cost for each product or site.
    Profit(f64, Vec<f64>),
    /// How many are selected. Fewer are better.
    Count,
    /// A name, and an amount for each product or site. A lower total is better.
    Cost(String, Vec<f64>),
}

impl Measure {
    /// Whether more or less is better.
    pub fn sense(&self) -> Sense {
        if self.is_expense() { Sense::Minimize } else { Sense::Maximize }
    }

    /// Whether it is a count or a cost, which no demand changes.
    pub fn is_expense(&self) -> bool {
        matches!(self, Self::Count | Self::Cost(..))
    }

    fn check(&self, variables: usize) -> Check {
        if let Self::Profit(unit_value, _) = self {
            Domain::NonNegative.check("unit_value", *unit_value)?;
        }
        let (Self::Profit(_, costs) | Self::Cost(_, costs)) = self else { return Ok(()) };
        check_length("costs", costs.len(), variables, "product or site")?;
        Domain::Finite.check_list("costs", costs)
    }
}

/// What a model is solved for. A [`Measure`] converts to one.
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct Goal {
    measure: Measure,
    against: Option<Measure>,
}

impl From<Measure> for Goal {
    fn from(measure: Measure) -> Self {
        Self { measure, against: None }
    }
}

impl Goal {
    /// Also asks for the frontier against another measure.
    pub fn against(self, other: Measure) -> Self {
        Self { against: Some(other), ..self }
    }

    /// The objective.
    pub fn measure(&self) -> &Measure {
        &self.measure
    }

    /// The frontier's other measure.
    pub fn other(&self) -> Option<&Measure> {
        self.against.as_ref()
    }
}

/// A model's goal and scenarios, from which any [`Measure`] follows.
#[derive(Clone, Debug)]
pub struct Measures {
    goal: Goal,
    variables: usize,
    /// The yield in each scenario, with one ratio per segment or customer, weighted by its size.
    yields: Arc<[RatioSum]>,
    /// Whether those ratios are revenues. Otherwise they are shares already.
    are_revenues: bool,
}

impl Measures {
    pub(crate) fn new(
        goal: Goal,
        variables: usize,
        yields: Vec<RatioSum>,
        are_revenues: bool,
    ) -> Result<Self, ProblemError> {
        goal.against.iter().chain([&goal.measure]).try_for_each(|measure| measure.check(variables))?;
        Ok(Self { goal, variables, yields: yields.into(), are_revenues })
    }

    /// What the model is solved for.
    pub fn goal(&self) -> &Goal {
        &self.goal
    }

    /// The yield in each scenario. A model without scenarios has one, with no name.
    pub fn yields(&self) -> &[RatioSum] {
        &self.yields
    }

    /// A measure as a problem's objective.
    pub fn objective(&self, measure: &Measure) -> Objective {
        match &self.yields[..] {
            [first, rest @ ..] if rest.is_empty() || measure.is_expense() => self.sum(measure, first).into(),
            yields => Objective::worst_of(yields.iter().map(|own| named_as(self.sum(measure, own), own))),
        }
    }

    /// A measure in each scenario. Indices out of range count for nothing.
    pub fn values(&self, measure: &Measure, selected: &[usize]) -> Vec<f64> {
        let (mut known, mut values) = (Known::with_room(self.yields[0].ratios().len()), Vec::new());
        let total =
            |amounts: &[f64]| selected.iter().filter_map(|&own| amounts.get(own)).fold(0.0, |sum, own| sum + own);
        for own in self.yields.iter() {
            let (mut earned, mut bought, mut size) = (0.0, 0.0, 0.0_f64);
            for (position, ratio) in own.ratios().iter().enumerate() {
                let [above, below] = known.values(position, ratio, |form| added(form, selected));
                let (whole, value) = (ratio.denominator().constant() + below, ratio.numerator().constant() + above);
                earned += ratio.weight() * (value / whole);
                bought += ratio.weight() * (if self.are_revenues { below } else { value } / whole);
                size += ratio.weight();
            }
            values.push(match measure {
                Measure::Yield => earned,
                Measure::Share => bought / size.max(f64::MIN_POSITIVE),
                Measure::Profit(unit_value, costs) => unit_value * earned - total(costs),
                Measure::Count => selected.iter().filter(|&&own| own < self.variables).count() as f64,
                Measure::Cost(_, amounts) => total(amounts),
            });
        }
        values
    }

    /// A measure in its worst scenario.
    pub fn value(&self, measure: &Measure, selected: &[usize]) -> f64 {
        self.values(measure, selected).into_iter().fold(f64::INFINITY, f64::min)
    }

    /// The scenario in which a selection does worst by the goal or, if no demand changes that, by its share.
    pub fn worst_scenario(&self, selected: &[usize]) -> usize {
        if self.yields.len() == 1 {
            return 0;
        }
        let values =
            self.values(if self.goal.measure.is_expense() { &Measure::Share } else { &self.goal.measure }, selected);
        (0..values.len()).min_by(|&one, &other| values[one].total_cmp(&values[other])).unwrap_or(0)
    }

    fn sum(&self, measure: &Measure, own: &RatioSum) -> RatioSum {
        let total = |amounts: &[f64]| Ratio::linear(Affine::dense(0.0, amounts.iter().copied()));
        match measure {
            Measure::Yield => RatioSum::clone(own),
            Measure::Share => self.share(own, None).unwrap_or_default(),
            Measure::Profit(unit_value, costs) => {
                let earnings = own.ratios().iter().map(|ratio| ratio.clone().with_weight(unit_value * ratio.weight()));
                RatioSum::new(earnings.chain([total(costs).with_weight(-1.0).with_name("fixed costs")]))
            }
            Measure::Count => RatioSum::new([total(&vec![1.0; self.variables])]),
            Measure::Cost(_, amounts) => RatioSum::new([total(amounts)]),
        }
    }

    /// In each scenario, the share among some segments or customers, or among all. Scenarios where they are nobody, and
    /// repeats, are left out.
    pub(crate) fn shares(&self, members: Option<&[usize]>) -> Vec<RatioSum> {
        let mut shares: Vec<RatioSum> = Vec::new();
        for (own, share) in self.yields.iter().filter_map(|own| Some((own, self.share(own, members)?))) {
            if shares.iter().all(|known| known.ratios() != share.ratios()) {
                shares.push(named_as(share, own));
            }
        }
        shares
    }

    fn share(&self, own: &RatioSum, members: Option<&[usize]>) -> Option<RatioSum> {
        let ratios: Vec<&Ratio> = match members {
            Some(members) => members.iter().filter_map(|&member| own.ratios().get(member)).collect(),
            None => own.ratios().iter().collect(),
        };
        let total = Some(ratios.iter().map(|ratio| ratio.weight()).sum::<f64>()).filter(|&total| total > 0.0)?;
        let share = |ratio: &Ratio| {
            let below = ratio.denominator();
            let above = if self.are_revenues { below.with_constant(0.0) } else { ratio.numerator().clone() };
            Ratio::new(above, below.clone()).with_weight(ratio.weight() / total)
        };
        Some(RatioSum::new(ratios.into_iter().filter(|ratio| ratio.weight() > 0.0).map(share)))
    }
}

fn named_as(sum: RatioSum, other: &RatioSum) -> RatioSum {
    other.name().into_iter().fold(sum, RatioSum::with_name)
}

/// What a selection adds to a form's constant.
fn added(form: &Affine, selected: &[usize]) -> f64 {
    selected.iter().fold(0.0, |total, &variable| total + form.coefficient(variable))
}

/// In plain floats, for showing.
pub(crate) fn value_of(sum: &RatioSum, selected: &[usize]) -> f64 {
    let at = |form: &Affine| form.constant() + added(form, selected);
    sum.ratios()
        .iter()
        .fold(0.0, |total, ratio| total + ratio.weight() * (at(ratio.numerator()) / at(ratio.denominator())))
}
