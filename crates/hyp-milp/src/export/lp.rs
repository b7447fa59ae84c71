//! The CPLEX LP format.

use std::fmt::{Formatter, Result};

use hyp_core::Sense;

use super::names;
use super::number::Number;
use crate::Model;
use crate::model::{Relation, Role};

/// The room for terms. Some readers take no line longer than 255 characters.
const LINE_WIDTH: usize = 140;

pub(super) fn write(model: &Model, sense: Sense, out: &mut Formatter<'_>) -> Result {
    let columns = names::columns(model);
    writeln!(out, "{}", if sense == Sense::Maximize { "Maximize" } else { "Minimize" })?;
    write!(out, " objective:")?;
    // Listing every binary column here declares those that occur nowhere else, and fixes their order.
    let listed = model
        .columns
        .iter()
        .enumerate()
        .filter(|(_, column)| column.is_binary() || column.role == Role::One || column.cost != 0.0);
    write_sum(out, &columns, listed.map(|(index, column)| (index, column.cost)))?;
    writeln!(out, "\nSubject To")?;
    for (index, (row, entries)) in model.each_row().enumerate() {
        write!(out, " {}:", names::row(model, index, row.source))?;
        let placeholder = entries.is_empty().then_some((0, 0.0));
        write_sum(out, &columns, entries.iter().copied().chain(placeholder))?;
        let relation = match row.relation {
            Relation::AtMost => "<=",
            Relation::AtLeast => ">=",
            Relation::Equal => "=",
        };
        writeln!(out, " {relation} {}", Number(row.limit))?;
    }
    writeln!(out, "Bounds")?;
    for (column, name) in model.columns.iter().zip(&columns).filter(|(column, _)| !column.is_binary()) {
        writeln!(out, " {} <= {name} <= {}", Number(column.range.lower), Number(column.range.upper))?;
    }
    writeln!(out, "Binaries")?;
    for (_, name) in model.columns.iter().zip(&columns).filter(|(column, _)| column.is_binary()) {
        writeln!(out, " {name}")?;
    }
    let mut carries = model.columns.iter().zip(&columns).filter(|(column, _)| column.role == Role::Carry).peekable();
    if carries.peek().is_some() {
        writeln!(out, "Generals")?;
    }
    carries.try_for_each(|(_, name)| writeln!(out, " {name}"))?;
    writeln!(out, "End")
}

fn write_sum(out: &mut Formatter<'_>, columns: &[String], terms: impl Iterator<Item = (usize, f64)>) -> Result {
    let mut width = 0;
    for (column, coefficient) in terms {
        // A number takes at most 27 characters with its sign and spaces.
        let term_width = 27 + columns[column].len();
        if width + term_width > LINE_WIDTH {
            write!(out, "\n  ")?;
            width = 0;
        }
        width += term_width;
        write_signed(out, coefficient)?;
        write!(out, " {}", columns[column])?;
    }
    Ok(())
}

fn write_signed(out: &mut Formatter<'_>, value: f64) -> Result {
    write!(out, " {} {}", if value < 0.0 { '-' } else { '+' }, Number(value.abs()))
}
