//! Seeks the links' prices at one node, by the alternating direction method of multipliers.
//!
//! In a round each block responds to the leaders' shares, the leaders respond to the blocks, and each price moves by
//! its link's violation. None of this needs to be exact.

use hyp_core::Monitor;
use rayon::prelude::*;

use super::member::Member;
use super::mixture::{Bench, Mixture};
use super::{BlockState, Effort, Layout};
use crate::bounds::Advice;
use crate::domain::Domain;
use crate::linear::Projection;
use crate::probe::Probe;

/// A block's stiffness as a share of its typical price. More settles the shares sooner, and the prices later.
const STIFFNESS: f64 = 0.7;

const ROUNDS_PER_BATCH: usize = 10;

/// The widest gap that a block is searched to.
const WIDEST_GAP: f64 = 0.01;

pub(super) struct Pricing<'a> {
    monitor: &'a Monitor,
    layout: &'a Layout,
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
        layout: &'a Layout,
        probe: &Probe<'p>,
        state: &'a mut BlockState,
        benches: &'a mut [Bench],
    ) -> Option<Self> {
        let (is_new, domain) = (state.mixtures.is_empty(), probe.domain);
        state.mixtures.resize_with(layout.members.len(), Mixture::default);
        state.shares.resize(layout.leaders.variables.len(), 0.5);
        let is_free: Vec<bool> =
            layout.leaders.variables.iter().map(|&variable| domain.value(variable).is_none()).collect();
        let projection = layout.leaders.projection();
        let mut pricing = Self {
            monitor: probe.pool.monitor(),
            layout,
            state,
            benches,
            projection,
            is_parallel: probe.is_root,
            offered: Vec::new(),
        };
        pricing.map(|member, mixture, bench| mixture.enter(member, bench, domain, &is_free));
        if is_new {
            let typical = pricing.map(|member, mixture, bench| mixture.typical_price(member, bench));
            let mean = typical.iter().sum::<f64>() / typical.len() as f64;
            let least = if mean.is_normal() { 0.1 * mean } else { 1.0 / probe.model.unit.abs() };
            let mixtures = pricing.state.mixtures.iter_mut();
            mixtures.zip(typical).for_each(|(mixture, price)| mixture.stiffness = STIFFNESS * price.max(least));
        }
        (!probe.must_stop()).then_some(())?;
        pricing.move_leaders(domain);
        Some(pricing)
    }

    /// Once time is up, the remaining blocks give the default.
    fn map<T: Default + Send>(&mut self, work: impl Fn(&Member, &mut Mixture, &mut Bench) -> T + Sync) -> Vec<T> {
        let (monitor, members, mixtures) = (self.monitor, &self.layout.members, &mut self.state.mixtures);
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
        let mut earnings = self.layout.leaders.gains.clone();
        self.links().for_each(|(leader, price)| earnings[leader] += price);
        earnings
    }

    /// Runs batches until they stall, and returns what the bound should then be. It ends on the best prices.
    pub fn descend(&mut self, probe: &Probe<'_>, effort: &Effort, most_batches: usize) -> f64 {
        let (mut history, mut best_prices) = (Vec::new(), Vec::new());
        let mut best = f64::INFINITY;
        while history.len() < most_batches {
            let has_links = self.links().next().is_some();
            for _ in (0..ROUNDS_PER_BATCH).take_while(|_| has_links && !probe.must_stop()) {
                self.round(probe.domain);
            }
            self.map(|member, mixture, bench| mixture.explore(member, bench));
            let estimate = self.estimate(probe.domain);
            if estimate < best {
                best = estimate;
                best_prices = self.state.mixtures.iter().map(|mixture| mixture.prices.clone()).collect();
            }
            self.offer_rounded(probe);
            history.push(best);
            let excess = best - probe.pool.cutoff() / probe.model.unit.abs();
            let gained = history.iter().rev().nth(effort.window).map_or(f64::INFINITY, |earlier| earlier - best);
            let is_stalled = gained.is_nan() || gained <= effort.progress * excess.min(0.01 * best.abs());
            if excess <= 0.0 || is_stalled || !has_links || probe.must_stop() || probe.is_past_pause() {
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
        let (layout, BlockState { mixtures, shares }) = (self.layout, &mut *self.state);
        let mean = mixtures.iter().map(|mixture| mixture.stiffness).sum::<f64>() / mixtures.len() as f64;
        let (mut slopes, mut curvatures) = (layout.leaders.gains.clone(), vec![mean; shares.len()]);
        for ((member, mixture), bench) in layout.members.iter().zip(&*mixtures).zip(&*self.benches) {
            for &(place, leader) in &bench.links {
                // A link that has no price and no use stays slack, whatever its leader does.
                if member.is_copy || mixture.prices[place] > 0.0 || mixture.shares[place] > 1e-9 {
                    slopes[leader] += mixture.offer(member, place, shares[leader]);
                    curvatures[leader] += mixture.stiffness;
                }
            }
        }
        layout.leaders.step(domain, shares, &slopes, &curvatures, &mut self.projection);
    }

    fn estimate(&mut self, domain: &Domain) -> f64 {
        let blocks: f64 = self.map(|member, mixture, bench| mixture.best_reply(member, bench).1).iter().sum();
        self.layout.constant + blocks + self.layout.leaders.estimate(domain, &self.earnings(), &self.state.shares)
    }

    /// Rounds the leaders' shares, and lets the blocks follow.
    fn offer_rounded(&mut self, probe: &Probe<'_>) {
        let leaders = &self.layout.leaders;
        // Where leaders cost nothing, more of them never hurt.
        let threshold = |place: usize| if leaders.gains[place] < 0.0 { 0.5 } else { 0.05 };
        let open = leaders
            .choose(probe.domain, self.state.shares.iter().enumerate().map(|(place, share)| share - threshold(place)));
        if open != self.offered {
            let replies = self.map(|member, mixture, bench| Some(mixture.follow(member, bench, &open)));
            self.offer(probe, &open, replies);
            self.offered = open;
        }
    }

    fn offer(&self, probe: &Probe<'_>, open: &[bool], replies: Vec<Option<Vec<usize>>>) {
        let leaders = self.layout.leaders.variables.iter().zip(open).filter(|&(_, &is_open)| is_open);
        let mut selected: Vec<usize> = leaders.map(|(&variable, _)| variable).collect();
        for (member, reply) in self.layout.members.iter().zip(replies).filter(|(member, _)| !member.is_copy) {
            selected.extend(reply.into_iter().flatten().map(|place| member.variables[place]));
        }
        probe.pool.offer(&selected);
    }

    /// A proved bound on each block under the prices, all within about `tolerance`. `None` if time is up.
    pub fn certify(&mut self, probe: &Probe<'_>, tolerance: f64) -> Option<Vec<f64>> {
        let (monitor, domain) = (probe.pool.monitor(), probe.domain);
        let size: f64 = self.map(|member, mixture, bench| mixture.best_reply(member, bench).1.abs()).iter().sum();
        let gap = (tolerance / size).max(0.1 * probe.pool.gap()).min(WIDEST_GAP);
        let certificates = self.map(|member, mixture, bench| {
            let start = mixture.best_reply(member, bench).0.to_vec();
            let certificate = member.certify(monitor, domain, &mixture.prices, &start, gap);
            certificate.selected.iter().for_each(|selected| mixture.add(member, bench, selected.clone()));
            Some((certificate.bound, certificate.selected))
        });
        let (bounds, replies): (Vec<f64>, Vec<_>) = certificates.into_iter().collect::<Option<_>>()?;
        // If the blocks agree with the leaders, their own best selections make one for the whole problem.
        let open = self.layout.leaders.choose(domain, self.earnings().into_iter());
        self.offer(probe, &open, replies);
        Some(bounds)
    }

    /// Leaders come first, the more so the more they are in question and the more they earn.
    pub fn advise(&self, probe: &Probe<'_>) -> Advice {
        let (domain, variables) = (probe.domain, probe.polytope.variables);
        let (mut point, mut urgency) = (vec![0.0; variables], vec![0.0; variables]);
        let mut set = |variable: usize, share: f64, value: f64| {
            if domain.value(variable).is_none() {
                (point[domain.place(variable)], urgency[domain.place(variable)]) = (share, value);
            }
        };
        for (member, mixture) in self.layout.members.iter().zip(&self.state.mixtures) {
            member
                .variables
                .iter()
                .zip(&mixture.shares)
                .for_each(|(&variable, &share)| set(variable, share, share - 2.0));
        }
        let mut stakes = vec![0.0; self.state.shares.len()];
        self.links().for_each(|(leader, price)| stakes[leader] += price.abs());
        for ((&variable, &share), stake) in self.layout.leaders.variables.iter().zip(&self.state.shares).zip(stakes) {
            set(variable, share, stake * (share * (1.0 - share) + 1e-6));
        }
        Advice { urgency, ..Advice::at(point) }
    }
}
