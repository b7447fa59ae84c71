//! The linear-programming bound, for a model with no ratio left.

use super::{Advice, Bound};
use crate::model::Model;
use crate::probe::Probe;

pub(super) struct Linear;

impl Linear {
    pub fn new(model: &Model) -> Option<Self> {
        model.terms.is_empty().then_some(Self)
    }
}

impl Bound for Linear {
    fn tighten(&mut self, probe: &mut Probe<'_>, _: &mut Vec<f64>) -> Advice {
        probe.assess(&probe.linear.clone());
        Advice::at(probe.maximum.vertex.clone())
    }

    fn fork(&self) -> Box<dyn Bound> {
        Box::new(Self)
    }
}
