//! What to run, and for how long.

use std::fmt;
use std::sync::Arc;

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

type Predicate = dyn Fn(&[usize]) -> bool + Send + Sync;

/// The caller's own rule.
#[derive(Clone)]
pub(crate) struct Test(Arc<Predicate>);

impl Test {
    /// `selected` may be in any order.
    pub fn passes(&self, selected: &[usize]) -> bool {
        let mut ascending = selected.to_vec();
        ascending.sort_unstable();
        self.0(&ascending)
    }
}

impl fmt::Debug for Test {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("Test")
    }
}

/// The settings of [`solve`](crate::solve) and of a [`Search`](crate::Search).
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Settings {
    pub(crate) variant: Variant,
    pub(crate) seed: u64,
    pub(crate) restarts: Option<u64>,
    pub(crate) first_restart: u64,
    pub(crate) start: Option<Vec<usize>>,
    pub(crate) test: Option<Test>,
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

    /// A selection to improve on. The result is never worse. One that breaks a rule or fails the test is repaired first, and
    /// the solution's notes say so. Default: none.
    pub fn with_start(self, selected: impl IntoIterator<Item = usize>) -> Self {
        Self { start: Some(selected.into_iter().collect()), ..self }
    }

    /// A rule that no constraint can state. Only selections that pass it are observed, count for a target, or are returned.
    ///
    /// It gets selections that meet the problem's own rules, in ascending order, from several threads at once. It must give the
    /// same answer for the same selection. Default: none.
    pub fn with_test(self, test: impl Fn(&[usize]) -> bool + Send + Sync + 'static) -> Self {
        Self { test: Some(Test(Arc::new(test))), ..self }
    }

    /// The time limit, target, cancel handle and observer. Default: 60 s.
    pub fn with_budget(self, budget: Budget) -> Self {
        Self { budget, ..self }
    }
}
