//! The maximum of a majorant with its rows priced.
//!
//! With a price `p` on `l ≤ a·x ≤ u`, the term `p(u − a·x)` for `p > 0`, or `p(l − a·x)` for `p < 0`, is not negative
//! on a feasible selection. Adding such terms leaves a linear function under the count alone, which sorting maximises.

use crate::linear::{Majorant, Polytope, Selection};
use crate::rounding::{Sum, precision};

#[derive(Default)]
pub(crate) struct Lagrangian {
    selection: Selection,
    priced: Vec<f64>,
}

impl Lagrangian {
    /// Rounded up, and infinite if anything has overflowed. Prices come with the index of their row.
    pub(super) fn maximise(
        &mut self,
        polytope: &Polytope,
        majorant: &Majorant,
        prices: impl Iterator<Item = (usize, f64)>,
    ) -> f64 {
        self.priced.clone_from(&majorant.gains);
        let (mut constant, mut underflow) = (Sum::of(majorant.constant), 0.0);
        // Each priced row adds `p(limit − a·x)`.
        for (row, price) in prices.filter_map(|(index, price)| Some((polytope.constraints().get(index)?, price))) {
            constant.add(price * if price > 0.0 { row.upper } else { row.lower });
            for &(place, coefficient) in &row.coefficients {
                // The product and the two additions each round by at most ε/2 of this size. So a gain carries its own
                // error, and no margin grows with the number of rows.
                let (gain, charge) = (&mut self.priced[place], price * coefficient);
                *gain = *gain - charge + 2.0 * f64::EPSILON * (gain.abs() + charge.abs());
            }
            underflow = f64::MIN_POSITIVE;
        }
        // Each gain carries the rounding of the regret that would bring it in, so one that is never taken costs no margin.
        let raised = self.priced.iter().map(|gain| gain + 4.0 * f64::EPSILON * gain.abs());
        self.selection.maximise(raised, polytope.fewest, polytope.most);
        self.selection.taken().iter().for_each(|&(gain, _)| constant.add(gain));
        let is_finite = self.priced.iter().all(|gain| gain.is_finite());
        let value = constant.value() + majorant.error + precision(0) * constant.size + underflow;
        if is_finite && value.is_finite() { value } else { f64::INFINITY }
    }

    pub(super) fn taken(&self) -> impl Iterator<Item = usize> {
        self.selection.taken().iter().map(|&(_, place)| place)
    }

    /// The maximum falls by at least this much without the variable (if positive), or with it (if negative).
    pub(super) fn regrets(&self) -> impl Iterator<Item = (usize, f64)> {
        self.selection.regrets()
    }
}
