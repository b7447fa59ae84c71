//! The limits of what a floating-point solver can be asked.

use super::proof::Verdict;
use crate::model::Source;
use crate::{Error, Model};

/// HiGHS drops entries up to this size without a word.
const SMALLEST_ENTRY: f64 = 1e-9;

/// Refuses a scaled model that HiGHS would truncate.
pub(super) fn check(model: &Model) -> Result<(), Error> {
    let is_held = |value: f64| value.abs() > SMALLEST_ENTRY && value.is_finite();
    let Some((row, _)) = model.each_row().find(|(_, entries)| !entries.iter().all(|entry| is_held(entry.1))) else {
        return Ok(());
    };
    let place = match row.source {
        Source::Ratio(index) => model.problem.ratio_label(index),
        Source::Constraint(index) => model.problem.constraint_label(index),
        Source::RatioConstraint(index) => model.problem.ratio_constraint_label(index),
        Source::Scenario(index) => model.problem.scenario_label(index),
        Source::Selection => "the cardinality range".to_owned(),
    };
    let cause = format!(
        "in the {} model its numbers span more orders of magnitude than HiGHS can hold; use another method",
        model.formulation
    );
    Err(Error::Unsupported { place, cause })
}

/// Withdraws a proof that holds only for the decimal reading of a denominator.
pub(super) fn qualified(verdict: Verdict, model: &Model) -> Verdict {
    match (verdict, model.caveat()) {
        (Verdict::Proved(_), Some(caveat)) => Verdict::Undecided(format!("Nothing is proved: {caveat}.")),
        (verdict, _) => verdict,
    }
}
