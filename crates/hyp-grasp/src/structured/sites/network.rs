//! The open sites as branches that can move.

use std::ops::RangeInclusive;

use rand::Rng;

use super::market::Market;
use super::pulls::Opening;
use crate::restart::Restart;

/// A branch compares so many sites in a step.
const SHORTLIST: usize = 12;

/// Drawing up shortlists takes about this share of the time of the steps.
const RENEWAL_SHARE: f64 = 0.4;

/// An entry here takes this fraction of the time of one in the general kernels.
const ENTRIES_PER_WORK: usize = 4;

#[derive(Clone, Default)]
pub(super) struct Branch {
    /// A closed branch remembers its shortlist, and so its region.
    pub site: Option<usize>,
    /// The best sites for it when it last compared all.
    shortlist: Vec<usize>,
    steps_left: usize,
}

/// It never breaks a row or the cardinality range, if it starts within them.
pub(super) struct Network<'m> {
    market: &'m Market,
    counts: RangeInclusive<usize>,
    pub branches: Vec<Branch>,
    is_open: Vec<bool>,
    count: usize,
    /// `1 + s` for each customer.
    totals: Vec<f64>,
    sums: Vec<f64>,
    opening: Opening,
    /// Sites with their gains.
    options: Vec<(f64, usize)>,
}

impl<'m> Network<'m> {
    pub fn new(market: &'m Market, counts: RangeInclusive<usize>, open: &[usize]) -> Self {
        let mut network = Self {
            market,
            counts,
            branches: vec![Branch::default(); open.len()],
            is_open: vec![false; market.sites()],
            count: 0,
            totals: vec![1.0; market.pulls.width],
            sums: vec![0.0; market.limits.len()],
            opening: Opening::new(&market.pulls),
            options: Vec::new(),
        };
        open.iter().enumerate().for_each(|(branch, &site)| network.relocate(branch, Some(site)));
        network
    }

    pub fn open_sites(&self) -> impl Iterator<Item = usize> {
        self.branches.iter().filter_map(|branch| branch.site)
    }

    pub fn value(&self) -> f64 {
        self.market.value(&self.totals, self.open_sites())
    }

    /// Adds a closed branch, if there is room to open it.
    pub fn found_branch(&mut self) -> Option<usize> {
        (self.count < *self.counts.end()).then(|| {
            self.branches.push(Branch::default());
            self.branches.len() - 1
        })
    }

    pub fn relocate(&mut self, branch: usize, site: Option<usize>) {
        let left = std::mem::replace(&mut self.branches[branch].site, site);
        for (site, sign) in [(left, -1.0), (site, 1.0)].into_iter().filter_map(|(site, sign)| Some((site?, sign))) {
            self.market.pulls.shift(&mut self.totals, site, sign);
            self.market.columns[site].iter().for_each(|&(row, value)| self.sums[row] += sign * value);
            self.is_open[site] = sign > 0.0;
            self.count = if sign > 0.0 { self.count + 1 } else { self.count - 1 };
        }
    }

    /// Moves a branch to one of its shortlist or closes it, with Boltzmann's odds. Returns the gain, or `None` if stopped.
    pub fn step(&mut self, branch: usize, temperature: f64, restart: &mut Restart) -> Option<f64> {
        let (market, here) = (self.market, self.branches[branch].site);
        if here.is_none() && self.count >= *self.counts.end() {
            return Some(0.0);
        }
        market.pulls.vacate(&self.totals, here, &mut self.opening);
        self.compare(branch, restart)?;
        let present = here.map_or(0.0, |site| self.gain(site));
        // The greatest of the gains plus Gumbel noise is a draw with those odds.
        let mut noisy = |gain: f64| gain - temperature * f64::from((-restart.rng.random::<f32>().max(1e-30).ln()).ln());
        let must_open = here.is_none() && self.count < *self.counts.start();
        let mut best = (if must_open { f64::MIN } else { noisy(present) }, present, here);
        let closing = (here.is_some() && self.count > *self.counts.start()).then_some((0.0, None));
        for (gain, site) in self.options.iter().map(|&(gain, site)| (gain, Some(site))).chain(closing) {
            let merit = noisy(gain);
            if merit > best.0 && self.keeps_rows(here, site) {
                best = (merit, gain, site);
            }
        }
        if best.2 != here {
            self.relocate(branch, best.2);
        }
        Some(best.1 - present)
    }

    /// What a site would add at the opening.
    fn gain(&self, site: usize) -> f64 {
        self.market.profits[site] + self.market.pulls.capture(&self.totals, &self.opening, site)
    }

    /// Fills the options from the branch's shortlist, which it renews when that is due.
    fn compare(&mut self, branch: usize, restart: &mut Restart) -> Option<()> {
        let (market, mut options) = (self.market, std::mem::take(&mut self.options));
        let steps = market.sites() as f64 / (RENEWAL_SHARE * SHORTLIST as f64);
        let own = &mut self.branches[branch];
        if let Some(site) = own.site.filter(|_| own.shortlist.is_empty() && !market.neighbours.is_empty()) {
            own.shortlist =
                market.neighbours[site].iter().copied().filter(|&other| other != site).chain([site]).collect();
            own.steps_left = (steps * restart.rng.random::<f64>().powi(2)) as usize;
        }
        let Branch { site: here, ref shortlist, steps_left } = self.branches[branch];
        let mut score = |site: usize| {
            restart.spend(market.pulls.cost(site) / ENTRIES_PER_WORK + 16).then(|| (self.gain(site), site))
        };
        options.clear();
        let all = 0..if steps_left == 0 { market.sites() } else { 0 };
        for site in all.chain(shortlist.iter().copied().filter(|_| steps_left > 0)) {
            if !self.is_open[site] && self.keeps_rows(here, Some(site)) {
                options.push(score(site)?);
            }
        }
        let own = &mut self.branches[branch];
        if steps_left == 0 {
            crate::tuned::keep_best(&mut options, SHORTLIST, |one, other| other.0.total_cmp(&one.0));
            own.shortlist = options.iter().map(|option| option.1).chain(here).collect();
            own.steps_left = 1 + (steps * restart.rng.random_range(0.5..1.5)) as usize;
        }
        (own.steps_left, self.options) = (own.steps_left - 1, options);
        Some(())
    }

    /// Whether moving from one site to another takes no row further from its limits.
    fn keeps_rows(&self, from: Option<usize>, to: Option<usize>) -> bool {
        let [leaving, entering] = [from, to].map(|site| site.map_or(&[][..], |site| &self.market.columns[site]));
        let entry =
            |column: &[(usize, f64)], row: usize| column.iter().find(|own| own.0 == row).map_or(0.0, |own| own.1);
        leaving.iter().chain(entering).all(|&(row, _)| {
            let (change, (lower, upper)) = (entry(entering, row) - entry(leaving, row), self.market.limits[row]);
            (change <= 0.0 || self.sums[row] + change <= upper) && (change >= 0.0 || self.sums[row] + change >= lower)
        })
    }

    /// The open branches whose sites this one takes most from, as a share of what they would add, itself included.
    pub fn rivals(&mut self, branch: usize, count: usize) -> Vec<usize> {
        let market = self.market;
        let mut gains = |without: Option<usize>| {
            market.pulls.vacate(&self.totals, without, &mut self.opening);
            let gain =
                |own: &Branch| own.site.map_or(0.0, |site| market.pulls.capture(&self.totals, &self.opening, site));
            self.branches.iter().map(gain).collect::<Vec<f64>>()
        };
        let (with, without) = (gains(None), gains(self.branches[branch].site));
        let mut rivals: Vec<usize> = (0..with.len()).filter(|&other| with[other] > 0.0 || other == branch).collect();
        let closeness = |other: usize| if other == branch { f64::MAX } else { without[other] / with[other] };
        crate::tuned::keep_best(&mut rivals, count, |&one, &other| closeness(other).total_cmp(&closeness(one)));
        rivals
    }
}
