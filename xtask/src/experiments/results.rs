//! The saved cells of a matrix, arranged by table and row.

use std::collections::BTreeSet;

use anyhow::Result;
use hyp_models::generate::PrintedRow;

use super::matrix::{Matrix, Row};
use super::record::Record;
use super::store::Store;
use crate::claims;
use crate::driver::{Method, Status};
use crate::sense::DEFAULT_GAP;

pub struct Results<'a> {
    pub matrix: &'a Matrix,
    pub tables: Vec<TableResults<'a>>,
    /// The cells of the matrix that have not run.
    missing: usize,
}

pub struct TableResults<'a> {
    pub title: &'a str,
    pub rows: Vec<RowResults<'a>>,
}

pub struct RowResults<'a> {
    pub row: Row<'a>,
    pub records: Vec<Record>,
}

impl<'a> Results<'a> {
    pub fn load(matrix: &'a Matrix, store: &Store) -> Result<Self> {
        let own = Self::of_one(matrix, store)?;
        let former = matrix.former.as_deref().map(|former| Self::of_one(former, store)).transpose()?;
        Ok(match former.filter(|former| !former.tables.is_empty()) {
            None => own,
            Some(former) if own.tables.is_empty() => former,
            Some(former) => Self {
                matrix,
                tables: own.tables.into_iter().chain(former.tables).collect(),
                missing: own.missing + former.missing,
            },
        })
    }

    fn of_one(matrix: &'a Matrix, store: &Store) -> Result<Self> {
        let mut results = Self { matrix, tables: Vec::new(), missing: 0 };
        for table in &matrix.tables {
            let mut rows = Vec::new();
            for row in table.rows() {
                let cells = matrix.cells(row);
                let records =
                    cells.iter().filter_map(|cell| store.record(cell).transpose()).collect::<Result<Vec<_>>>()?;
                results.missing += cells.len() - records.len();
                rows.extend((!records.is_empty()).then_some(RowResults { row, records }));
            }
            results.tables.extend((!rows.is_empty()).then_some(TableResults { title: &table.title, rows }));
        }
        Ok(results)
    }

    pub fn rows(&self) -> impl Iterator<Item = &RowResults<'a>> {
        self.tables.iter().flat_map(|table| &table.rows)
    }

    pub fn records(&self) -> impl Iterator<Item = &Record> {
        self.rows().flat_map(|row| &row.records)
    }

    /// The methods that can prove an optimum.
    pub fn provers(&self) -> Vec<&'a Method> {
        self.matrix.methods().filter(|method| !method.is_heuristic()).collect()
    }

    /// The provers that ran. One that refused everything, as in a build without HiGHS, has no speed to compare.
    pub fn contenders(&self) -> Vec<&'a Method> {
        let ran =
            |method: &Method| self.records().any(|run| run.method == *method && run.result.status != Status::Refused);
        self.provers().into_iter().filter(|&method| ran(method)).collect()
    }

    pub fn heuristics(&self) -> Vec<&'a Method> {
        self.matrix.methods().filter(|method| method.is_heuristic()).collect()
    }

    pub fn disagreements(&self) -> Vec<String> {
        self.rows().flat_map(RowResults::disagreements).collect()
    }

    /// What a reader must know before trusting the tables.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        if self.missing > 0 {
            warnings.push(format!("Cells that have not run: {}.", self.missing));
        }
        let refusals = self.records().filter(|record| record.result.status == Status::Refused);
        let refusals: BTreeSet<_> = refusals.map(|record| (&record.method, &record.result.stop)).collect();
        warnings.extend(refusals.into_iter().map(|(method, reason)| format!("{method} refused: {reason}")));
        warnings
    }
}

impl RowResults<'_> {
    pub fn runs(&self, method: &Method) -> impl Iterator<Item = &Record> {
        self.records.iter().filter(move |record| record.method == *method)
    }

    pub fn first_run(&self, method: &Method) -> Option<&Record> {
        self.runs(method).next()
    }

    pub fn ran_all(&self, methods: &[&Method]) -> bool {
        methods.iter().all(|method| self.first_run(method).is_some())
    }

    /// The best value that any method found, and who found it.
    pub fn best(&self) -> Option<(f64, &Record)> {
        let values = self.records.iter().filter_map(|record| Some((record.result.objective?, record)));
        values.reduce(|best, next| if best.1.sense.shortfall(next.0, best.0) < 0.0 { next } else { best })
    }

    pub fn proved(&self) -> bool {
        self.records.iter().any(|record| record.result.proved())
    }

    /// When `record` first held the row's best value.
    pub fn seconds_to_target(&self, record: &Record) -> Option<f64> {
        let reached = record.sense.reaches(record.result.objective?, self.best()?.0);
        record.result.seconds_to_best.filter(|_| reached)
    }

    /// How far the LP relaxation of `record` lies beyond the row's best value, relative to it.
    pub fn root_gap(&self, record: &Record) -> Option<f64> {
        Some(-record.sense.shortfall(record.result.number("lp_bound")?, self.best()?.0))
    }

    /// Every proof or bound that the best solution of the row refutes. Of two proofs that differ, one is among them.
    /// Then every run that is at odds with the paper.
    fn disagreements(&self) -> Vec<String> {
        let name = self.row.name();
        if self.records.windows(2).any(|pair| pair[0].checksum != pair[1].checksum) {
            return vec![format!("{name}: its cells solved different draws of the problem; run again with --fresh")];
        }
        let departures = self.records.iter().filter_map(|record| self.departure_from_print(record));
        let Some((value, finder)) = self.best() else { return departures.collect() };
        let refute = |record: &Record| {
            let fault = claims::refutation(&record.result, DEFAULT_GAP, record.sense, value)?;
            Some(format!("{name}: {} {fault} by {}", record.method, finder.method))
        };
        self.records.iter().filter_map(refute).chain(departures).collect()
    }

    /// A proof of anything but the printed optimum, or a value or bound that rules it out.
    fn departure_from_print(&self, record: &Record) -> Option<String> {
        let (printed, result) = (self.row.printed()?.minimum(), &record.result);
        let fault = match (result.status, result.objective, result.bound) {
            (Status::Infeasible, ..) => "says that it is infeasible".to_owned(),
            (Status::Optimal, Some(value), _) if (value - printed).abs() > PrintedRow::TOLERANCE => {
                format!("proves {value}")
            }
            (_, Some(value), _) if value < printed - PrintedRow::TOLERANCE => format!("finds {value}"),
            (.., Some(bound)) if bound > printed + PrintedRow::TOLERANCE => format!("proves the bound {bound}"),
            _ => return None,
        };
        Some(format!("{}: {} {fault}, but the printed optimum is {printed}", self.row.name(), record.method))
    }
}

impl Record {
    pub fn seconds_to_proof(&self) -> Option<f64> {
        self.result.proved().then_some(self.result.seconds)
    }

    /// The time to a proof, or the limit if there was none.
    pub fn cost(&self) -> f64 {
        self.seconds_to_proof().unwrap_or(self.time_limit).max(crate::statistics::RESOLUTION)
    }
}

#[cfg(test)]
mod tests {
    use super::super::record::tests::sample;
    use super::*;
    use crate::driver::Outcome;

    /// The disagreements on a minimisation between runs that end with these statuses and values.
    fn disagreements(ends: &[(Status, Option<f64>)], change: fn(&mut Record)) -> Vec<String> {
        let record = |&(status, objective): &_| {
            let mut record = sample();
            record.result = Outcome { status, objective, ..Outcome::default() };
            record
        };
        let mut records: Vec<_> = ends.iter().map(record).collect();
        change(&mut records[0]);
        let matrix = Matrix::load(None, false).unwrap().former.unwrap();
        RowResults { row: matrix.rows().next().unwrap(), records }.disagreements()
    }

    #[test]
    fn a_run_must_agree_with_the_printed_optimum() {
        let matrix = Matrix::load(None, false).unwrap();
        let agrees = |status, objective, bound| {
            let mut record = sample();
            record.result = Outcome { status, objective, bound, ..Outcome::default() };
            RowResults { row: matrix.rows().next().unwrap(), records: vec![record] }.disagreements().is_empty()
        };
        assert!(agrees(Status::Optimal, Some(-617.849), None) && agrees(Status::Feasible, Some(-600.0), Some(-700.0)));
        for value in [-617.851, -617.829, 617.84] {
            assert!(!agrees(Status::Optimal, Some(value), None), "{value}");
        }
        assert!(!agrees(Status::Feasible, Some(-618.0), None) && !agrees(Status::Unknown, None, Some(-617.0)));
        assert!(!agrees(Status::Infeasible, None, None));
    }

    #[test]
    fn a_proof_must_agree_with_every_other_run() {
        let count = |ends: &[_]| disagreements(ends, |_| {}).len();
        let optimal = |value| (Status::Optimal, Some(value));
        assert_eq!(count(&[optimal(1.0), optimal(1.0 + 1e-12), (Status::Feasible, Some(2.0))]), 0);
        assert_eq!(count(&[optimal(1.0), optimal(1.000001)]), 1);
        assert_eq!(count(&[optimal(1.0), (Status::Infeasible, None)]), 1);
        assert_eq!(count(&[optimal(1.0), (Status::Feasible, Some(0.9))]), 1);
    }

    #[test]
    fn cells_of_different_draws_are_not_compared() {
        let faults = disagreements(&[(Status::Optimal, Some(1.0)); 2], |record| record.checksum ^= 1);
        assert!(faults[0].contains("different draws"));
    }
}
