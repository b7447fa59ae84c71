//! Refuses a model that would exhaust memory, before any of it is built.

use hyp_core::{Problem, Ratio};

use super::Formulation;
use crate::{Error, Settings};

/// HiGHS needs some hundred bytes for each nonzero.
pub(super) const MAX_NONZEROS: u64 = 20_000_000;

pub(super) fn check(problem: &Problem, settings: &Settings) -> Result<(), Error> {
    let in_constraints: usize = problem.constraints().iter().map(|row| row.coefficients().terms().count()).sum();
    let in_ratios: u64 = problem.all_ratios().map(|ratio| nonzeros(ratio, settings)).sum();
    let nonzeros = in_ratios + 2 * (problem.variables() + in_constraints) as u64;
    if nonzeros > MAX_NONZEROS {
        return Err(Error::TooLarge { formulation: settings.formulation, nonzeros, limit: MAX_NONZEROS });
    }
    Ok(())
}

fn nonzeros(ratio: &Ratio, settings: &Settings) -> u64 {
    let below = ratio.denominator().terms().count() as u64;
    let only_above =
        ratio.numerator().terms().filter(|&(variable, _)| ratio.denominator().coefficient(variable) == 0.0);
    let support = below + only_above.count() as u64;
    // Both signs of the denominator's rule, and the row (26) or (28).
    let around_products = 3 * (support + 2);
    match settings.formulation {
        Formulation::Wu | Formulation::Bounds => 11 * support + 1,
        Formulation::Ratio => 11 * below + around_products,
        Formulation::Paired => {
            let positive = ratio.denominator().terms().filter(|term| term.1 > 0.0).count() as u64;
            let block = settings.block as u64;
            let of_block = |size: u64| if size == 0 { 0 } else { (2 << size) * (size + 2) + 1 };
            let of_sign = |count: u64| count / block * of_block(block) + of_block(count % block);
            of_sign(positive) + of_sign(below - positive) + around_products
        }
        Formulation::Strong => 28 * (support + 1),
    }
}
