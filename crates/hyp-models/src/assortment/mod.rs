//! The assortment with the greatest expected revenue under a mixed logit model.

mod sales;
mod segment;

use hyp_core::{Problem, ProblemError, Sense};

pub use sales::Sales;
pub use segment::Segment;

use crate::Limit;
use crate::check::{Domain, check_indices, check_length};
use crate::limit::restrict;

/// Which products to offer, to maximise the expected revenue per customer:
/// `Σ_j share_j (Σ_i revenue_i v_ji x_i) / (v_j0 + Σ_i v_ji x_i)`.
///
/// Variable `i` of its [`problem`](Self::problem) is product `i`, and ratio `j` is segment `j`.
#[derive(Clone, Debug)]
pub struct Assortment {
    problem: Problem,
    revenues: Vec<f64>,
    limits: Vec<Limit>,
}

impl Assortment {
    /// Starts a model from the revenue that one sale of each product brings.
    pub fn builder(revenues: impl IntoIterator<Item = f64>) -> AssortmentBuilder {
        let revenues = revenues.into_iter().collect();
        AssortmentBuilder { revenues, names: None, segments: Vec::new(), limits: Vec::new() }
    }

    /// The problem to solve. Its ratios' weights are the segments' shares, scaled to sum to 1.
    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// The revenue of one sale of each product.
    pub fn revenues(&self) -> &[f64] {
        &self.revenues
    }

    /// The limits, in the order given.
    pub fn limits(&self) -> &[Limit] {
        &self.limits
    }

    /// What customers buy when these products are offered, whether or not that meets the limits.
    pub fn sales(&self, offered: &[usize]) -> Result<Sales, ProblemError> {
        check_indices("selected", offered, self.revenues.len())?;
        Ok(Sales::new(self, offered))
    }
}

/// Collects the parts of an [`Assortment`], and checks them all in [`build`](Self::build).
#[derive(Clone, Debug)]
#[must_use]
pub struct AssortmentBuilder {
    revenues: Vec<f64>,
    names: Option<Vec<String>>,
    segments: Vec<Segment>,
    limits: Vec<Limit>,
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

    /// Checks the parts and returns the model, or the first fault with its place.
    pub fn build(self) -> Result<Assortment, ProblemError> {
        let Self { revenues, names, segments, limits } = self;
        let products = revenues.len();
        Domain::Finite.check_list("revenues", &revenues)?;
        segments.iter().enumerate().try_for_each(|(index, segment)| segment.check(index, products))?;
        let total_share: f64 = segments.iter().map(Segment::share).sum();
        if !(total_share > 0.0 && total_share.is_finite()) {
            return Err(ProblemError::new("segments", "the shares must have a finite sum above 0"));
        }
        let mut builder = restrict(Problem::builder(Sense::Maximize, products), products, &limits)?;
        for (index, segment) in segments.into_iter().enumerate() {
            builder = builder.ratio(segment.into_ratio(index, &revenues, total_share)?);
        }
        if let Some(names) = names {
            check_length("product_names", names.len(), products, "product")?;
            builder = builder.variable_names(names);
        }
        Ok(Assortment { problem: builder.build()?, revenues, limits })
    }
}
