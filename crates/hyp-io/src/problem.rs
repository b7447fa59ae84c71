//! A problem from either of its file forms.

use std::io::BufRead;

use hyp_core::Problem;

use crate::json::read_json;
use crate::model::read_model;
use crate::{Error, TextReader};

/// A text that marks JSON of another kind, and what to say of it.
const OTHER_JSON: [(&str, &str); 2] = [
    ("\"hyp-polynomial/1\"", "is a ratio of polynomials; solve it with `hyp reduce polynomial FILE --solve`"),
    ("\"ZeroOne\"", "this looks like MathOptFormat, which hyp does not read; save what JuMP's `print(model)` shows"),
];

/// Reads a problem as `hyp/1` JSON or as model text. The content says which, unless the name ends in `.json`.
pub fn read_problem(text: &mut TextReader) -> Result<Problem, Error> {
    if !text.is_json()? {
        return read_model(text);
    }
    let head = text.fill_buf()?;
    let other = OTHER_JSON.iter().find(|(mark, _)| memchr::memmem::find(head, mark.as_bytes()).is_some());
    read_json(text).map_err(|error| other.map_or(error, |(_, cause)| Error::new(cause).in_file(text.name())))
}
