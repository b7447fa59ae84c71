//! Shares the time between the tree, the caller's heuristic and the searches of neighbourhoods.

use std::time::{Duration, Instant};

use hyp_core::{Monitor, Stop};

use crate::bounds::Bound;
use crate::pool::Pool;
use crate::techniques::Techniques;
use crate::tree::{Neighbourhoods, Tree};

pub(crate) type Heuristic<'a> = dyn FnMut(Duration) + 'a;

struct Tuning {
    /// Easy problems end within the first round, before any other thread is woken. Each next one is twice as long.
    first_round: Duration,
    longest_round: Duration,
    /// A heuristic's time as a share of the tree's: the most after it has just improved, halved whenever it has not.
    most_share: f64,
    least_share: f64,
    /// Shorter slices would go to waking threads. Later, a slice is at least this share of the time so far, up to the
    /// longest, so that long restarts get done.
    shortest_slice: Duration,
    slice_share: f64,
    longest_slice: Duration,
    /// The tree is gaining if doubling the time leaves at most this share of the gap.
    gaining: f64,
    /// While it is not, the caller's heuristic keeps its share this long, or this many times as long as the best
    /// selection took to find.
    patience: Duration,
    patience_factor: f64,
    /// Neighbourhoods are searched once the tree has this many nodes, which shows that they are cheap and not enough.
    nodes_before_neighbourhoods: u64,
}

const TUNING: Tuning = Tuning {
    first_round: Duration::from_micros(200),
    longest_round: Duration::from_millis(200),
    most_share: 0.5,
    least_share: 0.04,
    shortest_slice: Duration::from_micros(500),
    slice_share: 0.02,
    longest_slice: Duration::from_secs(1),
    gaining: 0.6,
    patience: Duration::from_secs(1),
    patience_factor: 3.0,
    nodes_before_neighbourhoods: if cfg!(test) { 10 } else { 2000 },
};

/// The time that one heuristic is owed.
struct Account {
    share: f64,
    owed: Duration,
}

impl Account {
    const NEW: Self = Self { share: TUNING.most_share, owed: Duration::ZERO };

    fn earn(&mut self, spent: Duration, least_share: f64) {
        self.owed += spent.mul_f64(self.share.max(least_share));
    }

    /// Runs the heuristic if it is owed a slice.
    fn settle(&mut self, elapsed: Duration, monitor: &Monitor, heuristic: impl FnOnce(Duration)) {
        let slice = elapsed.mul_f64(TUNING.slice_share).clamp(TUNING.shortest_slice, TUNING.longest_slice);
        if self.owed >= slice && monitor.should_stop().is_none() {
            let before = monitor.objective();
            heuristic(std::mem::take(&mut self.owed));
            let is_needed = before.is_none() || monitor.objective() != before;
            self.share = if is_needed { TUNING.most_share } else { self.share / 2.0 };
        }
    }
}

/// How the search has gone.
#[derive(Default)]
struct History {
    /// The highest open bound, by the time so far. It is noted whenever that has grown by a tenth.
    bounds: Vec<(Duration, f64)>,
    /// When the cutoff last rose, and to what.
    improvement: (Duration, f64),
}

impl History {
    /// Takes note of a round, and returns the least share that the caller's heuristic should get for it.
    fn least_share(&mut self, elapsed: Duration, bound: f64, cutoff: f64) -> f64 {
        if self.bounds.last().is_none_or(|last| elapsed > last.0.mul_f64(1.1)) {
            self.bounds.push((elapsed, bound));
        }
        if cutoff != self.improvement.1 {
            self.improvement = (elapsed, cutoff);
        }
        let earlier = self.bounds.iter().rfind(|earlier| 2 * earlier.0 <= elapsed);
        let is_gaining = earlier.is_none_or(|earlier| bound - cutoff < TUNING.gaining * (earlier.1 - cutoff));
        if is_gaining || elapsed < TUNING.longest_round {
            return TUNING.least_share;
        }
        let patience = TUNING.patience.max(self.improvement.0.mul_f64(TUNING.patience_factor));
        (TUNING.most_share * patience.div_duration_f64(elapsed).powi(2)).clamp(TUNING.least_share, TUNING.most_share)
    }
}

/// Runs rounds until the tree is done or the monitor says stop, and publishes the bound after each.
pub(crate) fn run(
    tree: &Tree<'_, impl Bound>,
    pool: &Pool<'_>,
    Techniques { threads: uses_threads, most_nodes, .. }: Techniques,
    mut heuristic: Option<&mut Heuristic<'_>>,
) -> Stop {
    let (monitor, begun) = (pool.monitor(), Instant::now());
    let (mut length, mut callers_account, mut own_account) = (TUNING.first_round, Account::NEW, Account::NEW);
    let (mut history, mut drawers) = (History::default(), Vec::new());
    loop {
        let started = Instant::now();
        tree.run_round(length, uses_threads && length > TUNING.first_round);
        let Some(open_bound) = tree.open_bound() else { return Stop::Proved };
        monitor.tighten_bound(pool.objective_bound(open_bound));
        let (spent, elapsed) = (started.elapsed(), begun.elapsed());
        if let Some(heuristic) = &mut heuristic {
            callers_account.earn(spent, history.least_share(elapsed, open_bound, pool.cutoff()));
            callers_account.settle(elapsed, monitor, heuristic);
            pool.adopt_incumbent();
        }
        // Without groups, a selected variable says little about the others, and local search does as well.
        if tree.nodes() >= TUNING.nodes_before_neighbourhoods && !tree.model().structure.groups.is_empty() {
            let threads = if uses_threads { rayon::current_num_threads() } else { 1 };
            drawers.extend((drawers.len() as u64..threads as u64).map(Neighbourhoods::new));
            own_account.earn(spent, TUNING.least_share);
            own_account.settle(elapsed, monitor, |slice| tree.search_neighbourhoods(&mut drawers, slice));
        }
        if let Some(stop) = monitor.should_stop().or((tree.nodes() >= most_nodes).then_some(Stop::Stalled)) {
            return stop;
        }
        length = (2 * length).min(TUNING.longest_round);
    }
}
