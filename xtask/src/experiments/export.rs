//! An experiment's results for other programs.

use anyhow::Result;
use serde::Serialize;

use super::record::Record;
use super::results::{Results, RowResults};
use crate::driver::{Method, Status};

/// `hyp-experiment/1`: every cell as it is stored.
pub fn json(results: &Results) -> Result<Vec<u8>> {
    #[derive(Serialize)]
    struct Experiment<'a> {
        format: &'a str,
        name: &'a str,
        cells: Vec<&'a Record>,
    }
    let experiment =
        Experiment { format: "hyp-experiment/1", name: &results.matrix.name, cells: results.records().collect() };
    Ok(serde_json::to_vec_pretty(&experiment)?)
}

/// A line for each cell.
pub fn csv(results: &Results) -> Result<Vec<u8>> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    for row in results.rows() {
        row.records.iter().try_for_each(|record| writer.serialize(Line::new(row, record)))?;
    }
    Ok(writer.into_inner()?)
}

#[derive(Serialize)]
struct Line<'a> {
    instance: &'a str,
    n: usize,
    m: usize,
    p: usize,
    instance_seed: u64,
    method: &'a Method,
    seed: u64,
    threads: usize,
    time_limit: f64,
    status: Status,
    stop: &'a str,
    objective: Option<f64>,
    bound: Option<f64>,
    best_known: Option<f64>,
    seconds: f64,
    seconds_to_best: Option<f64>,
    peak_megabytes: f64,
    variables: Option<u64>,
    rows: Option<u64>,
    nonzeros: Option<u64>,
    nodes: Option<u64>,
    lp_bound: Option<f64>,
    root_gap: Option<f64>,
    host: &'a str,
    processor: &'a str,
    version: &'a str,
    printed_optimum: Option<f64>,
    printed_seconds: Option<f64>,
    printed_grasp_value: Option<f64>,
    printed_grasp_seconds: Option<f64>,
}

impl<'a> Line<'a> {
    fn new(row: &RowResults, record: &'a Record) -> Self {
        let (shape, printed, result) = (row.row.shape, row.row.printed(), &record.result);
        let count = |key| result.number(key).map(|count| count as u64);
        Self {
            instance: &record.instance,
            n: shape.n,
            m: shape.m,
            p: shape.p,
            instance_seed: row.row.seed,
            method: &record.method,
            seed: record.seed,
            threads: record.threads,
            time_limit: record.time_limit,
            status: result.status,
            stop: &result.stop,
            objective: result.objective,
            bound: result.bound,
            best_known: row.best().map(|(value, _)| value),
            seconds: result.seconds,
            seconds_to_best: result.seconds_to_best,
            peak_megabytes: result.peak_megabytes,
            variables: count("variables"),
            rows: count("rows"),
            nonzeros: count("nonzeros"),
            nodes: count("nodes"),
            lp_bound: result.number("lp_bound"),
            root_gap: row.root_gap(record),
            host: &record.host.name,
            processor: &record.host.processor,
            version: &record.version,
            printed_optimum: printed.map(|row| row.optimum),
            printed_seconds: printed.map(|row| row.exact_seconds),
            printed_grasp_value: printed.map(|row| row.grasp_value),
            printed_grasp_seconds: printed.map(|row| row.grasp_seconds),
        }
    }
}
