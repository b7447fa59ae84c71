//! The assortment with the greatest expected revenue under a mixed logit model.

mod sales;
mod segment;

use hyp_core::{Affine, Problem, ProblemError, Ratio, RatioSum};

pub use sales::Sales;
pub use segment::Segment;

use crate::check::{Domain, check_indices, check_length};
use crate::limit::resolve;
use crate::{Goal, Limit, Measures};

/// Which products to offer, to maximise the expected revenue per customer:
/// `Σ_j share_j (Σ_i revenue_i v_ji x_i) / (v_j0 + Σ_i v_ji x_i)`.
///
/// Variable `i` of its [`problem`](Self::problem) is product `i`. Unless it has another [`Goal`] or scenarios, ratio `j` is
/// segment `j`.
#[derive(Clone, Debug)]
pub struct Assortment {
    problem: Problem,
    revenues: Vec<f64>,
    limits: Vec<Limit>,
    measures: Measures,
    /// The one that the segments and the sales are of.
    scenario: usize,
}

impl Assortment {
    /// Starts a model from the revenue that one sale of each product brings.
    pub fn builder(revenues: impl IntoIterator<Item = f64>) -> AssortmentBuilder {
        let revenues = revenues.into_iter().collect();
        AssortmentBuilder { revenues, ..AssortmentBuilder::default() }
    }

    /// The problem to solve.
    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// Each segment's revenue per customer. The weights are the segments' shares, scaled to sum to 1.
    pub fn segments(&self) -> &[Ratio] {
        self.measures.yields()[self.scenario].ratios()
    }

    /// The goal and the scenarios.
    pub fn measures(&self) -> &Measures {
        &self.measures
    }

    /// The same model, whose segments and sales are those of the scenario in which a selection does worst. Otherwise they
    /// are the first scenario's.
    #[must_use]
    pub fn in_worst_scenario(&self, selected: &[usize]) -> Self {
        Self { scenario: self.measures.worst_scenario(selected), ..self.clone() }
    }

    /// The revenue of one sale of each product.
    pub fn revenues(&self) -> &[f64] {
        &self.revenues
    }

    /// The limits, in the order given.
    pub fn limits(&self) -> &[Limit] {
        &self.limits
    }

    /// For each product that is offered `before` and not `after`, where its buyers go: the share of them that takes
    /// each product there, and last the share that leaves. Each segment's buyers choose anew by its weights.
    pub fn transfers(&self, before: &[usize], after: &[usize]) -> Vec<(usize, Vec<f64>)> {
        let total = |weights: &Affine, offer: &[usize]| {
            offer.iter().fold(weights.constant(), |sum, &own| sum + weights.coefficient(own))
        };
        let mut cuts = Vec::from_iter(
            before.iter().filter(|own| !after.contains(own)).map(|&own| (own, vec![0.0; after.len() + 1])),
        );
        for segment in self.segments() {
            let weights = segment.denominator();
            let options = after.iter().map(|&product| weights.coefficient(product)).chain([weights.constant()]);
            let (shares, sum) = (Vec::from_iter(options), total(weights, after));
            let scale = segment.weight() / total(weights, before);
            for (cut, flows) in &mut cuts {
                let buyers = scale * weights.coefficient(*cut);
                flows.iter_mut().zip(&shares).for_each(|(flow, weight)| *flow += buyers * (weight / sum));
            }
        }
        for (_, flows) in &mut cuts {
            let buyers = flows.iter().sum::<f64>().max(f64::MIN_POSITIVE);
            flows.iter_mut().for_each(|flow| *flow /= buyers);
        }
        cuts
    }

    /// What customers buy when these products are offered, whether or not that meets the limits.
    pub fn sales(&self, offered: &[usize]) -> Result<Sales, ProblemError> {
        check_indices("selected", offered, self.revenues.len())?;
        Ok(Sales::new(self, offered))
    }
}

/// Collects the parts of an [`Assortment`], and checks them all in [`build`](Self::build).
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct AssortmentBuilder {
    revenues: Vec<f64>,
    names: Option<Vec<String>>,
    segments: Vec<Segment>,
    limits: Vec<Limit>,
    goal: Goal,
    scenarios: Vec<(String, Vec<f64>)>,
}

impl AssortmentBuilder {
    /// Gives each product a distinct name.
    pub fn product_names(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { names: Some(names.into_iter().map(Into::into).collect()), ..self }
    }

    /// Adds a segment of customers.
    pub fn segment(self, segment: Segment) -> Self {
        self.segments([segment])
    }

    /// Adds segments of customers.
    pub fn segments(mut self, segments: impl IntoIterator<Item = Segment>) -> Self {
        self.segments.extend(segments);
        self
    }

    /// Adds a limit.
    pub fn limit(self, limit: Limit) -> Self {
        self.limits([limit])
    }

    /// Adds limits.
    pub fn limits(mut self, limits: impl IntoIterator<Item = Limit>) -> Self {
        self.limits.extend(limits);
        self
    }

    /// Sets what the model is solved for. The default is the most revenue per customer.
    pub fn goal(self, goal: impl Into<Goal>) -> Self {
        Self { goal: goal.into(), ..self }
    }

    /// Adds a scenario, with one share per segment. The segments' own shares then count for nothing, and the goal is the
    /// best worst case.
    pub fn scenario(mut self, name: impl Into<String>, shares: impl IntoIterator<Item = f64>) -> Self {
        self.scenarios.push((name.into(), shares.into_iter().collect()));
        self
    }

    /// Checks the parts and returns the model, or the first fault with its place.
    pub fn build(self) -> Result<Assortment, ProblemError> {
        let Self { revenues, names, segments, mut limits, goal, scenarios } = self;
        let products = revenues.len();
        Domain::Finite.check_list("revenues", &revenues)?;
        segments.iter().enumerate().try_for_each(|(index, segment)| segment.check(index, products))?;
        let total_share =
            if scenarios.is_empty() { total("segments", segments.iter().map(Segment::share))? } else { 1.0 };
        let ratios = segments.into_iter().enumerate().map(|(index, own)| own.into_ratio(index, &revenues, total_share));
        let own = RatioSum::new(ratios.collect::<Result<Vec<_>, _>>()?);
        let yields =
            scenarios.iter().map(|(name, shares)| reweighted(&own, name, shares)).collect::<Result<Vec<_>, _>>()?;
        let measures = Measures::new(goal, products, if yields.is_empty() { vec![own] } else { yields }, true)?;
        resolve(&mut limits, &measures)?;
        let measure = measures.goal().measure();
        let builder = Problem::builder(measure.sense(), products).objective(measures.objective(measure));
        let mut builder = Limit::restrict(builder, products, &limits)?;
        if let Some(names) = names {
            check_length("product_names", names.len(), products, "product")?;
            builder = builder.variable_names(names);
        }
        Ok(Assortment { problem: builder.build()?, revenues, limits, measures, scenario: 0 })
    }
}

fn total(place: &str, shares: impl Iterator<Item = f64>) -> Result<f64, ProblemError> {
    let total = Some(shares.sum::<f64>()).filter(|total| *total > 0.0 && total.is_finite());
    total.ok_or_else(|| ProblemError::new(place, "the shares must have a finite sum above 0"))
}

fn reweighted(segments: &RatioSum, name: &str, shares: &[f64]) -> Result<RatioSum, ProblemError> {
    let place = format!("scenario {name:?}");
    check_length(&place, shares.len(), segments.ratios().len(), "segment")?;
    Domain::NonNegative.check_list(&place, shares)?;
    let total = total(&place, shares.iter().copied())?;
    let ratios = segments.ratios().iter().zip(shares).map(|(ratio, share)| ratio.clone().with_weight(share / total));
    Ok(RatioSum::new(ratios).with_name(name))
}
