//! Shares the time between the tree, the caller's heuristic and the searches of neighbourhoods.

use std::time::{Duration, Instant};

use hyp_core::{Monitor, Stop};

use crate::bounds::Bound;
use crate::pool::Pool;
use crate::tree::{Neighbourhoods, Tree};

pub(crate) type Heuristic<'a> = dyn FnMut(Duration) + 'a;

/// Easy problems end within this, before any other thread is woken.
const FIRST_ROUND: Duration = Duration::from_micros(200);
const LONGEST_ROUND: Duration = Duration::from_millis(200);

/// A heuristic's time as a share of the tree's: the most after it has just improved, halved whenever it has not.
const MOST_SHARE: f64 = 0.5;
const LEAST_SHARE: f64 = 0.04;

/// Shorter slices would go to waking threads.
const SHORTEST_SLICE: Duration = Duration::from_micros(500);

/// Neighbourhoods are searched once the tree has this many nodes, which shows that nodes are cheap and many are needed.
const NODES_BEFORE_NEIGHBOURHOODS: u64 = if cfg!(test) { 10 } else { 2000 };

/// The time that one heuristic is owed.
struct Account {
    share: f64,
    owed: Duration,
}

impl Account {
    const NEW: Self = Self { share: MOST_SHARE, owed: Duration::ZERO };

    /// Adds its share of the tree's time, and runs the heuristic if that makes a slice.
    fn settle(&mut self, spent: Duration, monitor: &Monitor, heuristic: impl FnOnce(Duration)) {
        self.owed += spent.mul_f64(self.share);
        if self.owed >= SHORTEST_SLICE && monitor.should_stop().is_none() {
            let before = monitor.objective();
            heuristic(std::mem::take(&mut self.owed));
            let is_needed = before.is_none() || monitor.objective() != before;
            self.share = if is_needed { MOST_SHARE } else { (self.share / 2.0).max(LEAST_SHARE) };
        }
    }
}

/// Runs rounds until the tree is done or the monitor says stop, and publishes the bound after each.
pub(crate) fn run(
    tree: &Tree<'_, impl Bound>,
    pool: &Pool<'_>,
    uses_threads: bool,
    mut heuristic: Option<&mut Heuristic<'_>>,
) -> Stop {
    let monitor = pool.monitor();
    let (mut length, mut callers_account, mut own_account) = (FIRST_ROUND, Account::NEW, Account::NEW);
    let mut drawers = Vec::new();
    loop {
        let started = Instant::now();
        tree.run_round(length, uses_threads && length > FIRST_ROUND);
        let Some(open_bound) = tree.open_bound() else { return Stop::Proved };
        monitor.tighten_bound(pool.objective_bound(open_bound));
        let spent = started.elapsed();
        if let Some(heuristic) = &mut heuristic {
            callers_account.settle(spent, monitor, heuristic);
            pool.adopt_incumbent();
        }
        // Without groups, a selected variable says little about the others, and local search does as well.
        if tree.nodes() >= NODES_BEFORE_NEIGHBOURHOODS && !tree.model().structure.groups.is_empty() {
            let threads = if uses_threads { rayon::current_num_threads() } else { 1 };
            drawers.extend((drawers.len() as u64..threads as u64).map(Neighbourhoods::new));
            own_account.settle(spent, monitor, |slice| tree.search_neighbourhoods(&mut drawers, slice));
        }
        if let Some(stop) = monitor.should_stop() {
            return stop;
        }
        length = (2 * length).min(LONGEST_ROUND);
    }
}
