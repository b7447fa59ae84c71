//! Models as text for other solvers.

mod lp;
mod mps;
mod names;

use std::borrow::Cow;
use std::fmt::{self, Display, Formatter};

use crate::Model;

/// Entries in this range are left in the paper's units.
const COMFORTABLE: std::ops::RangeInclusive<f64> = 1e-6..=1e6;

impl Model {
    /// The model in CPLEX LP format. Variable `i` of the problem is `x{i}`, or `x{i}_{name}` if it has a name.
    pub fn lp(&self) -> impl Display {
        Export { model: self, comment: "\\", write: lp::write }
    }

    /// The model in free MPS format, with the names of [`lp`](Self::lp).
    pub fn mps(&self) -> impl Display {
        Export { model: self, comment: "*", write: mps::write }
    }
}

struct Export<'a> {
    model: &'a Model,
    comment: &'static str,
    write: fn(&Model, &mut Formatter<'_>) -> fmt::Result,
}

impl Display for Export<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let (comment, mut model) = (self.comment, Cow::Borrowed(self.model));
        writeln!(out, "{comment} Written by hyp: formulation {}. Variable i of the problem is xi.", model.formulation)?;
        if model.each_row().flat_map(|(_, entries)| entries).any(|entry| !COMFORTABLE.contains(&entry.1.abs())) {
            writeln!(out, "{comment} Rows and continuous columns are scaled by powers of two.")?;
            model = Cow::Owned(self.model.clone().scaled());
        }
        if let Some(ratio) = model.read_as_decimal {
            writeln!(out, "{comment} Denominators that are zero in decimal count as zero, first in ratio {ratio}.")?;
        }
        (self.write)(&model, out)
    }
}

/// The shortest text that reads back as the same number, and never hundreds of digits.
struct Number(f64);

impl Display for Number {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        if self.0 == 0.0 || (1e-5..1e15).contains(&self.0.abs()) {
            write!(out, "{}", self.0 + 0.0)
        } else {
            write!(out, "{:e}", self.0)
        }
    }
}
