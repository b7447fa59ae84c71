//! What to run, and for how long.

use hyp_core::Budget;

/// Which heuristic runs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Variant {
    /// Greedy construction, tabu search and path relinking.
    #[default]
    Tuned,
    /// The paper's Algorithms 1 to 3.
    Paper,
}

impl Variant {
    /// The method's name in results.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Tuned => "grasp",
            Self::Paper => "grasp-paper",
        }
    }
}

/// The settings of [`solve`](crate::solve).
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Settings {
    pub(crate) variant: Variant,
    pub(crate) seed: u64,
    pub(crate) restarts: Option<u64>,
    pub(crate) first_restart: u64,
    pub(crate) start: Option<Vec<usize>>,
    pub(crate) budget: Budget,
}

impl Settings {
    /// The heuristic. Default: [`Variant::Tuned`].
    pub fn with_variant(self, variant: Variant) -> Self {
        Self { variant, ..self }
    }

    /// The seed from which each restart's random stream is derived. Default: 0.
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Runs this many restarts, unless the budget ends first. Default: until the search stalls.
    pub fn with_restarts(self, restarts: u64) -> Self {
        Self { restarts: Some(restarts), ..self }
    }

    /// The number of the first restart, so that several processes can each take a range of streams. Default: 0.
    pub fn with_first_restart(self, first_restart: u64) -> Self {
        Self { first_restart, ..self }
    }

    /// A feasible selection to improve on. The result is never worse. Default: none.
    pub fn with_start(self, selected: impl IntoIterator<Item = usize>) -> Self {
        Self { start: Some(selected.into_iter().collect()), ..self }
    }

    /// The time limit, target, cancel handle and observer. Default: 60 s.
    pub fn with_budget(self, budget: Budget) -> Self {
        Self { budget, ..self }
    }
}
