//! Seeks the links' prices at one node, by the alternating direction method of multipliers.
//!
//! In a round each block responds to the leaders' shares, the leaders respond to the blocks, and each price moves by
//! its link's violation. None of this needs to be exact.

use hyp_core::Monitor;
use rayon::prelude::*;

use super::hierarchy::Hierarchy;
use super::member::Member;
use super::mixture::{Bench, Mixture};
use crate::bounder::Bounder;
use crate::bounds::{Advice, State};
use crate::domain::Domain;
use crate::linear::Projection;

/// A block's stiffness as a share of its typical price. More settles the shares sooner, and the prices later.
const STIFFNESS: f64 = 0.7;

const ROUNDS_PER_BATCH: usize = 10;

/// The widest gap that a block is searched to.
const WIDEST_GAP: f64 = 0.01;

/// How long prices are sought, in batches of rounds.
pub(super) struct Effort {
    /// Progress is judged over this many batches.
    pub window: usize,
    /// The share of the excess over the cutoff that a window must remove.
    pub progress: f64,
    /// The most proofs. Each gives the blocks the selections that their local search has missed.
    pub proofs: usize,
}

/// Empty at the root.
#[derive(Clone, Default)]
pub(crate) struct BlockState {
    pub(super) mixtures: Vec<Mixture>,
    /// The leaders' shares.
    shares: Vec<f64>,
}

impl State for BlockState {
    fn bytes(&self) -> usize {
        self.shares.bytes() + self.mixtures.iter().map(Mixture::bytes).sum::<usize>()
    }
}

pub(super) struct Pricing<'a> {
    monitor: &'a Monitor,
    hierarchy: &'a Hierarchy,
    state: &'a mut BlockState,
    benches: &'a mut [Bench],
    projection: Projection,
    /// Below the root, other nodes keep the threads busy.
    is_parallel: bool,
    /// The leaders of the last selection that was offered.
    offered: Vec<bool>,
}

impl<'a> Pricing<'a> {
    /// `None` if time is up.
    pub fn new<'p: 'a>(
        hierarchy: &'a Hierarchy,
        bounder: &Bounder<'p>,
        state: &'a mut BlockState,
        benches: &'a mut [Bench],
    ) -> Option<Self> {
        let (is_new, domain) = (state.mixtures.is_empty(), bounder.domain);
        state.mixtures.resize_with(hierarchy.members.len(), Mixture::default);
        state.shares.resize(hierarchy.leaders.variables.len(), 0.5);
        let is_free: Vec<bool> =
            hierarchy.leaders.variables.iter().map(|&variable| domain.value(variable).is_none()).collect();
        let projection = hierarchy.leaders.projection();
        let mut pricing = Self {
            monitor: bounder.pool.monitor(),
            hierarchy,
            state,
            benches,
            projection,
            is_parallel: bounder.is_root,
            offered: Vec::new(),
        };
        pricing.map(|member, mixture, bench| mixture.enter(member, bench, domain, &is_free));
        if is_new {
            let typical = pricing.map(|member, mixture, bench| mixture.typical_price(member, bench));
            let mean = typical.iter().sum::<f64>() / typical.len() as f64;
            let least = if mean.is_normal() { 0.1 * mean } else { 1.0 / bounder.model.unit.abs() };
            let mixtures = pricing.state.mixtures.iter_mut();
            mixtures.zip(typical).for_each(|(mixture, price)| mixture.stiffness = STIFFNESS * price.max(least));
        }
        (!bounder.must_stop()).then_some(())?;
        pricing.move_leaders(domain);
        Some(pricing)
    }

    /// Once time is up, the remaining blocks give the default.
    fn map<T: Default + Send>(&mut self, work: impl Fn(&Member, &mut Mixture, &mut Bench) -> T + Sync) -> Vec<T> {
        let (monitor, members, mixtures) = (self.monitor, &self.hierarchy.members, &mut self.state.mixtures);
        let work = |((member, mixture), bench)| {
            if monitor.should_stop().is_none() { work(member, mixture, bench) } else { T::default() }
        };
        if self.is_parallel {
            members.par_iter().zip(mixtures).zip(&mut *self.benches).map(work).collect()
        } else {
            members.iter().zip(mixtures).zip(&mut *self.benches).map(work).collect()
        }
    }

    /// Each priced link's leader and price.
    pub fn links(&self) -> impl Iterator<Item = (usize, f64)> {
        let blocks = self.state.mixtures.iter().zip(&*self.benches);
        blocks.flat_map(|(mixture, bench)| bench.links.iter().map(|&(place, leader)| (leader, mixture.prices[place])))
    }

    fn earnings(&self) -> Vec<f64> {
        let mut earnings = self.hierarchy.leaders.gains.clone();
        self.links().for_each(|(leader, price)| earnings[leader] += price);
        earnings
    }

    /// Runs batches until they stall, and returns what the bound should then be. It ends on the best prices.
    pub fn descend(&mut self, bounder: &Bounder<'_>, effort: &Effort, most_batches: usize) -> f64 {
        let (mut history, mut best_prices) = (Vec::new(), Vec::new());
        let mut best = f64::INFINITY;
        while history.len() < most_batches {
            let has_links = self.links().next().is_some();
            for _ in (0..ROUNDS_PER_BATCH).take_while(|_| has_links && !bounder.must_stop()) {
                self.round(bounder.domain);
            }
            self.map(|member, mixture, bench| mixture.explore(member, bench));
            let estimate = self.estimate(bounder.domain);
            if estimate < best {
                best = estimate;
                best_prices = self.state.mixtures.iter().map(|mixture| mixture.prices.clone()).collect();
            }
            self.offer_rounded(bounder);
            history.push(best);
            let excess = best - bounder.pool.cutoff() / bounder.model.unit.abs();
            let gained = history.iter().rev().nth(effort.window).map_or(f64::INFINITY, |earlier| earlier - best);
            let is_stalled = gained.is_nan() || gained <= effort.progress * excess.min(0.01 * best.abs());
            if excess <= 0.0 || is_stalled || !has_links || bounder.must_stop() || bounder.is_past_pause() {
                break;
            }
        }
        self.state.mixtures.iter_mut().zip(best_prices).for_each(|(mixture, prices)| mixture.prices = prices);
        best
    }

    fn round(&mut self, domain: &Domain) {
        let shares = self.state.shares.clone();
        self.map(|member, mixture, bench| mixture.respond(member, bench, &shares));
        self.move_leaders(domain);
        let shares = self.state.shares.clone();
        self.map(|member, mixture, bench| {
            for &(place, leader) in &bench.links {
                // An overflow must not become a price.
                mixture.prices[place] =
                    Some(mixture.offer(member, place, shares[leader])).filter(|price| price.is_finite()).unwrap_or(0.0);
            }
        });
    }

    fn move_leaders(&mut self, domain: &Domain) {
        let (hierarchy, BlockState { mixtures, shares }) = (self.hierarchy, &mut *self.state);
        let mean = mixtures.iter().map(|mixture| mixture.stiffness).sum::<f64>() / mixtures.len() as f64;
        let (mut slopes, mut curvatures) = (hierarchy.leaders.gains.clone(), vec![mean; shares.len()]);
        for ((member, mixture), bench) in hierarchy.members.iter().zip(&*mixtures).zip(&*self.benches) {
            for &(place, leader) in &bench.links {
                // A link that has no price and no use stays slack, whatever its leader does.
                if member.is_copy || mixture.prices[place] > 0.0 || mixture.shares[place] > 1e-9 {
                    slopes[leader] += mixture.offer(member, place, shares[leader]);
                    curvatures[leader] += mixture.stiffness;
                }
            }
        }
        hierarchy.leaders.step(domain, shares, &slopes, &curvatures, &mut self.projection);
    }

    fn estimate(&mut self, domain: &Domain) -> f64 {
        let blocks: f64 = self.map(|member, mixture, bench| mixture.best_reply(member, bench).1).iter().sum();
        self.hierarchy.constant + blocks + self.hierarchy.leaders.estimate(domain, &self.earnings(), &self.state.shares)
    }

    /// Rounds the leaders' shares, and lets the blocks follow.
    fn offer_rounded(&mut self, bounder: &Bounder<'_>) {
        let leaders = &self.hierarchy.leaders;
        // Where leaders cost nothing, more of them never hurt.
        let threshold = |place: usize| if leaders.gains[place] < 0.0 { 0.5 } else { 0.05 };
        let open = leaders.choose(
            bounder.domain,
            self.state.shares.iter().enumerate().map(|(place, share)| share - threshold(place)),
        );
        if open != self.offered {
            let replies = self.map(|member, mixture, bench| Some(mixture.follow(member, bench, &open)));
            self.offer(bounder, &open, replies);
            self.offered = open;
        }
    }

    fn offer(&self, bounder: &Bounder<'_>, open: &[bool], replies: Vec<Option<Vec<usize>>>) {
        let leaders = self.hierarchy.leaders.variables.iter().zip(open).filter(|&(_, &is_open)| is_open);
        let mut selected: Vec<usize> = leaders.map(|(&variable, _)| variable).collect();
        for (member, reply) in self.hierarchy.members.iter().zip(replies).filter(|(member, _)| !member.is_copy) {
            selected.extend(reply.into_iter().flatten().map(|place| member.variables[place]));
        }
        bounder.pool.offer(&selected);
    }

    /// A proved bound on each block under the prices, all within about `tolerance`. `None` if time is up.
    pub fn certify(&mut self, bounder: &Bounder<'_>, tolerance: f64) -> Option<Vec<f64>> {
        let (node, domain, subsolve) = (bounder.proof.node(), bounder.domain, self.hierarchy.subsolve);
        let size: f64 = self.map(|member, mixture, bench| mixture.best_reply(member, bench).1.abs()).iter().sum();
        let gap = (tolerance / size).max(0.1 * bounder.pool.gap()).min(WIDEST_GAP);
        let certificates = self.map(|member, mixture, bench| {
            let start = mixture.best_reply(member, bench).0.to_vec();
            let certificate = member.certify(node, &mixture.prices, &start, gap, subsolve);
            certificate.selected.iter().for_each(|selected| mixture.add(member, bench, selected.clone()));
            Some((certificate.bound, certificate.selected))
        });
        let (bounds, replies): (Vec<f64>, Vec<_>) = certificates.into_iter().collect::<Option<_>>()?;
        // If the blocks agree with the leaders, their own best selections make one for the whole problem.
        let open = self.hierarchy.leaders.choose(domain, self.earnings().into_iter());
        self.offer(bounder, &open, replies);
        Some(bounds)
    }

    /// Leaders come first, the more so the more they are in question and the more they earn.
    pub fn advise(&self, bounder: &Bounder<'_>) -> Advice {
        let (domain, variables) = (bounder.domain, bounder.polytope.variables);
        let (mut point, mut urgency) = (vec![0.0; variables], vec![0.0; variables]);
        let mut set = |variable: usize, share: f64, value: f64| {
            if domain.value(variable).is_none() {
                (point[domain.place(variable)], urgency[domain.place(variable)]) = (share, value);
            }
        };
        for (member, mixture) in self.hierarchy.members.iter().zip(&self.state.mixtures) {
            member
                .variables
                .iter()
                .zip(&mixture.shares)
                .for_each(|(&variable, &share)| set(variable, share, share - 2.0));
        }
        let mut stakes = vec![0.0; self.state.shares.len()];
        self.links().for_each(|(leader, price)| stakes[leader] += price.abs());
        for ((&variable, &share), stake) in self.hierarchy.leaders.variables.iter().zip(&self.state.shares).zip(stakes)
        {
            set(variable, share, stake * (share * (1.0 - share) + 1e-6));
        }
        Advice { urgency, ..Advice::at(point) }
    }
}
