//! Strong branching: chooses a branch by trying a few in the master. This is reliability branching, after Achterberg, Koch and Martin,
//! "Branching rules revisited", Operations Research Letters 33 (2005).

use super::{Advice, Split};
use crate::bounder::Bounder;
use crate::parameters::Technique;

/// How much is spent on choosing.
struct Tuning {
    /// A candidate's estimate is trusted after this many tries. More gives smaller trees and slower nodes.
    reliable_after: f64,
    /// The most tries at one node.
    most_tries: usize,
    /// StrongBranching end after this many in a row that found nothing better.
    lookahead: usize,
    /// The most pivots for one side of a try.
    pivots: usize,
}

const TUNING: Tuning = Tuning { reliable_after: 8.0, most_tries: 16, lookahead: 6, pivots: 12 };

/// A share nearer than this to 0 or 1 counts as whole.
const WHOLE: f64 = 1e-6;

/// A side that gains nothing counts as this share of the node's gap, so that the other side still decides.
const LEAST_FALL: f64 = 1e-4;

/// One thread's pseudocosts: how far the master fell per unit of change, down and up.
#[derive(Default)]
pub(super) struct StrongBranching {
    /// By the model's variables.
    pseudocosts: Vec<Pseudocost>,
    overall: Pseudocost,
}

#[derive(Clone, Copy, Default)]
struct Pseudocost {
    falls: [f64; 2],
    count: f64,
}

/// A variable, or the heavier options of a group.
struct Candidate {
    /// The place whose pseudocost it uses.
    place: usize,
    share: f64,
    /// The group, and its free options' places with the index of the first heavy one.
    options: Option<(usize, Vec<usize>, usize)>,
}

impl StrongBranching {
    pub fn advise(&mut self, bounder: &mut Bounder<'_>) -> Advice {
        self.choose(bounder, Vec::new())
    }

    /// Like [`advise`](Self::advise), and these groups may be split between two of their options.
    pub fn advise_on_groups(&mut self, bounder: &mut Bounder<'_>, groups: &[usize]) -> Advice {
        let candidates = groups.iter().filter_map(|&group| Candidate::of_group(bounder, group)).collect();
        self.choose(bounder, candidates)
    }

    fn choose(&mut self, bounder: &mut Bounder<'_>, mut candidates: Vec<Candidate>) -> Advice {
        let mut advice = Advice::at(bounder.vertex.clone());
        if !bounder.has_master() || bounder.proof.is_closed() || bounder.will_restart() {
            return advice;
        }
        let mut is_covered = vec![false; advice.point.len()];
        candidates
            .iter()
            .flat_map(|own| &own.options)
            .flat_map(|own| &own.1)
            .for_each(|&place| is_covered[place] = true);
        let is_open = |place: usize| !is_covered[place] && !bounder.proof.is_fixed(place);
        let single = advice.point.iter().enumerate().filter(|&(place, &share)| is_fractional(share) && is_open(place));
        candidates.extend(single.map(|(place, &share)| Candidate { place, share, options: None }));
        match self.best(bounder, candidates) {
            Some(Candidate { options: Some((group, places, first_heavy)), share, .. }) => {
                let mut light: Vec<usize> = places.iter().map(|&place| bounder.domain.free()[place]).collect();
                let heavy = light.split_off(first_heavy);
                advice.split = Some(Split::Options { group, light, heavy, is_heavy_first: share > 0.5 });
            }
            Some(Candidate { place, .. }) => {
                advice.urgency = vec![0.0; advice.point.len()];
                advice.urgency[place] = 1.0;
            }
            None => {}
        }
        advice
    }

    fn best(&mut self, bounder: &mut Bounder<'_>, candidates: Vec<Candidate>) -> Option<Candidate> {
        self.pseudocosts.resize(bounder.model.variables, Pseudocost::default());
        let (free, gap) = (bounder.domain.free(), bounder.excess().max(f64::MIN_POSITIVE));
        let score = |falls: [f64; 2]| falls.map(|fall| (fall / gap).clamp(LEAST_FALL, 1.0)).iter().product::<f64>();
        let mut ranked: Vec<(f64, Candidate)> =
            candidates.into_iter().map(|own| (score(self.estimate(free[own.place], own.share, gap)), own)).collect();
        ranked.sort_by(|one, other| other.0.total_cmp(&one.0));
        let (mut highest, mut since_best, mut tries) = (0.0, 0, 0);
        let mut best = None;
        for (mut value, candidate) in ranked {
            let pseudocost = &mut self.pseudocosts[free[candidate.place]];
            let is_tried =
                pseudocost.count < TUNING.reliable_after && bounder.model.parameters.uses(Technique::StrongBranching);
            if is_tried && !bounder.must_stop() {
                let falls = candidate.sides().map(|fixings| bounder.master.try_branch(&fixings, gap, TUNING.pivots));
                let falls = falls.map(|fall| fall.max(0.0).min(gap));
                [pseudocost, &mut self.overall]
                    .into_iter()
                    .for_each(|pseudocost| pseudocost.add(falls, candidate.share));
                (value, tries) = (score(falls), tries + 1);
            }
            since_best += 1;
            if value > highest {
                (highest, since_best, best) = (value, 0, Some(candidate));
            }
            if since_best >= TUNING.lookahead || tries >= TUNING.most_tries || highest >= 1.0 {
                break;
            }
        }
        best
    }

    fn estimate(&self, variable: usize, share: f64, gap: f64) -> [f64; 2] {
        let known = [self.pseudocosts[variable], self.overall].into_iter().find(|pseudocost| pseudocost.count > 0.0);
        let [down, up] = known.map_or([gap; 2], |pseudocost| pseudocost.falls.map(|fall| fall / pseudocost.count));
        [down * share, up * (1.0 - share)]
    }
}

impl Pseudocost {
    fn add(&mut self, [down, up]: [f64; 2], share: f64) {
        self.falls = [self.falls[0] + down / share.max(0.01), self.falls[1] + up / (1.0 - share).max(0.01)];
        self.count += 1.0;
    }
}

impl Candidate {
    /// Splits the options where the point's shares are nearest to even, and then midway between two that it uses.
    fn of_group(bounder: &Bounder<'_>, group: usize) -> Option<Self> {
        let options = bounder.model.structure.groups[group].options.iter();
        let free = options.filter(|&&variable| bounder.domain.value(variable).is_none());
        let places: Vec<usize> = free.map(|&variable| bounder.domain.place(variable)).collect();
        let used = (0..places.len()).rev().filter(|&index| bounder.vertex[places[index]] > WHOLE);
        let tails = used.scan(0.0, |tail, index| {
            *tail += bounder.vertex[places[index]];
            Some((index, *tail))
        });
        let splits = tails.filter(|&(_, share)| is_fractional(share));
        let (index, share) = splits.min_by(|one, other| (one.1 - 0.5).abs().total_cmp(&(other.1 - 0.5).abs()))?;
        let below = (0..index).rev().find(|&index| bounder.vertex[places[index]] > WHOLE);
        let first_heavy = below.map_or(0, |below| (below + index).div_ceil(2));
        let is_split = first_heavy > 0 || !bounder.domain.requires(bounder.model, group);
        is_split.then(|| Self { place: places[index], share, options: Some((group, places, first_heavy)) })
    }

    /// The fixings that stand for its two children. Requiring one of many options is tried as the likeliest of them.
    fn sides(&self) -> [Vec<(usize, f64)>; 2] {
        let zeros = |places: &[usize]| places.iter().map(|&place| (place, 0.0)).collect();
        match &self.options {
            Some((_, places, 0)) => [zeros(places), vec![(self.place, 1.0)]],
            Some((_, places, first_heavy)) => [zeros(&places[*first_heavy..]), zeros(&places[..*first_heavy])],
            None => [0.0, 1.0].map(|value| vec![(self.place, value)]),
        }
    }
}

fn is_fractional(share: f64) -> bool {
    share > WHOLE && share < 1.0 - WHOLE
}
