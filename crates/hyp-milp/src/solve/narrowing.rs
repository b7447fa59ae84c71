//! Uses a start to narrow the problem before it is linearised.
//!
//! To match the start, each ratio must make up what the others lack even at their own best. That is the linear
//! constraint `wN ≥ tD`, and like any other it tightens the bounds L and U and is multiplied by each `y_j`.

use hyp_core::{Choice, Constraint, Problem};

use crate::ranges::{Fraction, Interval, Region};

/// With more ratios, the others' best leaves next to nothing to make up.
const MOST_RATIOS: usize = 16;

/// Selections this close to the start stay in. It covers rounding, and the near ties that a proof compares.
const MARGIN: f64 = 1e-5;

/// Where `D` can be this much smaller than its terms, rounding in `wN − tD` comes too close to the margin.
const WIDEST_DENOMINATOR: f64 = 1e6;

/// The problem with constraints that every selection as good as `start` satisfies, if any of them can bind.
pub(super) fn narrowed(problem: &Problem, start: &Choice) -> Option<Problem> {
    let (sign, ratios) = (problem.sense().sign(), problem.ratios().ok()?);
    if ratios.len() > MOST_RATIOS {
        return None;
    }
    let region = Region::new(problem)?;
    let fraction = |own| Fraction::new(problem, &region, own).ok()?.filter(|fraction| !fraction.is_decimal);
    let fractions: Vec<Fraction> = ratios.iter().enumerate().map(fraction).collect::<Option<_>>()?;
    let gains: Vec<Interval> = fractions.iter().map(|fraction| fraction.value.times(sign * fraction.weight)).collect();
    let size = start.objective().abs() + gains.iter().map(|gain| gain.upper.abs()).sum::<f64>();
    let room = gains.iter().map(|gain| gain.upper).sum::<f64>() - sign * start.objective() + MARGIN * size;

    let can_bind = |&(fraction, gain): &(&Fraction, &Interval)| {
        let is_clear_of_zero = fraction.denominator.size() <= WIDEST_DENOMINATOR * fraction.unruled.lower;
        gain.upper - room > gain.lower && is_clear_of_zero
    };
    let constraint = |(fraction, gain): (&Fraction, &Interval)| {
        let surplus = fraction.numerator.times(sign * fraction.weight).plus(room - gain.upper, &fraction.denominator);
        let surplus = surplus.merged(0.0);
        Constraint::sparse(surplus.terms).at_least(-surplus.constant)
    };
    let mut constraints = fractions.iter().zip(&gains).filter(can_bind).map(constraint).peekable();
    constraints.peek()?;
    constraints.fold(problem.to_builder(), |builder, constraint| builder.constraint(constraint)).build().ok()
}

#[cfg(test)]
mod tests {
    use hyp_core::{Affine, Ratio, Sense};
    use rand::{Rng, SeedableRng};
    use rand_xoshiro::Xoshiro256PlusPlus;

    use super::*;

    fn choices(problem: &Problem) -> Vec<Choice> {
        let selection = |mask: u32| (0..7).filter(|bit| mask >> bit & 1 == 1).collect::<Vec<usize>>();
        (0..128).filter_map(|mask| problem.evaluate(&selection(mask)).ok()).collect()
    }

    #[test]
    fn only_selections_worse_than_the_start_are_cut_off() {
        let (random, mut cut_off) = (&mut Xoshiro256PlusPlus::seed_from_u64(0), 0);
        for round in 0..60 {
            let mut affine = |least: i32| Affine::dense(3.0, (0..7).map(|_| random.random_range(least..=9).into()));
            let ratios = [1.0, -2.5, 0.3].map(|weight| Ratio::new(affine(-9), affine(1)).with_weight(weight));
            let sense = [Sense::Maximize, Sense::Minimize][round % 2];
            let problem = Problem::builder(sense, 7).ratios(ratios.into_iter().take(1 + round % 3)).exactly(3);
            let problem = problem.build().unwrap();
            let all = choices(&problem);
            for start in &all {
                let Some(narrow) = narrowed(&problem, start) else { continue };
                for lost in all.iter().filter(|choice| narrow.evaluate(choice.selected()).is_err()) {
                    assert!(sense.prefers(start.objective(), lost.objective()), "round {round}");
                    cut_off += 1;
                }
            }
        }
        assert!(cut_off > 10_000, "{cut_off}");
    }
}
