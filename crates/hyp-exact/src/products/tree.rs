//! The open nodes, and the rounds in which threads and the heuristic take turns.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use hyp_core::{Monitor, Stop};
use rayon::prelude::*;

use super::node::{Layout, Node, Worker};
use crate::outcome::{Outcome, Statistics};
use crate::parameters::{Parameters, Technique};
use crate::pool::Pool;
use crate::schedule::{Heuristic, Turns};

/// After this much work a thread hands its dive over, and goes on at the highest bound.
const DIVE_WORK: f64 = 3e5;

/// With more variables, the tree seldom ends and finds few selections.
const MANY_VARIABLES: usize = 64;

/// About a second on two threads.
const SHORT_ENUMERATION: f64 = 2e9;

/// By bound.
struct Ranked(Node);

impl Ord for Ranked {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.bound.total_cmp(&other.0.bound)
    }
}

impl PartialOrd for Ranked {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Ranked {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Ranked {}

#[derive(Default)]
struct Open {
    nodes: BinaryHeap<Ranked>,
    bytes: usize,
    /// The threads that hold nodes.
    busy: usize,
    processed: u64,
}

/// A search that can be run in slices.
pub(crate) struct ProductTree<'a> {
    pool: &'a Pool<'a>,
    layout: &'a Layout<'a>,
    parameters: Parameters,
    open: Mutex<Open>,
    /// Each thread's worker, and the dive that it has kept for want of room.
    threads: Vec<(Worker<'a>, Vec<Node>)>,
    turns: Turns,
}

impl ProductTree<'_> {
    /// Hands `drive` a search of the monitor's problem for its `keep` best selections. That returns why it has ended, or `None`
    /// if it has no use for the outcome.
    pub fn with(
        monitor: &Arc<Monitor>,
        (keep, gap, parameters): (usize, f64, Parameters),
        drive: impl FnOnce(&mut ProductTree<'_>) -> Option<Stop>,
    ) -> Option<Outcome> {
        let pool = Pool::new(monitor, keep, gap, monitor.problem().sense().sign());
        #[cfg(test)]
        let pool = pool.audited(parameters.audit);
        let layout = Layout::of(monitor.problem(), parameters);
        let (open, turns) = (Mutex::default(), Turns::default());
        let mut tree = ProductTree { pool: &pool, layout: &layout, parameters, open, threads: Vec::new(), turns };
        lock(&tree.open).extend([layout.root()]);

        let stop = drive(&mut tree)?;
        pool.adopt_incumbent();
        let stop = monitor.should_stop().filter(|_| pool.has_open_call()).unwrap_or(stop);
        let bound = pool.objective_bound(tree.open_bound().unwrap_or(f64::NEG_INFINITY).min(pool.published_bound()));
        let nodes = lock(&tree.open).processed;
        let statistics =
            Statistics { nodes, work: pool.work(), presolve_seconds: 0.0, leader: Some(Technique::Products) };
        drop(tree);
        Some(Outcome { stop, bound, is_exact: pool.gap() == 0.0, choices: pool.into_choices(), statistics })
    }

    /// Searches for about `length`. Says why if the search has ended.
    pub fn run_for(&mut self, length: Duration, mut heuristic: Option<&mut Heuristic<'_>>) -> Option<Stop> {
        let (pool, monitor, begun) = (self.pool, self.pool.monitor(), Instant::now());
        heuristic.take_if(|_| self.is_soon_enumerated() && monitor.objective().is_some());
        while monitor.should_stop().is_none() && begun.elapsed() < length {
            pool.adopt_incumbent();
            let started = Instant::now();
            self.run_round();
            let Some(bound) = self.open_bound() else { return Some(Stop::Proved) };
            monitor.tighten_bound(pool.objective_bound(bound));
            let is_vital = monitor.problem().variables() > MANY_VARIABLES;
            self.turns.end_round(started.elapsed(), bound, pool, is_vital, heuristic.as_deref_mut());
        }
        monitor.should_stop()
    }

    /// Whether the search will end soon even if no bound is of any use.
    pub fn is_soon_enumerated(&self) -> bool {
        self.parameters.uses(Technique::Enumeration) && self.layout.enumeration_work() <= SHORT_ENUMERATION
    }

    /// The greatest bound of an open node, or `None` once the search is complete.
    pub fn open_bound(&self) -> Option<f64> {
        let kept = self.threads.iter().flat_map(|(_, stack)| stack).map(|node| node.bound);
        kept.chain(lock(&self.open).nodes.peek().map(|node| node.0.bound)).reduce(f64::max)
    }

    fn run_round(&mut self) {
        let is_parallel = self.parameters.uses_threads && !self.turns.is_first_round();
        while self.threads.len() < if is_parallel { rayon::current_num_threads() } else { 1 } {
            self.threads.push((Worker::new(self.layout, self.pool), Vec::new()));
        }
        let (end, open, pool) = (Instant::now() + self.turns.round_length(), &self.open, self.pool);
        let most_bytes = self.parameters.most_open_bytes;
        let search = |(worker, stack): &mut (Worker<'_>, Vec<Node>)| dive(worker, stack, open, pool, end, most_bytes);
        match &mut self.threads[..] {
            [only] => search(only),
            all => all.par_iter_mut().with_max_len(1).for_each(search),
        }
    }
}

impl Open {
    fn extend(&mut self, nodes: impl IntoIterator<Item = Node>) {
        for node in nodes {
            self.bytes += node.bytes();
            self.nodes.push(Ranked(node));
        }
    }

    fn pop(&mut self) -> Option<Node> {
        self.nodes.pop().map(|node| node.0).inspect(|node| self.bytes -= node.bytes())
    }
}

/// One thread's part of a round. Past `most_bytes` of open nodes, it finishes each dive depth first.
fn dive(
    worker: &mut Worker<'_>,
    stack: &mut Vec<Node>,
    open: &Mutex<Open>,
    pool: &Pool<'_>,
    end: Instant,
    most_bytes: usize,
) {
    let is_over = || Instant::now() >= end || pool.monitor().should_stop().is_some();
    loop {
        let mut shared = lock(open);
        if stack.is_empty() {
            stack.extend(shared.pop());
        }
        if stack.is_empty() {
            // Another thread may yet hand over nodes.
            let is_waiting = shared.busy > 0 && !is_over();
            drop(shared);
            if !is_waiting {
                return;
            }
            std::thread::sleep(Duration::from_micros(50));
            continue;
        }
        shared.busy += 1;
        drop(shared);

        let (mut work, mut processed) = (0.0, 0);
        while work < DIVE_WORK
            && let Some(node) = stack.pop()
        {
            work += 100.0 + worker.process(node, end, stack);
            processed += 1;
        }
        pool.add_work(work);
        let mut shared = lock(open);
        (shared.busy, shared.processed) = (shared.busy - 1, shared.processed + processed);
        if shared.bytes <= most_bytes {
            shared.extend(stack.drain(..));
        }
        if is_over() {
            return;
        }
    }
}

fn lock(open: &Mutex<Open>) -> MutexGuard<'_, Open> {
    open.lock().unwrap_or_else(PoisonError::into_inner)
}
