//! The time and memory of `hyp locate` on a generated city and country, from the tables to the report.
//!
//! `cargo bench -p hyp-cli --bench locate [-- SEEDS...]`; the default is the seed 0.

mod usage;

use std::fs;
use std::io::Result;

use serde_json::Value;

use usage::{hyp, measure};

const LOCATE: &str = "locate --customers customers.csv --sites sites.csv --competitors competitors.csv \
    --output result.json --report report.html --time-limit 45";

/// The numbers of customers, of sites and of sites to open, and β.
const MARKETS: [(u32, u32, u32, f64); 4] =
    [(80_000, 60, 10, 1.0), (100_000, 2_000, 100, 1.0), (100_000, 2_000, 100, 2.0), (100_000, 2_000, 100, 5.0)];

fn main() -> Result<()> {
    let mut seeds: Vec<u64> = std::env::args().filter_map(|argument| argument.parse().ok()).collect();
    if seeds.is_empty() {
        seeds.push(0);
    }
    let folder = tempfile::tempdir()?;
    let run = |line: String| measure(hyp().current_dir(&folder).args(line.split(' ')));
    println!("| Customers | Sites | Open | β | Seed | Status | Gap | Solving | In all |\n{}|", "|---".repeat(9));
    for (customers, sites, open, beta) in MARKETS {
        for seed in &seeds {
            run(format!(
                "generate capture --customers {customers} --sites {sites} --open {open} --tables . --seed {seed}"
            ))?;
            let usage = run(format!("{LOCATE} --open {open} --beta {beta}"))?;
            let result: Value = serde_json::from_slice(&fs::read(folder.path().join("result.json"))?)?;
            let (status, seconds) = result["status"].as_str().zip(result["seconds"].as_f64()).expect("a hyp-result/1");
            let gap = 100.0 * result["gap"].as_f64().unwrap_or(f64::INFINITY);
            println!(
                "| {customers} | {sites} | {open} | {beta} | {seed} | {status} | {gap:.2}% | {seconds:.2} s | {usage} |"
            );
        }
    }
    Ok(())
}
