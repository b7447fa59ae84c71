//! Bounds and their states, whatever their types.

use std::any::Any;

use crate::bounder::Bounder;
use crate::bounds::{Advice, Bound, State};

/// A [`Bound`] that can stand in one list with others.
pub(super) trait AnyBound: Send {
    /// A state that another bound has left counts as none.
    fn tighten(&mut self, bounder: &mut Bounder<'_>, state: &mut AnyState) -> Advice;
    fn estimate(&self, selected: &[usize]) -> Option<f64>;
    fn work_per_pair(&self) -> f64;
    fn fork(&self) -> Box<dyn AnyBound>;
}

impl<B: Bound> AnyBound for B {
    fn tighten(&mut self, bounder: &mut Bounder<'_>, state: &mut AnyState) -> Advice {
        let own = state.0.take().and_then(|own| (own as Box<dyn Any>).downcast::<B::State>().ok());
        let mut own = own.unwrap_or_default();
        bounder.set_work_per_pair(Bound::work_per_pair(self));
        let advice = Bound::tighten(self, bounder, &mut own);
        state.0 = Some(own);
        advice
    }

    fn estimate(&self, selected: &[usize]) -> Option<f64> {
        Bound::estimate(self, selected)
    }

    fn work_per_pair(&self) -> f64 {
        Bound::work_per_pair(self)
    }

    fn fork(&self) -> Box<dyn AnyBound> {
        Box::new(Bound::fork(self))
    }
}

/// Some bound's [`State`], or none.
#[derive(Default)]
pub(crate) struct AnyState(Option<Box<dyn Stored>>);

trait Stored: Any + Send + Sync {
    fn bytes(&self) -> usize;
    fn copy(&self) -> Box<dyn Stored>;
}

impl<S: State> Stored for S {
    fn bytes(&self) -> usize {
        State::bytes(self)
    }

    fn copy(&self) -> Box<dyn Stored> {
        Box::new(self.clone())
    }
}

impl AnyState {
    pub fn bytes(&self) -> usize {
        self.0.as_deref().map_or(0, Stored::bytes)
    }
}

impl Clone for AnyState {
    fn clone(&self) -> Self {
        Self(self.0.as_deref().map(Stored::copy))
    }
}
