//! What is asked of a plan, beside its model.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use hyp::Settings;

/// How to plan. Start from the default.
#[derive(Clone)]
#[non_exhaustive]
pub struct Request {
    /// All the solves of one plan share the time limit. The target and the observer are for the first alone.
    pub settings: Settings,
    /// Default: only the best.
    pub listing: Listing,
    /// The most time for forcing each product of an assortment in or out. Default: 10 s, and none with a frontier or for a
    /// conjoint study.
    pub what_if: Option<Duration>,
    /// The most points of a frontier. Default: 20.
    pub frontier_points: usize,
    /// Sentences to keep with the result, before the model's own.
    pub notes: Vec<String>,
    /// Is told of each stage as it begins.
    pub on_stage: Option<Arc<dyn Fn(Stage) + Send + Sync>>,
}

/// The selections to find beside the best.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Listing {
    /// None.
    #[default]
    Best,
    /// So many distinct ones, the best first.
    Top(usize),
    /// The best of each size.
    Sweep,
}

/// What a plan goes on to after its main solve. Cancelling the budget ends these, and keeps the decision.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// The limits that conflict, and the shares that can be reached.
    Conflict,
    /// The most revenue or demand among the fewest or the cheapest.
    Tie,
    /// The frontier.
    Frontier,
    /// The best for each scenario alone.
    Scenarios,
    /// Problems drawn from a fit's uncertainty.
    Stability,
    /// Each product forced in or out.
    WhatIf,
}

impl Default for Request {
    fn default() -> Self {
        Settings::default().into()
    }
}

impl From<Settings> for Request {
    fn from(settings: Settings) -> Self {
        Self { settings, listing: Listing::Best, what_if: None, frontier_points: 20, notes: Vec::new(), on_stage: None }
    }
}

impl fmt::Debug for Request {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Request")
            .field("settings", &self.settings)
            .field("listing", &self.listing)
            .finish_non_exhaustive()
    }
}

impl fmt::Display for Stage {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Conflict => "conflicting limits",
            Self::Tie => "comparisons of equally good selections",
            Self::Frontier => "frontier points",
            Self::Scenarios => "figures for each scenario alone",
            Self::Stability => "figures on the fit's uncertainty",
            Self::WhatIf => "what-if figures",
        })
    }
}
