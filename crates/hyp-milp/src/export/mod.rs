//! Models as text for other solvers.

mod lp;
mod mps;
mod names;

use std::fmt::{self, Display, Formatter};

use hyp_core::Sense;

use crate::Model;
use crate::linear::Linear;
use crate::model::{Relation, Role, Source};
use crate::ranges::Interval;

/// A model whose entries and columns all have sizes in this range is left in the paper's units.
const COMFORTABLE: std::ops::RangeInclusive<f64> = 1e-4..=1e4;

/// Solvers take a cost below the first for zero, and may take one above the second for infinite.
const COSTS: std::ops::RangeInclusive<f64> = 1e-5..=1e15;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Format {
    Lp,
    Mps,
}

/// A model as a file for other solvers. It displays as the file's text.
#[derive(Clone, Debug)]
#[must_use]
pub struct Export {
    model: Model,
    format: Format,
    sense: Sense,
    is_scaled: bool,
    /// Whether its numbers are beyond a solver's tolerances.
    is_wide: bool,
}

impl Model {
    /// The model in CPLEX LP format. Variable `i` of the problem is `x{i}`, or `x{i}_{name}` if it has a name.
    pub fn lp(&self) -> impl Display {
        self.clone().export_lp()
    }

    /// The model in free MPS format, with the names of [`lp`](Self::lp).
    pub fn mps(&self) -> impl Display {
        self.clone().export_mps()
    }

    /// The same as [`lp`](Self::lp), with notices and a choice of sense.
    pub fn export_lp(self) -> Export {
        Export::new(self, Format::Lp)
    }

    /// The same as [`mps`](Self::mps), with notices and a choice of sense.
    pub fn export_mps(self) -> Export {
        Export::new(self, Format::Mps)
    }
}

impl Export {
    fn new(model: Model, format: Format) -> Self {
        let entries = model.each_row().flat_map(|(_, entries)| entries).map(|entry| entry.1.abs());
        let mut sizes = entries.chain(model.columns.iter().map(|column| column.range.magnitude()));
        let is_scaled = sizes.any(|size| size != 0.0 && !COMFORTABLE.contains(&size));
        drop(sizes);
        let mut model = if is_scaled { model.scaled() } else { model };
        // Readers disagree on an objective's constant, and some refuse a model with no row.
        if model.offset != 0.0 || model.rows() == 0 || model.columns.is_empty() {
            let one = model.add_column(Role::One, Interval { lower: 1.0, upper: 1.0 });
            model.columns[one].cost = std::mem::take(&mut model.offset);
            if model.rows() == 0 {
                model.add_row(Source::Selection, Linear::column(one), Relation::AtLeast);
            }
        }
        let is_delicate = if is_scaled { model.is_delicate() } else { model.clone().scaled().is_delicate() };
        let largest_cost =
            model.columns.iter().map(|column| column.cost.abs() * column.range.magnitude()).fold(0.0, f64::max);
        let is_wide = is_delicate || largest_cost != 0.0 && !COSTS.contains(&largest_cost);
        Self { sense: model.problem.sense(), model, format, is_scaled, is_wide }
    }

    /// Turns a maximisation into the minimisation of its negative. The selection is the same, and the optimum negated.
    pub fn minimising(mut self) -> Self {
        if std::mem::replace(&mut self.sense, Sense::Minimize) == Sense::Maximize {
            self.model.columns.iter_mut().for_each(|column| column.cost = -column.cost);
        }
        self
    }

    /// What may keep another solver from reporting the problem's optimum. The file says the same in its comments.
    pub fn notices(&self) -> Vec<String> {
        let sense = match (self.sense, self.format) {
            _ if self.sense != self.model.problem.sense() => {
                Some("the file minimises the negative of the objective, so negate a solver's optimum")
            }
            (Sense::Maximize, Format::Mps) => Some(
                "the file maximises by OBJSENSE, which CBC ignores and GLPK refuses; for those, use LP or --negate",
            ),
            _ => None,
        };
        let width = self.is_wide.then_some("the model's numbers are too wide for solvers' tolerances, so one may report a wrong optimum; compare with hyp solve");
        sense.into_iter().chain(width).map(str::to_owned).collect()
    }
}

impl Display for Export {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let (model, comment) = (&self.model, if self.format == Format::Lp { "\\" } else { "*" });
        writeln!(out, "{comment} Written by hyp: formulation {}. Variable i of the problem is xi.", model.formulation)?;
        if self.is_scaled {
            writeln!(out, "{comment} Rows and continuous columns are scaled by powers of two.")?;
        }
        if let Some(ratio) = model.read_as_decimal {
            writeln!(out, "{comment} Denominators that are zero in decimal count as zero, first in ratio {ratio}.")?;
        }
        self.notices().iter().try_for_each(|notice| writeln!(out, "{comment} Note: {notice}."))?;
        match self.format {
            Format::Lp => lp::write(model, self.sense, out),
            Format::Mps => mps::write(model, self.sense, out),
        }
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
