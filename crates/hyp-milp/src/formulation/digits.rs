//! Constraints whose last digits matter, as several rows of short whole numbers.
//!
//! A solver lets a row pass by about 1e-6 of its largest coefficient, which is thousands in a budget of billions. So the
//! row is added up as on paper. With `c = B h + l` for each coefficient, and the limit `B H + R`, whole numbers have
//!
//! ```text
//! Σ c x ≤ B H + R   exactly if   Σ l x − B k ≤ R   and   Σ h x + k ≤ H   for some whole k,
//! ```
//!
//! namely for the carry `k = ⌈(Σ l x − R) / B⌉`. The second row is split again while it is long.

use hyp_core::Constraint;
use hyp_core::internal::decimal;
use num_integer::Integer;

use crate::Model;
use crate::linear::Linear;
use crate::model::{Relation, Role, Source};
use crate::ranges::Interval;

/// `B`. A whole step of such a row is ten times the widest of the solvers' tolerances.
const BASE: i128 = 10_000;

/// A row is left whole if no sum passes its limit by less than its largest coefficient over this.
const RESOLUTION: i128 = 100_000;

/// `Σ c x ≤ most`, by ascending column.
pub(super) struct WholeRow {
    terms: Vec<(usize, i128)>,
    most: i128,
}

/// Each limit in whole steps, if the numbers are short decimals and a solver could overlook that a sum passes a limit.
pub(super) fn delicate_rows(constraint: &Constraint) -> Option<Vec<WholeRow>> {
    let terms = constraint.coefficients().terms();
    let numbers = terms.clone().map(|term| term.1).chain(constraint.sides().map(|side| side.1));
    let unit = decimal::common_unit(numbers)?;
    let whole = |number: f64| (number * unit).round() as i128;
    let sizes = terms.clone().map(|(_, value)| whole(value).abs());
    let (step, largest) = (sizes.clone().fold(0, |step, size| size.gcd(&step)), sizes.max()?);
    let limits = || constraint.sides().map(|(sign, limit)| (-sign, whole(-sign * limit)));
    let least_excess = limits().map(|(_, limit)| step - limit.rem_euclid(step)).min()?;
    let row = |(sign, limit): (f64, i128)| WholeRow {
        terms: terms.clone().map(|(variable, value)| (variable, whole(sign * value) / step)).collect(),
        most: limit.div_euclid(step),
    };
    (least_excess * RESOLUTION < largest).then(|| limits().map(row).collect())
}

impl WholeRow {
    pub fn add_to(mut self, model: &mut Model, source: Source) {
        while self.terms.iter().any(|term| term.1.abs() > BASE) {
            let (high_limit, low_limit) = self.most.div_mod_floor(&BASE);
            let mut low = self.part(|value| value % BASE, low_limit);
            self = self.part(|value| value / BASE, high_limit);
            let (least, greatest) = low.span(model);
            let [fewest, most] = [least, greatest].map(|sum| Integer::div_ceil(&(sum - low_limit), &BASE));
            if fewest == most {
                self.most -= most;
                continue;
            }
            let carry = model.add_column(Role::Carry, Interval { lower: fewest as f64, upper: most as f64 });
            low.terms.push((carry, -BASE));
            low.add_whole(model, source);
            self.terms.push((carry, 1));
        }
        self.add_whole(model, source);
    }

    fn part(&self, digits: impl Fn(i128) -> i128, most: i128) -> Self {
        let terms = self.terms.iter().map(|&(column, value)| (column, digits(value)));
        Self { terms: terms.filter(|term| term.1 != 0).collect(), most }
    }

    /// The least and the greatest sum.
    fn span(&self, model: &Model) -> (i128, i128) {
        self.terms.iter().fold((0, 0), |(least, greatest), &(column, value)| {
            let Interval { lower, upper } = model.columns[column].range;
            let (one, other) = (value * lower as i128, value * upper as i128);
            (least + one.min(other), greatest + one.max(other))
        })
    }

    fn add_whole(&self, model: &mut Model, source: Source) {
        let terms = self.terms.iter().map(|&(column, value)| (column, value as f64));
        model.add_row(source, Linear::new(-self.most as f64, terms), Relation::AtMost);
    }
}
