//! Brute force on each source and on its construction, in exact arithmetic. The modules mirror the sources.

mod cardinality;
mod graph;
mod penalty;
mod polynomial;
mod set_cover;
mod subset_sum;
mod support;
mod unique_optimum;
