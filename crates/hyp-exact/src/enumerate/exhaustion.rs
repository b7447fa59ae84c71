//! Enumerates the whole problem once the search has done as much work as that takes.
//!
//! So a solve costs at most about twice the better of the two, without knowing beforehand which that is.

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::counting::{self, count_forms};
use super::offers::Offers;
use super::scan::Scan;
use super::sums::Sums;
use crate::domain::Domain;
use crate::linear::Polytope;
use crate::model::Model;
use crate::parameters::Technique;
use crate::pool::Pool;
use crate::proof::{self, Subproblem};

/// Estimating takes about this work for each variable and row, and waits until the search has done ten times as much.
const ESTIMATE_WORK: f64 = 300.0;

/// Rows are left out of the estimate if they have more cells than this.
const MOST_ROW_CELLS: usize = 1 << 20;

/// An enumeration is given up at this multiple of its estimate.
const PATIENCE: f64 = 8.0;

/// A thread takes this many passes at a time.
const BATCH: usize = 16;

pub(crate) struct Exhaustion<'a> {
    model: &'a Model,
    root: &'a Domain,
    pool: &'a Pool<'a>,
    /// Known once it is needed. It is infinite after an attempt.
    work: Option<f64>,
}

impl<'a> Exhaustion<'a> {
    pub fn new(model: &'a Model, root: &'a Domain, pool: &'a Pool<'a>) -> Self {
        Self { model, root, pool, work: (!model.parameters.uses(Technique::Enumeration)).then_some(f64::INFINITY) }
    }

    /// The search's work from which enumeration is due.
    pub fn due_at(&mut self) -> f64 {
        let work = self.work.unwrap_or_else(|| self.with_root(estimate));
        self.work = Some(work);
        if work.is_finite() { self.model.parameters.enumeration_delay * work } else { work }
    }

    /// `coming` is work that the search cannot avoid. Says whether all selections have been tried.
    pub fn run_if_due(&mut self, coming: f64) -> bool {
        let (parameters, done) = (&self.model.parameters, self.pool.work().max(coming));
        let estimating = 10.0 * ESTIMATE_WORK * (self.root.free().len() * self.model.row_count()) as f64;
        if done < parameters.enumeration_delay * estimating && self.work.is_none() || done < self.due_at() {
            return false;
        }
        let work = self.work.replace(f64::INFINITY).unwrap_or(f64::INFINITY);
        // An enumeration that is cut short leaves no bound, while the tree's keeps falling.
        let threads = if parameters.uses_threads { rayon::current_num_threads() } else { 1 };
        let has_time =
            self.pool.monitor().remaining().is_none_or(|left| left.as_nanos() as f64 * threads as f64 > work);
        has_time && self.with_root(|node| run(node, threads, PATIENCE * work))
    }

    fn with_root<T>(&self, task: impl FnOnce(Subproblem<'_>) -> T) -> T {
        let mut polytope = Polytope::default();
        polytope.load(self.model, self.root);
        task(Subproblem { model: self.model, domain: self.root, polytope: &polytope, pool: self.pool })
    }
}

fn estimate(node: Subproblem<'_>) -> f64 {
    let Subproblem { model, polytope, .. } = node;
    let unpruned = counting::cost(model, polytope);
    if !(1..=MOST_ROW_CELLS).contains(&(polytope.constraints().len() * polytope.variables))
        || !counting::fits(model, polytope)
    {
        return unpruned;
    }
    let mut sums = Sums::default();
    sums.load_choices(node);
    let tables = count_forms(model, polytope) * (polytope.variables + sums.choices.len());
    unpruned.min(sums.walk.estimate(|size| sums.work_of_pass(size)) + tables as f64)
}

/// Each thread walks all outer choices, which costs only the rows, and makes the passes of the batches that it claims.
fn run(node: Subproblem<'_>, threads: usize, most_work: f64) -> bool {
    let (mut sums, tickets, pool) = (Sums::default(), AtomicUsize::new(0), node.pool);
    sums.load(node);
    let limit = pool.work() + most_work;
    let goes_on = || pool.work() <= limit && pool.monitor().should_stop().is_none();
    let share = |_| {
        let (mut scan, mut passes, mut work) = (Scan::new(&sums, Offers::new(node)), 0, 0.0);
        let mut ticket = tickets.fetch_add(1, Ordering::Relaxed);
        let visit = |outer: &[usize]| {
            let batch = (passes / BATCH, passes += 1).0;
            if batch > ticket {
                ticket = tickets.fetch_add(1, Ordering::Relaxed);
                pool.add_work(std::mem::take(&mut work));
                if !goes_on() {
                    return false;
                }
            }
            work += if batch == ticket { sums.work_of_pass(outer.len()) } else { 0.0 };
            batch < ticket || scan.pass(outer)
        };
        // The steps between two checks count too, since rows may leave long stretches with no pass.
        sums.walk.visit(|| (pool.add_work(1e4), goes_on()).1, visit)
    };
    let is_done = if threads > 1 { (0..threads).into_par_iter().with_max_len(1).all(share) } else { share(0) };
    is_done && proof::discard_enumerated(node)
}
