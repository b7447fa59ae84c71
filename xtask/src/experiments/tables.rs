//! The tables of an experiment, as text cells that serve the terminal and the page alike.

use super::record::Record;
use super::results::{Results, RowResults, TableResults};
use crate::driver::{Method, Status};
use crate::statistics::{RESOLUTION, geometric_mean, median};
use crate::terminal::{percent, short};

pub struct Table {
    pub title: String,
    pub caption: &'static str,
    pub header: Vec<String>,
    pub rows: Vec<Vec<String>>,
}

/// One table in the paper's layout for each table of the matrix, from each method's first run.
pub fn by_row(results: &Results) -> Vec<Table> {
    let (provers, heuristics) = (results.provers(), results.heuristics());
    let mut header = ["n", "m", "p", "seed", "optimum"].map(String::from).to_vec();
    header.extend(provers.iter().map(|method| format!("{}\ntime", method.label())));
    header.extend(heuristics.iter().flat_map(|method| [format!("{method}\ntime"), "\nvalue".to_owned()]));
    let line = |row: &RowResults| {
        let shape = row.row.shape;
        let mut cells = [shape.n, shape.m, shape.p].map(|size| size.to_string()).to_vec();
        cells.extend([row.row.seed.to_string(), optimum(row)]);
        cells.extend(provers.iter().map(|method| row.first_run(method).map(proof_time).unwrap_or_default()));
        cells.extend(heuristics.iter().flat_map(|method| row.first_run(method).map(best_found).unwrap_or_default()));
        cells
    };
    let caption = "Seconds to a proof, or for a heuristic to its best value. \
                   >T: no proof within T seconds. Blank: not run. (Value): best known, not proved.";
    let table = |table: &TableResults| {
        let rows = table.rows.iter().map(line).collect();
        Table { title: table.title.to_owned(), caption, header: header.clone(), rows }
    };
    results.tables.iter().map(table).collect()
}

/// For each table of the matrix, a line per method and a line per formulation.
pub fn summaries(results: &Results) -> Vec<Table> {
    results.tables.iter().flat_map(|table| summaries_of(results, table)).collect()
}

pub fn summaries_of(results: &Results, table: &TableResults) -> Vec<Table> {
    let lines = |wanted: fn(&Method) -> bool, figures: fn(&[Run]) -> Vec<String>| -> Vec<Vec<String>> {
        let line = |method: &Method| {
            let runs: Vec<_> = table.rows.iter().flat_map(|row| row.runs(method).map(move |run| (row, run))).collect();
            (!runs.is_empty()).then(|| [vec![method.label().to_owned()], figures(&runs)].concat())
        };
        results.matrix.methods().filter(|method| wanted(method)).filter_map(line).collect()
    };
    let methods = Table {
        title: format!("{}: methods", table.short_title()),
        caption: "Geometric means of the time to a proof, or for a heuristic to the best value. A miss counts as the limit, and is marked by >.",
        header: ["method", "runs", "found best", "proved", "seconds"].map(String::from).to_vec(),
        rows: lines(|_| true, method_figures),
    };
    let formulations = Table {
        title: format!("{}: size and root gap", table.short_title()),
        caption: "Medians; nodes are those of proofs. The root gap is the distance from the LP relaxation to the best value, relative to that value.",
        header: ["model", "variables", "rows", "nonzeros", "nodes", "root gap"].map(String::from).to_vec(),
        rows: lines(Method::is_milp, formulation_figures),
    };
    [methods, formulations].into_iter().filter(|table| !table.rows.is_empty()).collect()
}

type Run<'a> = (&'a RowResults<'a>, &'a Record);

fn method_figures(runs: &[Run]) -> Vec<String> {
    let hits = runs.iter().filter_map(|(row, run)| row.seconds_to_target(run)).count();
    let proofs = runs.iter().filter(|(_, run)| run.result.proved()).count();
    let reached =
        |(row, run): &Run| if run.method.is_heuristic() { row.seconds_to_target(run) } else { run.seconds_to_proof() };
    let mean = geometric_mean(runs.iter().map(|run| reached(run).unwrap_or(run.1.time_limit).max(RESOLUTION)));
    let mark = if runs.iter().all(|run| reached(run).is_some()) { "" } else { ">" };
    let seconds = mean.map(|mean| format!("{mark}{}", short(mean))).unwrap_or_default();
    vec![runs.len().to_string(), hits.to_string(), proofs.to_string(), seconds]
}

fn formulation_figures(runs: &[Run]) -> Vec<String> {
    let count = |key| {
        // The nodes of a run that was cut short say more about the limit than about the model.
        let counted = runs.iter().filter(|(_, run)| key != "nodes" || run.result.proved());
        median(counted.filter_map(|(_, run)| run.result.number(key))).map(|n| format!("{n:.0}"))
    };
    let root_gap = median(runs.iter().filter_map(|(row, run)| row.root_gap(run)));
    let counts = ["variables", "rows", "nonzeros", "nodes"].map(count);
    let cells = counts.into_iter().chain([root_gap.map(percent)]);
    cells.map(|cell| cell.unwrap_or_else(|| "-".to_owned())).collect()
}

fn optimum(row: &RowResults) -> String {
    match (row.best(), row.proved()) {
        (Some((value, _)), true) => format!("{value:.4}"),
        (Some((value, _)), false) => format!("({value:.4})"),
        (None, true) => "infeasible".to_owned(),
        (None, false) => "unknown".to_owned(),
    }
}

fn proof_time(record: &Record) -> String {
    match record.seconds_to_proof() {
        Some(seconds) => time(record, seconds),
        None if record.result.status == Status::Refused => "refused".to_owned(),
        None if record.result.stop == "time_limit" => format!(">{}", record.time_limit),
        None => record.result.stop.clone(),
    }
}

fn best_found(record: &Record) -> [String; 2] {
    let seconds = record.result.seconds_to_best.map_or("-".to_owned(), |seconds| time(record, seconds));
    [seconds, record.result.objective.map_or("none".to_owned(), |value| format!("{value:.4}"))]
}

/// The decimals go by the method, so that a column's points line up.
fn time(record: &Record, seconds: f64) -> String {
    if record.method.is_milp() { format!("{seconds:.3}") } else { format!("{seconds:.5}") }
}

impl TableResults<'_> {
    /// The title up to its colon.
    pub fn short_title(&self) -> &str {
        self.title.split(':').next().unwrap_or(self.title)
    }
}
