//! What an experiment runs: tables of generated problems, crossed with columns of methods.

use std::collections::BTreeSet;
use std::fs;
use std::num::NonZeroU16;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use hyp_models::generate::{Paper, PaperTable, PrintedRow};
use serde::Deserialize;

use crate::driver::{Method, Run};

const PAPER: &str = include_str!("../../matrices/paper.toml");
const LOOK_ALIKES: &str = include_str!("../../matrices/look-alikes.toml");

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Matrix {
    pub name: String,
    #[serde(default = "two")]
    threads: usize,
    columns: Vec<Columns>,
    pub tables: Vec<Table>,
    /// The matrix that was the default before this one. Its saved cells are reported too, and none of them is run.
    #[serde(skip)]
    pub former: Option<Box<Matrix>>,
}

/// Methods that share their limits.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Columns {
    methods: Vec<Method>,
    time_limit: f64,
    full_time_limit: Option<f64>,
    rows_per_shape: Option<usize>,
    /// Runs per row, with the solver's seeds from 0.
    runs: Option<NonZeroU16>,
    restarts: Option<u64>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Table {
    pub title: String,
    family: String,
    /// Further arguments of `hyp generate`.
    #[serde(default)]
    options: Vec<String>,
    shapes: Vec<Shape>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Shape {
    pub n: usize,
    pub m: usize,
    pub p: usize,
    seeds: Vec<u64>,
}

/// One problem.
#[derive(Clone, Copy)]
pub struct Row<'a> {
    table: &'a Table,
    pub shape: &'a Shape,
    pub seed: u64,
    /// Its place among the rows of its shape.
    rank: usize,
}

/// One run on one problem.
pub struct Cell<'a> {
    pub row: Row<'a>,
    pub run: Run,
}

fn two() -> usize {
    2
}

impl Matrix {
    /// The matrix in the file at `path`, or else the paper's.
    pub fn load(path: Option<&Path>, full: bool) -> Result<Self> {
        let Some(path) = path else {
            return Ok(Self { former: Some(Box::new(Self::parse(LOOK_ALIKES, full)?)), ..Self::parse(PAPER, full)? });
        };
        let read = || Self::parse(&fs::read_to_string(path)?, full);
        read().with_context(|| format!("cannot use the matrix {}", path.display()))
    }

    pub fn parse(text: &str, full: bool) -> Result<Self> {
        let mut matrix: Self = toml::from_str(text)?;
        for columns in matrix.columns.iter_mut().filter(|_| full) {
            columns.time_limit = columns.full_time_limit.unwrap_or(columns.time_limit);
            columns.rows_per_shape = None;
        }
        matrix.validate()?;
        Ok(matrix)
    }

    fn validate(&self) -> Result<()> {
        ensure!(self.threads > 0, "`threads` must be at least 1");
        for Columns { time_limit, .. } in &self.columns {
            ensure!(time_limit.is_finite() && *time_limit > 0.0, "the time limit {time_limit} must be above 0");
        }
        let (mut methods, mut rows) = (BTreeSet::new(), BTreeSet::new());
        for method in self.methods() {
            ensure!(methods.insert(method), "the method {method} is listed twice");
        }
        for row in self.rows() {
            ensure!(rows.insert(row.name()), "the row {} is listed twice", row.name());
        }
        ensure!(!methods.is_empty() && !rows.is_empty(), "it needs at least one method and one row");
        Ok(())
    }

    pub fn methods(&self) -> impl Iterator<Item = &Method> {
        self.columns.iter().flat_map(|columns| &columns.methods)
    }

    pub fn rows(&self) -> impl Iterator<Item = Row<'_>> {
        self.tables.iter().flat_map(Table::rows)
    }

    pub fn cells<'a>(&self, row: Row<'a>) -> Vec<Cell<'a>> {
        let mut cells = Vec::new();
        for columns in self.columns.iter().filter(|columns| columns.rows_per_shape.is_none_or(|most| row.rank < most)) {
            for method in &columns.methods {
                for seed in 0..columns.runs.map_or(1, |runs| runs.get().into()) {
                    let plain = Run::new(method.clone(), self.threads, columns.time_limit);
                    cells.push(Cell { row, run: Run { seed, restarts: columns.restarts, ..plain } });
                }
            }
        }
        cells
    }
}

impl Table {
    pub fn rows(&self) -> impl Iterator<Item = Row<'_>> {
        self.shapes.iter().flat_map(move |shape| {
            shape.seeds.iter().enumerate().map(move |(rank, &seed)| Row { table: self, shape, seed, rank })
        })
    }
}

impl Row<'_> {
    /// A file name that differs between any two problems.
    pub fn name(&self) -> String {
        if let Some(paper) = self.paper() {
            return paper.name(self.seed);
        }
        let (Table { family, options, .. }, Shape { n, m, p, .. }) = (self.table, self.shape);
        let mut name = format!("{family}-{n}-{m}-{p}-{}", self.seed).replace(['/', '\\'], "_");
        if !options.is_empty() {
            name += &format!("-{:08x}", crc32fast::hash(options.join("\n").as_bytes()));
        }
        name
    }

    /// What the paper prints for this problem, if it is one of its own.
    pub fn printed(&self) -> Option<&'static PrintedRow> {
        self.paper()?.printed(self.seed)
    }

    fn paper(&self) -> Option<Paper> {
        let options = Some(self.table.options.join("=")).filter(|_| self.table.family == "paper")?;
        let table = PaperTable::numbered(options.strip_prefix("--table=")?.parse().ok()?)?;
        Some(Paper::new(table, self.shape.n, self.shape.m, self.shape.p))
    }

    /// The arguments of `hyp generate`.
    pub fn recipe(&self) -> Vec<String> {
        let Shape { n, m, p, .. } = self.shape;
        let sizes = [format!("-n{n}"), format!("-m{m}"), format!("-p{p}"), format!("--seed={}", self.seed)];
        [self.table.family.clone()].into_iter().chain(sizes).chain(self.table.options.iter().cloned()).collect()
    }
}

impl Cell<'_> {
    /// A file name that holds every setting, so that a changed matrix never reuses a cell that no longer fits.
    pub fn name(&self) -> String {
        let Run { method, threads, time_limit, seed, restarts, .. } = &self.run;
        let method = method.to_string().replace(':', "-");
        let restarts = restarts.map(|restarts| format!("_r{restarts}")).unwrap_or_default();
        format!("{}_{method}_t{threads}_l{time_limit}_s{seed}{restarts}", self.row.name())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cells(matrix: &Matrix) -> Vec<Cell<'_>> {
        matrix.rows().flat_map(|row| matrix.cells(row)).collect()
    }

    #[test]
    fn the_full_matrix_has_every_method_on_the_papers_65_rows() {
        let matrix = Matrix::load(None, true).unwrap();
        assert_eq!(matrix.tables.iter().map(|table| table.rows().count()).collect::<Vec<_>>(), [28, 37]);
        assert!(matrix.rows().map(|row| row.printed().unwrap()).eq(PrintedRow::ALL));
        assert_eq!(cells(&matrix).iter().map(Cell::name).collect::<BTreeSet<_>>().len(), 65 * 8);
    }

    #[test]
    fn the_default_takes_under_five_minutes_if_every_run_stops_a_fifth_of_a_second_late() {
        let matrix = Matrix::load(None, false).unwrap();
        assert!(cells(&matrix).iter().map(|cell| cell.run.time_limit + 0.2).sum::<f64>() < 300.0);
    }

    #[test]
    fn the_manuals_matrix_loads() {
        let blocks = include_str!("../../../docs/experiments.md").split("```");
        let text = blocks.filter_map(|block| block.strip_prefix("toml")).collect::<String>();
        assert_eq!(cells(&Matrix::parse(&text, false).unwrap()).len(), 3 * (2 + 2 * 3));
    }

    #[test]
    fn every_matrix_in_the_checkout_loads() {
        let files: Vec<_> = fs::read_dir(crate::workspace::root().join("xtask/matrices")).unwrap().collect();
        assert!(files.len() > 1);
        files.into_iter().for_each(|file| drop(Matrix::load(Some(&file.unwrap().path()), true).unwrap()));
    }

    #[test]
    fn a_matrix_saved_on_windows_loads() {
        let text = format!("\u{feff}{}", PAPER.replace('\n', "\r\n"));
        assert_eq!(Matrix::parse(&text, false).unwrap().rows().count(), 65);
    }

    #[test]
    fn a_faulty_matrix_names_its_fault() {
        for (old, new, message) in [
            ("rows_per_shape", "rows_per_shap", "unknown field `rows_per_shap`"),
            ("milp:wu", "milp:wo", "unknown method `milp:wo`"),
            ("milp:wu", "grasp", "grasp is listed twice"),
            ("535", "756", "signed-20-10-10-756 is listed twice"),
            ("0.25", "nan", "must be above 0"),
        ] {
            let error = Matrix::parse(&PAPER.replace(old, new), false).err().unwrap().to_string();
            assert!(error.contains(message), "{error}");
        }
    }
}
