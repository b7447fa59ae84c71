//! What floats can and cannot lose.

/// Its error stays within `precision(0) · size`.
pub(crate) use hyp_core::internal::CompensatedSum as Sum;
pub(crate) use hyp_structure::rounding::{grid, normalising_power, precision, sums_are_exact};
