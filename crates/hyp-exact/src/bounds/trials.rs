//! Chooses a branch by trying a few in the master: reliability branching, after Achterberg, Koch and Martin,
//! "Branching rules revisited", Operations Research Letters 33 (2005).

use super::{Advice, Split};
use crate::probe::Probe;

/// How much is spent on choosing.
struct Tuning {
    /// A candidate's estimate is trusted after this many trials. More gives smaller trees and slower nodes.
    reliable_after: f64,
    /// The most trials at one node.
    most_trials: usize,
    /// Trials end after this many in a row that found nothing better.
    lookahead: usize,
    /// The most pivots for one side of a trial.
    pivots: usize,
}

const TUNING: Tuning = Tuning { reliable_after: 8.0, most_trials: 16, lookahead: 6, pivots: 12 };

/// A share nearer than this to 0 or 1 counts as whole.
const WHOLE: f64 = 1e-6;

/// A side that gains nothing counts as this share of the node's gap, so that the other side still decides.
const LEAST_FALL: f64 = 1e-4;

/// One thread's record of how far the master fell per unit of change, down and up.
#[derive(Default)]
pub(super) struct Trials {
    /// By the model's variables.
    records: Vec<Record>,
    overall: Record,
}

#[derive(Clone, Copy, Default)]
struct Record {
    falls: [f64; 2],
    count: f64,
}

/// A variable, or the heavier options of a group.
struct Candidate {
    /// The place whose record it uses.
    place: usize,
    share: f64,
    /// The group, and its free options' places with the index of the first heavy one.
    options: Option<(usize, Vec<usize>, usize)>,
}

impl Trials {
    pub fn advise(&mut self, probe: &mut Probe<'_>) -> Advice {
        self.choose(probe, Vec::new())
    }

    /// Like [`advise`](Self::advise), and these groups may be split between two of their options.
    pub fn advise_on_groups(&mut self, probe: &mut Probe<'_>, groups: &[usize]) -> Advice {
        let candidates = groups.iter().filter_map(|&group| Candidate::of_group(probe, group)).collect();
        self.choose(probe, candidates)
    }

    fn choose(&mut self, probe: &mut Probe<'_>, mut candidates: Vec<Candidate>) -> Advice {
        let mut advice = Advice::at(probe.vertex.clone());
        if !probe.has_master() || probe.proof.is_closed() || probe.will_restart() {
            return advice;
        }
        let mut is_covered = vec![false; advice.point.len()];
        candidates
            .iter()
            .flat_map(|own| &own.options)
            .flat_map(|own| &own.1)
            .for_each(|&place| is_covered[place] = true);
        let is_open = |place: usize| !is_covered[place] && !probe.proof.is_settled(place);
        let single = advice.point.iter().enumerate().filter(|&(place, &share)| is_fractional(share) && is_open(place));
        candidates.extend(single.map(|(place, &share)| Candidate { place, share, options: None }));
        match self.best(probe, candidates) {
            Some(Candidate { options: Some((group, places, first_heavy)), share, .. }) => {
                let mut light: Vec<usize> = places.iter().map(|&place| probe.domain.free()[place]).collect();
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

    fn best(&mut self, probe: &mut Probe<'_>, candidates: Vec<Candidate>) -> Option<Candidate> {
        self.records.resize(probe.model.variables, Record::default());
        let (free, gap) = (probe.domain.free(), probe.excess().max(f64::MIN_POSITIVE));
        let score = |falls: [f64; 2]| falls.map(|fall| (fall / gap).clamp(LEAST_FALL, 1.0)).iter().product::<f64>();
        let mut ranked: Vec<(f64, Candidate)> =
            candidates.into_iter().map(|own| (score(self.estimate(free[own.place], own.share, gap)), own)).collect();
        ranked.sort_by(|one, other| other.0.total_cmp(&one.0));
        let (mut highest, mut since_best, mut trials) = (0.0, 0, 0);
        let mut best = None;
        for (mut value, candidate) in ranked {
            let record = &mut self.records[free[candidate.place]];
            if record.count < TUNING.reliable_after && !probe.must_stop() {
                let falls = candidate.sides().map(|fixings| probe.master.trial(&fixings, gap, TUNING.pivots));
                let falls = falls.map(|fall| fall.max(0.0).min(gap));
                [record, &mut self.overall].into_iter().for_each(|record| record.add(falls, candidate.share));
                (value, trials) = (score(falls), trials + 1);
            }
            since_best += 1;
            if value > highest {
                (highest, since_best, best) = (value, 0, Some(candidate));
            }
            if since_best >= TUNING.lookahead || trials >= TUNING.most_trials || highest >= 1.0 {
                break;
            }
        }
        best
    }

    fn estimate(&self, variable: usize, share: f64, gap: f64) -> [f64; 2] {
        let known = [self.records[variable], self.overall].into_iter().find(|record| record.count > 0.0);
        let [down, up] = known.map_or([gap; 2], |record| record.falls.map(|fall| fall / record.count));
        [down * share, up * (1.0 - share)]
    }
}

impl Record {
    fn add(&mut self, [down, up]: [f64; 2], share: f64) {
        self.falls = [self.falls[0] + down / share.max(0.01), self.falls[1] + up / (1.0 - share).max(0.01)];
        self.count += 1.0;
    }
}

impl Candidate {
    /// Splits the options where the point's shares are nearest to even, and then midway between two that it uses.
    fn of_group(probe: &Probe<'_>, group: usize) -> Option<Self> {
        let options = probe.model.structure.groups[group].options.iter();
        let free = options.filter(|&&variable| probe.domain.value(variable).is_none());
        let places: Vec<usize> = free.map(|&variable| probe.domain.place(variable)).collect();
        let used = (0..places.len()).rev().filter(|&index| probe.vertex[places[index]] > WHOLE);
        let tails = used.scan(0.0, |tail, index| {
            *tail += probe.vertex[places[index]];
            Some((index, *tail))
        });
        let splits = tails.filter(|&(_, share)| is_fractional(share));
        let (index, share) = splits.min_by(|one, other| (one.1 - 0.5).abs().total_cmp(&(other.1 - 0.5).abs()))?;
        let below = (0..index).rev().find(|&index| probe.vertex[places[index]] > WHOLE);
        let first_heavy = below.map_or(0, |below| (below + index).div_ceil(2));
        let is_split = first_heavy > 0 || !probe.domain.requires(probe.model, group);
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
