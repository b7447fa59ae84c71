//! What to build, and how to solve it.

use hyp_core::Budget;

use crate::{Error, Formulation};

/// Theorem 10 takes `2^(block + 1)` rows per product variable.
const MAX_BLOCK: usize = 16;

/// The settings of [`solve`](crate::solve). [`Model::new`](crate::Model::new) reads only the formulation and block.
#[derive(Clone, Debug)]
#[must_use]
#[cfg_attr(not(feature = "highs"), allow(dead_code))]
pub struct Settings {
    pub(crate) formulation: Formulation,
    pub(crate) block: usize,
    pub(crate) gap: f64,
    pub(crate) threads: usize,
    pub(crate) seed: u64,
    pub(crate) start: Option<Vec<usize>>,
    pub(crate) budget: Budget,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            formulation: Formulation::default(),
            block: 2,
            gap: 1e-9,
            threads: 1,
            seed: 0,
            start: None,
            budget: Budget::default(),
        }
    }
}

impl Settings {
    /// The linearisation. The default is [`Formulation::Strong`].
    pub fn with_formulation(self, formulation: Formulation) -> Self {
        Self { formulation, ..self }
    }

    /// How many binary variables share a product variable in [`Formulation::Paired`], from 1 to 16. The default is 2.
    pub fn with_block(self, block: usize) -> Self {
        Self { block, ..self }
    }

    /// The gap that counts as optimal, relative to the objective. The default is 1e-9. Below that, HiGHS lists the
    /// near ties one solve at a time, and they are compared in exact arithmetic.
    pub fn with_gap(self, gap: f64) -> Self {
        Self { gap, ..self }
    }

    /// The most threads that HiGHS may use, or 0 for one per core. The default is 1.
    pub fn with_threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// The seed of HiGHS's random choices. The default is 0.
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// A feasible selection to start from. The default is none.
    pub fn with_start(self, selected: impl Into<Vec<usize>>) -> Self {
        Self { start: Some(selected.into()), ..self }
    }

    /// When to stop early. The default is after 60 s.
    pub fn with_budget(self, budget: Budget) -> Self {
        Self { budget, ..self }
    }

    pub(crate) fn validate(&self) -> Result<(), Error> {
        if !(1..=MAX_BLOCK).contains(&self.block) {
            return Err(Error::Setting(format!("the block size must be from 1 to {MAX_BLOCK}, not {}", self.block)));
        }
        if !(self.gap.is_finite() && self.gap >= 0.0) {
            return Err(Error::Setting(format!("the gap must be a finite number from 0 up, not {}", self.gap)));
        }
        Ok(())
    }
}
