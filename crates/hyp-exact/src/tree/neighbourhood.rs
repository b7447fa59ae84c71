//! Improves the incumbent by searching a few of its choices exactly, while the others stay as they are.
//!
//! A neighbourhood is a node like any other, outside the tree. It only offers selections, so no proof rests on it.

use std::sync::Arc;
use std::time::Instant;

use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::Context;
use super::node::{Node, Trail};
use super::worker::Worker;
use crate::bounds::Bound;

struct Tuning {
    /// A search is given up after so many nodes. More allows larger neighbourhoods, and fewer of them.
    nodes: usize,
    /// How many selected variables are released at first.
    first_size: f64,
    /// The size grows by this factor after a search that was finished, and shrinks by it after one that was not.
    growth: f64,
}

const TUNING: Tuning = Tuning { nodes: 100, first_size: 8.0, growth: 1.05 };

/// One thread's way of drawing neighbourhoods.
pub(crate) struct Neighbourhoods {
    rng: Xoshiro256PlusPlus,
    size: f64,
}

impl Neighbourhoods {
    pub fn new(seed: u64) -> Self {
        Self { rng: Xoshiro256PlusPlus::seed_from_u64(seed), size: TUNING.first_size }
    }

    pub(super) fn search<B: Bound>(&mut self, context: &Context<'_>, worker: &mut Worker<B>, end: Instant) {
        let monitor = context.pool.monitor();
        let is_over = || Instant::now() >= end || monitor.should_stop().is_some();
        while let Some(incumbent) = monitor.incumbent().filter(|_| !is_over()) {
            let fixings = self.draw(context, incumbent.selected());
            let trail = Some(Arc::new(Trail { parent: None, fixings, slab: None }));
            let mut stack = vec![Node { trail, depth: 1, ..Node::root(context.root.counts) }];
            for _ in (0..TUNING.nodes).take_while(|_| !is_over()) {
                let Some(node) = stack.pop() else { break };
                worker.process(context, node, end, &mut stack);
            }
            if !is_over() {
                let factor = if stack.is_empty() { TUNING.growth } else { 1.0 / TUNING.growth };
                self.size = (self.size * factor).min(incumbent.selected().len() as f64).max(2.0);
            }
        }
    }

    /// Fixes all selected variables but those of a few ratios, such as the customers and speeds of three servers.
    fn draw(&mut self, context: &Context<'_>, selected: &[usize]) -> Vec<(usize, bool)> {
        let mut kept: Vec<usize> = selected.iter().copied().filter(|&own| context.root.value(own).is_none()).collect();
        kept.shuffle(&mut self.rng);
        let (terms, wanted) = (&context.model.terms, kept.len().saturating_sub(self.size as usize));
        for _ in 0..terms.len() {
            let entries = &terms[self.rng.random_range(0..terms.len())].entries;
            let is_outside = |&own: &usize| !entries.has(own);
            let (rest, released): (Vec<usize>, Vec<usize>) = kept.iter().copied().partition(is_outside);
            if rest.len() <= wanted {
                kept = [rest, released].concat();
                break;
            }
            kept = rest;
        }
        kept.into_iter().take(wanted).map(|variable| (variable, true)).collect()
    }
}
