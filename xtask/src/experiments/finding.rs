//! What an experiment shows, in a sentence or two.

use hyp_models::generate::PrintedRow;

use super::record::Record;
use super::results::{Results, RowResults};
use crate::driver::Method;
use crate::statistics::geometric_mean;
use crate::terminal::short;

pub struct Finding {
    pub headline: String,
    /// How the heuristics did beside the paper's, on its own problems.
    heuristics: Option<String>,
    /// The best prover's lead over the next, if there are two.
    comparison: Option<String>,
}

/// How a prover did on the rows that all provers ran.
struct Standing<'a> {
    method: &'a Method,
    misses: usize,
    seconds: f64,
}

impl Finding {
    pub fn of(results: &Results) -> Self {
        let printed: Vec<_> = results.rows().filter_map(|row| Some((row, row.row.printed()?))).collect();
        let ranked = Self::of_provers(results);
        if printed.is_empty() {
            return ranked;
        }
        // A proof that differs from the print fails the experiment, and then no finding is shown.
        let proofs = printed.iter().filter(|(row, _)| row.proved()).count();
        Self {
            headline: format!("{proofs} of {} printed optima are proved", printed.len()),
            heuristics: heuristics_beside_print(results, &printed),
            comparison: ranked.comparison,
        }
    }

    pub fn paragraphs(&self) -> impl Iterator<Item = &String> {
        self.heuristics.iter().chain(&self.comparison)
    }

    fn of_provers(results: &Results) -> Self {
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
                    heuristics: None,
                    comparison: Some(first.lead_over(second, shared.len())),
                }
            }
            _ => {
                let proofs = results.rows().filter(|row| row.proved()).count();
                Self {
                    headline: format!("{proofs} of {} problems are proved", results.rows().count()),
                    heuristics: None,
                    comparison: None,
                }
            }
        }
    }
}

/// How often each heuristic's first run ends on the proved optimum, and how often the paper's GRASP did.
fn heuristics_beside_print(results: &Results, printed: &[(&RowResults, &PrintedRow)]) -> Option<String> {
    let heuristics = results.heuristics();
    let rows: Vec<_> = printed.iter().filter(|(row, _)| row.proved() && row.ran_all(&heuristics)).collect();
    let count = |method: &&Method| {
        let limit = rows.first()?.0.first_run(method)?.time_limit;
        let hits = rows.iter().filter_map(|(row, _)| row.seconds_to_target(row.first_run(method)?)).count();
        Some(format!("{method} reaches it on {hits} within {limit} s"))
    };
    let counts: Vec<_> = heuristics.iter().filter_map(count).collect();
    let printed_hits = rows.iter().filter(|(_, printed)| printed.grasp_value == printed.optimum).count();
    (!counts.is_empty()).then(|| {
        format!(
            "Of {} problems, the paper's GRASP reached the optimum on {printed_hits}. Here, {}.",
            rows.len(),
            counts.join(", and ")
        )
    })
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
            "On the {rows} problems that all exact methods ran, {} {own}. The next best, {}, {other}, or {} times as long. \
             These are geometric means, in which a miss counts as the time limit.",
            self.method,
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

    /// The finding when these methods end so on a row that the paper does not print.
    fn finding(ends: &[(&str, Status, f64)]) -> Finding {
        let (folder, matrix) = (tempfile::tempdir().unwrap(), Matrix::load(None, false).unwrap().former.unwrap());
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
