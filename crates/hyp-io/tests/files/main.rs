//! Text, JSON, model text and output files.

mod json;
mod model;
mod nl;
mod output;
mod products;
mod slips;
mod text;

use hyp_core::Problem;
use hyp_io::{Error, Input, read_problem};

const BAKERY_JSON: &str = include_str!("../../../../testdata/bakery.json");
const BAKERY_MODEL: &str = include_str!("../../../../testdata/bakery.hyp");

fn read(bytes: impl Into<Vec<u8>>) -> Result<Problem, Error> {
    read_problem(&mut Input::from_bytes("input", bytes).into_text())
}
