//! Draws defined on the generator's raw output, so that no library update or word size changes an instance.

use std::collections::BTreeSet;

use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{RngCore, SeedableRng};

pub(super) struct Random(Xoshiro256PlusPlus);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    /// An index below `count`. The bias is at most `count` in 2^64.
    pub fn index(&mut self, count: usize) -> usize {
        ((u128::from(self.0.next_u64()) * count as u128) >> 64) as usize
    }

    /// An integer from `low` to `high`, both included.
    pub fn integer(&mut self, low: i32, high: i32) -> i32 {
        low + self.index((high - low + 1) as usize) as i32
    }

    /// A number with four decimals, above `low` and up to `high`.
    pub fn decimal(&mut self, low: i32, high: i32) -> f64 {
        f64::from(self.integer(low * 10_000 + 1, high * 10_000)) / 10_000.0
    }

    /// `size` distinct indices below `count`, ascending (Floyd's method).
    pub fn subset(&mut self, count: usize, size: usize) -> Vec<usize> {
        let mut subset = BTreeSet::new();
        for last in count - size..count {
            if !subset.insert(self.index(last + 1)) {
                subset.insert(last);
            }
        }
        subset.into_iter().collect()
    }
}
