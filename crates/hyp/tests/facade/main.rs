//! `solve`, `top` and `sweep` against brute force, and the ways to steer them.

mod control;
mod edges;
mod last_digit;
mod lists;
mod methods;
mod paper;
mod problems;
mod rewrites;
mod rules;
mod sides;

use hyp::{Method, Settings};

const PROVERS: [Method; 2] = [Method::Auto, Method::Exact];
const HEURISTICS: [Method; 2] = [Method::Grasp, Method::GraspPaper];

/// Every method that this build can run.
fn methods() -> impl Iterator<Item = Method> {
    Method::ALL.iter().copied().filter(|&method| method != Method::Milp || hyp::HAS_HIGHS)
}

fn settings(method: Method) -> Settings {
    let mut settings = Settings::default();
    settings.method = method;
    settings.restarts = HEURISTICS.contains(&method).then_some(30);
    settings
}
