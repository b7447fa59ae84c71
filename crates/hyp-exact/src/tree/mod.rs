//! Parallel branch and bound, in rounds.
//!
//! Each thread dives from the open node with the highest bound. In the first, short rounds it finishes that node depth
//! first, which is quickest. Later it turns back once its bound is well below the highest, so the global bound falls
//! steadily. No thread ever waits, so the search is safe in a shared rayon pool.

mod branching;
mod context;
mod frontier;
mod node;
mod worker;

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use crate::portfolio::Candidates;
use crate::proof;
pub(crate) use context::Context;
use frontier::Frontier;
use node::Node;
use worker::Worker;

/// A dive goes on while its bound is within this share of the gap from the highest.
const DIVE_SHARE: f64 = 0.25;

/// Past this, a thread's waiting nodes give up their warm starts.
const MAX_STACK_BYTES: usize = 64 << 20;

/// How long a node may run past the end of its round before it is set aside.
const GRACE: Duration = Duration::from_millis(500);

pub(crate) struct Tree<'a> {
    pub context: Context<'a>,
    pub candidates: &'a Candidates,
    shared: Mutex<Shared<'a>>,
    busy: AtomicUsize,
    nodes: AtomicU64,
}

#[derive(Clone, Copy)]
struct Round {
    end: Instant,
    is_best_first: bool,
}

struct Shared<'a> {
    open: Frontier,
    idle_workers: Vec<Worker<'a>>,
}

impl<'a> Tree<'a> {
    pub fn new(context: Context<'a>, candidates: &'a Candidates) -> Self {
        let root = Node { bound: context.pool.published_bound(), ..Node::root(context.root.counts) };
        let open = Frontier::new(root, context.model.parameters.most_open_bytes);
        let shared = Mutex::new(Shared { open, idle_workers: Vec::new() });
        Self { context, candidates, shared, busy: AtomicUsize::new(0), nodes: AtomicU64::new(0) }
    }

    pub fn nodes(&self) -> u64 {
        self.nodes.load(Ordering::Relaxed)
    }

    /// The greatest bound of an open node, or `None` once the search is complete.
    pub fn open_bound(&self) -> Option<f64> {
        self.shared().open.highest_bound()
    }

    /// Searches for about `length`, on this thread alone or on all of the pool's.
    pub fn run_round(&self, length: Duration, is_parallel: bool) {
        let round = Round {
            end: Instant::now() + length,
            is_best_first: length >= self.context.model.parameters.best_first_round,
        };
        self.busy.store(1, Ordering::Relaxed);
        if is_parallel && rayon::current_num_threads() > 1 {
            rayon::in_place_scope(|scope| self.dive(round, Some(scope), true));
        } else {
            self.dive(round, None, true);
        }
        let (Context { model, root, pool }, open) = (self.context, &mut self.shared().open);
        open.retain(|node| {
            let domain = || {
                let mut domain = root.clone();
                node.apply(&mut domain).ok().map(|()| domain)
            };
            !proof::discard(pool, model, node.bound, domain)
        });
    }

    fn dive<'scope>(&'scope self, round: Round, scope: Option<&rayon::Scope<'scope>>, is_first: bool) {
        let mut worker = self.take_worker();
        let mut stack = Vec::new();
        let threads = scope.map_or(1, |_| rayon::current_num_threads());
        let monitor = self.context.pool.monitor();
        let is_over = || Instant::now() >= round.end || monitor.should_stop().is_some();
        // A dive that starts late must not start another, or a busy pool would pass the round on for ever.
        let mut goes_on = if is_first { monitor.should_stop().is_none() } else { !is_over() };
        while goes_on && let Some(node) = stack.pop().or_else(|| self.shared().open.pop()) {
            if let Some(scope) =
                scope.filter(|_| self.busy.load(Ordering::Relaxed) < threads && self.has_spare_node(&mut stack))
            {
                self.busy.fetch_add(1, Ordering::Relaxed);
                scope.spawn(move |scope| self.dive(round, Some(scope), false));
            }
            worker.process(&self.context, node, round.end + GRACE, &mut stack);
            self.nodes.fetch_add(1, Ordering::Relaxed);
            if let [.., waiting, next] = &mut stack[..]
                && next.bytes() * next.depth > MAX_STACK_BYTES
            {
                waiting.memory = None;
            }
            if round.is_best_first {
                self.turn_back(&mut stack);
            }
            goes_on = !is_over();
        }
        let mut shared = self.shared();
        shared.open.extend(stack.into_iter());
        shared.idle_workers.push(worker);
        self.busy.fetch_sub(1, Ordering::Relaxed);
    }

    /// While there is room, hands over the waiting nodes, and the next one too if its bound is far from the highest.
    fn turn_back(&self, stack: &mut Vec<Node>) {
        let open = &mut self.shared().open;
        if let Some(next) = stack.last().filter(|_| open.has_room()) {
            // With no incumbent the gap is infinite, and the dive goes on.
            let is_far = |highest: f64| highest - next.bound > DIVE_SHARE * (highest - self.context.pool.cutoff());
            let kept = usize::from(!open.highest_bound().is_some_and(is_far));
            open.extend(stack.drain(..stack.len() - kept));
        }
    }

    /// Sees to it that the open list has a node for another thread, if there is one to spare.
    fn has_spare_node(&self, stack: &mut Vec<Node>) -> bool {
        let open = &mut self.shared().open;
        if open.is_empty() && !stack.is_empty() {
            open.extend(stack.drain(..1));
        }
        !open.is_empty()
    }

    fn take_worker(&self) -> Worker<'a> {
        let idle = self.shared().idle_workers.pop();
        idle.unwrap_or_else(|| Worker::new(&self.context, self.candidates))
    }

    fn shared(&self) -> MutexGuard<'_, Shared<'a>> {
        self.shared.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
