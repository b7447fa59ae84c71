//! Shares the effort between the tree, the heuristic, enumeration and the parts under a count.

use std::time::{Duration, Instant};

use hyp_core::{Monitor, Stop};

use crate::enumerate::Exhaustion;
use crate::outcome::Subsolver;
use crate::parameters::Technique;
use crate::parts::CountedParts;
use crate::pool::Pool;
use crate::proof;
use crate::tree::{Context, Tree};

pub(crate) type Heuristic<'a> = dyn FnMut(Duration) + 'a;

struct Tuning {
    /// Easy problems end within the first round, before any other thread is woken. Each next one is twice as long.
    first_round: Duration,
    longest_round: Duration,
    /// A heuristic's time as a share of the tree's: the most after it has just improved, halved whenever it has not.
    most_share: f64,
    least_share: f64,
    /// Its share while it has patience, where the tree finds few selections: under products, limits on ratios and worst cases.
    vital_share: f64,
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
}

const TUNING: Tuning = Tuning {
    first_round: Duration::from_micros(200),
    longest_round: Duration::from_millis(200),
    most_share: 0.5,
    least_share: 0.04,
    vital_share: 3.0,
    shortest_slice: Duration::from_micros(500),
    slice_share: 0.02,
    longest_slice: Duration::from_secs(1),
    gaining: 0.6,
    patience: Duration::from_secs(1),
    patience_factor: 3.0,
};

/// The time that one heuristic is owed.
pub(crate) struct Account {
    share: f64,
    owed: Duration,
}

impl Default for Account {
    fn default() -> Self {
        Self { share: TUNING.most_share, owed: Duration::ZERO }
    }
}

impl Account {
    /// Earns a share of the time that others have `spent`, and runs the heuristic if it is then owed a slice.
    pub fn take_turn(
        &mut self,
        spent: Duration,
        least_share: f64,
        monitor: &Monitor,
        heuristic: impl FnOnce(Duration),
    ) {
        self.owed += spent.mul_f64(self.share.max(least_share).max(TUNING.least_share));
        let slice = monitor.elapsed().mul_f64(TUNING.slice_share).clamp(TUNING.shortest_slice, TUNING.longest_slice);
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
    fn least_share(&mut self, elapsed: Duration, bound: f64, cutoff: f64, is_vital: bool) -> f64 {
        if self.bounds.last().is_none_or(|last| elapsed > last.0.mul_f64(1.1)) {
            self.bounds.push((elapsed, bound));
        }
        if cutoff != self.improvement.1 {
            self.improvement = (elapsed, cutoff);
        }
        let earlier = self.bounds.iter().rfind(|earlier| 2 * earlier.0 <= elapsed);
        let is_gaining = earlier.map_or(!is_vital, |earlier| bound - cutoff < TUNING.gaining * (earlier.1 - cutoff));
        if is_gaining || elapsed < TUNING.longest_round {
            return TUNING.least_share;
        }
        let patience = TUNING.patience.max(self.improvement.0.mul_f64(TUNING.patience_factor));
        let most = if is_vital { TUNING.vital_share } else { TUNING.most_share };
        (most * patience.div_duration_f64(elapsed).powi(2)).clamp(TUNING.least_share, most)
    }
}

/// The lengths of a tree's rounds, and the heuristic's turns between them.
pub(crate) struct Turns {
    length: Duration,
    /// The time that both have had.
    elapsed: Duration,
    account: Account,
    history: History,
}

impl Default for Turns {
    fn default() -> Self {
        Self {
            length: TUNING.first_round,
            elapsed: Duration::ZERO,
            account: Account::default(),
            history: History::default(),
        }
    }
}

impl Turns {
    pub fn round_length(&self) -> Duration {
        self.length
    }

    pub fn is_first_round(&self) -> bool {
        self.length == TUNING.first_round
    }

    /// After a round that has `spent` so long and left this `bound`. The heuristic `is_vital` if the tree finds few selections.
    pub fn end_round(
        &mut self,
        spent: Duration,
        bound: f64,
        pool: &Pool<'_>,
        is_vital: bool,
        heuristic: Option<&mut Heuristic<'_>>,
    ) {
        let started = Instant::now();
        if let Some(heuristic) = heuristic {
            let least_share = self.history.least_share(self.elapsed + spent, bound, pool.cutoff(), is_vital);
            self.account.take_turn(spent, least_share, pool.monitor(), heuristic);
            pool.adopt_incumbent();
        }
        self.elapsed += spent + started.elapsed();
        self.length = (2 * self.length).min(TUNING.longest_round);
    }
}

/// Runs rounds until the tree is done or the monitor says stop, and publishes the bound after each. Returns why it has ended, and
/// a bound on what is left.
pub(crate) fn run(tree: &Tree<'_>, mut heuristic: Option<&mut Heuristic<'_>>, subsolve: Subsolver) -> (Stop, f64) {
    const DONE: (Stop, f64) = (Stop::Proved, f64::NEG_INFINITY);
    let Context { model, root, pool } = tree.context;
    let (monitor, parameters, mut turns) = (pool.monitor(), &model.parameters, Turns::default());
    let mut exhaustion = Exhaustion::new(model, root, pool);
    // `None` until the parts are looked for, and `None` within once there is nothing more to be had from them.
    let mut parts = (!parameters.uses(Technique::Parts)).then_some(None);
    loop {
        if exhaustion.run_if_due(tree.candidates.root_work(model)) {
            return DONE;
        }
        let started = Instant::now();
        tree.run_round(turns.round_length(), parameters.uses_threads && !turns.is_first_round());
        let Some(open_bound) = tree.open_bound() else { return DONE };
        monitor.tighten_bound(pool.objective_bound(open_bound));

        turns.end_round(started.elapsed(), open_bound, pool, !model.sides.is_empty(), heuristic.as_deref_mut());
        if pool.work() >= parameters.grace_work {
            let parts = parts.get_or_insert_with(|| CountedParts::find(monitor.problem(), root));
            if advance_parts(parts, tree.context, subsolve) {
                return DONE;
            }
        }
        let is_spent = tree.nodes() >= parameters.most_nodes || pool.work() >= parameters.most_work;
        if let Some(stop) = monitor.should_stop().or(is_spent.then_some(Stop::Stalled)) {
            return (stop, open_bound);
        }
    }
}

/// Gives the parts as much work as the tree has done, and says whether they have proved the optimum.
fn advance_parts(
    parts: &mut Option<CountedParts>,
    Context { model, root, pool }: Context<'_>,
    subsolve: Subsolver,
) -> bool {
    while let Some(own) = parts.as_mut().filter(|own| own.work <= pool.work() && pool.monitor().should_stop().is_none())
    {
        if !own.advance(model, pool, subsolve) {
            let bound = parts.take().and_then(|own| own.combine(root, pool));
            return bound.is_some_and(|bound| proof::discard(pool, model, bound, || Some(root.clone())));
        }
    }
    false
}
