//! Numbers as LP and MPS files hold them.

use std::fmt::{self, Display, Formatter};

/// The shortest text that reads back as the same number, and never hundreds of digits.
pub(super) struct Number(pub f64);

impl Display for Number {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        if self.0 == 0.0 || (1e-5..1e15).contains(&self.0.abs()) {
            write!(out, "{}", self.0 + 0.0)
        } else {
            write!(out, "{:e}", self.0)
        }
    }
}
