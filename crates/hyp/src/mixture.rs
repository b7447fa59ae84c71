//! A large worst case whose scenarios differ only in their weights, solved in the memory of one scenario.
//!
//! For any shares `λ ≥ 0` that sum to 1, the worst of the scenarios' values `f_k(x)` is no better than `Σ λ_k f_k(x)`. That
//! mixture is one sum of the same ratios, with the weights `Σ λ_k w_k`. So its bound is the worst case's too. Each round solves
//! a mixture, and gives a larger share to the scenario in which that round's selection did worst.

use hyp_core::internal::Deadline;
use hyp_core::{Affine, Problem, Ratio, RatioSum, Solution, Status, Stop};

use crate::solve::{Run, by_method, solve_part};
use crate::{Error, Method, Settings};

/// The solvers copy every scenario. With fewer coefficients in all than the first they may, and with fewer than the second
/// they get the time that the mixtures leave over.
const MANY_COEFFICIENTS: usize = 10_000_000;
const TOO_MANY_COEFFICIENTS: usize = 100_000_000;

const MOST_ROUNDS: usize = 12;

/// A mixed weight is a mean of at most `MOST_ROUNDS` numbers of one sign, so its relative rounding error is below this.
const ROUNDING: f64 = 1e-14;

pub(crate) struct Mixture<'a> {
    problem: &'a Problem,
    coefficients: usize,
}

impl<'a> Mixture<'a> {
    pub fn of(problem: &'a Problem, method: Method) -> Option<Self> {
        Self::above(MANY_COEFFICIENTS, problem)
            .filter(|_| matches!(method, Method::Auto | Method::Exact | Method::Grasp))
    }

    fn above(fewest: usize, problem: &'a Problem) -> Option<Self> {
        let [first, others @ ..] = problem.scenarios() else { return None };
        let forms = |ratio: &'a Ratio| [ratio.numerator(), ratio.denominator()];
        let own: usize = first.ratios().iter().flat_map(forms).map(|form| form.terms().count()).sum();
        let coefficients = own.saturating_mul(others.len() + 1);
        if others.is_empty()
            || coefficients <= fewest
            || others.iter().any(|sum| sum.ratios().len() != first.ratios().len())
        {
            return None;
        }
        // Rounding a weight outwards needs the ratio's sign.
        let is_nonnegative = |form: &Affine| form.constant() >= 0.0 && form.terms().all(|(_, value)| value > 0.0);
        let can_mix = |(index, ratio): (usize, &'a Ratio)| {
            let all = || problem.scenarios().iter().map(|sum| &sum.ratios()[index]);
            let is_signless = || all().all(|own| own.weight() >= 0.0) && forms(ratio).into_iter().all(is_nonnegative);
            all().all(|own| forms(own) == forms(ratio))
                && (all().all(|own| own.weight() == ratio.weight()) || is_signless())
        };
        first.ratios().iter().enumerate().all(can_mix).then_some(Self { problem, coefficients })
    }

    /// The mean of some scenarios, with each weight rounded towards a better objective.
    fn mixed(&self, members: &[usize]) -> Result<Problem, Error> {
        let (scenarios, outwards) = (self.problem.scenarios(), 1.0 + self.problem.sense().sign() * ROUNDING);
        let ratios = scenarios[members[0]].ratios().iter().enumerate().map(|(index, ratio)| {
            let weights = || members.iter().map(|&member| scenarios[member].ratios()[index].weight());
            match weights().all(|weight| weight == ratio.weight()) {
                true => ratio.clone(),
                false => ratio.clone().with_weight(weights().sum::<f64>() / members.len() as f64 * outwards),
            }
        });
        Ok(self.problem.to_builder().objective(RatioSum::new(ratios)).build()?)
    }

    fn worst(&self, values: impl Iterator<Item = f64>) -> usize {
        let merits = values.map(|value| self.problem.sense().sign() * value).enumerate();
        merits.min_by(|one, other| one.1.total_cmp(&other.1)).map_or(0, |(index, _)| index)
    }

    pub fn solve(&self, settings: &Settings) -> Result<Solution, Error> {
        let run = Run::start(self.problem, settings)?;
        let (whole, scenarios) = (&run.monitor, self.problem.scenarios());
        let finish = |stop| run.noted(whole.finish(stop, settings.method.as_str(), settings.seed));
        let mut members = vec![self.worst(scenarios.iter().map(|sum| sum.ratios().iter().map(Ratio::weight).sum()))];
        let mut are_proved = true;
        while members.len() <= MOST_ROUNDS {
            // The first round must find a selection, and may be the only one that is needed.
            let turns = if whole.incumbent().is_some() { 3 } else { 2 };
            let (mixed, start) = (self.mixed(&members)?, whole.incumbent());
            let budget = Deadline::start(&whole.auxiliary_budget()).turn(turns, whole.elapsed() / members.len() as u32);
            let found = solve_part(&mixed, start.as_ref().map(|own| own.selected()), budget, settings)?;
            if found.status() == Status::Infeasible {
                return Ok(finish(Stop::Proved));
            }
            found.bound().into_iter().for_each(|bound| whole.tighten_bound(bound));
            are_proved &= found.stop() == Stop::Proved;
            if let Some(selected) = found.selected() {
                whole.offer(selected).map_err(Error::Start)?;
                let worst = self.worst(self.problem.objective_values(selected).map_err(Error::Start)?.into_iter());
                // An optimum of its own worst scenario is the worst case's. Floats tell the worst only within a gap.
                let is_own = members.iter().all(|&member| member == worst) && found.stop() == Stop::Proved;
                if settings.gap > ROUNDING
                    && (is_own || finish(Stop::Stalled).gap().is_some_and(|gap| gap <= settings.gap))
                {
                    return Ok(finish(Stop::Proved));
                }
                members.push(worst);
            } else {
                members.push(members[0]);
            }
            if let Some(stop) = whole.should_stop() {
                return Ok(finish(stop));
            }
        }
        if are_proved && self.coefficients <= TOO_MANY_COEFFICIENTS {
            let start = whole.incumbent().map(|own| own.selected().to_vec());
            let last =
                by_method(self.problem, &Settings { start, budget: whole.auxiliary_budget(), ..settings.clone() })?;
            last.selected().map(|selected| whole.offer(selected)).transpose().map_err(Error::Start)?;
            last.bound().into_iter().for_each(|bound| whole.tighten_bound(bound));
            return Ok(finish(whole.should_stop().filter(|_| last.stop() != Stop::Proved).unwrap_or(last.stop())));
        }
        Ok(finish(Stop::Stalled))
    }
}

#[cfg(test)]
mod tests {
    use hyp_core::{Objective, Sense};
    use rand::{Rng, SeedableRng};
    use rand_xoshiro::Xoshiro256PlusPlus;

    use super::*;

    fn drawn(seed: u64) -> Problem {
        let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut form =
            |constant| Affine::dense(constant, Vec::from_iter((0..8).map(|_| random.random_range(0.0..3.0))));
        let (ratios, cost) =
            (Vec::from_iter((0..4).map(|_| Ratio::new(form(0.0), form(1.0)))), Ratio::linear(form(0.0)));
        let scenario = |_| {
            let own = ratios.iter().map(|ratio| ratio.clone().with_weight(random.random_range(0.0..9.0)));
            RatioSum::new(Vec::from_iter(own).into_iter().chain([cost.clone().with_weight(-0.1)]))
        };
        let sense = [Sense::Maximize, Sense::Minimize][seed as usize % 2];
        Problem::builder(sense, 8).objective(Objective::worst_of((0..3).map(scenario))).exactly(3).build().unwrap()
    }

    #[test]
    fn mixtures_never_cut_off_the_optimum_and_prove_only_it() {
        let mut unproved = 0;
        for problem in (0..200).map(drawn) {
            let (settings, sign) = (Settings::default(), problem.sense().sign());
            let optimum = sign * by_method(&problem, &settings).unwrap().objective().unwrap();
            let mixture = Mixture::above(0, &problem).unwrap();
            let alone = Mixture { coefficients: usize::MAX, ..mixture }.solve(&settings).unwrap();
            let reaches = |own: &Solution| sign * own.objective().unwrap() >= optimum - 1e-9 * optimum.abs();
            assert!(
                sign * alone.bound().unwrap() >= optimum && (reaches(&alone) || alone.status() == Status::Feasible)
            );
            unproved += usize::from(alone.status() == Status::Feasible);
            let finished = mixture.solve(&settings).unwrap();
            assert!(finished.status() == Status::Optimal && reaches(&finished));
        }
        assert!((1..200).contains(&unproved), "{unproved}");
    }
}
