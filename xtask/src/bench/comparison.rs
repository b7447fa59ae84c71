//! How many times faster each method or thread count is than the first one given.

use super::trial::Trial;
use super::{by_suite, distinct};
use crate::driver::Method;
use crate::statistics::{geometric_mean, largest};
use crate::terminal::{self, short};

type Side<'a> = (&'a Method, usize);

/// The table, if there is more than one side.
pub fn table(trials: &[Trial], min_seconds: f64) -> Option<String> {
    let sides = distinct(trials.iter().map(Trial::side));
    let (&baseline, others) = sides.split_first().filter(|(_, others)| !others.is_empty())?;
    let mut rows = Vec::new();
    for (suite, trials) in by_suite(trials) {
        for &side in others {
            let speedups = speedups(&trials, baseline, side, min_seconds);
            let mut row = vec![suite.to_owned(), side.0.to_string(), side.1.to_string(), speedups.len().to_string()];
            if let Some(mean) = geometric_mean(speedups.iter().copied()) {
                let least = speedups.iter().copied().fold(f64::INFINITY, f64::min);
                row.extend([mean, least, largest(speedups)].map(short));
            }
            rows.push(row);
        }
    }
    let header = ["suite", "method", "threads", "runs", "geometric mean", "least", "most"];
    let (method, threads) = baseline;
    let table = terminal::table(&header, 2, rows);
    Some(format!("Times as fast as {method} with --threads {threads} (a miss counts as the limit):\n{table}"))
}

/// Every side runs the same instances and seeds in the same order, so the runs pair up by position.
fn speedups(trials: &[&Trial], baseline: Side, other: Side, min_seconds: f64) -> Vec<f64> {
    let costs = |side| trials.iter().filter(move |trial| trial.side() == side).map(|trial| trial.cost());
    let pairs = costs(baseline).zip(costs(other));
    pairs.filter(|(before, after)| before.max(*after) >= min_seconds).map(|(before, after)| before / after).collect()
}

#[cfg(test)]
mod tests {
    use super::super::trial::tests::{instance, trial};
    use super::*;
    use crate::driver::Status;

    #[test]
    fn the_mean_is_geometric_and_skips_quick_runs_on_request() {
        let (a, b) = (instance("a", true), instance("b", true));
        let trials = [
            trial(&a, "milp", Status::Feasible, 10.0, 7.0),
            trial(&a, "exact", Status::Optimal, 10.0, 1.0),
            trial(&b, "milp", Status::Optimal, 10.0, 0.5),
            trial(&b, "exact", Status::Optimal, 10.0, 0.25),
        ];
        let last_row = |min_seconds| {
            let table = table(&trials, min_seconds).unwrap();
            table.lines().last().unwrap().split_whitespace().collect::<Vec<_>>().join(" ")
        };
        assert_eq!(last_row(0.0), "toy exact 2 2 4 2 8");
        assert_eq!(last_row(1.0), "toy exact 2 1 8 8 8");
        assert!(table(&trials[..1], 0.0).is_none());
    }
}
