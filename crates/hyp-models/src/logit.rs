//! From utilities to preference weights, without overflow.

use hyp_core::Affine;

/// An option this much better than another leaves it a share below e^-100, which no `f64` total can show.
pub(crate) const DECISIVE_LEAD: f64 = 100.0;

/// `ln Σ exp(u)`: the utility of the options taken as one. It is minus infinity if there are none.
pub(crate) fn log_sum_exp(utilities: impl Iterator<Item = f64> + Clone) -> f64 {
    let best = utilities.clone().fold(f64::NEG_INFINITY, f64::max);
    if best == f64::NEG_INFINITY {
        return best;
    }
    best + libm::log(utilities.map(|utility| libm::exp(utility - best)).sum())
}

/// Each utility's lead over `base`, with every gap between two successive positive leads cut to [`DECISIVE_LEAD`].
/// That changes no choice probability visibly, and keeps the weights within range.
pub(crate) fn narrowed_leads(base: f64, utilities: &[f64]) -> Vec<f64> {
    let mut leads: Vec<f64> = utilities.iter().map(|utility| utility - base).collect();
    let mut ahead: Vec<usize> = (0..leads.len()).filter(|&index| leads[index] > 0.0).collect();
    ahead.sort_by(|&a, &b| utilities[a].total_cmp(&utilities[b]));
    let (mut previous, mut anchor, mut anchor_lead) = (base, base, 0.0);
    for index in ahead {
        let utility = utilities[index];
        if utility - previous > DECISIVE_LEAD {
            (anchor, anchor_lead) = (utility, anchor_lead + (previous - anchor) + DECISIVE_LEAD);
        }
        leads[index] = anchor_lead + (utility - anchor);
        previous = utility;
    }
    leads
}

/// Stored sparse when few coefficients are nonzero.
pub(crate) fn compact(constant: f64, coefficients: &[f64]) -> Affine {
    let nonzero = || coefficients.iter().copied().enumerate().filter(|&(_, value)| value != 0.0);
    if 4 * nonzero().count() < coefficients.len() {
        Affine::sparse(constant, nonzero())
    } else {
        Affine::dense(constant, coefficients.iter().copied())
    }
}
