//! Parallel branch and bound, in rounds.
//!
//! In a round each thread dives depth first and gives away its shallowest node when another has none. No thread ever
//! waits, so the search is safe in a shared rayon pool. Between rounds all open nodes are in one list, which gives the
//! global bound, and the next round starts from the best of them.

mod branching;
mod node;
mod worker;

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use crate::bounds::Bound;
use crate::domain::Domain;
use crate::model::Model;
use crate::pool::Pool;
use crate::proof;
use node::Node;
use worker::Worker;

/// Past this, rounds start from the deepest nodes, which stops the list from growing.
const MAX_OPEN_BYTES: usize = 128 << 20;

/// Past this, a thread's waiting nodes give up their warm starts.
const MAX_STACK_BYTES: usize = 64 << 20;

/// How long a node may run past the end of its round before it is set aside.
const GRACE: Duration = Duration::from_millis(500);

/// What all threads read.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub model: &'a Model,
    pub root: &'a Domain,
    pub pool: &'a Pool<'a>,
    pub enumerates: bool,
}

pub(crate) struct Tree<'a, B: Bound> {
    context: Context<'a>,
    shared: Mutex<Shared<B>>,
    busy: AtomicUsize,
    nodes: AtomicU64,
}

struct Shared<B: Bound> {
    /// The next node to take is the last.
    open: Vec<Node<B::State>>,
    idle_workers: Vec<Worker<B>>,
    bound: B,
}

impl<'a, B: Bound> Tree<'a, B> {
    pub fn new(context: Context<'a>, bound: B) -> Self {
        let shared =
            Mutex::new(Shared { open: vec![Node::root(context.root.counts)], idle_workers: Vec::new(), bound });
        Self { context, shared, busy: AtomicUsize::new(0), nodes: AtomicU64::new(0) }
    }

    pub fn nodes(&self) -> u64 {
        self.nodes.load(Ordering::Relaxed)
    }

    /// The greatest bound of an open node, or `None` once the search is complete.
    pub fn open_bound(&self) -> Option<f64> {
        self.shared().open.iter().map(|node| node.bound).reduce(f64::max)
    }

    /// Searches for about `length`, on this thread alone or on all of the pool's.
    pub fn run_round(&self, length: Duration, is_parallel: bool) {
        let end = Instant::now() + length;
        self.busy.store(1, Ordering::Relaxed);
        if is_parallel && rayon::current_num_threads() > 1 {
            rayon::in_place_scope(|scope| self.dive(end, Some(scope), true));
        } else {
            self.dive(end, None, true);
        }
        let (Context { model, root, pool, .. }, open) = (self.context, &mut self.shared().open);
        open.retain(|node| {
            let domain = || {
                let mut domain = root.clone();
                node.apply(&mut domain).ok().map(|()| domain)
            };
            !proof::discard(pool, model, node.bound, domain)
        });
        if open.iter().map(Node::bytes).sum::<usize>() <= MAX_OPEN_BYTES {
            open.sort_by(|one, other| one.bound.total_cmp(&other.bound));
        }
    }

    fn dive<'scope>(&'scope self, end: Instant, scope: Option<&rayon::Scope<'scope>>, is_first: bool) {
        let mut worker = self.take_worker();
        let mut stack = Vec::new();
        let threads = scope.map_or(1, |_| rayon::current_num_threads());
        let is_over = || Instant::now() >= end || self.context.pool.monitor().should_stop().is_some();
        // A dive that starts late must not start another, or a busy pool would pass the round on for ever.
        let mut goes_on = is_first || !is_over();
        while goes_on && let Some(node) = stack.pop().or_else(|| self.shared().open.pop()) {
            if let Some(scope) =
                scope.filter(|_| self.busy.load(Ordering::Relaxed) < threads && self.has_spare_node(&mut stack))
            {
                self.busy.fetch_add(1, Ordering::Relaxed);
                scope.spawn(move |scope| self.dive(end, Some(scope), false));
            }
            worker.process(&self.context, node, end + GRACE, &mut stack);
            self.nodes.fetch_add(1, Ordering::Relaxed);
            if let [.., waiting, next] = &mut stack[..]
                && next.bytes() * next.depth > MAX_STACK_BYTES
            {
                waiting.memory = None;
            }
            goes_on = !is_over();
        }
        let mut shared = self.shared();
        shared.open.append(&mut stack);
        shared.idle_workers.push(worker);
        self.busy.fetch_sub(1, Ordering::Relaxed);
    }

    /// Sees to it that the open list has a node for another thread, if there is one to spare.
    fn has_spare_node(&self, stack: &mut Vec<Node<B::State>>) -> bool {
        let open = &mut self.shared().open;
        if open.is_empty() && !stack.is_empty() {
            open.push(stack.remove(0));
        }
        !open.is_empty()
    }

    fn take_worker(&self) -> Worker<B> {
        let mut shared = self.shared();
        let idle = shared.idle_workers.pop();
        idle.unwrap_or_else(|| Worker::new(self.context.root, shared.bound.fork()))
    }

    fn shared(&self) -> MutexGuard<'_, Shared<B>> {
        self.shared.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
