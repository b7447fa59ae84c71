//! Annealing for maximum capture, one region at a time.
//!
//! A site's good replacements are few and change slowly, so a step compares only a shortlist. Distant regions barely
//! interact, so each is heated and cooled alone, and a gain in one is not lost to bad luck in another.

mod market;
mod network;
mod pulls;

use std::ops::RangeInclusive;

use rand::Rng;

use crate::restart::Restart;
pub(crate) use market::Market;
use network::Network;

struct Tuning {
    /// The greedy construction's temperature is up to this share of its last gain.
    noise: f64,
    /// The number of branches in a region.
    region: RangeInclusive<usize>,
    /// The steps per branch while a region cools.
    sweeps: RangeInclusive<usize>,
    /// The temperature is steered so that this share of the steps lose value: at first one from the range, at last the other.
    hot: RangeInclusive<f64>,
    cold: f64,
    /// How fast the temperature follows, in logarithms per step.
    steering: f64,
    /// A restart ends once each branch has been in about this many regions without a gain.
    patience: usize,
}

const TUNING: Tuning =
    Tuning { noise: 0.2, region: 6..=24, sweeps: 10..=40, hot: 0.15..=0.5, cold: 0.03, steering: 0.3, patience: 2 };

/// A smaller gain than this share of the value may be rounding.
const LEAST_GAIN: f64 = 1e-10;

/// A descent's most sweeps. More would gain little.
const DESCENT_SWEEPS: usize = 8;

/// Improves `origin`, or else a greedy selection. With `is_quick` it only descends.
pub(super) fn search(
    market: &Market,
    counts: RangeInclusive<usize>,
    origin: Option<&[usize]>,
    is_quick: bool,
    restart: &mut Restart,
) -> Vec<usize> {
    let mut network = Network::new(market, counts, origin.unwrap_or_default());
    let (noise, mut gain) = (if is_quick { 0.0 } else { TUNING.noise * restart.rng.random::<f64>() }, 0.0);
    while let Some(branch) = network.found_branch() {
        let Some(own) = network.step(branch, noise * gain, restart).filter(|_| network.branches[branch].site.is_some())
        else {
            network.branches.pop();
            break;
        };
        gain = own.abs();
    }
    let all: Vec<usize> = (0..network.branches.len()).collect();
    descend(&mut network, &all, restart);
    let (mut fruitless, mut temperature) = (0, 0.0);
    while !is_quick && !restart.is_stopped() && fruitless < TUNING.patience * network.branches.len() {
        let (centre, size) =
            (restart.rng.random_range(0..network.branches.len()), restart.rng.random_range(TUNING.region));
        let region = network.rivals(centre, size);
        fruitless += region.len();
        if improve(&mut network, region, &mut temperature, restart) {
            fruitless = 0;
        }
    }
    network.open_sites().collect()
}

fn descend(network: &mut Network<'_>, region: &[usize], restart: &mut Restart) -> Option<()> {
    for _ in 0..DESCENT_SWEEPS {
        if region.iter().map(|&branch| network.step(branch, 0.0, restart)).sum::<Option<f64>>()? <= 0.0 {
            break;
        }
    }
    Some(())
}

/// Anneals a region with one more branch, and keeps the best that it passes. Says whether that is a gain.
fn improve(network: &mut Network<'_>, mut region: Vec<usize>, temperature: &mut f64, restart: &mut Restart) -> bool {
    region.extend(network.found_branch());
    let sites = |network: &Network<'_>| region.iter().map(|&branch| network.branches[branch].site).collect::<Vec<_>>();
    let (before, original) = (network.value(), sites(network));
    let (hot, sweeps) = (restart.rng.random_range(TUNING.hot), restart.rng.random_range(TUNING.sweeps));
    let mut heat = temperature.max(1e-5 * before.abs() / network.branches.len() as f64);
    let (mut gained, mut best) = (0.0, (LEAST_GAIN * before.abs(), None));
    'cooling: for sweep in 0..sweeps {
        let target = hot * (TUNING.cold / hot).powf(sweep as f64 / sweeps as f64);
        for &branch in &region {
            let Some(gain) = network.step(branch, heat, restart) else { break 'cooling };
            heat *= (TUNING.steering * (target - f64::from(u8::from(gain < 0.0)))).exp();
            gained += gain;
            if gained > best.0 {
                best = (gained, Some(sites(network)));
            }
        }
        if sweep == 2 {
            *temperature = heat;
        }
    }
    descend(network, &region, restart);
    let has_gained = |network: &Network<'_>| network.value() > before + LEAST_GAIN * before.abs();
    if let Some(sites) = best.1.filter(|_| network.value() < before + best.0) {
        restore(network, &region, &sites);
        descend(network, &region, restart);
    }
    let is_better = has_gained(network);
    if !is_better {
        restore(network, &region, &original);
    }
    network.branches.retain(|branch| branch.site.is_some());
    is_better
}

fn restore(network: &mut Network<'_>, region: &[usize], sites: &[Option<usize>]) {
    // A site may pass from one branch to another, so all leave first.
    region.iter().for_each(|&branch| network.relocate(branch, None));
    region.iter().zip(sites).for_each(|(&branch, &site)| network.relocate(branch, site));
}
