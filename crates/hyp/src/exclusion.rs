//! Whether the denominator rule can exclude a selection, which a reader of the result must then be told.

use hyp_core::internal::Selection;
use hyp_core::{Affine, DenominatorRule, Problem};

/// Covers the rounding of a float sum, relative to its terms' magnitudes.
const MARGIN: f64 = 1e-12;

/// A sentence about the first ratio whose denominator may break the rule within the cardinality range.
pub(crate) fn remark(problem: &Problem) -> Option<String> {
    let stays = |denominator, sign| stays_positive(problem, denominator, sign);
    let nonzero = problem.denominator_rule() == DenominatorRule::Nonzero;
    let is_safe = |denominator| stays(denominator, 1.0) || nonzero && stays(denominator, -1.0);
    let ratio = problem.all_ratios().position(|ratio| !is_safe(ratio.denominator()))?;
    let (rule, fault) = if nonzero { ("nonzero", "zero") } else { ("positive", "zero or negative") };
    Some(format!(
        "The denominator rule \"{rule}\" excludes any selection that makes a denominator {fault}, as that of {} may be.",
        problem.ratio_label(ratio)
    ))
}

/// Whether `sign · denominator` is positive for every selection of an allowed size.
fn stays_positive(problem: &Problem, denominator: &Affine, sign: f64) -> bool {
    let (constant, (fewest, most)) = (sign * denominator.constant(), problem.cardinality().into_inner());
    let values = denominator.terms().map(|(_, value)| sign * value);
    if fewest > most || constant > 0.0 && values.clone().all(|value| value > 0.0) {
        return true;
    }
    // A product is 1 or not whatever the count.
    let (products, terms): (Vec<_>, Vec<_>) =
        denominator.terms().partition(|&(column, _)| column >= problem.variables());
    let of_products: f64 = products.iter().map(|(_, value)| (-sign * value).max(0.0)).sum();
    let (constant, values) = (constant - of_products * (1.0 + MARGIN), terms.iter().map(|(_, value)| sign * value));
    // Variables with no term count toward the fewest allowed.
    let (forced, mut least) =
        (fewest.saturating_sub(problem.variables() - values.clone().count()), Selection::default());
    let fall = least.maximise(values.map(|value| -value), forced, most);
    constant - fall > MARGIN * (constant.abs() + least.taken().iter().map(|(value, _)| value.abs()).sum::<f64>())
}
