//! Takes out of the ratios the large values that cancel in their sum, beside which all differences would be lost in rounding.
//!
//! For any `c`, `N/D = c + (N − cD)/D`. With `c` the ratio's value when nothing is selected, the second part is small. A fused
//! product gives each of its coefficients with one rounding of the result, and the `c` add up to one constant.

use hyp_core::{Affine, Objective, Problem, Ratio, RatioSum};

use super::span::Denominator;
use super::substitution::{packed, total};

/// A sum is centred if the values that cancel are so many times as large as what is left.
const CANCELLATION: f64 = 1e3;

/// The problem and its objective's error, if any of its sums cancels.
pub(super) fn centred(problem: &Problem) -> Option<(Problem, f64)> {
    let sums = problem.objective().sums();
    let centred: Vec<_> = sums.iter().map(|sum| centred_sum(sum, problem.variables())).collect();
    let error = centred.iter().flatten().map(|&(_, error)| error).reduce(f64::max)?;
    let mut sums = centred.into_iter().zip(sums).map(|(new, old)| new.map_or_else(|| old.clone(), |(sum, _)| sum));
    let objective = if problem.scenarios().is_empty() { sums.next()?.into() } else { Objective::worst_of(sums) };
    Some((problem.to_builder().objective(objective).build().ok()?, error))
}

fn centre(ratio: &Ratio) -> f64 {
    Some(ratio.numerator().constant() / ratio.denominator().constant()).filter(|own| own.is_normal()).unwrap_or(0.0)
}

fn centred_sum(sum: &RatioSum, variables: usize) -> Option<(RatioSum, f64)> {
    let values = || sum.ratios().iter().map(|ratio| ratio.weight() * centre(ratio));
    let mut room = values().map(f64::abs).sum::<f64>() / CANCELLATION - values().sum::<f64>().abs();
    let (mut ratios, mut constants, mut error) = (Vec::new(), Vec::new(), 0.0);
    for ratio in sum.ratios() {
        (room > 0.0).then_some(())?;
        let (above, below, weight, centre) = (ratio.numerator(), ratio.denominator(), ratio.weight(), centre(ratio));
        let denominator = Denominator::of(below)?;
        let mut support: Vec<usize> = above.terms().chain(below.terms()).map(|(variable, _)| variable).collect();
        support.sort_unstable();
        support.dedup();
        let less = |above: f64, below: f64| (-centre).mul_add(below, above);
        let terms = support.iter().map(|&own| (own, less(above.coefficient(own), below.coefficient(own))));
        let rest = packed(less(above.constant(), below.constant()), terms.collect(), variables);

        // Each new number is off by ε/2 of itself, or by what underflows.
        let lost = |value: f64| f64::EPSILON * value.abs() + f64::MIN_POSITIVE;
        let errors =
            Affine::sparse(lost(rest.constant()), support.iter().map(|&own| (own, lost(rest.coefficient(own)))));
        error += weight.abs() * denominator.reach(&errors) + 2.0 * f64::MIN_POSITIVE;
        room -= weight.abs() * denominator.reach(&rest);

        // The product `w · c` is exactly these two floats.
        constants.extend([weight * centre, weight.mul_add(centre, -(weight * centre))]);
        ratios.push(Ratio::new(rest, below.clone()).with_weight(weight));
    }
    let (constant, rounding) = total(constants);
    ratios.push(Ratio::linear(Affine::from_constant(constant)));
    (room > 0.0).then(|| (RatioSum::new(ratios), error + rounding))
}
