//! What is asked of a plan, beside its model.

use std::fmt;
use std::sync::Arc;

use hyp::Settings;
use hyp_io::mention::Face;

/// How to plan. Start from the default.
#[derive(Clone)]
#[non_exhaustive]
pub struct Request {
    /// The time limit covers fitting, building, every solve and the evaluation. The target and the observer are for the main
    /// solve alone.
    pub settings: Settings,
    /// Default: only the best.
    pub listing: Listing,
    /// How much to explain.
    pub extras: Extras,
    /// Sentences to keep with the result, before the model's own.
    pub notes: Vec<String>,
    /// How notes spell options. Default: as a program's fields.
    pub face: Face,
    /// Is told of each stage as it begins.
    pub on_stage: Option<Arc<dyn Fn(Stage) + Send + Sync>>,
}

/// How much to explain. Start from the default.
#[derive(Clone, Copy, Debug, Default, clap::Args)]
#[command(next_help_heading = "Explaining")]
#[non_exhaustive]
pub struct Extras {
    /// The most time, within the time limit, for forcing each one in or out [default: 10 for an assortment with no stores and no frontier, or else 0]
    #[arg(long, value_name = "SECONDS")]
    pub what_if: Option<f64>,

    /// The most points of a frontier [default: 20]
    #[arg(long, value_name = "N", requires = "frontier")]
    pub points: Option<usize>,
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

/// What a plan is doing. Once it is solving, cancelling the budget keeps the decision so far.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// Estimating preferences.
    Fit,
    /// Searching a conjoint design that is too large to list.
    Shortlist,
    /// Making the problem.
    Build,
    /// The main solve.
    Solve,
    /// The limits that conflict, and the shares that can be reached.
    Conflict,
    /// The most revenue or demand among the fewest or the cheapest.
    Tie,
    /// The frontier.
    Frontier,
    /// What the stores would offer of the user's own range.
    Compare,
    /// The best for each scenario alone.
    Scenarios,
    /// The decision under other market shares.
    MarketShares,
    /// Problems drawn from a fit's uncertainty.
    Stability,
    /// Each one forced in or out.
    WhatIf,
    /// The decision's figures.
    Evaluation,
}

impl Default for Request {
    fn default() -> Self {
        Settings::default().into()
    }
}

impl From<Settings> for Request {
    fn from(settings: Settings) -> Self {
        let (listing, extras, notes, on_stage) = Default::default();
        Self { settings, listing, extras, notes, face: Face::Program, on_stage }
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
            Self::Fit => "estimates from the data",
            Self::Shortlist => "a shortlist of combinations",
            Self::Build => "the model",
            Self::Solve => "the decision",
            Self::Conflict => "conflicting limits",
            Self::Tie => "comparisons of equally good selections",
            Self::Frontier => "frontier points",
            Self::Compare => "figures for the compared range",
            Self::Scenarios => "figures for each scenario alone",
            Self::MarketShares => "figures for other market shares",
            Self::Stability => "figures on the fit's uncertainty",
            Self::WhatIf => "what-if figures",
            Self::Evaluation => "the decision's figures",
        })
    }
}
