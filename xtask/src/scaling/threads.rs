//! What a second thread gains.

use anyhow::Result;

use super::{generate, middle, repeat};
use crate::driver::{Hyp, Run};
use crate::terminal::{self, short};

/// A recipe, a method and its restarts: runs of a second or so, which end by themselves.
const RUNS: [(&str, &str, Option<u64>); 5] = [
    ("assortment -n 500 -m 50 -p 50", "grasp", Some(1000)),
    ("assortment -n 500 -m 50 -p 50", "grasp-paper", Some(1000)),
    ("signed -n 36 -m 10 -p 18", "auto", None),
    ("capture -n 60 -m 2000 -p 12 --beta 0.3 --alpha 1.5", "auto", None),
    ("positive -n 300 -m 200 -p 60", "auto", None),
];

pub fn table(hyp: &Hyp) -> Result<String> {
    let mut rows = Vec::new();
    for (recipe, method, restarts) in RUNS {
        let problem = generate(hyp, recipe)?;
        let seconds = |threads| {
            let outcomes = repeat(hyp, &problem, &Run { restarts, ..Run::new(method.parse()?, threads, 60.0) })?;
            middle(&outcomes, |outcome| (outcome.proved() || outcome.stop == "restarts").then_some(outcome.seconds))
        };
        let (one, two) = (seconds(1)?, seconds(2)?);
        let goal = restarts.map_or("proof".to_owned(), |restarts| format!("{restarts} restarts"));
        let labels = [recipe.to_owned(), method.to_owned(), goal];
        rows.push(labels.into_iter().chain([one, two, one / two].map(short)).collect());
    }
    Ok(terminal::table(&["problem", "method", "goal", "1 thread s", "2 threads s", "speed-up"], 3, rows))
}
