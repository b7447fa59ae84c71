//! What is maximised or minimised.

use std::sync::Arc;

use crate::Ratio;

/// A weighted sum of ratios, with an optional name. Clones share the coefficients.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct RatioSum {
    name: Option<Arc<str>>,
    pub(crate) ratios: Arc<Vec<Ratio>>,
}

impl RatioSum {
    /// An unnamed sum. A linear part is a ratio over 1.
    pub fn new(ratios: impl IntoIterator<Item = Ratio>) -> Self {
        Self { name: None, ratios: Arc::new(ratios.into_iter().collect()) }
    }

    /// Sets the name by which messages and results refer to the sum.
    #[must_use]
    pub fn with_name(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into().into()), ..self }
    }

    /// The name, if one was given.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The terms.
    pub fn ratios(&self) -> &[Ratio] {
        &self.ratios
    }
}

/// What a problem maximises or minimises.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Objective {
    /// One sum.
    Sum(RatioSum),
    /// The worst of one or more sums, the *scenarios*: the least when maximising, and the greatest when minimising.
    WorstCase(Arc<[RatioSum]>),
}

impl Objective {
    /// The worst of these scenarios.
    pub fn worst_of(scenarios: impl IntoIterator<Item = RatioSum>) -> Self {
        Self::WorstCase(scenarios.into_iter().collect())
    }

    /// The sums whose worst is the objective. A plain sum is the only one.
    pub fn sums(&self) -> &[RatioSum] {
        match self {
            Self::Sum(sum) => std::slice::from_ref(sum),
            Self::WorstCase(scenarios) => scenarios,
        }
    }

    /// The terms of all its [`sums`](Self::sums).
    pub fn all_ratios(&self) -> impl Iterator<Item = &Ratio> + Clone {
        self.sums().iter().flat_map(RatioSum::ratios)
    }
}

impl From<RatioSum> for Objective {
    fn from(sum: RatioSum) -> Self {
        Self::Sum(sum)
    }
}
