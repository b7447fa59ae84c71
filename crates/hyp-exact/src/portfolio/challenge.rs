//! Bounds a node by the candidate that holds it, and now and then by another.

use super::candidates::Candidates;
use super::erased::{AnyBound, AnyState};
use crate::bounder::Bounder;
use crate::bounds::{Advice, Boxes, Split, may_split_shortfalls};
use crate::domain::Domain;
use crate::model::Model;
use crate::parameters::Technique::{self, Chords, Cone, Cuts, Decomposition, Diagonal};

struct Tuning {
    /// A gap is wide from this share of the cutoff.
    wide_gap: f64,
    /// After a loss, a challenger waits for this multiple of the work that it took. That doubles each time, up to the second.
    waits: (f64, f64),
    /// The share of the gap that a challenger must remove where the cone can split shortfalls. No wide gap may be left.
    share_from_splits: f64,
    /// The same for the cone, where it has lost the subtree before, and between cuts and any other bound.
    share_to_come_back: f64,
    share_between_methods: f64,
    /// Between those, a bound that leaves up to the first multiple of the gap also wins, if it took the second of the work.
    cheaper: (f64, f64),
    /// The strays choose the branch while their boxes may lose this share of the gap.
    stray_share: f64,
}

const TUNING: Tuning = Tuning {
    wide_gap: 0.1,
    waits: (8.0, 128.0),
    share_from_splits: 0.85,
    share_to_come_back: 0.1,
    share_between_methods: 0.3,
    cheaper: (1.1, 0.5),
    stray_share: 0.3,
};

/// One thread's bounds.
pub(crate) struct Portfolio<'a> {
    candidates: &'a Candidates,
    root: &'a Domain,
    entrants: Vec<Entrant>,
    strays: Boxes,
    /// What this thread's bounds have done, and on how many nodes that they left open.
    work: f64,
    open_nodes: u32,
}

struct Entrant {
    technique: Technique,
    /// Made when it is first needed, and `None` within if the model does not fit it.
    bound: Option<Option<Box<dyn AnyBound>>>,
    /// The thread's work from which it may challenge again, and the multiple that it waited for. Both are zero at first.
    due: f64,
    wait: f64,
}

/// What a bound has made of a node.
#[derive(Clone, Copy)]
struct Attempt {
    technique: Technique,
    gap: f64,
    work: f64,
}

impl<'a> Portfolio<'a> {
    pub fn new(candidates: &'a Candidates, model: &Model, root: &'a Domain) -> Self {
        let entrants = candidates.techniques().map(|technique| Entrant { technique, bound: None, due: 0.0, wait: 0.0 });
        let strays = Boxes::over(model.terms.len()..model.terms.len() + model.strays.len());
        Self { candidates, root, entrants: entrants.collect(), strays, work: 0.0, open_nodes: 0 }
    }

    /// `holder` is the index of the candidate that holds the node. It and the `state` are left for the node's children.
    pub fn tighten(&mut self, bounder: &mut Bounder<'_>, holder: &mut usize, state: &mut AnyState) -> Advice {
        if !self.strays.add_to_linear(bounder) {
            return Advice::default();
        }
        let mut advice = self.run(*holder, bounder, state);
        // The chords' slabs mean nothing to the others, so they keep their subtree.
        let chords = self.entrants.iter().position(|own| own.technique == Chords).filter(|_| advice.spans_counts);
        let successor = if advice.point.is_empty() && *holder > 0 { Some(0) } else { chords };
        if let Some(successor) = successor.filter(|&own| bounder.is_open() && self.bound(own, bounder).is_some()) {
            bounder.set_master_aside();
            *holder = successor;
            advice = self.run(successor, bounder, state);
        } else if bounder.is_open() && !advice.point.is_empty() && self.entrants[*holder].technique != Chords {
            advice = self.challenge(bounder, holder, state, advice);
        }
        self.work += bounder.work();
        if bounder.is_open() && self.strays.loss() > TUNING.stray_share * bounder.excess() {
            return self.strays.advise(bounder, advice.point);
        }
        advice
    }

    /// The sum of the model's terms at a selection, if the leader gives it faster than the model.
    pub fn estimate(&self, selected: &[usize]) -> Option<f64> {
        self.entrants[0].bound.as_ref()?.as_ref()?.estimate(selected)
    }

    /// Whether the search is so long that more than its leader is worth trying.
    pub fn is_past_grace(&self, bounder: &Bounder<'_>) -> bool {
        let parameters = &bounder.model.parameters;
        bounder.pool.work() + bounder.work() >= parameters.grace_work
            && (self.open_nodes > parameters.nodes_before_challenges || has_wide_gap(bounder))
    }

    /// Whether the candidate sees to the small limits on ratios, which then need no cuts.
    pub fn tabulates_limits(&self, holder: usize) -> bool {
        self.entrants[holder].technique == Decomposition
    }

    fn bound(&mut self, index: usize, bounder: &Bounder<'_>) -> Option<&mut Box<dyn AnyBound>> {
        let make = || self.candidates.instance(index, bounder.pool.monitor(), bounder.model, self.root);
        self.entrants[index].bound.get_or_insert_with(make).as_mut()
    }

    fn run(&mut self, index: usize, bounder: &mut Bounder<'_>, state: &mut AnyState) -> Advice {
        self.bound(index, bounder).map(|bound| bound.tighten(bounder, state)).unwrap_or_default()
    }

    fn challenge(
        &mut self,
        bounder: &mut Bounder<'_>,
        holder: &mut usize,
        state: &mut AnyState,
        mut advice: Advice,
    ) -> Advice {
        self.open_nodes += 1;
        let (first, breaks_rows) = (*holder, bounder.has_master());
        let mut best = Attempt { technique: self.entrants[first].technique, gap: bounder.gap(), work: bounder.work() };
        for index in (0..self.entrants.len()).filter(|&index| index != first) {
            let technique = self.entrants[index].technique;
            let may_gain = match technique {
                Chords => false,
                // Cuts gain only from the rows, and the diagonal waits for the centring that a fixed count allows.
                Cuts => breaks_rows,
                Diagonal => !matches!(advice.split, Some(Split::Count(_))),
                _ => true,
            };
            // Only the leader tries to win a subtree back.
            if !(may_gain && (first == 0 || index == 0) && self.is_due(index, bounder) && bounder.is_open()) {
                continue;
            }
            let (warm_start, bound, work) = (bounder.set_master_aside(), bounder.proof.bound(), bounder.work());
            let (gap, mut own_state) = (bounder.gap(), AnyState::default());
            bounder.hint.clone_from(&advice.point);
            let own_advice = self.run(index, bounder, &mut own_state);

            // The proof keeps the least bound of all, so a challenger that stays above it is judged by its last maximum.
            let reached = if bounder.proof.bound() < bound { bounder.proof.bound() } else { bounder.proof.last() };
            let gap = if bound.is_finite() { gap + (reached - bound) } else { bounder.gap() };
            let own = Attempt { technique, gap, work: bounder.work() - work };
            let has_won = !own_advice.point.is_empty() && wins(own, best, bounder);

            let entrant = &mut self.entrants[index];
            entrant.wait = (2.0 * entrant.wait).clamp(TUNING.waits.0, TUNING.waits.1);
            entrant.due = self.work + entrant.wait * own.work;
            if has_won {
                (entrant.due, entrant.wait) = (0.0, 0.5 * TUNING.waits.0);
                (best, advice, *holder, *state) = (own, own_advice, index, own_state);
            } else {
                bounder.restore_master(warm_start);
            }
        }
        advice
    }

    fn is_due(&self, index: usize, bounder: &Bounder<'_>) -> bool {
        let Entrant { bound, due, wait, .. } = &self.entrants[index];
        !matches!(bound, Some(None)) && if *wait == 0.0 { self.is_past_grace(bounder) } else { self.work >= *due }
    }
}

fn wins(challenger: Attempt, holder: Attempt, bounder: &Bounder<'_>) -> bool {
    let closes = |share: f64| challenger.gap < (1.0 - share) * holder.gap;
    match (holder.technique, challenger.technique) {
        (Cuts, _) | (_, Cuts) => {
            let is_cheaper = closes(1.0 - TUNING.cheaper.0) && challenger.work < TUNING.cheaper.1 * holder.work;
            is_cheaper || closes(TUNING.share_between_methods.min(bounder.model.parameters.share_to_win))
        }
        (_, Cone) => closes(TUNING.share_to_come_back),
        _ if may_split_shortfalls(bounder.model) => closes(TUNING.share_from_splits) && !has_wide_gap(bounder),
        _ => closes(bounder.model.parameters.share_to_win),
    }
}

fn has_wide_gap(bounder: &Bounder<'_>) -> bool {
    bounder.proof.bound() - bounder.proof.cutoff() > TUNING.wide_gap * bounder.proof.cutoff().abs()
}
