//! Problems and solutions.
