//! A sample of the ratios, which stands in for a very tall problem while a first selection is sought.

use hyp_core::Problem;
use rand::Rng;
use rand::seq::index;

/// The mean number of sampled ratios that hold each variable. A mean over so many is good to a few percent.
const DEPTH: f64 = 2048.0;
/// A sample must be this many times smaller than the problem to be worth its error.
const LEAST_SAVING: f64 = 4.0;
/// The ratios whose lengths are counted.
const PROBES: usize = 32;

/// Random ratios in ascending order, if each variable occurs in so many that a small share will do.
pub(crate) fn draw(problem: &Problem, rng: &mut impl Rng) -> Option<Vec<usize>> {
    let ratios = problem.ratios().ok()?;
    if (ratios.len() as f64) < LEAST_SAVING * DEPTH {
        return None;
    }
    let probes = index::sample(rng, ratios.len(), PROBES).into_iter().map(|ratio| &ratios[ratio]);
    let entries: usize = probes.map(|r| r.numerator().terms().count().max(r.denominator().terms().count())).sum();
    let needed = DEPTH * (PROBES * problem.variables()) as f64 / entries as f64;
    (LEAST_SAVING * needed <= ratios.len() as f64).then(|| {
        let mut sample = index::sample(rng, ratios.len(), needed as usize).into_vec();
        sample.sort_unstable();
        sample
    })
}
