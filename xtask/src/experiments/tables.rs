//! The tables of an experiment, as text cells that serve the terminal and the page alike.

use hyp_models::generate::PrintedRow;

use super::record::Record;
use super::results::{Results, RowResults, TableResults};
use crate::driver::{Method, Status};
use crate::statistics::{RESOLUTION, geometric_mean, median};
use crate::terminal::{percent, short};

pub struct Table {
    pub title: String,
    pub caption: String,
    pub header: Vec<String>,
    pub rows: Vec<Vec<String>>,
}

/// A column of a table with a line for each row.
struct Column<'a> {
    header: String,
    cell: Box<dyn Fn(&RowResults) -> String + 'a>,
}

impl<'a> Column<'a> {
    fn new(header: impl Into<String>, cell: impl Fn(&RowResults) -> String + 'a) -> Self {
        Self { header: header.into(), cell: Box::new(cell) }
    }

    /// From a method's first run, or blank if it has none.
    fn of_run(header: String, method: &'a Method, cell: fn(&Record) -> String) -> Self {
        Self::new(header, move |row| row.first_run(method).map(cell).unwrap_or_default())
    }

    fn proof_time(method: &'a Method) -> Self {
        Self::of_run(format!("{}\ntime", method.label()), method, proof_time)
    }

    fn best_found(method: &'a Method) -> [Self; 2] {
        [
            Self::of_run(format!("{method}\ntime"), method, time_to_best),
            Self::of_run("\nvalue".to_owned(), method, value),
        ]
    }

    fn printed(header: &str, figure: fn(&PrintedRow) -> f64) -> Self {
        Self::new(header, move |row| row.row.printed().map(|own| format!("{:.2}", figure(own))).unwrap_or_default())
    }

    fn cplex_time() -> Self {
        Self::printed("printed\nCPLEX time", |row| row.exact_seconds)
    }
}

const TIMES: &str = "Seconds to a proof, or for a heuristic to its best value. \
                     >T: no proof within T seconds. Blank: not run. (Value): best known, not proved.";
const OLD_TIMES: &str = "Printed times are from a Pentium 4, and cannot be compared with these.";

/// Each table of the matrix in the paper's layout, with the printed figures beside ours where there are any.
pub fn by_row(results: &Results) -> Vec<Table> {
    let with_print = |table: &TableResults| table.rows.iter().any(|row| row.row.printed().is_some());
    let table = |table| if with_print(table) { beside_print(results, table) } else { plain(results, table) };
    results.tables.iter().map(table).collect()
}

fn plain(results: &Results, table: &TableResults) -> Table {
    let mut columns = vec![Column::new("optimum", optimum)];
    columns.extend(results.provers().into_iter().map(Column::proof_time));
    columns.extend(results.heuristics().into_iter().flat_map(Column::best_found));
    lines(table.title.to_owned(), TIMES.to_owned(), &columns, table.rows.iter())
}

/// The formulations would make it too wide, so they have [a table of their own](formulation_times).
fn beside_print(results: &Results, table: &TableResults) -> Table {
    let mut columns = vec![Column::new("optimum", optimum), Column::printed("printed\noptimum", |row| row.optimum)];
    columns.extend(results.provers().into_iter().filter(|method| !method.is_milp()).map(Column::proof_time));
    columns.push(Column::cplex_time());
    columns.extend(results.heuristics().into_iter().flat_map(Column::best_found));
    columns.push(Column::printed("printed\nGRASP time", |row| row.grasp_seconds));
    columns.push(Column::printed("\nvalue", |row| row.grasp_value));
    let lacks_signs = table.rows.iter().filter_map(|row| row.row.printed()).any(|row| row.minimum() != row.optimum);
    let signs = if lacks_signs { " The paper prints these minima without their sign." } else { "" };
    lines(table.title.to_owned(), format!("{TIMES} {OLD_TIMES}{signs}"), &columns, table.rows.iter())
}

fn formulation_times(results: &Results, table: &TableResults) -> Table {
    let formulations: Vec<_> = results.provers().into_iter().filter(|method| method.is_milp()).collect();
    let columns: Vec<_> = formulations.iter().copied().map(Column::proof_time).chain([Column::cplex_time()]).collect();
    let has_print = table.rows.iter().any(|row| row.row.printed().is_some());
    let rows = table.rows.iter().filter(|row| has_print && row.records.iter().any(|run| run.method.is_milp()));
    let caption = format!("Seconds to a proof on HiGHS. The paper gave CPLEX 9.0 the model wu. {OLD_TIMES}");
    lines(format!("{}: formulations", table.short_title()), caption, &columns, rows)
}

/// A line for each row, which begins with its sizes and seed.
fn lines<'a>(
    title: String,
    caption: String,
    columns: &[Column],
    rows: impl Iterator<Item = &'a RowResults<'a>>,
) -> Table {
    let header = ["n", "m", "p", "seed"].into_iter().chain(columns.iter().map(|column| column.header.as_str()));
    let line = |row: &RowResults| {
        let shape = row.row.shape;
        let sizes = [shape.n, shape.m, shape.p].map(|size| size.to_string());
        sizes
            .into_iter()
            .chain([row.row.seed.to_string()])
            .chain(columns.iter().map(|column| (column.cell)(row)))
            .collect()
    };
    Table { title, caption, header: header.map(String::from).collect(), rows: rows.map(line).collect() }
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
        caption: "Geometric means of the time to a proof, or for a heuristic to the best value. A miss counts as the limit, and is marked by >.".to_owned(),
        header: ["method", "runs", "found best", "proved", "seconds"].map(String::from).to_vec(),
        rows: lines(|_| true, method_figures),
    };
    let formulations = Table {
        title: format!("{}: size and root gap", table.short_title()),
        caption: "Medians; nodes are those of proofs. The root gap is the distance from the LP relaxation to the best value, relative to that value.".to_owned(),
        header: ["model", "variables", "rows", "nonzeros", "nodes", "root gap"].map(String::from).to_vec(),
        rows: lines(Method::is_milp, formulation_figures),
    };
    [methods, formulation_times(results, table), formulations]
        .into_iter()
        .filter(|table| !table.rows.is_empty())
        .collect()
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
        (Some((value, _)), true) => objective(value),
        (Some((value, _)), false) => format!("({})", objective(value)),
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

fn time_to_best(record: &Record) -> String {
    record.result.seconds_to_best.map_or("-".to_owned(), |seconds| time(record, seconds))
}

fn value(record: &Record) -> String {
    record.result.objective.map_or("none".to_owned(), objective)
}

fn objective(value: f64) -> String {
    if value.abs() < 100.0 { format!("{value:.4}") } else { format!("{value:.2}") }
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
