//! Turns variables to a common sign, by writing `1 − x` for `x`. Any choice keeps the problem the same.
//!
//! The solvers expect that selecting a variable adds to the denominators, and that a count adds up its variables.

use hyp_core::{Affine, DenominatorRule, Problem};

use super::image::{Image, Images};

/// Vetoes spread along the rows. If they have not come to rest after so many passes, nothing is turned.
const MOST_PASSES: usize = 8;

/// What selecting a variable does to the denominators.
#[derive(Clone, Copy, Default)]
struct Effect {
    raises: bool,
    lowers: bool,
}

/// `None` if no variable should be turned.
pub(super) fn images(problem: &Problem) -> Option<Images> {
    let effects = effects(problem)?;
    let is_reversed = |variable: usize| effects[variable].lowers && !effects[variable].raises;
    let mut turns: Vec<bool> = (0..problem.variables()).map(is_reversed).collect();
    for row in problem.constraints() {
        let limits = row.sides().map(|(_, limit)| limit);
        odd_members(row.coefficients(), limits, &effects).into_iter().for_each(|variable| turns[variable] = true);
    }

    // A turn must not break up a count, a budget, a group or a link.
    for _ in 0..MOST_PASSES {
        let wanted = turns.iter().filter(|&&turns| turns).count();
        let is_counted = problem.cardinality() != (0..=problem.variables());
        (wanted > 0 && (!is_counted || wanted == problem.variables())).then_some(())?;
        for row in problem.constraints() {
            let terms = || row.coefficients().terms();
            let (length, positive) = (terms().count(), terms().filter(|&(_, value)| value > 0.0).count());
            let is_uniform = positive == 0 || positive == length;
            let is_group = row.sides().any(|(sign, limit)| terms().all(|(_, own)| sign * own < 0.0 && own == limit));
            let is_kept = is_uniform && (is_group || terms().any(|(variable, _)| !turns[variable]));
            for (variable, _) in terms() {
                turns[variable] &= if length == 2 { is_reversed(variable) } else { !is_kept };
            }
        }
        if turns.iter().filter(|&&turns| turns).count() == wanted {
            let list = turns.iter().enumerate().map(|(variable, &turns)| Image::Same(variable).negated_if(turns));
            return Some(Images { list: list.collect(), variables: problem.variables() });
        }
    }
    None
}

/// `None` as soon as every variable is seen to raise a denominator and no row can ask for a turn, which is the usual case.
fn effects(problem: &Problem) -> Option<Vec<Effect>> {
    let has_signed_row = problem.constraints().iter().any(|row| row.coefficients().terms().any(|(_, own)| own < 0.0));
    let (mut effects, mut raising) = (vec![Effect::default(); problem.variables()], 0);
    for denominator in problem.all_ratios().map(|ratio| ratio.denominator()) {
        let at_centre = || denominator.constant() + 0.5 * denominator.terms().map(|(_, value)| value).sum::<f64>();
        let is_negative = problem.denominator_rule() != DenominatorRule::Positive && at_centre() < 0.0;
        for (variable, value) in denominator.terms() {
            let (effect, raises) = (&mut effects[variable], (value > 0.0) != is_negative);
            raising += usize::from(raises && !effect.raises);
            (effect.raises, effect.lowers) = (effect.raises || raises, effect.lowers || !raises);
        }
        (has_signed_row || raising < problem.variables()).then_some(())?;
    }
    Some(effects)
}

/// In a row that is a count but for its signs, the variables that would make it one, if the denominators do not mind.
fn odd_members(row: &Affine, mut limits: impl Iterator<Item = f64>, effects: &[Effect]) -> Vec<usize> {
    let step = row.terms().next().map_or(1.0, |(_, value)| value.abs());
    if row.terms().nth(3).is_none() || row.terms().any(|(_, value)| value.abs() != step) {
        return Vec::new();
    }
    let side = |sign: f64| Vec::from_iter(row.terms().filter(|own| sign * own.1 > 0.0).map(|(variable, _)| variable));
    let (positive, negative) = (side(1.0), side(-1.0));
    // With 1 or all but 1 as its limit, the row is a rule of logic, and says more as it stands.
    let counts = 2.0..=(positive.len() + negative.len() - 2) as f64;
    let is_count = limits.any(|limit| counts.contains(&(limit / step + negative.len() as f64)));
    let may_turn = |side: &Vec<usize>| is_count && side.iter().all(|&own| effects[own].lowers || !effects[own].raises);
    [positive, negative].into_iter().filter(may_turn).min_by_key(Vec::len).unwrap_or_default()
}
