//! Hits, proofs, gaps, times and memory, per suite and side.

use super::trial::Trial;
use super::{by_suite, distinct};
use crate::sense::HIT_TOLERANCE;
use crate::statistics::largest;
use crate::terminal::{self, short};

const HEADER: [&str; 13] = [
    "suite",
    "method",
    "threads",
    "runs",
    "hits",
    "better",
    "proofs",
    "worst miss",
    "worst gap",
    "total s",
    "mean s",
    "worst s",
    "peak MB",
];

pub fn table(trials: &[Trial]) -> String {
    let mut rows = Vec::new();
    for (suite, trials) in by_suite(trials) {
        for side in distinct(trials.iter().map(|trial| trial.side())) {
            let trials: Vec<_> = trials.iter().copied().filter(|trial| trial.side() == side).collect();
            let labels = [suite.to_owned(), side.0.to_string(), side.1.to_string()];
            rows.push(labels.into_iter().chain(figures(&trials)).collect());
        }
    }
    terminal::table(&HEADER, 2, rows)
}

fn figures(trials: &[&Trial]) -> [String; 10] {
    let count = |test: fn(&Trial) -> bool| trials.iter().filter(|trial| test(trial)).count().to_string();
    let misses = trials.iter().filter(|trial| !trial.hit()).map(|trial| trial.shortfall().unwrap_or(f64::INFINITY));
    let gaps = trials.iter().filter(|trial| !trial.outcome.proved()).filter_map(|trial| trial.outcome.gap);
    let seconds = || trials.iter().map(|trial| trial.outcome.seconds);
    let total: f64 = seconds().sum();
    [
        trials.len().to_string(),
        count(|trial| trial.hit()),
        count(|trial| trial.shortfall().is_some_and(|shortfall| shortfall < -HIT_TOLERANCE)),
        count(|trial| trial.outcome.proved()),
        worst(misses),
        worst(gaps),
        short(total),
        short(total / trials.len() as f64),
        short(largest(seconds())),
        format!("{:.0}", largest(trials.iter().map(|trial| trial.outcome.peak_megabytes))),
    ]
}

fn worst(fractions: impl Iterator<Item = f64>) -> String {
    fractions.reduce(f64::max).map_or("-".to_owned(), |fraction| format!("{fraction:.1e}"))
}

#[cfg(test)]
mod tests {
    use super::super::trial::tests::{instance, trial};
    use super::*;
    use crate::driver::Status;

    #[test]
    fn counts_hits_proofs_and_times() {
        let (a, b) = (instance("a", true), instance("b", true));
        let trials = [trial(&a, "auto", Status::Optimal, 10.0, 1.0), trial(&b, "auto", Status::Feasible, 9.0, 8.0)];
        let table = table(&trials);
        let row: Vec<_> = table.lines().last().unwrap().split_whitespace().collect();
        assert_eq!(row, ["toy", "auto", "2", "2", "1", "0", "1", "1.0e-1", "-", "9", "4.5", "8", "0"]);
    }
}
