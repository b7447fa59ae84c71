//! Corollary 1: the product `z = xy` of a binary `x` and a continuous `y` in `[L, U]`, as four inequalities.

use crate::Model;
use crate::linear::Linear;
use crate::model::{Relation, Role, Source};
use crate::ranges::Interval;

/// Linear functions around `xy`. At a binary `x`, the tighter of each two equals it.
pub(super) struct Envelope {
    pub below: [Linear; 2],
    pub above: [Linear; 2],
}

impl Envelope {
    /// `y` lies in `selected` when `x = 1`, and in `unselected` when `x = 0`. The paper has `[L, U]` for both.
    pub fn new(x: usize, y: usize, selected: Interval, unselected: Interval) -> Self {
        let bound_times_x = |bound: f64| Linear::new(0.0, [(x, bound)]);
        let y_less_bound_times_not_x = |bound: f64| Linear::new(-bound, [(y, 1.0), (x, bound)]);
        Self {
            below: [bound_times_x(selected.lower), y_less_bound_times_not_x(unselected.upper)],
            above: [bound_times_x(selected.upper), y_less_bound_times_not_x(unselected.lower)],
        }
    }
}

/// Adds `z = xy` with the column `y`'s own bounds as L and U, and returns `z`.
pub(super) fn add_product(model: &mut Model, ratio: usize, x: usize, y: usize) -> usize {
    let range = model.columns[y].range;
    let z = model.add_column(Role::Product { ratio, variable: x }, range.with_zero());
    let Envelope { below, above } = Envelope::new(x, y, range, range);
    for (estimates, relation) in [(above, Relation::AtMost), (below, Relation::AtLeast)] {
        for estimate in estimates {
            model.add_row(Source::Ratio(ratio), Linear::column(z).plus(-1.0, &estimate), relation);
        }
    }
    z
}

/// The columns `y` and `z_i = x_i y` of one ratio.
pub(super) struct Products {
    y: usize,
    /// Pairs of `x_i` and `z_i`, ascending.
    columns: Vec<(usize, usize)>,
}

impl Products {
    pub fn new(y: usize, variables: impl IntoIterator<Item = usize>, mut add: impl FnMut(usize) -> usize) -> Self {
        Self { y, columns: variables.into_iter().map(|x| (x, add(x))).collect() }
    }

    /// `y` times an expression, all of whose variables have a product.
    pub fn times(&self, expression: &Linear) -> Linear {
        let product = |x: usize| self.columns[self.columns.partition_point(|pair| pair.0 < x)].1;
        let terms = expression.terms.iter().map(|&(x, coefficient)| (product(x), coefficient));
        Linear::new(0.0, terms).plus_term(self.y, expression.constant)
    }
}
