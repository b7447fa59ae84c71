//! Ratios of multilinear polynomials as files.
