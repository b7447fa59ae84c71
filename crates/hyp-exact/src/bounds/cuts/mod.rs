//! The bound for problems with groups or many rows: each ratio's own relaxation gives cuts, and the master keeps them.
//!
//! This is Kelley's method, from "The cutting-plane method for solving convex programs" (1960). Its points jump about,
//! so cuts are taken between the master's point and the best one so far.

mod chain;
mod choice;
#[cfg(test)]
#[expect(dead_code, reason = "the guide leaves choosing it to the reader")]
mod reciprocal;
mod relaxation;
mod sides;

use std::ops::Range;

use super::strong_branching::StrongBranching;
use super::{Advice, Bound};
use crate::bounder::Bounder;
use crate::domain::Domain;
use crate::model::Model;
use crate::parameters::Technique;
use chain::Chain;
use choice::Choice;
use relaxation::{Groups, Plane, Relaxation, Target};
pub(crate) use sides::SideCuts;

/// How long a node is cut before it is split.
struct Effort {
    rounds: usize,
    /// It ends once less than this share of the node's gap is still in question.
    converged: f64,
    /// How far the target is from the best point towards the master's. Less is steadier and slower.
    stride: f64,
}

const ROOT_EFFORT: Effort = Effort { rounds: 30, converged: 0.05, stride: 0.3 };
const NODE_EFFORT: Effort = Effort { rounds: 6, converged: 0.3, stride: 0.5 };

/// More parts than this would make the master too slow.
const MAX_PARTS: usize = 1000;

/// A cut must lower its part by this share of the node's gap, spread over the parts.
const LEAST_DEPTH: f64 = 0.01;

/// Options are tried at the root if that reads no more entries than this.
const PROBING_WORK: usize = 1 << 24;

pub(crate) struct Cuts {
    relaxations: Vec<Box<dyn Relaxation>>,
    /// The terms of each part.
    parts: Vec<Range<usize>>,
    /// The groups whose options lie on a line, so that splitting them in two makes sense.
    ordered_groups: Vec<usize>,
    groups: Groups,
    target: Target,
    plane: Plane,
    branching: StrongBranching,
}

impl Cuts {
    pub fn new(model: &Model, root: &Domain) -> Option<Self> {
        let (terms, all_groups) = (model.terms.len(), &model.structure.groups);
        let mut groups = vec![None; model.variables];
        for (index, group) in all_groups.iter().enumerate() {
            group.options.iter().for_each(|&variable| groups[variable] = Some(index));
        }
        let largest = all_groups.iter().map(|group| group.options.len() + 1).max().unwrap_or(0);
        let row_entries: usize = model.rows().map(|row| row.coefficients.len()).sum();
        let probes = (terms * largest).saturating_mul(row_entries + model.variables) <= PROBING_WORK;
        let relaxation = |term: usize| -> Box<dyn Relaxation> {
            let choice = model
                .parameters
                .uses(Technique::ChoiceCuts)
                .then(|| Choice::recognise(model, root, term, &groups, probes));
            match choice.flatten() {
                Some(choice) => Box::new(choice),
                None => Box::new(Chain::new(term)),
            }
        };
        // Ratios that share their variables share a part. Apart they would need fewer rounds, but far slower ones.
        let bundle = model.entries.div_ceil(model.variables.max(1)).max(terms.div_ceil(MAX_PARTS));
        let parts = (0..terms).step_by(bundle.max(1)).map(|first| first..terms.min(first + bundle.max(1))).collect();
        (terms > 0).then(|| Self::on((0..terms).map(relaxation).collect(), parts, ordered_groups(model, &groups)))
    }

    fn on(relaxations: Vec<Box<dyn Relaxation>>, parts: Vec<Range<usize>>, ordered_groups: Vec<usize>) -> Self {
        let (groups, target, plane, branching) = Default::default();
        Self { relaxations, parts, ordered_groups, groups, target, plane, branching }
    }

    /// Says whether there is anything left to bound.
    fn prepare(&mut self, bounder: &mut Bounder<'_>) -> bool {
        self.groups.load(bounder.model, bounder.domain);
        for relaxation in &mut self.relaxations {
            if !relaxation.prepare(bounder, &self.groups) {
                bounder.proof.declare_empty();
                return false;
            }
            if bounder.must_stop() {
                return false;
            }
        }
        bounder.load_master(self.parts.len());
        true
    }

    /// Aims at the incumbent, or with none at an even mix of each group's options.
    fn aim_at_start(&mut self, bounder: &Bounder<'_>) {
        let (incumbent, groups) = (bounder.incumbent(), &bounder.model.structure.groups);
        let share = |(variable, group): (&usize, &Option<usize>)| match &incumbent {
            Some(choice) => f64::from(choice.selected().binary_search(variable).is_ok()),
            None => group.map_or(0.5, |group| 1.0 / groups[group].options.len() as f64),
        };
        self.target.point = bounder.domain.free().iter().zip(&self.groups.by_place).map(share).collect();
        self.target.appeals = vec![0.0; self.target.point.len()];
    }

    /// Aims `stride` of the way from `centre` to the master's point.
    fn aim(&mut self, bounder: &Bounder<'_>, centre: &[f64], stride: f64) {
        self.target.point.clear();
        self.target.point.extend(centre.iter().zip(&bounder.vertex).map(|(centre, x)| centre + stride * (x - centre)));
        let mut priced: Vec<_> =
            bounder.master.prices().map(|(row, price)| (bounder.polytope.origins()[row], price)).collect();
        priced.sort_unstable_by_key(|&(origin, _)| origin);
        let price = |row: usize| priced.binary_search_by_key(&row, |own| own.0).map_or(0.0, |at| priced[at].1);
        let prices: Vec<f64> = bounder.model.structure.groups.iter().map(|group| price(group.row)).collect();
        let appeal = |(reduced, group): (&f64, &Option<usize>)| reduced + group.map_or(0.0, |group| prices[group]);
        self.target.appeals.clear();
        self.target.appeals.extend(bounder.master.reduced_costs().iter().zip(&self.groups.by_place).map(appeal));
    }

    /// Hands in each part's cut at the target, if it is `depth` below what the master allows. Returns the relaxation's
    /// value at the target and the number of cuts, or `None` if time is up.
    fn separate(&mut self, bounder: &mut Bounder<'_>, depth: Option<f64>) -> Option<(f64, usize)> {
        let allowances =
            depth.map(|depth| bounder.master.allowances().iter().map(|allowed| allowed - depth).collect::<Vec<_>>());
        let (mut value, mut count) = (bounder.linear.value_at(&self.target.point), 0);
        for (part, terms) in self.parts.iter().enumerate() {
            self.plane.reset(self.target.point.len(), terms.len());
            for relaxation in &mut self.relaxations[terms.clone()] {
                relaxation.add_cut(&self.target, &mut self.plane);
                (!bounder.must_stop()).then_some(())?;
            }
            value += self.plane.value_at(&self.target.point);
            let is_deep =
                allowances.as_ref().is_none_or(|allowed| self.plane.value_at(&bounder.vertex) < allowed[part]);
            if let Some(cut) = is_deep.then(|| self.plane.to_cut(part, bounder.domain)).flatten() {
                bounder.add_cut(cut, terms.clone());
                count += 1;
            }
        }
        Some((value, count))
    }

    fn cut(&mut self, bounder: &mut Bounder<'_>) -> Option<()> {
        let effort = if bounder.is_root { &ROOT_EFFORT } else { &NODE_EFFORT };
        // The best point so far, and the relaxation's value there. The bound cannot fall below that.
        let (mut centre, mut reached) = (Vec::new(), f64::NEG_INFINITY);
        if !bounder.master.has_cuts() {
            self.aim_at_start(bounder);
            self.separate(bounder, None)?;
            bounder.master.has_cuts().then_some(())?;
            centre.clone_from(&self.target.point);
        }
        for _ in 0..effort.rounds {
            bounder.assess_cuts().then_some(())?;
            if centre.is_empty() {
                centre.clone_from(&bounder.vertex);
            }
            let gap = bounder.excess();
            let depth = Some(LEAST_DEPTH * gap / self.parts.len() as f64);
            let mut count = 0;
            for stride in [effort.stride, 1.0] {
                self.aim(bounder, &centre, stride);
                let value;
                (value, count) = self.separate(bounder, depth)?;
                if value > reached {
                    reached = value;
                    centre.clone_from(&self.target.point);
                }
                if count > 0 {
                    break;
                }
            }
            if count == 0 {
                return Some(());
            }
            if bounder.proof.last() - reached < effort.converged * gap {
                break;
            }
        }
        bounder.assess_cuts().then_some(())
    }
}

/// The groups whose options share the ratios. Where each has ratios of its own, as in an assignment, no order helps.
fn ordered_groups(model: &Model, groups: &[Option<usize>]) -> Vec<usize> {
    let mut most_together = vec![0; model.structure.groups.len()];
    for term in &model.terms {
        let mut own: Vec<usize> = term.entries.iter().filter_map(|entry| groups[entry.variable]).collect();
        own.sort_unstable();
        own.chunk_by(usize::eq).for_each(|run| most_together[run[0]] = most_together[run[0]].max(run.len()));
    }
    let is_ordered = |&group: &usize| most_together[group] == model.structure.groups[group].options.len();
    (0..most_together.len()).filter(is_ordered).collect()
}

impl Bound for Cuts {
    /// The master holds all that the children need.
    type State = ();

    fn work_per_pair(&self) -> f64 {
        60.0
    }

    fn tighten(&mut self, bounder: &mut Bounder<'_>, (): &mut ()) -> Advice {
        if !self.prepare(bounder) {
            return Advice::default();
        }
        self.cut(bounder);
        if bounder.vertex.is_empty() {
            Advice::default()
        } else {
            self.branching.advise_on_groups(bounder, &self.ordered_groups)
        }
    }

    fn fork(&self) -> Self {
        let relaxations = self.relaxations.iter().map(|relaxation| relaxation.fork()).collect();
        Self::on(relaxations, self.parts.clone(), self.ordered_groups.clone())
    }
}
