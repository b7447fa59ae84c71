//! A problem from either of its file forms.

use std::io::BufRead;

use hyp_core::Problem;

use crate::{Error, TextReader, model, read_json};

/// Reads a problem as `hyp/1` JSON or as model text. The content says which, unless the name ends in `.json`.
///
/// Afterwards, [`TextReader::notices`] names what looked like a slip in model text.
pub fn read_problem(text: &mut TextReader) -> Result<Problem, Error> {
    if !text.is_json()? {
        return text.parse_all(model::parse);
    }
    let is_polynomial = memchr::memmem::find(text.fill_buf()?, b"\"hyp-polynomial/1\"").is_some();
    read_json(text).map_err(|error| match is_polynomial {
        true => Error::new("is a ratio of polynomials; solve it with `hyp reduce polynomial FILE --solve`")
            .in_file(text.name()),
        false => error,
    })
}
