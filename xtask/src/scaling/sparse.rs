//! Value, bound and memory on a very large sparse problem.

use anyhow::Result;

use super::generate;
use crate::driver::{Hyp, Run};
use crate::terminal::{self, short};

pub const RECIPE: &str = "sparse -n 100000 -m 100000 -k 10";

pub fn table(hyp: &Hyp) -> Result<String> {
    let outcome = hyp.solve(&generate(hyp, RECIPE)?, &Run::new("auto".parse()?, 2, 10.0))?;
    let values = [outcome.objective, outcome.bound].map(|value| value.map(|value| format!("{value:.2}")));
    let gap = outcome.gap.map(terminal::percent);
    let costs = [outcome.seconds, outcome.process_seconds, outcome.peak_megabytes].map(short);
    let found = values.into_iter().chain([gap]).map(|text| text.unwrap_or_else(|| "none".to_owned()));
    let row = [RECIPE.to_owned(), outcome.stop].into_iter().chain(found).chain(costs).collect();
    let header = ["problem", "stop", "objective", "bound", "gap", "solving s", "process s", "peak MB"];
    Ok(terminal::table(&header, 2, [row]))
}
