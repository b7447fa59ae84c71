//! Which value of a variable can do harm: to the objective, or to a limit that is no tie.

use hyp_core::{Literal, Problem};

use super::ties::Ties;
use crate::Fraction;

/// For each variable, whether a change to 0 may harm, and whether a change to 1 may.
pub(super) struct Harms(Vec<[bool; 2]>);

impl Harms {
    /// For a search that must not drop a selection for being no better than another.
    pub fn all(problem: &Problem) -> Self {
        Self(vec![[true; 2]; problem.variables()])
    }

    /// `None` if told not to go on.
    pub fn of(problem: &Problem, ties: &Ties, goes_on: &dyn Fn() -> bool) -> Option<Self> {
        let (mut harms, rule) = (Self(vec![[false; 2]; problem.columns()]), problem.denominator_rule());
        for ratio in problem.objective().all_ratios() {
            goes_on().then_some(())?;
            let fraction = Fraction::of(ratio, problem.sense().sign(), rule);
            for (entry, (may_fall, may_rise)) in fraction.entries.iter().zip(fraction.leanings()) {
                harms.add(entry.column.into(), [may_rise, may_fall]);
            }
        }
        for constraint in problem.ratio_constraints() {
            for ratio in constraint.ratios() {
                // A limit's allowance moves with the denominator, maybe by more than the sum gains.
                ratio.denominator().terms().for_each(|(column, _)| harms.add(column.into(), [true; 2]));
                for fraction in constraint.sides().map(|(sign, _)| Fraction::of(ratio, sign, rule)) {
                    for (entry, (may_fall, may_rise)) in fraction.entries.iter().zip(fraction.leanings()) {
                        harms.add(entry.column.into(), [may_rise, may_fall]);
                    }
                }
            }
        }
        for row in
            ties.others.iter().map(|&index| problem.constraints()[index].clone()).chain(problem.cardinality_rows())
        {
            for (sign, _) in row.sides() {
                let terms = row.coefficients().terms();
                terms.for_each(|(column, value)| harms.add(column.into(), [sign * value > 0.0, sign * value < 0.0]));
            }
        }
        for (column, factors) in (problem.variables()..).zip(problem.products().iter()) {
            harms.pass_on(column.into(), factors);
        }
        Some(harms)
    }

    /// Whether making the literal true may harm.
    pub fn has(&self, literal: Literal) -> bool {
        self.0[literal.variable()][usize::from(literal.value())]
    }

    /// Adds that making the literal false may harm, and that making it true may.
    pub fn add(&mut self, literal: Literal, [if_false, if_true]: [bool; 2]) {
        let own = &mut self.0[literal.variable()];
        own[usize::from(!literal.value())] |= if_false;
        own[usize::from(literal.value())] |= if_true;
    }

    /// A product moves in the same direction as each of its factors.
    pub fn pass_on(&mut self, product: Literal, factors: &[Literal]) {
        let own = [self.has(!product), self.has(product)];
        factors.iter().for_each(|&factor| self.add(factor, own));
    }
}
