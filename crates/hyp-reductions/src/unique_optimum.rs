//! Theorem 5: one more ratio makes the optimum unique.

use hyp_core::{Affine, Problem, Ratio};

use crate::integer::{IntegerAffine, integer_ratios};
use crate::{Error, Reformulation};

/// Theorem 5: adds `Σ_i 2^(i−1) x_i / (2^n Π_j B_j²)` with `B_j = Σ_{i≥0} |b_ji|` to a problem with integer ratios.
///
/// Two different objectives lie at least `1 / Π_j B_j²` apart. The new ratio is smaller than that and differs between
/// any two selections, so it breaks every tie and changes no other order. It is refused beyond 53 variables, or when
/// `Π_j B_j²` passes 2^53.
pub fn unique_optimum(source: &Problem) -> Result<Reformulation, Error> {
    let variables = source.variables();
    Error::check_exact(
        format_args!("with {variables} variables, more than 53, the sum of the powers of two"),
        1 << variables.min(64),
    )?;
    let product = integer_ratios(source)?
        .iter()
        .fold(1i128, |product, ratio| product.saturating_mul(ratio.denominator.magnitude().max(1).pow(2)));
    Error::check_exact("the product of the denominators' squared magnitudes", product)?;
    let powers =
        IntegerAffine { constant: 0, terms: (0..variables).map(|variable| (variable, 1 << variable)).collect() };
    // A power of two changes only a float's exponent.
    let denominator = Affine::from_constant((product << variables) as f64);
    let tie_break = Ratio::new(powers.to_affine("the powers of two")?, denominator);
    Ok(Reformulation { source: source.clone(), problem: source.to_builder().ratio(tie_break).build()? })
}
