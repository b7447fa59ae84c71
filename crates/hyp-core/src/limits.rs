//! The largest problems that can be built. Later releases may raise these.

/// The most variables in a problem, its products included.
pub const MAX_VARIABLES: usize = 10_000_000;

/// The most factors in all the products of a problem.
pub const MAX_FACTORS: usize = 100_000_000;

/// The most ratios in a problem, those in constraints and scenarios included.
pub const MAX_RATIOS: usize = 10_000_000;

/// The most linear constraints in a problem, and the most constraints on ratios.
pub const MAX_CONSTRAINTS: usize = 10_000_000;

/// The largest magnitude that a sum or the objective may be able to reach, so that neither overflows.
pub const MAX_MAGNITUDE: f64 = 1e300;
