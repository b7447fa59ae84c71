//! The linear-programming bound, for a model with no ratio left.

use super::trials::Trials;
use super::{Advice, Bound};
use crate::model::Model;
use crate::probe::Probe;

#[derive(Default)]
pub(super) struct Linear {
    trials: Trials,
}

impl Linear {
    pub fn new(model: &Model) -> Option<Self> {
        model.terms.is_empty().then(Self::default)
    }
}

impl Bound for Linear {
    type State = ();

    fn tighten(&mut self, probe: &mut Probe<'_>, (): &mut ()) -> Advice {
        probe.assess(&probe.linear.clone());
        self.trials.advise(probe)
    }

    fn fork(&self) -> Self {
        Self::default()
    }
}
