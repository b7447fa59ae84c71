//! The linear program that combines cuts and prices the rows.
//!
//! It maximises `gains · x + Σ θ_p`, where each cut limits the `θ` of one part of the objective. It only suggests
//! multipliers: any give a true bound, so its tolerances cannot matter. Children inherit its cuts and its basis.

mod envelope;
mod factors;
mod loading;
mod simplex;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use crate::linear::{Cut, Polytope};
pub(crate) use envelope::lowest_point;
use simplex::{Simplex, Verdict};

/// The clock is read after every so many pivots.
const PIVOTS_BETWEEN_CHECKS: usize = 32;

/// A solve ends after this many pivots per row and column, in case it cycles.
const PIVOTS_PER_QUANTITY: usize = 4;

/// A cut is dropped once it has been slack in this many solves in a row.
const MAX_IDLE_SOLVES: usize = 3;

/// What a node's master leaves to its children.
#[derive(Clone, Debug, Default)]
pub(crate) struct WarmStart {
    /// They hold on the node that made them, and so on all below it.
    cuts: Vec<HeldCut>,
    /// The basic variables, with their gains.
    basic: Vec<(usize, f64)>,
    /// The [origins](Polytope::origins) of the tight rows, ascending.
    tight: Vec<usize>,
}

#[derive(Clone, Debug)]
struct HeldCut {
    cut: Arc<Cut>,
    idle_solves: usize,
}

/// What a row of the simplex stands for.
#[derive(Clone, Copy, Debug)]
enum Source {
    /// With its index in the polytope, unless it is only there to complete the inherited basis.
    Row { origin: usize, index: Option<usize> },
    /// With the factor that scales it.
    Cut { index: usize, scale: f64 },
}

/// Its columns are the free variables, each part's `θ`, and the *ghosts*: variables of the inherited basis that have
/// been fixed since. With those the parent's prices stay feasible, and a few pivots finish the child.
#[derive(Default)]
pub(crate) struct Master {
    simplex: Simplex,
    free: usize,
    parts: usize,
    /// Each model variable's column, if it has one.
    columns: Vec<Option<usize>>,
    /// Each column's variable, with nothing for the parts.
    variables: Vec<Option<usize>>,
    sources: Vec<Source>,
    cuts: Vec<HeldCut>,
    /// The polytope's rows that join only once they are violated.
    waiting: Vec<usize>,
    entries: Vec<(usize, f64)>,
    is_infeasible: bool,
}

impl Master {
    pub fn set_gains(&mut self, gains: &[f64]) {
        self.simplex.costs_mut()[..gains.len()].copy_from_slice(gains);
    }

    /// Stops early once the objective is down to `target`, or when told to.
    pub fn solve(&mut self, polytope: &Polytope, target: f64, must_stop: impl Fn() -> bool) {
        let most_pivots = PIVOTS_PER_QUANTITY * (self.variables.len() + self.sources.len() + self.waiting.len());
        for _ in 0..=most_pivots / PIVOTS_BETWEEN_CHECKS + self.waiting.len() {
            let verdict = self.simplex.solve(target, PIVOTS_BETWEEN_CHECKS);
            self.is_infeasible = verdict == Verdict::Infeasible;
            let goes_on = match verdict {
                Verdict::Optimal => self.admit_violated(polytope),
                Verdict::Unfinished => self.objective().is_finite(),
                Verdict::BelowTarget | Verdict::Infeasible => false,
            };
            if !goes_on || must_stop() {
                break;
            }
        }
        // Rows may have joined since the last pivot.
        self.simplex.prepare();
        for (row, source) in self.sources.iter().enumerate() {
            if let Source::Cut { index, .. } = *source {
                let idle = &mut self.cuts[index].idle_solves;
                *idle = if self.simplex.is_tight(row) { 0 } else { *idle + 1 };
            }
        }
    }

    /// The work since it was last forgotten.
    pub fn work(&self) -> f64 {
        self.simplex.work
    }

    pub fn forget_work(&mut self) {
        self.simplex.work = 0.0;
    }

    pub fn objective(&self) -> f64 {
        self.simplex.objective()
    }

    /// The free variables' values. They may be a little outside the cube, and far outside after an early stop.
    pub fn point(&self) -> &[f64] {
        &self.simplex.values()[..self.free]
    }

    /// What the cuts allow each part to be worth at the point.
    pub fn allowances(&self) -> &[f64] {
        &self.simplex.values()[self.free..][..self.parts]
    }

    pub fn reduced_costs(&self) -> &[f64] {
        &self.simplex.reduced_costs()[..self.free]
    }

    /// The polytope's rows that have a price, positive where the upper limit binds.
    pub fn prices(&self) -> impl Iterator<Item = (usize, f64)> {
        self.by_row(Simplex::price)
    }

    /// Prices that appear to add the rows up to a contradiction.
    pub fn contradiction(&self) -> Option<impl Iterator<Item = (usize, f64)>> {
        self.is_infeasible.then(|| self.by_row(Simplex::ray))
    }

    fn by_row(&self, price: fn(&Simplex, usize) -> f64) -> impl Iterator<Item = (usize, f64)> {
        self.sources.iter().enumerate().filter_map(move |(row, source)| match *source {
            Source::Row { index, .. } => Some((index?, price(&self.simplex, row))).filter(|&(_, price)| price != 0.0),
            Source::Cut { .. } => None,
        })
    }

    /// Every cut, the oldest first, with its weight in the optimum.
    pub fn weights(&self) -> impl Iterator<Item = (&Cut, f64)> + Clone {
        self.sources.iter().enumerate().filter_map(|(row, source)| match *source {
            Source::Cut { index, scale } => Some((&*self.cuts[index].cut, scale * self.simplex.price(row))),
            Source::Row { .. } => None,
        })
    }

    /// Whether every part has a cut, as it must before a solve.
    pub fn has_cuts(&self) -> bool {
        (self.free..self.free + self.parts).all(|column| self.simplex.limits(column).1 > f64::MIN)
    }

    /// Whether so many cuts are slack that loading again without them pays.
    pub fn is_crowded(&self) -> bool {
        2 * self.cuts.iter().filter(|held| held.idle_solves >= MAX_IDLE_SOLVES).count() > self.cuts.len()
    }

    /// About how far the objective falls if the free variables at these places get these values.
    pub fn try_branch(&mut self, fixings: &[(usize, f64)], enough: f64, most_pivots: usize) -> f64 {
        let before = self.objective();
        before - self.simplex.try_fixing(fixings, before - enough, most_pivots)
    }

    pub fn warm_start(&self) -> WarmStart {
        let basic = self.variables.iter().enumerate().filter(|&(column, _)| self.simplex.is_basic(column));
        let basic = basic.filter_map(|(column, &variable)| Some((variable?, self.simplex.cost(column))));
        let tight = self.sources.iter().enumerate().filter_map(|(row, source)| match *source {
            Source::Row { origin, .. } => self.simplex.is_tight(row).then_some(origin),
            Source::Cut { .. } => None,
        });
        let mut tight: Vec<usize> = tight.collect();
        tight.sort_unstable();
        let cuts = self.cuts.iter().filter(|held| held.idle_solves < MAX_IDLE_SOLVES).cloned().collect();
        WarmStart { cuts, basic: basic.collect(), tight }
    }
}

impl WarmStart {
    /// A cut is shared among the nodes that hold it.
    pub fn bytes(&self) -> usize {
        let share =
            |held: &HeldCut| size_of_val(&held.cut.gains[..]) / Arc::strong_count(&held.cut) + size_of_val(held);
        self.cuts.iter().map(share).sum::<usize>() + size_of_val(&self.basic[..]) + size_of_val(&self.tight[..])
    }
}
