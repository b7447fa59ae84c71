//! A good line from a design that is too large to list, by changing one level at a time.
//!
//! Respondent `r` gives a profile the weight `v = Π_a e[a][level][r]`, against `o_r` for all else. A line with margins `m`
//! is worth `Σ_r w_r (Σ m v) / (o_r + Σ v)`, less a fixed cost for each product.
//!
//! **The bound.** Let a line of at most `k` products be worth `z ≥ 0` with one respondent. Then `z o = Σ (m − z) v`, which is at
//! most `k (m − z) v` for its best product, so `z ≤ m k v / (o + k v)`. The greatest such value over all profiles bounds that
//! respondent. Where they are too many to try, the greatest `m` and the greatest `v` are taken apart. If all margins are equal,
//! the worth is submodular, and no line beats a given one by more than `k` times the greatest gain from adding a product.

use hyp_core::Budget;
use hyp_core::internal::Deadline;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use rayon::prelude::*;

use super::Conjoint;

/// With so many pairs of a profile and a respondent at most, every profile is tried for each place in a line.
const MOST_TRIED_PAIRS: f64 = 1.5e8;

/// The independent runs of changes, and the pairs of a profile and a respondent that each may weigh.
const RUNS: u64 = 8;
const RUN_WORK: usize = 400_000_000;

/// A run ends after so many shakes in a row that gain nothing.
const PATIENCE: usize = 150;

/// A change must gain this share. The same margin covers the rounding of the bound's sums.
const MARGIN: f64 = 1e-9;

/// What a line is worth, and what it may hold.
#[derive(Clone, Debug, Default)]
pub struct LineSearch {
    /// The most products.
    pub products: usize,
    /// What each level adds to a product's margin, by attribute. For a share, the first attribute's add 1 and the others 0.
    pub margins: Vec<Vec<f64>>,
    /// The cost of a product, per respondent.
    pub fixed_cost: f64,
    /// No two products may differ in this attribute alone.
    pub price: Option<usize>,
    /// The seed of the random choices.
    pub seed: u64,
}

/// What a search found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Shortlist {
    /// The best line of each run, the best first.
    pub lines: Vec<Vec<Vec<usize>>>,
    /// No line is worth more, per respondent.
    pub bound: f64,
}

type Profile = Vec<usize>;

/// The study in factors, each with one number per respondent.
struct Market<'a> {
    study: &'a Conjoint,
    asked: &'a LineSearch,
    levels: Vec<Vec<Vec<f64>>>,
    pairs: Vec<Vec<Vec<f64>>>,
    outside: Vec<f64>,
    weights: Vec<f64>,
    deadline: Deadline,
}

/// The two sums of some products, for each respondent.
struct Sums {
    earned: Vec<f64>,
    total: Vec<f64>,
}

impl Conjoint {
    /// Searches until it stalls or the budget ends. The result does not depend on the number of threads.
    pub fn search(&self, asked: &LineSearch, budget: &Budget) -> Shortlist {
        let market = Market::new(self, asked, budget);
        let mut lines = Vec::from_par_iter((0..RUNS).into_par_iter().map(|run| market.run(run)));
        let by_worth = |lines: &mut Vec<Vec<Profile>>| {
            lines.sort_by(|one, other| market.worth(other).total_cmp(&market.worth(one)))
        };
        by_worth(&mut lines);
        let can_try_all = self.combinations() * self.respondents.len() as f64 <= MOST_TRIED_PAIRS;
        if can_try_all {
            let starts = [Vec::new(), lines[0].clone()];
            lines.extend(
                starts.map(|line| market.improved(line, |others, _| market.best_of_all(others).map(|own| own.1))),
            );
            by_worth(&mut lines);
        }
        Shortlist { bound: market.bound(&lines[0], can_try_all) * (1.0 + MARGIN), lines }
    }
}

impl<'a> Market<'a> {
    /// Each factor is scaled to at most 1, so that no product of them overflows.
    fn new(study: &'a Conjoint, asked: &'a LineSearch, budget: &Budget) -> Self {
        let mut shifts = Vec::from_iter(study.respondents.iter().map(|own| study.outside_utility(own)));
        let mut factors = |worths: Vec<&Vec<f64>>| {
            let most = Vec::from_iter(worths.iter().map(|own| own.iter().copied().fold(f64::MIN, f64::max)));
            shifts.iter_mut().zip(&most).for_each(|(shift, most)| *shift -= most);
            let level =
                |level: usize| worths.iter().zip(&most).map(|(own, most)| libm::exp(own[level] - most)).collect();
            Vec::from_iter((0..worths.first().map_or(0, |own| own.len())).map(level))
        };
        let levels = (0..study.levels.len())
            .map(|index| factors(study.respondents.iter().map(|own| &own.levels[index]).collect()))
            .collect();
        let pairs = (0..study.pairs.len())
            .map(|index| factors(study.respondents.iter().map(|own| &own.pairs[index]).collect()))
            .collect();
        let total: f64 = study.respondents.iter().map(|own| own.weight).sum();
        let (outside, weights) = (
            shifts.iter().map(|own| libm::exp(own.clamp(-690.0, 690.0))).collect(),
            study.respondents.iter().map(|own| own.weight / total).collect(),
        );
        Self { study, asked, levels, pairs, outside, weights, deadline: Deadline::start(budget) }
    }

    fn margin(&self, profile: &[usize]) -> f64 {
        profile.iter().zip(&self.asked.margins).map(|(&level, own)| own[level]).sum()
    }

    /// Sets `to` to `from` times the factors that the last level of a `prefix` brings.
    fn extend(&self, prefix: &[usize], from: &[f64], to: &mut Vec<f64>) {
        let last = prefix.len() - 1;
        to.clear();
        to.extend(from.iter().zip(&self.levels[last][prefix[last]]).map(|(weight, factor)| weight * factor));
        for (&[one, _], own) in self.study.pairs.iter().zip(&self.pairs).filter(|(pair, _)| pair[1] == last) {
            to.iter_mut()
                .zip(&own[prefix[one] * self.study.levels[last] + prefix[last]])
                .for_each(|(weight, factor)| *weight *= factor);
        }
    }

    /// Continues the weights of a profile's first `known` levels to all of them.
    fn completed(&self, profile: &[usize], known: usize, weights: &[f64]) -> Vec<f64> {
        let (mut weights, mut next) = (weights.to_vec(), Vec::new());
        for length in known + 1..=profile.len() {
            self.extend(&profile[..length], &weights, &mut next);
            std::mem::swap(&mut weights, &mut next);
        }
        weights
    }

    fn weights_of(&self, profile: &[usize]) -> Vec<f64> {
        self.completed(profile, 0, &vec![1.0; self.weights.len()])
    }

    fn sums(&self, line: &[Profile]) -> Sums {
        let mut sums = Sums { earned: vec![0.0; self.weights.len()], total: self.outside.clone() };
        for (margin, weights) in line.iter().map(|own| (self.margin(own), self.weights_of(own))) {
            for ((earned, total), weight) in sums.earned.iter_mut().zip(&mut sums.total).zip(weights) {
                (*earned, *total) = (*earned + margin * weight, *total + weight);
            }
        }
        sums
    }

    /// What those products earn with one more, before fixed costs. Four partial sums let it be vectorised.
    fn earnings(&self, Sums { earned, total }: &Sums, margin: f64, own: &[f64]) -> f64 {
        let term = |share: f64, earned: f64, total: f64, own: f64| share * (earned + margin * own) / (total + own);
        let ([shares, above, below, added], mut sums) =
            ([&self.weights[..], earned, total, own].map(|own| own.as_chunks::<4>()), [0.0; 4]);
        for (((shares, above), below), added) in shares.0.iter().zip(above.0).zip(below.0).zip(added.0) {
            (0..4).for_each(|lane| sums[lane] += term(shares[lane], above[lane], below[lane], added[lane]));
        }
        (0..added.1.len()).map(|at| term(shares.1[at], above.1[at], below.1[at], added.1[at])).chain(sums).sum()
    }

    fn worth(&self, line: &[Profile]) -> f64 {
        self.earnings(&self.sums(line), 0.0, &vec![0.0; self.weights.len()]) - self.asked.fixed_cost * line.len() as f64
    }

    fn may_join(&self, profile: &[usize], others: &[Profile]) -> bool {
        let differs =
            |other: &Profile| (0..profile.len()).any(|at| Some(at) != self.asked.price && profile[at] != other[at]);
        others.iter().all(differs) && self.study.allows(profile)
    }

    /// Adds, replaces and drops products while that gains. `best` proposes one to join others, given the one that it replaces.
    fn improved(
        &self,
        mut line: Vec<Profile>,
        mut best: impl FnMut(&[Profile], Option<&Profile>) -> Option<Profile>,
    ) -> Vec<Profile> {
        let (places, mut worth, mut idle) = (self.asked.products, self.worth(&line), 0);
        for place in (0..places).cycle().take_while(|_| !self.deadline.has_passed()) {
            let mut others = line.clone();
            let old = (place < line.len()).then(|| others.remove(place));
            let joined = best(&others, old.as_ref())
                .map(|own| [&others[..place.min(others.len())], &[own], &others[place.min(others.len())..]].concat());
            idle += 1;
            for (value, own) in joined.into_iter().chain([others]).map(|own| (self.worth(&own), own)) {
                if value > worth + MARGIN * worth.abs() {
                    (line, worth, idle) = (own, value, 1);
                }
            }
            if idle >= places {
                break;
            }
        }
        line
    }

    /// Changes one level at a time for the better, and counts the `work`.
    fn climb(&self, mut profile: Profile, others: &[Profile], work: &mut usize) -> Option<Profile> {
        let (sums, mut best, mut is_rising) = (self.sums(others), f64::MIN, true);
        while std::mem::take(&mut is_rising) {
            let (mut prefix, mut next) = (vec![1.0; self.weights.len()], Vec::new());
            for (attribute, &levels) in self.study.levels.iter().enumerate() {
                for level in 0..levels {
                    let old = std::mem::replace(&mut profile[attribute], level);
                    let is_new = (level != old || best == f64::MIN) && self.may_join(&profile, others);
                    match is_new.then(|| {
                        self.earnings(&sums, self.margin(&profile), &self.completed(&profile, attribute, &prefix))
                    }) {
                        Some(value) if value > best + MARGIN * best.abs().min(value.abs()) => {
                            (best, is_rising) = (value, true)
                        }
                        _ => profile[attribute] = old,
                    }
                }
                self.extend(&profile[..=attribute], &prefix, &mut next);
                std::mem::swap(&mut prefix, &mut next);
                *work += levels * (2 + profile.len() - attribute) * self.weights.len();
            }
        }
        (best > f64::MIN).then_some(profile)
    }

    /// Improves a line, and then again and again with one or two of its products drawn anew.
    fn run(&self, run: u64) -> Vec<Profile> {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(self.asked.seed.wrapping_mul(RUNS).wrapping_add(run));
        let (mut best, mut worth, mut work, mut idle) = (Vec::<Profile>::new(), 0.0, 0, 0);
        while idle < PATIENCE && work < RUN_WORK && !self.deadline.has_passed() {
            let mut line = best.clone();
            for _ in 0..random.random_range(1..=2).min(line.len()) {
                line.swap_remove(random.random_range(0..line.len()));
            }
            let mut drawn = || self.study.levels.iter().map(|&levels| random.random_range(0..levels)).collect();
            while let Some(own) = (line.len() < best.len()).then(|| self.climb(drawn(), &line, &mut work)).flatten() {
                line.push(own);
            }
            let line = self
                .improved(line, |others, old| self.climb(old.cloned().unwrap_or_else(&mut drawn), others, &mut work));
            idle += 1;
            if self.worth(&line) > worth * (1.0 + MARGIN) {
                (worth, best, idle) = (self.worth(&line), line, 0);
            }
        }
        best
    }

    /// Visits every profile with its weights, in fixed parts that each have a state. None if the time runs out.
    fn visit_all<T: Send>(
        &self,
        start: impl Fn() -> T + Sync,
        visit: impl Fn(&mut T, &[usize], &[f64]) + Sync,
    ) -> Option<Vec<T>> {
        const PART: usize = 1024;
        let (count, levels) = (self.study.combinations() as usize, &self.study.levels);
        let part = |first: usize| {
            let (mut state, mut profile, mut weights) =
                (start(), vec![usize::MAX; levels.len()], vec![vec![1.0; self.weights.len()]; levels.len() + 1]);
            for next in (first..count.min(first + PART)).map(|index| self.study.profile(index)) {
                let same = profile.iter().zip(&next).take_while(|(one, other)| one == other).count();
                profile = next;
                for length in same + 1..=levels.len() {
                    let (known, rest) = weights.split_at_mut(length);
                    self.extend(&profile[..length], &known[length - 1], &mut rest[0]);
                }
                visit(&mut state, &profile, &weights[levels.len()]);
            }
            state
        };
        (0..count)
            .into_par_iter()
            .step_by(PART)
            .map(|first| (!self.deadline.has_passed()).then(|| part(first)))
            .collect()
    }

    /// The profile that earns the most beside `others`, and what they then earn.
    fn best_of_all(&self, others: &[Profile]) -> Option<(f64, Profile)> {
        let sums = self.sums(others);
        let parts = self.visit_all(
            || None::<(f64, Profile)>,
            |best, profile, weights| {
                let value = self.earnings(&sums, self.margin(profile), weights);
                if best.as_ref().is_none_or(|own| value > own.0) && self.may_join(profile, others) {
                    *best = Some((value, profile.to_vec()));
                }
            },
        );
        parts?.into_iter().flatten().reduce(|best, own| if own.0 > best.0 { own } else { best })
    }

    fn bound(&self, line: &[Profile], can_try_all: bool) -> f64 {
        let (count, respondents) = (self.asked.products as f64, self.weights.len());
        let worth =
            |margin: f64, weight: f64, outside: f64| margin.max(0.0) * count * weight / (outside + count * weight);
        let mean = |values: &[f64]| values.iter().zip(&self.weights).map(|(own, weight)| own * weight).sum::<f64>();
        let greatest: f64 = self.asked.margins.iter().map(|own| own.iter().copied().fold(f64::MIN, f64::max)).sum();
        let apart = mean(&Vec::from_iter(self.outside.iter().map(|&outside| worth(greatest, 1.0, outside))));
        // Weights that underflow beside a tiny outside one would be understated.
        let (sums, is_in_range) = (self.sums(line), self.outside.iter().all(|&own| own > 1e-250));
        let parts = (can_try_all && is_in_range).then(|| {
            self.visit_all(
                || (vec![0.0; respondents], 0.0),
                |(most, joined), profile, weights| {
                    let margin = if self.study.allows(profile) { self.margin(profile) } else { return };
                    most.iter_mut()
                        .zip(weights)
                        .zip(&self.outside)
                        .for_each(|((most, &weight), &outside)| *most = worth(margin, weight, outside).max(*most));
                    *joined = self.earnings(&sums, margin, weights).max(*joined);
                },
            )
        });
        let unavoidable = (-self.asked.fixed_cost * count).max(0.0);
        let Some(parts) = parts.flatten() else { return apart + unavoidable };
        let each =
            mean(&Vec::from_iter((0..respondents).map(|at| parts.iter().map(|own| own.0[at]).fold(0.0, f64::max))));
        let (own, joined) =
            (self.earnings(&sums, 0.0, &vec![0.0; respondents]), parts.iter().map(|own| own.1).fold(0.0, f64::max));
        let are_equal = self.asked.margins.iter().all(|own| own.iter().all(|margin| *margin == own[0]));
        each.min(if are_equal { own + count * (joined - own).max(0.0) } else { each }) + unavoidable
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Tastes;

    #[test]
    fn finds_the_best_pair_and_bounds_it() {
        for seed in 0..12 {
            let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
            let mut values =
                |count: usize, size: f64| Vec::from_iter((0..count).map(|_| random.random_range(-size..size)));
            let mut tastes = || Tastes {
                weight: 1.0,
                levels: vec![values(3, 2.0), values(2, 2.0), values(3, 2.0)],
                pairs: vec![values(9, 1.0)],
                price: 0.0,
                none: Some(1.0),
            };
            let respondents = (0..7).map(|_| tastes()).collect();
            let study = Conjoint {
                levels: vec![3, 2, 3],
                pairs: vec![[0, 2]],
                forbidden: vec![vec![Some(0), Some(1), None]],
                rivals: Vec::new(),
                respondents,
            };
            let margins = if seed % 2 == 0 {
                vec![vec![1.0; 3], vec![0.0; 2], vec![0.0; 3]]
            } else {
                vec![values(3, 2.0), values(2, 2.0), vec![2.0, 4.0, 6.0]]
            };
            let asked = LineSearch { products: 2, margins, fixed_cost: 0.0, price: Some(2), seed };
            let worth = |line: &[&Profile]| {
                let each = study.respondents.iter().map(|own| {
                    let weights = || line.iter().map(|profile| study.utility(own, profile).exp());
                    let margins =
                        line.iter().map(|profile| (0..3).map(|at| asked.margins[at][profile[at]]).sum::<f64>());
                    weights().zip(margins).map(|(weight, margin)| weight * margin).sum::<f64>()
                        / (1f64.exp() + weights().sum::<f64>())
                });
                each.sum::<f64>() / 7.0
            };
            let all = Vec::from_iter(study.profiles());
            let lines = all.iter().flat_map(|one| {
                all.iter().map(move |other| if one[..2] == other[..2] { vec![one] } else { vec![one, other] })
            });
            let best = lines.map(|line| worth(&line)).fold(0.0, f64::max);
            let found = study.search(&asked, &Budget::unlimited());
            assert!(
                (worth(&Vec::from_iter(&found.lines[0])) - best).abs() < 1e-9 && found.bound >= best,
                "seed {seed}"
            );
            assert!(Market::new(&study, &asked, &Budget::unlimited()).bound(&[], false) >= best);
        }
    }
}
