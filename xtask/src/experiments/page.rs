//! The experiment's HTML report.

use std::collections::BTreeSet;

use hyp_report::ExperimentReport;

use super::finding::Finding;
use super::record::Record;
use super::results::{Results, RowResults, TableResults};
use super::tables::{self, Table};

/// Each method's name with its seconds on each run.
type Times = Vec<(String, Vec<Option<f64>>)>;

pub fn html(results: &Results, faults: &[String]) -> String {
    let finding = Finding::of(results);
    let headline = if faults.is_empty() { &finding.headline } else { "The experiment failed" };
    let mut report = ExperimentReport::new(&results.matrix.name, headline);
    for paragraph in finding.paragraphs().filter(|_| faults.is_empty()) {
        report = report.paragraph(paragraph);
    }
    for warning in faults.iter().chain(&results.warnings()) {
        report = report.warning(warning);
    }
    let machines: BTreeSet<_> = results.records().map(|run| format!("{} on {}", run.version, run.host)).collect();
    report = report
        .paragraph(&format!("Measured with {}.", Vec::from_iter(machines).join("; ")))
        .figure("Problems", &results.rows().count().to_string())
        .figure("Proved", &results.rows().filter(|row| row.proved()).count().to_string())
        .figure("Runs", &results.records().count().to_string())
        .figure("Disagreements", &results.disagreements().len().to_string());
    report = tables::by_row(results).iter().fold(report, add_table);
    for table in &results.tables {
        report = add_charts(report, results, table);
        report = tables::summaries_of(results, table).iter().fold(report, add_table);
    }
    report.to_html()
}

fn add_table(report: ExperimentReport, table: &Table) -> ExperimentReport {
    report.table(&table.title, &table.caption, &table.header, &table.rows)
}

fn add_charts(mut report: ExperimentReport, results: &Results, table: &TableResults) -> ExperimentReport {
    let provers = results.contenders();
    let rows: Vec<_> = table.rows.iter().filter(|row| row.ran_all(&provers)).collect();
    if provers.len() > 1 && !rows.is_empty() {
        let proof = |method, row: &RowResults| row.first_run(method).and_then(Record::seconds_to_proof);
        let times: Times =
            provers.iter().map(|&m| (m.to_string(), rows.iter().map(|row| proof(m, row)).collect())).collect();
        let title = format!("{}: performance profile", table.short_title());
        let caption = format!(
            "The share of problems that each method proves within a factor of the fastest, on the {} that all of them \
             ran. Higher and further left is better.",
            rows.len()
        );
        report = report.performance_profile(&title, &caption, &times);
    }
    let hits = |method| -> Vec<_> {
        table.rows.iter().flat_map(|row| row.runs(method).map(|run| row.seconds_to_target(run))).collect()
    };
    let times: Times = results.heuristics().into_iter().map(|method| (method.to_string(), hits(method))).collect();
    if times.iter().any(|(_, runs)| runs.iter().any(Option::is_some)) {
        let title = format!("{}: time to target", table.short_title());
        let caption = "The share of each heuristic's runs that hold the best value known by a given time.";
        report = report.time_to_target(&title, caption, &times);
    }
    report
}
