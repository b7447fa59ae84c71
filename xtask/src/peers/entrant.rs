//! Who takes part.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entrant {
    /// The default method.
    Hyp,
    /// `--method milp`: the `strong` formulation with a GRASP start.
    Highs,
    /// SCIP on the ratios themselves.
    ScipNonlinear,
    /// SCIP on the `strong` formulation.
    ScipMilp,
    /// SCIP on the formulation that was published for the problem's own kind.
    ScipTailored,
    Grasp,
    GraspPaper,
    RevenueOrdered,
    GreedySwap,
}

impl Entrant {
    pub const EXACT: [Self; 5] = [Self::Hyp, Self::Highs, Self::ScipNonlinear, Self::ScipMilp, Self::ScipTailored];
    pub const HEURISTIC: [Self; 4] = [Self::Grasp, Self::GraspPaper, Self::RevenueOrdered, Self::GreedySwap];

    pub fn name(self) -> &'static str {
        match self {
            Self::Hyp => "hyp",
            Self::Highs => "highs",
            Self::ScipNonlinear => "scip-nonlinear",
            Self::ScipMilp => "scip-milp",
            Self::ScipTailored => "scip-tailored",
            Self::Grasp => "grasp",
            Self::GraspPaper => "grasp-paper",
            Self::RevenueOrdered => "revenue-ordered",
            Self::GreedySwap => "greedy-swap",
        }
    }

    /// The method, for those that run inside the `hyp` binary. The others are Python scripts.
    pub fn method(self) -> Option<&'static str> {
        match self {
            Self::Hyp => Some("auto"),
            Self::Highs => Some("milp:strong"),
            Self::Grasp | Self::GraspPaper => Some(self.name()),
            Self::ScipNonlinear | Self::ScipMilp | Self::ScipTailored | Self::RevenueOrdered | Self::GreedySwap => None,
        }
    }

    pub fn is_exact(self) -> bool {
        Self::EXACT.contains(&self)
    }
}

impl fmt::Display for Entrant {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(self.name())
    }
}
