//! The settings of a solve.

use hyp_core::Budget;
use hyp_exact::Parameters;
use hyp_milp::Formulation;

use crate::{Error, Method};

const MAX_THREADS: usize = 4096;

/// How to solve. Start from [`Settings::default`] and assign to the fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// Default: [`Method::Auto`].
    pub method: Method,
    /// The linearisation of [`Method::Milp`]. Default: [`Formulation::Strong`].
    pub formulation: Formulation,
    /// How many variables share a product variable in [`Formulation::Paired`]. Default: 2.
    pub block: usize,
    /// How many restarts the two GRASP methods make. With it, their result does not depend on the number of threads.
    /// Default: until they stall.
    pub restarts: Option<u64>,
    /// The number of the first restart, so that several processes can share out one run. Default: 0.
    pub first_restart: u64,
    /// How much better than an `optimal` answer a selection may be, relative to the answer's objective, from 0 to 1.
    /// At 0, close calls are decided in rational arithmetic. Default: 1e-9.
    pub gap: f64,
    /// The size of a thread pool made for this solve. Default: the caller's rayon pool is used.
    pub threads: Option<usize>,
    /// The seed of all random choices. Default: 0.
    pub seed: u64,
    /// A selection to start from. One that breaks a rule is repaired first, and the solution's notes say so. Default: none.
    pub start: Option<Vec<usize>>,
    /// When to stop early, and who watches. Default: 60 s.
    pub budget: Budget,
    /// For benchmarks of the exact solver.
    #[doc(hidden)]
    pub parameters: Parameters,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            method: Method::default(),
            formulation: Formulation::default(),
            block: 2,
            restarts: None,
            first_restart: 0,
            gap: 1e-9,
            threads: None,
            seed: 0,
            start: None,
            budget: Budget::default(),
            parameters: Parameters::DEFAULT,
        }
    }
}

impl Settings {
    /// Checks the settings, then runs `work` in the thread pool that they ask for.
    pub fn run<T: Send, E: From<Error> + Send>(&self, work: impl FnOnce() -> Result<T, E> + Send) -> Result<T, E> {
        self.validate()?;
        match self.threads {
            None => work(),
            Some(threads) => {
                rayon::ThreadPoolBuilder::new().num_threads(threads).build().map_err(Error::from)?.install(work)
            }
        }
    }

    fn validate(&self) -> Result<(), Error> {
        let fault = if !(0.0..=1.0).contains(&self.gap) {
            format!("gap: {} is not a fraction from 0 to 1", self.gap)
        } else if let Some(threads) = self.threads.filter(|threads| !(1..=MAX_THREADS).contains(threads)) {
            format!("threads: {threads} is not from 1 to {MAX_THREADS}")
        } else if self.budget.target().is_some_and(f64::is_nan) {
            "target: NaN is not a number".to_owned()
        } else {
            return Ok(());
        };
        Err(Error::Setting(fault))
    }
}
