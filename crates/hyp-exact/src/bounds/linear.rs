//! The linear-programming bound, for a model with no ratio left.

use super::strong_branching::StrongBranching;
use super::{Advice, Bound};
use crate::bounder::Bounder;
use crate::model::Model;

#[derive(Default)]
pub(crate) struct Linear {
    branching: StrongBranching,
}

impl Linear {
    pub fn new(model: &Model) -> Option<Self> {
        model.terms.is_empty().then(Self::default)
    }
}

impl Bound for Linear {
    type State = ();

    fn work_per_pair(&self) -> f64 {
        0.0
    }

    fn tighten(&mut self, bounder: &mut Bounder<'_>, (): &mut ()) -> Advice {
        bounder.assess(&bounder.linear.clone());
        self.branching.advise(bounder)
    }

    fn fork(&self) -> Self {
        Self::default()
    }
}
