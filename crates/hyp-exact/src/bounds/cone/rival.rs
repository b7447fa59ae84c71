//! Tries the revenue bound on nodes that the cone leaves open. Neither is always the tighter, so the outcome decides.

use std::sync::Arc;

use crate::bounds::columns::Columns;
use crate::bounds::revenue::Revenue;
use crate::bounds::{Advice, Bound};
use crate::probe::Probe;

/// So many open nodes come before the first challenge.
const FIRST_WAIT: u32 = if cfg!(test) { 0 } else { 4 };

/// The wait after a lost challenge is this many times the last one, plus one.
const WAIT_GROWTH: u32 = 2;
const LONGEST_WAIT: u32 = 64;

pub(super) struct Rival {
    columns: Arc<Columns>,
    /// Made at the first challenge, and `None` within if the model does not fit it.
    revenue: Option<Option<Revenue>>,
    wait: u32,
    waited: u32,
}

impl Rival {
    pub fn on(columns: Arc<Columns>) -> Self {
        Self { columns, revenue: None, wait: FIRST_WAIT, waited: 0 }
    }

    /// The advice and the state, if the revenue bound was tried and is lower. The node's children then stay with it.
    pub fn challenge(&mut self, probe: &mut Probe<'_>) -> Option<(Advice, Vec<f64>)> {
        self.waited += 1;
        if self.waited <= self.wait {
            return None;
        }
        let (before, mut heights) = (probe.proof.bound(), Vec::new());
        let advice = self.tighten(probe, &mut heights);
        let has_won = probe.proof.bound() < before;
        self.wait = if has_won { 0 } else { (WAIT_GROWTH * self.wait + 1).min(LONGEST_WAIT) };
        self.waited = 0;
        has_won.then_some((advice, heights))
    }

    pub fn tighten(&mut self, probe: &mut Probe<'_>, heights: &mut Vec<f64>) -> Advice {
        let revenue = self.revenue.get_or_insert_with(|| Revenue::new(probe.model, Arc::clone(&self.columns)));
        revenue.as_mut().map_or_else(Advice::default, |revenue| revenue.tighten(probe, heights))
    }
}
