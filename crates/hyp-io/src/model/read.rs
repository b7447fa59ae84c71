//! From a file of model text to a problem.

use hyp_core::Problem;
use hyp_reductions::PolynomialRatio;

use super::draft::Draft;
use super::{other_formats, statement};
use crate::{Error, TextReader};

pub(crate) fn read_model(text: &mut TextReader) -> Result<Problem, Error> {
    filled(Draft::default(), text).and_then(Draft::build).map_err(|error| error.in_file(text.name()))
}

/// The same for the paper's problem (3): one ratio, under linear constraints.
pub(crate) fn read_polynomial_model(text: &mut TextReader) -> Result<PolynomialRatio, Error> {
    let mut draft = Draft::default();
    draft.variables.monomials.is_for_reduction = true;
    filled(draft, text).and_then(Draft::build_polynomial).map_err(|error| error.in_file(text.name()))
}

fn filled(mut draft: Draft, reader: &mut TextReader) -> Result<Draft, Error> {
    let mut text = reader.read_all()?;
    if text.trim().is_empty() {
        return Err(Error::new("is empty"));
    }
    draft.variables.are_continuous_by_default =
        reader.name().to_lowercase().ends_with(".lp") || text.trim_start().starts_with('\\');
    if draft.variables.are_continuous_by_default {
        text = without_lp_comments(&text)?;
    }
    match statement::model(&mut text.as_str(), &mut draft).map_err(|fault| fault.into_inner()) {
        Ok(()) => Ok(draft),
        Err(Ok(fault)) => Err(other_formats::refusal(&text).unwrap_or_else(|| fault.into_error(&text))),
        Err(Err(_)) => Err(Error::new("ends too early")),
    }
}

/// An LP file's comments begin with `\`, and its names may hold a `#`. It has no quotes, so a line with them is hyp's own.
fn without_lp_comments(text: &str) -> Result<String, Error> {
    let mut kept = String::with_capacity(text.len());
    for (number, line) in (1..).zip(text.lines()) {
        let code = line.split_once('\\').map(|(code, _)| code).filter(|code| !code.contains('"')).unwrap_or(line);
        let before_mark = code.split_once('#').map_or("", |(before, _)| before);
        if before_mark.ends_with(char::is_alphanumeric) && !before_mark.contains('"') {
            return Err(
                Error::new("a name cannot hold a #, which begins a comment; write _ in its place").at_line(number)
            );
        }
        kept.extend([code, "\n"]);
    }
    Ok(kept)
}
