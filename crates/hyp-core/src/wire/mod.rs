//! Serde support: a [`Problem`](crate::Problem) is a `hyp/1` object and a [`Solution`](crate::Solution) a
//! `hyp-result/1` object. The formats live here, apart from the types, so that either can change without the other.

mod object;
mod products;
mod read_problem;
mod read_ratios;
mod result;
mod values;
mod write_problem;

const PROBLEM_FORMAT: &str = "hyp/1";
const RESULT_FORMAT: &str = "hyp-result/1";
