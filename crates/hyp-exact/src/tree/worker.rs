//! The work on one node.

use std::sync::Arc;
use std::time::Instant;

use super::branching;
use super::context::Context;
use super::node::{Decision, Memory, Node, Trail};
use crate::bounder::{Bounder, Workspace};
use crate::bounds::SideCuts;
use crate::domain::{Domain, Empty};
use crate::enumerate::{self, Enumeration};
use crate::linear::{Polytope, Selection};
use crate::parameters::Technique;
use crate::portfolio::{Candidates, Portfolio};
use crate::proof::{self, Findings, Subproblem};

/// The work of loading a node: in all, and for each variable and each entry of the rows.
const LOADING_WORK: (f64, f64) = (2000.0, 10.0);

/// A node is bounded again, not split, if this share of its variables was fixed.
const REPEAT_SHARE: f64 = 0.15;

/// A node has made progress if its bound fell by this share.
const PROGRESS: f64 = 1e-3;

/// A node is bounded again after new cuts on the sides at most so often: the root, and any other.
const CUT_ROUNDS: (usize, usize) = (8, 1);

/// A node holds so many such cuts, and so many more for each side.
const HELD_CUTS: (usize, usize) = (2, 3);

/// One thread's tools.
pub(super) struct Worker<'a> {
    domain: Domain,
    polytope: Polytope,
    workspace: Workspace,
    portfolio: Portfolio<'a>,
    loading_work: f64,
    enumeration: Enumeration,
    sides: SideCuts,
    /// How often the present node may still be bounded again after new cuts.
    cut_rounds: usize,
}

/// What one bounding of a node leads to.
enum Step {
    Close,
    Again,
    SetAside,
    /// The more promising child comes first.
    Branch([Decision; 2]),
}

impl<'a> Worker<'a> {
    pub fn new(context: &Context<'a>, candidates: &'a Candidates) -> Self {
        let entries: usize = context.model.rows().map(|row| row.coefficients.len()).sum();
        Self {
            domain: context.root.clone(),
            polytope: Polytope::default(),
            workspace: Workspace::default(),
            portfolio: Portfolio::new(candidates, context.model, context.root),
            loading_work: LOADING_WORK.0 + LOADING_WORK.1 * (context.model.variables + entries) as f64,
            enumeration: Enumeration::default(),
            sides: SideCuts::new(context.model),
            cut_rounds: 0,
        }
    }

    /// Pushes the node's children, or the node itself if it is not done by `pause`.
    pub fn process(&mut self, context: &Context<'_>, mut node: Node, pause: Instant, stack: &mut Vec<Node>) {
        self.domain.return_to(context.root);
        if node.apply(&mut self.domain).is_err() {
            return;
        }
        let mut memory = node.memory.take().map(Arc::unwrap_or_clone).unwrap_or_default();
        self.domain.cuts = std::mem::take(&mut memory.cuts);
        self.cut_rounds = if node.depth == 0 { CUT_ROUNDS.0 } else { CUT_ROUNDS.1 };
        let decisions = loop {
            match self.step(context, &mut node, &mut memory, pause).unwrap_or(Step::Close) {
                Step::Close => return,
                Step::Again => {}
                Step::SetAside => break vec![Decision::None],
                Step::Branch([first, second]) => break vec![second, first],
            }
        };
        let depth = node.depth + decisions.len() - 1;
        let trail = Arc::new(Trail { slab: node.slab(), fixings: self.domain.take_log(), parent: node.trail });
        let memory = Arc::new(Memory { cuts: std::mem::take(&mut self.domain.cuts), ..memory });
        let child = |decision| Node {
            trail: Some(Arc::clone(&trail)),
            decision,
            counts: self.domain.counts,
            bound: node.bound,
            depth,
            holder: node.holder,
            memory: Some(Arc::clone(&memory)),
        };
        stack.extend(decisions.into_iter().map(child));
    }

    fn step(
        &mut self,
        context: &Context<'_>,
        node: &mut Node,
        memory: &mut Memory,
        pause: Instant,
    ) -> Result<Step, Empty> {
        let (model, pool) = (context.model, context.pool);
        if proof::discard(pool, model, node.bound, || Some(self.domain.clone())) {
            return Ok(Step::Close);
        }
        pool.add_work(self.loading_work);
        let enumerates = model.parameters.uses(Technique::Enumeration);
        proof::propagate(pool, model, &mut self.domain)?;
        if self.domain.free().is_empty() {
            pool.offer(self.domain.ones());
            return Ok(Step::Close);
        }
        if proof::discard_by_signs(pool, model, &self.domain) {
            return Ok(Step::Close);
        }
        self.polytope.load(model, &self.domain);
        #[cfg(test)]
        if model.parameters.forces_sieve && self.enumerate(context, Enumeration::force_sieve) {
            return Ok(Step::Close);
        }
        if enumerates && enumerate::cost(model, &self.polytope) <= model.parameters.leaf_work {
            return Ok(if self.enumerate(context, Enumeration::run) { Step::Close } else { Step::SetAside });
        }

        let subproblem = Subproblem { model, domain: &self.domain, polytope: &self.polytope, pool };
        let mut bounder = Bounder::new(subproblem, &mut self.workspace, &mut memory.master, pause);
        bounder.is_root = node.depth == 0;
        let advice = self.portfolio.tighten(&mut bounder, &mut node.holder, &mut memory.state);
        let cuts = if self.portfolio.is_past_grace(&bounder) {
            self.sides.separate(&mut bounder, &advice.point, self.portfolio.tabulates_limits(node.holder))
        } else {
            Vec::new()
        };
        let Findings { bound, cutoff, fixings, fixed_count } = bounder.finish();
        let fall = node.bound - bound;
        node.bound = node.bound.min(bound);
        if node.bound <= cutoff {
            return Ok(Step::Again);
        }
        self.offer_rounded(context, &advice.point);
        let decisions = branching::on_variable(model, &self.domain, &advice, &fixings);
        let (has_cuts, counts) = (!cuts.is_empty(), self.domain.counts);
        let most_cuts = HELD_CUTS.0 + HELD_CUTS.1 * model.sides.len();
        cuts.into_iter().for_each(|row| self.domain.add_cut(row, most_cuts, &advice.point));
        proof::apply_fixings(&mut self.domain, &fixings)?;
        // An interrupted root goes on with its bound, since every later node gains from that.
        let has_progressed = fixed_count > 0 || fall > PROGRESS * bound.abs();
        let is_unfinished = Instant::now() >= pause && has_progressed && (node.depth == 0 || decisions.is_none());
        if is_unfinished || pool.monitor().should_stop().is_some() {
            return Ok(Step::SetAside);
        }
        if pool.cutoff() > cutoff || fixed_count as f64 >= REPEAT_SHARE * fixings.len() as f64 {
            return Ok(Step::Again);
        }
        // A split of the count was chosen for the range as it was.
        if has_cuts && self.cut_rounds > 0 || self.domain.counts != counts {
            self.cut_rounds = self.cut_rounds.saturating_sub(1);
            return Ok(Step::Again);
        }
        if advice.is_loose && enumerates {
            // The branch was chosen before this, and stays valid on what propagation leaves.
            proof::propagate(pool, model, &mut self.domain)?;
            self.polytope.load(model, &self.domain);
            if self.enumerate(context, Enumeration::run_if_loose) {
                return Ok(Step::Close);
            }
        }
        let split = advice.split.map(|split| branching::on_split(&self.domain, split));
        Ok(split.or(decisions).map_or(Step::Again, Step::Branch))
    }

    /// Says whether the method has offered all that the node holds.
    fn enumerate(&mut self, context: &Context<'_>, method: fn(&mut Enumeration, Subproblem<'_>) -> bool) -> bool {
        let Context { model, pool, .. } = *context;
        method(&mut self.enumeration, Subproblem { model, domain: &self.domain, polytope: &self.polytope, pool })
    }

    /// Offers the selection of the right size that is nearest to `point`, if it looks good enough.
    fn offer_rounded(&mut self, context: &Context<'_>, point: &[f64]) {
        if point.is_empty() {
            return;
        }
        let mut selection = Selection::default();
        selection.maximise(point.iter().map(|x| x - 0.5), self.polytope.fewest, self.polytope.most);
        let chosen = selection.taken().iter().map(|&(_, place)| self.domain.free()[place]);
        let selected: Vec<usize> = chosen.chain(self.domain.ones().iter().copied()).collect();
        let model = context.model;
        let ratios = self.portfolio.estimate(&selected).unwrap_or_else(|| model.estimate(&model.terms, &selected));
        let ratios = ratios + model.estimate(&model.strays, &selected);
        let linear: f64 = selected.iter().map(|&variable| model.linear[variable]).sum();
        if model.constant + linear + ratios > context.pool.floor() || model.slack.is_infinite() {
            context.pool.offer(&selected);
        }
    }
}
