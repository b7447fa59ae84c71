//! The questions behind the paper's theorems, answered in exact arithmetic.
