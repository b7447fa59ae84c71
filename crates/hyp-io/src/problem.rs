//! A problem from any of its file forms.

use std::io::BufRead;

use hyp_core::Problem;
use memchr::memmem;

use crate::json::read_json;
use crate::model::read_model;
use crate::polynomial::read_polynomial_ratio;
use crate::{Error, TextReader};

/// Reads a problem as `hyp/1` or `hyp-polynomial/1` JSON, or as model text. The content says which, unless the name ends in `.json`.
pub fn read_problem(text: &mut TextReader) -> Result<Problem, Error> {
    if !text.is_json()? {
        return read_model(text);
    }
    let head = text.fill_buf()?;
    let follows_key = |at: usize| {
        head[..at]
            .trim_ascii_end()
            .strip_suffix(b":")
            .is_some_and(|rest| rest.trim_ascii_end().ends_with(b"\"format\""))
    };
    if memmem::find_iter(head, b"\"hyp-polynomial/1\"").any(follows_key) {
        return read_polynomial_ratio(text)?.problem().map_err(|error| Error::new(error).in_file(text.name()));
    }
    let is_foreign = memmem::find(head, b"\"ZeroOne\"").is_some();
    let refusal = "this looks like MathOptFormat, which hyp does not read; write the model as .nl";
    read_json(text).map_err(|error| if is_foreign { Error::new(refusal).in_file(text.name()) } else { error })
}
