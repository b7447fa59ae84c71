//! Reading, presolve and memory at ten times the variables and ten times the ratios.

use std::path::Path;

use anyhow::{Result, bail};

use super::{generate, middle, repeat};
use crate::driver::{Hyp, Outcome, Run};
use crate::terminal::{self, short};

/// A family with the numbers of variables and ratios from which it grows.
const FAMILIES: [(&str, usize, usize); 4] =
    [("positive", 2000, 100), ("assortment", 2000, 50), ("capture", 100, 1000), ("sparse", 10_000, 10_000)];

/// Tried in turn until presolve fits, since the search that follows it is of no interest here.
const TIME_LIMITS: [f64; 4] = [0.25, 1.0, 4.0, 16.0];

pub fn table(hyp: &Hyp) -> Result<String> {
    let mut rows = Vec::new();
    for (family, n, m) in FAMILIES {
        let mut base = None;
        for (n, m) in [(n, m), (10 * n, m), (n, 10 * m)] {
            let outcomes = presolved(hyp, &generate(hyp, &format!("{family} -n {n} -m {m} -p {}", n / 10))?)?;
            let reading = middle(&outcomes, |outcome| Some(outcome.seconds_outside()))?;
            let presolve = middle(&outcomes, presolve_seconds)?;
            let memory = middle(&outcomes, |outcome| Some(outcome.peak_megabytes))?;
            let (first_reading, first_presolve) = *base.get_or_insert((reading, presolve));
            let figures = [reading, reading / first_reading, presolve, presolve / first_presolve, memory].map(short);
            rows.push([family.to_owned(), n.to_string(), m.to_string()].into_iter().chain(figures).collect());
        }
    }
    let header = ["family", "variables", "ratios", "reading s", "factor", "presolve s", "factor", "peak MB"];
    Ok(terminal::table(&header, 1, rows))
}

/// Runs whose presolve the time limit did not cut short.
fn presolved(hyp: &Hyp, problem: &Path) -> Result<Vec<Outcome>> {
    for limit in TIME_LIMITS {
        let outcomes = repeat(hyp, problem, &Run::new("exact".parse()?, 2, limit))?;
        let whole = |seconds| seconds > 0.0 && seconds < 0.8 * limit;
        if outcomes.iter().all(|outcome| presolve_seconds(outcome).is_some_and(whole)) {
            return Ok(outcomes);
        }
    }
    bail!("presolve did not finish on {}", problem.display())
}

fn presolve_seconds(outcome: &Outcome) -> Option<f64> {
    outcome.number("presolve_seconds")
}
