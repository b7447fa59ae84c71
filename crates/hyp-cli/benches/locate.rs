//! The time and memory of `hyp locate` on 80,000 generated customers and 60 sites with 10 to open, from the tables to
//! the report.
//!
//! `cargo bench -p hyp-cli --bench locate [-- SEEDS...]`; the default is the seeds 0, 1 and 2.

mod usage;

use std::fs;
use std::io::Result;

use serde_json::Value;

use usage::{hyp, measure};

const GENERATE: &str = "generate capture --customers 80000 --sites 60 --open 10 --tables . --seed";
const LOCATE: &str = "locate --customers customers.csv --sites sites.csv --competitors competitors.csv --open 10 \
    --output result.json --report report.html";

fn main() -> Result<()> {
    let mut seeds: Vec<u64> = std::env::args().filter_map(|argument| argument.parse().ok()).collect();
    if seeds.is_empty() {
        seeds = vec![0, 1, 2];
    }
    let folder = tempfile::tempdir()?;
    println!("| Seed | Status | Solving | In all |\n|---|---|---|---|");
    for seed in seeds {
        measure(hyp().current_dir(&folder).args(GENERATE.split(' ')).arg(seed.to_string()))?;
        let usage = measure(hyp().current_dir(&folder).args(LOCATE.split(' ')))?;
        let result: Value = serde_json::from_slice(&fs::read(folder.path().join("result.json"))?)?;
        let (status, seconds) = result["status"].as_str().zip(result["seconds"].as_f64()).expect("a hyp-result/1");
        println!("| {seed} | {status} | {seconds:.2} s | {usage} |");
    }
    Ok(())
}
