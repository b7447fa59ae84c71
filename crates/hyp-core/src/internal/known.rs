//! Scenarios often share their ratios, and differ only in the weights. Then each ratio need be evaluated only once.

use crate::{Affine, Ratio};

/// The latest ratio at each position of a sum, with the values of its numerator and its denominator at one point.
#[derive(Default)]
pub struct Known<'a>(Vec<Option<(&'a Ratio, [f64; 2])>>);

impl<'a> Known<'a> {
    /// Remembers so many positions.
    pub fn with_room(positions: usize) -> Self {
        Self(vec![None; positions])
    }

    #[inline]
    pub fn values(&mut self, position: usize, ratio: &'a Ratio, value: impl Fn(&Affine) -> f64) -> [f64; 2] {
        let forms = |ratio: &'a Ratio| [ratio.numerator(), ratio.denominator()];
        let is_same =
            |other: &'a Ratio| forms(other).into_iter().zip(forms(ratio)).all(|(one, other)| one.is_clone_of(other));
        match self.0.get_mut(position) {
            Some(Some((other, values))) if is_same(other) => *values,
            Some(place) => place.insert((ratio, forms(ratio).map(value))).1,
            None => forms(ratio).map(value),
        }
    }
}
