//! `hyp reduce to-polynomial` and `polynomial`.

use std::path::Path;

use hyp_io::polynomial::{read_polynomial_ratio, write_polynomial_ratio};
use hyp_reductions::PolynomialRatio;
use serde_json::json;

use super::options::{Options, answer, proof};
use super::problem::solve_through;
use crate::failure::Failure;
use crate::solving::SolveOptions;
use crate::{figures, load};

pub fn from_sum_of_ratios(file: &Path, options: &Options) -> Result<(), Failure> {
    let source = load::problem(file, &options.notes)?;
    let ratio = PolynomialRatio::from_sum_of_ratios(&source)?;
    if options.solve {
        solve_through(file, &source, &ratio.single_ratio()?, options)
    } else {
        options.write(&[file], |out| write_polynomial_ratio(out, &ratio))
    }
}

pub fn to_single_ratio(file: &Path, options: &Options) -> Result<(), Failure> {
    deliver(file, &load::text(file, &options.notes, read_polynomial_ratio)?, "objective", None, options)
}

/// Writes the single ratio, or solves it to within `gap` and gives its exact value under this label.
pub fn deliver(
    file: &Path,
    ratio: &PolynomialRatio,
    label: &str,
    gap: Option<f64>,
    options: &Options,
) -> Result<(), Failure> {
    let problem = ratio.single_ratio()?;
    if !options.solve {
        return options.write_problem(&[file], &problem);
    }
    let session = SolveOptions { gap, ..options.solving() }.prepare(&[file])?;
    let mut outcome = session.solve(&problem)?;
    let selected = outcome.best.selected().map(|selected| ratio.decode(selected));
    let value = selected.as_ref().and_then(|selected| ratio.evaluate_exact(selected));
    outcome.extra.extend([
        ("source_selected".into(), json!(selected)),
        ("objective_fraction".into(), json!(value.as_ref().map(ToString::to_string))),
    ]);
    let found = value.zip(selected).into_iter().flat_map(|(value, selected)| {
        let value = format!("{value} = {}", figures::number(value.to_f64()));
        [(label, value), ("selected", figures::selection(ratio.domain(), &selected))]
    });
    answer(&session, &outcome, &found.chain([proof(&outcome)]).collect::<Vec<_>>())
}
