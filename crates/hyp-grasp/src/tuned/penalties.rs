//! Penalty weights that make the tabu search oscillate about the edge of the feasible region.
//!
//! A weight rises while its constraint is broken and falls while everything holds, so it hovers near the constraint's
//! Lagrange multiplier.

use hyp_eval::{Model, Scores, Selection};

/// By how much a weight changes in a step.
const FACTOR: f64 = 1.1;
/// How far a weight may move from the size of the gains, either way.
const RANGE: f64 = 1e5;

/// The size of the changes in value that single flips make.
#[derive(Clone, Copy)]
pub(super) struct Gains {
    pub mean: f64,
    pub largest: f64,
}

impl Gains {
    pub fn of(selection: &Selection, flips: &Scores) -> Self {
        let (variables, now) = (selection.model().variables(), selection.score().value);
        let sizes =
            (0..variables).map(|variable| (flips.get(variable).value - now).abs()).filter(|size| size.is_finite());
        let (total, largest) = sizes.fold((0.0, 0.0_f64), |(total, largest), size| (total + size, largest.max(size)));
        if largest > 0.0 { Self { mean: total / variables as f64, largest } } else { Self { mean: 1.0, largest: 1.0 } }
    }
}

/// Which weights start so high that no gain outweighs a violation, and never fall.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stiff {
    None,
    /// Those of constraints that count variables. Swaps can move along these without breaking them.
    Counts,
    All,
}

pub(super) struct Penalties {
    denominators: Weight,
    constraints: Vec<Weight>,
    ceiling: f64,
}

#[derive(Clone, Copy)]
struct Weight {
    value: f64,
    floor: f64,
}

impl Penalties {
    pub fn new(selection: &mut Selection, gains: Gains, stiff: Stiff) -> Self {
        let (model, ceiling) = (selection.model(), (gains.largest * RANGE).min(1e300));
        let fixed = |value: f64| Weight { value, floor: value };
        let weight = |is_count: bool| match stiff {
            Stiff::All => fixed(ceiling),
            Stiff::Counts if is_count => fixed(4.0 * gains.largest),
            _ => Weight { value: gains.mean, floor: gains.mean / RANGE },
        };
        let constraints = (0..model.constraints()).map(|constraint| weight(is_count(model, constraint)));
        let constraints = constraints.chain((0..model.ratio_constraints()).map(|_| weight(false))).collect();
        let penalties = Self { denominators: weight(false), constraints, ceiling };
        penalties.apply(selection);
        penalties
    }

    pub fn adapt(&mut self, selection: &mut Selection) {
        let is_feasible = selection.violation() == 0.0;
        let adapt = |weight: &mut Weight, violation: f64| {
            if violation > 0.0 {
                weight.value = (weight.value * FACTOR).min(self.ceiling);
            } else if is_feasible {
                weight.value = (weight.value / FACTOR).max(weight.floor);
            }
        };
        adapt(&mut self.denominators, selection.denominator_violation());
        for (constraint, weight) in self.constraints.iter_mut().enumerate() {
            adapt(weight, selection.constraint_violation(constraint));
        }
        self.apply(selection);
    }

    fn apply(&self, selection: &mut Selection) {
        selection.set_weights(self.denominators.value, |constraint| self.constraints[constraint].value);
    }
}

fn is_count(model: &Model, constraint: usize) -> bool {
    let mut sizes = model.constraint(constraint).map(|(_, coefficient)| coefficient.abs());
    sizes.next().is_none_or(|first| sizes.all(|size| size == first))
}
