//! Models as text for other solvers.

mod lp;
mod mps;
mod names;
mod number;

use std::fmt::{self, Display, Formatter};

use hyp_core::Sense;

use crate::linear::Linear;
use crate::model::{Relation, Role, Source};
use crate::ranges::Interval;
use crate::{Error, Model};

/// A model whose entries and columns all have sizes in this range is left in the paper's units.
const COMFORTABLE: std::ops::RangeInclusive<f64> = 1e-4..=1e4;

/// Below this range an objective drowns in solvers' absolute gaps, and above it a cost may pass for infinite.
const COSTS: std::ops::RangeInclusive<f64> = 1e-3..=1e15;

/// A file format for mixed-integer linear programs.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum ExportFormat {
    /// CPLEX LP.
    #[default]
    Lp,
    /// Free MPS.
    Mps,
}

/// How a model is written. The default gives the problem's own selection in any solver.
#[derive(Clone, Copy, Debug, Default)]
pub struct ExportSettings {
    /// The file's format.
    pub format: ExportFormat,
    /// Whether a maximisation becomes the minimisation of its negative. By default it does in MPS, which has no word for
    /// "maximise" that all readers know.
    pub negate: Option<bool>,
    /// Whether to write a model as it is, even if its numbers are beyond solvers' tolerances.
    pub allow_wide: bool,
}

/// A model as a file for other solvers. It displays as the file's text.
#[derive(Clone, Debug)]
#[must_use]
pub struct Export {
    model: Model,
    format: ExportFormat,
    sense: Sense,
    is_scaled: bool,
    /// The objective is multiplied by ten to this power.
    exponent: i32,
}

impl Model {
    /// The model as a file, in which variable `i` of the problem is `x{i}`, or `x{i}_{name}` if it has a name.
    ///
    /// It is refused if a solver is likely to find another optimum in it than the problem's.
    pub fn export(self, settings: ExportSettings) -> Result<Export, Error> {
        if let Some(cause) = self.caveat() {
            return Err(Error::NotExported(cause));
        }
        let entries = self.each_row().flat_map(|(_, entries)| entries).map(|entry| entry.1.abs());
        let mut sizes = entries.chain(self.columns.iter().map(|column| column.range.magnitude()));
        let is_scaled = sizes.any(|size| size != 0.0 && !COMFORTABLE.contains(&size));
        drop(sizes);
        let mut model = if is_scaled { self.scaled() } else { self };
        if !settings.allow_wide && if is_scaled { model.is_too_wide() } else { model.clone().scaled().is_too_wide() } {
            return Err(Error::TooWide(model.formulation));
        }
        let largest_cost =
            model.columns.iter().map(|column| column.cost.abs() * column.range.magnitude()).fold(0.0, f64::max);
        let is_in_range = settings.allow_wide || !largest_cost.is_normal() || COSTS.contains(&largest_cost);
        let exponent = if is_in_range { 0 } else { -largest_cost.log10().floor() as i32 };

        // Readers disagree on an objective's constant, and some refuse a model with no row.
        if model.offset != 0.0 || model.rows() == 0 || model.columns.is_empty() {
            let one = model.add_column(Role::One, Interval { lower: 1.0, upper: 1.0 });
            model.columns[one].cost = std::mem::take(&mut model.offset);
            if model.rows() == 0 {
                model.add_row(Source::Selection, Linear::column(one), Relation::AtLeast);
            }
        }
        let negates = settings.negate.unwrap_or(settings.format == ExportFormat::Mps);
        let sense = if negates { Sense::Minimize } else { model.problem.sense() };
        let factor = sense.sign() * model.problem.sense().sign() * 10f64.powi(exponent);
        model.columns.iter_mut().for_each(|column| column.cost *= factor);
        Ok(Export { model, format: settings.format, sense, is_scaled, exponent })
    }
}

impl Export {
    /// How the file's objective differs from the problem's. The file says the same in its comments.
    pub fn notes(&self) -> Vec<String> {
        let is_negated = self.sense != self.model.problem.sense();
        let negation = is_negated.then(|| "the file minimises the negative of the objective".to_owned());
        let unit = (self.exponent != 0).then(|| format!("the file's objective is multiplied by 1e{}", self.exponent));
        negation.into_iter().chain(unit).collect()
    }
}

impl Display for Export {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let (model, comment) = (&self.model, if self.format == ExportFormat::Lp { "\\" } else { "*" });
        writeln!(out, "{comment} Written by hyp: formulation {}. Variable i of the problem is xi.", model.formulation)?;
        if self.is_scaled {
            writeln!(out, "{comment} Rows and continuous columns are scaled by powers of two.")?;
        }
        self.notes().iter().try_for_each(|note| writeln!(out, "{comment} Note: {note}."))?;
        match self.format {
            ExportFormat::Lp => lp::write(model, self.sense, out),
            ExportFormat::Mps => mps::write(model, self.sense, out),
        }
    }
}
