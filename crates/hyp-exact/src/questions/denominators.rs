//! Conditions (8) and (9). Both speak of all 2^n selections, whatever the constraints.

use hyp_core::{Affine, Budget, Monitor, Problem, Rational};

use super::answer::{Answer, Found};
use super::subset_sum::SubsetSum;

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

/// Condition (8): is every denominator positive at all 2^n selections? It takes linear time, so it is always answered.
pub fn positive_denominators(problem: &Problem) -> Answer<BadDenominator> {
    let witness = problem.all_ratios().enumerate().find_map(|(index, ratio)| {
        let (selected, value) = least(ratio.denominator());
        value.sign().is_le().then_some(BadDenominator { ratio: index, selected, value })
    });
    witness.map_or(Answer::Yes, Answer::No)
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
    Answer::Yes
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
