//! A model's fit, and the problems that its uncertainty allows.

use std::fmt;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use hyp_core::Problem;
use hyp_models::fit::Fit;

/// The fit that a model's preferences come from.
#[derive(Clone)]
pub struct Fitted {
    fit: Fit,
    /// The plans that hold this are promised to be all three.
    redraw: Arc<dyn Fn(u64) -> Option<Problem> + Send + Sync + RefUnwindSafe>,
}

impl Fitted {
    pub(super) fn new(
        fit: Fit,
        redraw: impl Fn(u64) -> Option<Problem> + Send + Sync + RefUnwindSafe + 'static,
    ) -> Self {
        Self { fit, redraw: Arc::new(redraw) }
    }

    /// The estimates and their quality.
    pub fn fit(&self) -> &Fit {
        &self.fit
    }

    /// The model's problem with estimates that other data might have given, unless they make no valid one.
    pub fn redraw(&self, seed: u64) -> Option<Problem> {
        (self.redraw)(seed)
    }
}

impl fmt::Debug for Fitted {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Fitted").field("fit", &self.fit).finish_non_exhaustive()
    }
}
