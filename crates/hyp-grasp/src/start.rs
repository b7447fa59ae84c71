//! The selection from which the caller wants a search to begin.

use std::collections::HashSet;
use std::time::Instant;

use hyp_core::{Monitor, Violation};
use hyp_eval::{Model, Selection};

use crate::restart::Restart;
use crate::settings::Test;
use crate::{products, repair, tested};

/// A repair may read this many entries, about a millisecond's worth, whatever the time limit.
const GRACE: u64 = 1 << 20;

/// Offers `start` to the monitor, or else a feasible selection near it. The sentence says so if `start` could not be used as it is.
///
/// The error is for a list that is no selection: one with an index twice, or out of range.
#[doc(hidden)]
pub fn offer_start(monitor: &Monitor, start: &[usize], seed: u64) -> Result<Option<String>, Violation> {
    offer_tested_start(monitor, start, seed, None)
}

pub(crate) fn offer_tested_start(
    monitor: &Monitor,
    start: &[usize],
    seed: u64,
    test: Option<&Test>,
) -> Result<Option<String>, Violation> {
    // A repair that fails must leave the search some time.
    let deadline = monitor.remaining().and_then(|remaining| Instant::now().checked_add(remaining / 2));
    let mut restart = Restart::new(monitor, deadline, seed, 0, f64::NEG_INFINITY).with_test(test).with_grace(GRACE);
    let fault = match monitor.problem().evaluate(start) {
        Err(violation @ (Violation::UnknownVariable { .. } | Violation::RepeatedVariable { .. })) => {
            return Err(violation);
        }
        Err(violation) => format!("is not feasible: {violation}"),
        Ok(choice) if test.is_some_and(|test| !test.passes(choice.selected())) => "fails the test".to_owned(),
        Ok(_) => return monitor.offer(start).map(|_| None),
    };
    let outcome = match offer_repaired(monitor, start, &mut restart) {
        Some((dropped, added)) => format!("It was repaired by dropping {dropped} of its variables and adding {added}"),
        None => "No repair was found, so the search began without it".to_owned(),
    };
    Ok(Some(format!("The start {fault}. {outcome}.")))
}

/// How many variables were dropped, and how many added.
fn offer_repaired(monitor: &Monitor, start: &[usize], restart: &mut Restart) -> Option<(usize, usize)> {
    let problem = monitor.problem();
    (!problem.cardinality().is_empty()).then_some(())?;
    let repaired = if problem.products().is_empty() {
        let model = Model::new_until(problem, || monitor.should_stop().is_some())?;
        let mut selection = Selection::new(&model);
        restart.flip_all(&mut selection, start.iter().copied()).then_some(())?;
        repair::repair(&mut selection, restart)?;
        tested::walk_until_passing(&mut selection, restart)?;
        selection.selected().to_vec()
    } else {
        products::descend(&products::Polynomials::of(problem), Some(start), restart)?.selected
    };
    monitor.offer(&repaired).ok()?;
    let repaired: HashSet<usize> = repaired.into_iter().collect();
    let kept = start.iter().filter(|variable| repaired.contains(variable)).count();
    Some((start.len() - kept, repaired.len() - kept))
}
