//! A problem from either of its file forms.

use std::io::BufRead;

use hyp_core::Problem;

use crate::{Error, TextReader, model, read_json};

/// Reads a problem as `hyp/1` JSON or as model text. The content says which, unless the name ends in `.json`.
pub fn read_problem(text: &mut TextReader) -> Result<Problem, Error> {
    let named_json = text.name().to_lowercase().ends_with(".json");
    if named_json || matches!(text.fill_buf()?.trim_ascii_start(), [b'{' | b'[', ..]) {
        return read_json(text);
    }
    model::parse(&text.read_all()?).map_err(|error| error.in_file(text.name()))
}
