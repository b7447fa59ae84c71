//! Comparing objective values in a problem's own direction.

use serde::{Deserialize, Serialize};

/// A value counts as reaching another within this relative distance.
pub const HIT_TOLERANCE: f64 = 1e-6;

/// The relative gap within which `hyp` says `optimal` unless told otherwise.
pub const DEFAULT_GAP: f64 = 1e-9;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Sense {
    Min,
    Max,
}

impl Sense {
    fn sign(self) -> f64 {
        match self {
            Self::Min => -1.0,
            Self::Max => 1.0,
        }
    }

    /// How much worse `value` is than `reference`, relative to it; negative if it is better.
    pub fn shortfall(self, value: f64, reference: f64) -> f64 {
        let scale = if reference == 0.0 { 1.0 } else { reference.abs() };
        (self.sign() * reference - self.sign() * value) / scale
    }

    /// The worst value that counts as reaching `reference`.
    pub fn threshold(self, reference: f64) -> f64 {
        reference - self.sign() * HIT_TOLERANCE * reference.abs()
    }

    pub fn reaches(self, value: f64, reference: f64) -> bool {
        self.shortfall(value, self.threshold(reference)) <= 0.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shortfall_follows_the_direction_for_either_sign() {
        assert_eq!(Sense::Max.shortfall(3.0, 4.0), 0.25);
        assert_eq!(Sense::Min.shortfall(3.0, 4.0), -0.25);
        assert_eq!(Sense::Max.shortfall(-5.0, -4.0), 0.25);
    }

    #[test]
    fn a_hit_is_within_a_millionth() {
        assert!(Sense::Max.reaches(-100.00005, -100.0) && !Sense::Max.reaches(-100.0002, -100.0));
        assert!(Sense::Min.reaches(100.00005, 100.0) && !Sense::Min.reaches(100.0002, 100.0));
    }
}
