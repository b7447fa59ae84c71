//! The paper's Algorithm 1: construct, improve, and keep the best.

mod construction;
mod improvement;

use hyp_eval::{Model, Selection};

use crate::outcome::Outcome;
use crate::restart::Restart;

/// One iteration. `partial` is the model without its constants, and a `start` stands in for the construction.
pub(crate) fn iterate(
    model: &Model,
    partial: &Model,
    start: Option<&[usize]>,
    restart: &mut Restart,
) -> Option<Outcome> {
    let mut selection = Selection::new(model);
    match start {
        Some(start) => restart.flip_all(&mut selection, start.iter().copied()).then_some(())?,
        None => construction::construct(&mut selection, partial, restart)?,
    }
    improvement::improve(&mut selection, restart);
    restart.offer(&selection);
    Outcome::of(&selection)
}
