//! For each ratio, a rising concave function that is at most `√S` on every selection of the node.
//!
//! It follows the square root between a knee and a cap, and goes on in straight lines. The straighter it is, the less
//! the greedy rule loses.

use hyp_simd::Buffer;

use crate::rounding::precision;

#[derive(Default)]
pub(super) struct Roots {
    pub knees: Buffer,
    pub caps: Buffer,
    /// The slopes below the knee and above the cap.
    pub steep_slopes: Buffer,
    pub flat_slopes: Buffer,
}

impl Roots {
    pub fn reset(&mut self, width: usize) {
        self.knees.reset(width, 1.0);
        self.caps.reset(width, 1.0);
        self.steep_slopes.reset(width, 0.0);
        self.flat_slopes.reset(width, 0.0);
    }

    /// For `least ≤ S ≤ greatest`: a chord up to `knee`, since the root's own slope is infinite at zero.
    pub fn follow(&mut self, ratio: usize, (least, greatest): (f64, f64), knee: f64) {
        let knee = knee.max(least);
        let cap = greatest.max(knee);
        (self.knees[ratio], self.caps[ratio]) = (knee, cap);
        self.steep_slopes[ratio] = (1.0 + precision(0)) / (knee.sqrt() + least.sqrt());
        self.flat_slopes[ratio] = (0.5 - precision(0)) / cap.sqrt();
    }

    /// For `least ≤ S ≤ greatest`: the chord alone, which is close if the range is narrow.
    pub fn straighten(&mut self, ratio: usize, (least, greatest): (f64, f64)) {
        let slope = (1.0 - precision(0)) / (least.sqrt() + greatest.max(least).sqrt() + 1e-100);
        (self.knees[ratio], self.caps[ratio]) = (least, least);
        (self.steep_slopes[ratio], self.flat_slopes[ratio]) = (slope, slope);
    }
}
