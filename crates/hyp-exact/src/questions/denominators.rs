//! Conditions (8) and (9). Both speak of all 2^n selections, whatever the constraints.

use std::cmp::Ordering;

use hyp_core::{Affine, Budget, Constraint, Monitor, Problem, Ratio, Rational, Sense, Stop};

use super::answer::{Answer, Found};
use super::subset_sum::SubsetSum;
use crate::{Settings, solve};

/// The efforts of the rounds, as powers of two. The last has no end but the budget's.
const EFFORTS: [u32; 4] = [8, 14, 20, u64::BITS - 1];

/// A selection at which a denominator breaks a condition. It need not meet the problem's constraints.
#[derive(Clone, Debug, PartialEq)]
pub struct BadDenominator {
    ratio: usize,
    selected: Vec<usize>,
    value: Rational,
}

impl BadDenominator {
    /// The index of the ratio in [`Problem::all_ratios`].
    pub fn ratio(&self) -> usize {
        self.ratio
    }

    /// The selected variables, ascending.
    pub fn selected(&self) -> &[usize] {
        &self.selected
    }

    /// The denominator's value there.
    pub fn value(&self) -> &Rational {
        &self.value
    }
}

/// Condition (8): is every denominator positive at all 2^n selections? Without products it takes linear time, so it is always
/// answered. With them it may need a solve, of up to 60 s.
pub fn positive_denominators(problem: &Problem) -> Answer<BadDenominator> {
    let (monitor, mut answer) = (Monitor::new(problem, &Budget::default()), Answer::Yes);
    for (ratio, denominator) in problem.all_ratios().map(Ratio::denominator).enumerate() {
        let (selected, value) = least(denominator);
        if value.sign().is_gt() {
            continue;
        }
        if !has_products(problem, denominator) {
            return Answer::No(BadDenominator { ratio, selected, value });
        }
        match search(&monitor, ratio, denominator, Ordering::is_le) {
            Answer::Yes => {}
            Answer::Unknown(stop) => answer = Answer::Unknown(stop),
            witness => return witness,
        }
    }
    answer
}

fn has_products(problem: &Problem, form: &Affine) -> bool {
    form.terms().any(|(column, _)| column >= problem.variables())
}

/// Seeks a selection at which the sign of a denominator with products `is_bad`: zero, or else zero or less.
///
/// It minimises the denominator. If only zero is bad, that is among the selections at which it is not negative.
fn search(
    monitor: &Monitor,
    ratio: usize,
    denominator: &Affine,
    is_bad: fn(Ordering) -> bool,
) -> Answer<BadDenominator> {
    let problem = monitor.problem();
    let builder = Problem::builder(Sense::Minimize, problem.variables()).ratio(Ratio::linear(denominator.clone()));
    let floor =
        (!is_bad(Ordering::Less)).then(|| Constraint::sparse(denominator.terms()).at_least(-denominator.constant()));
    let builder = builder.products(problem.products().iter().map(|factors| factors.iter().copied())).constraints(floor);
    let settings = Settings { gap: 0.0, budget: monitor.auxiliary_budget(), ..Settings::default() };
    let own = builder.build().expect("the parts are those of a problem");
    let solution = solve(&own, &settings).expect("the gap is valid");
    let least = solution.selected().and_then(|selected| Some((selected.to_vec(), own.evaluate_exact(selected).ok()?)));
    match least {
        Some((selected, value)) if is_bad(value.sign()) => Answer::No(BadDenominator { ratio, selected, value }),
        // The floor's allowance has let through a value just below zero, which may hide one of zero.
        Some((_, value)) if value.sign().is_lt() => Answer::Unknown(Stop::Numerical),
        _ if solution.stop() == Stop::Proved => Answer::Yes,
        _ => Answer::Unknown(solution.stop()),
    }
}

/// Condition (9): is every denominator nonzero at all 2^n selections?
///
/// This is subset sum on the coefficients as they are stored, so `0.1 + 0.2 − 0.3` is not zero. A denominator is
/// settled quickly if it keeps one sign, has small integers, or has up to about 45 variables.
pub fn nonzero_denominators(problem: &Problem, budget: &Budget) -> Answer<BadDenominator> {
    let monitor = Monitor::new(problem, &budget.auxiliary());
    let denominators: Vec<&Affine> = problem.all_ratios().map(|ratio| ratio.denominator()).collect();
    let denominator = |ratio: usize| denominators[ratio];
    let mut open: Vec<usize> = (0..denominators.len()).collect();
    open.retain(|&ratio| least(denominator(ratio)).1.sign().is_le());
    let with_products = Vec::from_iter(open.extract_if(.., |&mut ratio| has_products(problem, denominator(ratio))));
    // Rounds of growing effort keep one hard denominator from hiding another's easy zero.
    for effort in EFFORTS {
        for ratio in std::mem::take(&mut open) {
            match SubsetSum::zeros_of(denominator(ratio)).search(effort, &monitor) {
                Found::Subset(flipped) => {
                    let selected = flipped_from_least(denominator(ratio), flipped);
                    return Answer::No(BadDenominator { ratio, selected, value: 0.into() });
                }
                Found::Nothing => {}
                Found::Undecided => match monitor.should_stop() {
                    Some(stop) => return Answer::Unknown(stop),
                    None => open.push(ratio),
                },
            }
        }
    }
    let mut answers =
        with_products.into_iter().map(|ratio| search(&monitor, ratio, denominator(ratio), Ordering::is_eq));
    answers.find(|answer| *answer != Answer::Yes).unwrap_or(Answer::Yes)
}

/// Where a function is least, and its value there.
fn least(affine: &Affine) -> (Vec<usize>, Rational) {
    let selected: Vec<usize> = affine.terms().filter(|&(_, value)| value < 0.0).map(|(variable, _)| variable).collect();
    let value = affine.exact_value(&selected).expect("a problem's coefficients are finite");
    (selected, value)
}

fn flipped_from_least(affine: &Affine, mut flipped: Vec<usize>) -> Vec<usize> {
    flipped.sort_unstable();
    let is_selected = |&(variable, value): &(usize, f64)| (value < 0.0) != flipped.binary_search(&variable).is_ok();
    affine.terms().filter(is_selected).map(|(variable, _)| variable).collect()
}
