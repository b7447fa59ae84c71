//! Shares the time between the tree and the caller's heuristic.

use std::time::{Duration, Instant};

use hyp_core::Stop;

use crate::bounds::Bound;
use crate::pool::Pool;
use crate::tree::Tree;

pub(crate) type Heuristic<'a> = dyn FnMut(Duration) + 'a;

/// Easy problems end within this, before any other thread is woken.
const FIRST_ROUND: Duration = Duration::from_micros(200);
const LONGEST_ROUND: Duration = Duration::from_millis(200);

/// The heuristic's time as a share of the tree's: the most after it has just improved, halved whenever it has not.
const MOST_SHARE: f64 = 0.5;
const LEAST_SHARE: f64 = 0.04;

/// Shorter slices would go to waking threads.
const SHORTEST_SLICE: Duration = Duration::from_micros(500);

/// Runs rounds until the tree is done or the monitor says stop, and publishes the bound after each.
pub(crate) fn run(
    tree: &Tree<'_, impl Bound>,
    pool: &Pool<'_>,
    uses_threads: bool,
    mut heuristic: Option<&mut Heuristic<'_>>,
) -> Stop {
    let monitor = pool.monitor();
    let (mut length, mut share, mut owed) = (FIRST_ROUND, MOST_SHARE, Duration::ZERO);
    loop {
        let started = Instant::now();
        tree.run_round(length, uses_threads && length > FIRST_ROUND);
        let Some(open_bound) = tree.open_bound() else { return Stop::Proved };
        monitor.tighten_bound(pool.objective_bound(open_bound));
        owed += started.elapsed().mul_f64(share);
        if let Some(heuristic) =
            heuristic.as_mut().filter(|_| owed >= SHORTEST_SLICE && monitor.should_stop().is_none())
        {
            let before = monitor.objective();
            heuristic(std::mem::take(&mut owed));
            pool.adopt_incumbent();
            let is_needed = before.is_none() || monitor.objective() != before;
            share = if is_needed { MOST_SHARE } else { (share / 2.0).max(LEAST_SHARE) };
        }
        if let Some(stop) = monitor.should_stop() {
            return stop;
        }
        length = (2 * length).min(LONGEST_ROUND);
    }
}
