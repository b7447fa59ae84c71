//! How late each method stops after its time limit and after Ctrl-C.

use std::path::Path;
use std::time::Duration;

use anyhow::Result;

use super::{generate, sparse};
use crate::driver::{Hyp, Method, Outcome, Run, Status};
use crate::statistics::largest;
use crate::terminal::{self, short};

/// Between them, the stop falls in a search, in a construction, in presolve and in building a model.
const RECIPES: [&str; 4] =
    ["signed -n 60 -m 10 -p 30", "positive -n 10000 -m 100 -p 2000", "capture -n 100 -m 20000 -p 10", sparse::RECIPE];

const METHODS: [&str; 6] = ["auto", "exact", "grasp", "grasp-paper", "milp:wu", "milp:strong"];

/// How long each run may solve.
const SECONDS: f64 = 0.5;

pub fn table(hyp: &Hyp) -> Result<String> {
    let (mut rows, mut all) = (Vec::new(), Vec::new());
    for recipe in RECIPES {
        let problem = generate(hyp, recipe)?;
        for method in METHODS {
            let delays = delays(hyp, &problem, &method.parse()?)?;
            all.extend(delays.iter().flatten());
            let cells = delays.map(|delay| delay.map_or_else(|stop| stop, |seconds| format!("{seconds:.3}")));
            rows.push([recipe.to_owned(), method.to_owned()].into_iter().chain(cells).collect());
        }
    }
    let table = terminal::table(&["problem", "method", "after the limit s", "after Ctrl-C s"], 2, rows);
    Ok(format!("{table}\nThe longest delay is {} s.", short(largest(all))))
}

/// Seconds of delay, or else why the run ended before it was told to.
type Delay = Result<f64, String>;

fn delays(hyp: &Hyp, problem: &Path, method: &Method) -> Result<[Delay; 2]> {
    // Without a number of restarts, a heuristic would stall and stop by itself.
    let restarts = method.is_heuristic().then_some(u32::MAX.into());
    let run = Run { restarts, ..Run::new(method.clone(), 2, SECONDS) };
    let limited = hyp.solve(problem, &run)?;
    // The signal must come after reading, whose time varies, or there would be no solve to stop.
    let signal = 1.5 * limited.seconds_outside() + SECONDS;
    let interrupt = Some(Duration::from_secs_f64(signal));
    let interrupted = hyp.solve(problem, &Run { time_limit: signal + 60.0, interrupt, ..run })?;
    Ok([
        delay(&limited, "time_limit", limited.seconds - SECONDS),
        delay(&interrupted, "interrupted", interrupted.process_seconds - signal),
    ])
}

fn delay(outcome: &Outcome, stop: &str, seconds: f64) -> Delay {
    // A solve that overshoots is late whatever reason it gives.
    match outcome.status {
        Status::Refused => Err("refused".to_owned()),
        _ if outcome.stop == stop || (seconds > 0.0 && outcome.stop != Outcome::unread().stop) => Ok(seconds),
        _ => Err(outcome.stop.clone()),
    }
}
