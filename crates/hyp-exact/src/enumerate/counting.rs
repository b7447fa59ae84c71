//! How many selections a node has, and what enumerating them costs.

use hyp_simd::PADDING;

use crate::linear::Polytope;
use crate::model::Model;

const MAX_INNER_VARIABLES: usize = 12;

/// Keeps the table in a core's own cache.
const MAX_TABLE_ENTRIES: usize = 1 << 16;

/// No search gets through more selections, or more coefficients at every node.
pub(super) const HOPELESS: f64 = 1e15;
const MAX_COEFFICIENTS: usize = 1 << 22;

/// The subsets of so many variables whose size is in a range, or infinity if they are hopelessly many.
pub(super) fn count_subsets(variables: usize, fewest: usize, most: usize) -> f64 {
    // By symmetry, the range can lie on the side of the small sizes.
    let most = most.min(variables);
    let (fewest, most) =
        if fewest + most > variables { (variables - most, variables.saturating_sub(fewest)) } else { (fewest, most) };
    let (mut binomial, mut total) = (1.0, 0.0);
    for size in 0..=most {
        if binomial > HOPELESS {
            return f64::INFINITY;
        }
        total += if size >= fewest { binomial } else { 0.0 };
        binomial *= (variables - size) as f64 / (size + 1) as f64;
    }
    total
}

/// The linear part of the objective, the rows, and each ratio's numerator and denominator.
pub(super) fn count_forms(model: &Model, polytope: &Polytope) -> usize {
    1 + polytope.constraints().len() + 2 * (model.terms.len() + model.strays.len() + model.side_terms.len())
}

/// Whether the node's coefficients are few enough to store whole.
pub(super) fn fits(model: &Model, polytope: &Polytope) -> bool {
    count_forms(model, polytope).saturating_mul(polytope.variables) <= MAX_COEFFICIENTS
}

/// The table has room for all subsets of this many variables.
pub(super) fn inner_variables(model: &Model, polytope: &Polytope) -> usize {
    let (free, fitting) = (polytope.variables, (MAX_TABLE_ENTRIES / count_forms(model, polytope)).max(PADDING));
    (free / 2 + 3).min(free).min(MAX_INNER_VARIABLES).min(fitting.ilog2() as usize)
}

/// Roughly the work of enumerating the loaded node, if its rows exclude nothing.
pub(crate) fn cost(model: &Model, polytope: &Polytope) -> f64 {
    let (free, inner) = (polytope.variables, inner_variables(model, polytope));
    let selections = count_subsets(free, polytope.fewest, polytope.most);
    if selections.is_infinite() || !fits(model, polytope) {
        return f64::INFINITY;
    }
    let passes = count_subsets(free - inner, polytope.fewest.saturating_sub(inner), polytope.most);
    let per_form = selections / PADDING as f64 + 4.0 * passes + f64::from(1 << inner) + 30.0;
    count_forms(model, polytope) as f64 * per_form + model.entries as f64
}
