//! Closed intervals.

/// An end closer to zero than this share of the other end would become a matrix entry too small to trust.
const SMALLEST_END: f64 = 1e-5;

/// Bounds closer than this share of their size give rows that are parallel to within a solver's tolerances.
const SMALLEST_WIDTH: f64 = 1e-3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Interval {
    pub lower: f64,
    pub upper: f64,
}

impl Interval {
    pub const UNIT: Self = Self::new(0.0, 1.0);

    pub const fn new(lower: f64, upper: f64) -> Self {
        Self { lower, upper }
    }

    pub fn magnitude(self) -> f64 {
        self.lower.abs().max(self.upper.abs())
    }

    pub fn times(self, factor: f64) -> Self {
        let (a, b) = (factor * self.lower + 0.0, factor * self.upper + 0.0);
        Self::new(a.min(b), a.max(b))
    }

    /// The range of `1/v`, for an interval that does not hold zero.
    pub fn reciprocal(self) -> Self {
        Self::new(1.0 / self.upper, 1.0 / self.lower)
    }

    pub fn hull(self, other: Self) -> Self {
        Self::new(self.lower.min(other.lower), self.upper.max(other.upper))
    }

    pub fn with_zero(self) -> Self {
        self.hull(Self::new(0.0, 0.0))
    }

    pub fn intersection(self, other: Self) -> Option<Self> {
        Some(Self::new(self.lower.max(other.lower), self.upper.min(other.upper)))
            .filter(|both| both.lower <= both.upper)
    }

    /// A slightly wider interval that is safe to build rows from: its ends are apart, and zero or of comparable size.
    pub fn padded(self) -> Self {
        let tiny = SMALLEST_END * self.magnitude();
        let raised = |end: f64| match end {
            _ if end.abs() >= tiny => end,
            _ if end > 0.0 => tiny,
            _ => 0.0,
        };
        let lower = self.lower.min(self.upper - SMALLEST_WIDTH * self.magnitude());
        Self::new(0.0 - raised(-lower), raised(self.upper))
    }
}
