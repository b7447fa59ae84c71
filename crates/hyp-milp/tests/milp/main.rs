//! Tests of the public interface. Those that solve need the feature `highs`.

#[cfg(feature = "highs")]
mod brute_force;
mod export;
mod model;
#[cfg_attr(not(feature = "highs"), allow(dead_code))]
mod problems;
#[cfg(feature = "highs")]
mod solve;
#[cfg(feature = "highs")]
mod stopping;

use hyp_milp::{Formulation, Settings};

fn settings(formulation: Formulation) -> Settings {
    Settings::default().with_formulation(formulation)
}
