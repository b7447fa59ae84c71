//! What a bound sees of a node, and where it hands in its majorants and cuts.

use std::ops::Range;
use std::time::Instant;

use hyp_core::Choice;

use crate::domain::Domain;
use crate::linear::{Cut, Majorant, Polytope};
use crate::master::{Master, WarmStart};
use crate::model::Model;
use crate::pool::Pool;
use crate::proof::{Findings, Lagrangian, Proof, Subproblem};
use crate::rounding::{Sum, precision};

/// Once this share of the variables is fixed, starting again without them is cheaper than going on.
const RESTART_SHARE: f64 = 0.3;

/// So many assessments are made even after the pause, so that a slow node still gets somewhere.
const LEAST_ASSESSMENTS: usize = 8;

/// The master stops once it is this share of the cutoff below it, which leaves room for the proof's margins.
const OVERSHOOT: f64 = 1e-8;

/// The work of a step for each free variable, and the steps that setting up a bound is worth.
const VARIABLE_WORK: f64 = 40.0;
const SETUP_STEPS: f64 = 3.0;

/// What one thread keeps from node to node.
#[derive(Default)]
pub(crate) struct Workspace {
    master: Master,
    lagrangian: Lagrangian,
}

/// Takes each majorant to the master for prices, and both to the proof.
pub(crate) struct Bounder<'a> {
    pub model: &'a Model,
    pub domain: &'a Domain,
    pub polytope: &'a Polytope,
    pub pool: &'a Pool<'a>,
    pub proof: Proof<'a>,
    /// Whether the node is the root, where more work pays.
    pub is_root: bool,
    /// A majorant need only hold for selections that are worth more than this.
    pub level: f64,
    /// Where the last majorant has its maximum.
    pub vertex: Vec<f64>,
    /// The model's linear part at this node, with a plane above each stray.
    pub linear: Majorant,
    /// At least the model's constant plus its strays, for a bound that has no use for their planes.
    pub rest: f64,
    /// For a challenger, the point of the bound before it.
    pub hint: Vec<f64>,
    pub master: &'a mut Master,
    /// The number of parts that the master was loaded with, once it is.
    parts: Option<usize>,
    warm_start: &'a mut WarmStart,
    pause: Instant,
    assessments: usize,
    /// The work so far without the master's, and that of one more assessment.
    work: f64,
    step_work: f64,
}

impl<'a> Bounder<'a> {
    pub fn new(
        node: Subproblem<'a>,
        workspace: &'a mut Workspace,
        warm_start: &'a mut WarmStart,
        pause: Instant,
    ) -> Self {
        let Subproblem { model, domain, polytope, pool } = node;
        let mut constant = Sum::of(model.constant);
        domain.ones().iter().for_each(|&variable| constant.add(model.linear[variable]));
        // A bound may add to each number once per ratio. A gain carries its own error, so one that is never taken costs nothing.
        let margin = precision(model.terms.len() + model.strays.len());
        let gains = domain.free().iter().map(|&variable| model.linear[variable]);
        let gains = gains.map(|gain| gain + margin * gain.abs()).collect();
        let error = margin * constant.size + model.slack;
        workspace.master.forget_work();
        Self {
            model,
            domain,
            polytope,
            pool,
            proof: Proof::new(node, &mut workspace.lagrangian),
            is_root: false,
            level: f64::NEG_INFINITY,
            vertex: Vec::new(),
            linear: Majorant { constant: constant.value(), gains, error },
            rest: model.constant,
            hint: Vec::new(),
            master: &mut workspace.master,
            parts: None,
            warm_start,
            pause,
            assessments: 0,
            work: 0.0,
            step_work: 0.0,
        }
    }

    /// Leaves the master's cuts and basis to the children.
    pub fn finish(self) -> Findings {
        self.pool.add_work(self.work());
        if self.parts.is_some() && !self.proof.is_closed() {
            *self.warm_start = self.master.warm_start();
        }
        self.proof.into_findings()
    }

    /// Lets another bound start with an empty master, and returns the warm start that the last one would have left.
    pub fn set_master_aside(&mut self) -> WarmStart {
        self.level = f64::NEG_INFINITY;
        let inherited = std::mem::take(self.warm_start);
        if self.parts.take().is_some() { self.master.warm_start() } else { inherited }
    }

    pub fn restore_master(&mut self, warm_start: WarmStart) {
        (self.parts, *self.warm_start) = (None, warm_start);
    }

    /// Announces a bound by its work for each coefficient pair and step. Setting up counts as a few steps.
    pub fn set_work_per_pair(&mut self, work: f64) {
        let (free, model) = (self.polytope.variables as f64, self.model);
        self.step_work = free * (work * model.entries as f64 / model.variables as f64 + VARIABLE_WORK);
        self.work += SETUP_STEPS * self.step_work;
    }

    /// The work on this node so far.
    pub fn work(&self) -> f64 {
        self.work + self.master.work()
    }

    /// Takes a majorant of the whole objective, and says whether another is worth computing.
    pub fn assess(&mut self, majorant: &Majorant) -> bool {
        // The master is loaded only once a maximum breaks a row.
        if self.parts.is_none() {
            self.proof.establish(majorant, self.level, std::iter::empty());
            self.vertex.clear();
            self.vertex.resize(majorant.gains.len(), 0.0);
            self.proof.taken().for_each(|place| self.vertex[place] = 1.0);
            if self.proof.is_closed() || self.polytope.contains(&self.vertex) {
                return self.wants_more();
            }
            self.load_master(0);
        }
        self.master.set_gains(&majorant.gains);
        self.solve_master(majorant.constant + majorant.error);
        self.proof.establish(majorant, self.level, self.master.prices());
        self.wants_more()
    }

    /// Readies the master for cuts on so many parts of the objective. It starts with those of the node's parent.
    pub fn load_master(&mut self, parts: usize) {
        if self.parts.replace(parts).is_some() {
            *self.warm_start = self.master.warm_start();
        }
        self.master.load(self.model, self.domain, self.polytope, parts, self.warm_start);
        self.master.set_gains(&self.linear.gains);
    }

    /// Takes a cut on the sum of these terms. The parts must share out all terms, the same way at every node.
    pub fn add_cut(&mut self, cut: Cut, terms: Range<usize>) {
        self.proof.admit(&cut, terms);
        self.master.add_cut(self.domain, cut);
    }

    /// Bounds the node by the master's cuts, and says whether more are worth computing.
    pub fn assess_cuts(&mut self) -> bool {
        if let Some(parts) = self.parts.filter(|_| self.master.is_crowded()) {
            self.load_master(parts);
        }
        self.solve_master(self.linear.constant + self.linear.error);
        let majorant = self.proof.mix(&self.linear, self.parts.unwrap_or(0), self.master.weights());
        self.proof.establish(&majorant, f64::NEG_INFINITY, self.master.prices());
        self.wants_more()
    }

    fn solve_master(&mut self, constant: f64) {
        let (cutoff, monitor) = (self.proof.cutoff(), self.pool.monitor());
        let target = if constant.is_finite() { cutoff - OVERSHOOT * cutoff.abs() - constant } else { f64::MIN };
        self.master.solve(self.polytope, target, || monitor.should_stop().is_some());
        self.master.contradiction().into_iter().for_each(|prices| self.proof.refute(prices));
        self.vertex.clear();
        self.vertex.extend(self.master.point().iter().map(|&x| if x > 0.0 { x.min(1.0) } else { 0.0 }));
    }

    /// Whether the vertex is the master's.
    pub fn has_master(&self) -> bool {
        self.parts.is_some()
    }

    /// Counts one assessment, and says whether to make another.
    fn wants_more(&mut self) -> bool {
        self.assessments += 1;
        self.work += self.step_work;
        self.is_open()
    }

    /// Whether more work on the node's bound is of any use now.
    pub fn is_open(&self) -> bool {
        !self.proof.is_closed()
            && !self.will_restart()
            && !self.must_stop()
            && (self.assessments < LEAST_ASSESSMENTS || !self.is_past_pause())
    }

    /// Whether the node should be set aside, so that the heuristic and the caller get their turn.
    pub fn is_past_pause(&self) -> bool {
        Instant::now() >= self.pause
    }

    /// Whether so many variables are fixed that the node will be bounded again without them.
    pub fn will_restart(&self) -> bool {
        self.proof.fixed_count() as f64 >= RESTART_SHARE * self.polytope.variables as f64
    }

    /// The value that a selection must beat to be kept.
    pub fn floor(&self) -> f64 {
        self.pool.floor()
    }

    /// A level just above the selections that tie with the floor. It is not finite while there is nothing to beat.
    pub fn level_of_ties(&self) -> f64 {
        self.pool.level_of_ties(self.proof.cutoff())
    }

    /// The best selection so far.
    pub fn incumbent(&self) -> Option<Choice> {
        self.pool.monitor().incumbent()
    }

    pub fn must_stop(&self) -> bool {
        self.pool.monitor().should_stop().is_some()
    }

    /// How far the bound is from discarding the node, or a guess while there is nothing to beat.
    pub fn gap(&self) -> f64 {
        let (bound, cutoff) = (self.proof.bound(), self.proof.cutoff());
        if cutoff.is_finite() { bound - cutoff } else { 0.05 * bound.abs() }
    }

    /// The same for the last maximum.
    pub fn excess(&self) -> f64 {
        let (value, cutoff) = (self.proof.last(), self.proof.cutoff());
        if cutoff.is_finite() { value - cutoff } else { value - self.proof.bound() + self.gap() }
    }
}
