//! What an experiment shows, in a sentence or two.

use super::record::Record;
use super::results::{Results, RowResults};
use crate::driver::Method;
use crate::statistics::geometric_mean;
use crate::terminal::short;

pub struct Finding {
    pub headline: String,
    /// The best prover's lead over the next, if there are two.
    pub comparison: Option<String>,
}

/// How a prover did on the rows that all provers ran.
struct Standing<'a> {
    method: &'a Method,
    misses: usize,
    seconds: f64,
}

impl Finding {
    pub fn of(results: &Results) -> Self {
        let provers = results.contenders();
        let shared: Vec<_> = results.rows().filter(|row| row.ran_all(&provers)).collect();
        let mut ranking: Vec<_> = provers.iter().filter_map(|method| Standing::of(method, &shared)).collect();
        // Proofs come first, or a method that gives up under a shorter limit would look fast.
        ranking.sort_by(|a, b| a.misses.cmp(&b.misses).then(a.seconds.total_cmp(&b.seconds)));
        match &ranking[..] {
            [first, second, ..] if first.misses < shared.len() => {
                let runs: Vec<_> = results.rows().filter_map(|row| row.first_run(first.method)).collect();
                let proofs = runs.iter().filter(|run| run.result.proved()).count();
                Self {
                    headline: format!("The method {} proves {proofs} of {} problems", first.method, runs.len()),
                    comparison: Some(first.lead_over(second, shared.len())),
                }
            }
            _ => {
                let proofs = results.rows().filter(|row| row.proved()).count();
                Self {
                    headline: format!("{proofs} of {} problems are proved", results.rows().count()),
                    comparison: None,
                }
            }
        }
    }
}

impl<'a> Standing<'a> {
    fn of(method: &'a Method, rows: &[&RowResults]) -> Option<Self> {
        let runs = || rows.iter().filter_map(|row| row.first_run(method));
        let misses = runs().filter(|run| !run.result.proved()).count();
        Some(Self { method, misses, seconds: geometric_mean(runs().map(Record::cost))? })
    }

    fn lead_over(&self, next: &Self, rows: usize) -> String {
        let [own, other] =
            [self, next].map(|side| format!("proves {} in {} s", rows - side.misses, short(side.seconds)));
        format!(
            "On the {rows} problems that all exact methods ran, it {own}. The next best, {}, {other}, or {} times as long. \
             These are geometric means, in which a miss counts as the time limit.",
            next.method,
            short(next.seconds / self.seconds)
        )
    }
}

#[cfg(test)]
mod tests {
    use super::super::matrix::Matrix;
    use super::super::record::tests::sample;
    use super::super::store::Store;
    use super::*;
    use crate::driver::{Outcome, Status};

    /// The finding when these methods end so on the paper's first row.
    fn finding(ends: &[(&str, Status, f64)]) -> Finding {
        let (folder, matrix) = (tempfile::tempdir().unwrap(), Matrix::load(None, false).unwrap());
        let store = Store::open(folder.path().to_owned()).unwrap();
        for cell in matrix.cells(matrix.rows().next().unwrap()) {
            if let Some(&(_, status, seconds)) = ends.iter().find(|end| end.0 == cell.run.method.label()) {
                let mut record = sample();
                (record.method, record.time_limit) = (cell.run.method.clone(), cell.run.time_limit);
                record.result = Outcome { status, seconds, ..Outcome::default() };
                store.save(&cell, &record).unwrap();
            }
        }
        Finding::of(&Results::load(&matrix, &store).unwrap())
    }

    #[test]
    fn a_proof_ranks_above_a_quicker_miss() {
        let found = finding(&[("exact", Status::Feasible, 1.0), ("wu", Status::Optimal, 1.5)]);
        assert_eq!(found.headline, "The method milp:wu proves 1 of 1 problems");
    }

    #[test]
    fn a_miss_counts_as_the_limit_and_a_refusal_not_at_all() {
        let against = |status| finding(&[("exact", Status::Optimal, 0.1), ("wu", status, 0.0)]).comparison;
        assert!(against(Status::Feasible).unwrap().contains("milp:wu, proves 0 in 2 s, or 20 times as long"));
        assert_eq!(against(Status::Refused), None);
    }
}
