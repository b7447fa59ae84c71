//! Finds the costs that dwarf the rest of the objective, as the penalty on a slack does.
//!
//! Take the objective as one to maximise, with the linear gains `g`, and let `U` bound it over all selections with each
//! variable at the value that its gain prefers. One that gives `x_i` the other value is worth at most `U − |g_i|`. So once a
//! better selection is known, the variable can be fixed, and its cost no longer drowns the others in rounding.

use hyp_core::internal::CompensatedSum;
use hyp_core::{Choice, Problem, Ratio};

use super::span::span;
use crate::blocks::is_curved;
use crate::rounding::precision;

/// A gain is a penalty from this many times all that the ratios and the smaller gains can change.
const DOMINANCE: f64 = 4.0;

/// The variables whose gains are penalties.
#[derive(Debug, Default)]
pub struct Penalties {
    /// Each with the value that it prefers, and a bound on the selections that give it the other. The lowest bound is last.
    variables: Vec<(usize, bool, f64)>,
    sign: f64,
}

impl Penalties {
    pub fn of(problem: &Problem) -> Self {
        Self { variables: find(problem).unwrap_or_default(), sign: problem.sense().sign() }
    }

    /// What every selection that is as good as the incumbent has in common.
    pub fn fixings(&self, incumbent: Option<f64>) -> Vec<(usize, bool)> {
        let beaten = self.variables.iter().filter(|own| self.is_beaten(own.2, incumbent));
        beaten.map(|&(variable, value, _)| (variable, value)).collect()
    }

    /// The objective from which one more variable can be fixed.
    pub fn next_target(&self, incumbent: Option<f64>) -> Option<f64> {
        let &(_, _, bound) = self.variables.iter().rfind(|own| !self.is_beaten(own.2, incumbent))?;
        Some(self.sign * (bound + 1e-6 * bound.abs()))
    }

    fn is_beaten(&self, bound: f64, incumbent: Option<f64>) -> bool {
        incumbent.is_some_and(|value| self.sign * value - Choice::ERROR * value.abs() > bound)
    }
}

fn find(problem: &Problem) -> Option<Vec<(usize, bool, f64)>> {
    let (ratios, sign) = (problem.ratios().ok()?, problem.sense().sign());
    let (curved, linear): (Vec<&Ratio>, Vec<&Ratio>) = ratios.iter().partition(|ratio| is_curved(ratio));
    let (mut terms, mut ceiling) = (Vec::new(), CompensatedSum::default());
    for ratio in linear.into_iter().filter(|ratio| ratio.weight() != 0.0) {
        let factor = Some(sign * ratio.weight() / ratio.denominator().constant()).filter(|own| own.is_normal())?;
        terms.extend(ratio.numerator().terms().map(|(variable, value)| (variable, factor * value)));
        ceiling.add(factor * ratio.numerator().constant());
    }
    // Each number goes through a few roundings, and one more for each ratio.
    let size = ceiling.size + terms.iter().map(|(_, gain)| gain.abs()).sum::<f64>();
    let margin = precision(ratios.len()) * size + (terms.len() + ratios.len()) as f64 * f64::MIN_POSITIVE;
    terms.sort_by_key(|&(variable, _)| variable);
    let runs = terms.chunk_by(|one, other| one.0 == other.0);
    let mut gains: Vec<(usize, f64)> = runs.map(|run| (run[0].0, run.iter().map(|&(_, gain)| gain).sum())).collect();
    gains.sort_by(|one, other| one.1.abs().total_cmp(&other.1.abs()));
    gains.iter().for_each(|&(_, gain)| ceiling.add(gain.max(0.0)));

    let (largest, mut rest) = (gains.last()?.1.abs(), 0.0);
    for ratio in curved {
        let (low, high) = span(ratio)?;
        ceiling.add(if sign > 0.0 { high } else { -low });
        rest += high - low;
        (DOMINANCE * rest < largest).then_some(())?;
    }
    let is_penalty = |&(_, gain): &(usize, f64)| {
        let before = rest;
        rest += gain.abs();
        before > 0.0 && gain.abs() > DOMINANCE * before
    };
    let first = gains.iter().position(is_penalty)?;
    let ceiling = ceiling.value() + margin + precision(0) * ceiling.size;
    let excluded = |&(variable, gain): &(usize, f64)| (variable, gain > 0.0, ceiling - gain.abs());
    ceiling.is_finite().then(|| gains[first..].iter().map(excluded).collect())
}
