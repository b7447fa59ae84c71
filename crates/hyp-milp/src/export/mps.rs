//! The free MPS format.

use std::fmt::{Formatter, Result};

use hyp_core::Sense;

use super::names;
use super::number::Number;
use crate::Model;
use crate::model::Relation;

pub(super) fn write(model: &Model, sense: Sense, out: &mut Formatter<'_>) -> Result {
    let columns = names::columns(model);
    let rows: Vec<String> =
        model.each_row().enumerate().map(|(index, (row, _))| names::row(model, index, row.source)).collect();
    writeln!(out, "NAME {}", names::problem(model))?;
    if sense == Sense::Maximize {
        writeln!(out, "OBJSENSE\n    MAX")?;
    }
    writeln!(out, "ROWS\n N  objective")?;
    for ((row, _), name) in model.each_row().zip(&rows) {
        let kind = match row.relation {
            Relation::AtMost => 'L',
            Relation::AtLeast => 'G',
            Relation::Equal => 'E',
        };
        writeln!(out, " {kind}  {name}")?;
    }
    write_columns(model, &columns, &rows, out)?;
    writeln!(out, "RHS")?;
    for ((row, _), name) in model.each_row().zip(&rows).filter(|((row, _), _)| row.limit != 0.0) {
        writeln!(out, "    limits {name} {}", Number(row.limit))?;
    }
    writeln!(out, "BOUNDS")?;
    for (column, name) in model.columns.iter().zip(&columns) {
        // The long name of the set keeps readers from taking a short line for fixed-column MPS.
        writeln!(out, " LO column_bounds {name} {}", Number(column.range.lower))?;
        writeln!(out, " UP column_bounds {name} {}", Number(column.range.upper))?;
    }
    writeln!(out, "ENDATA")
}

fn write_columns(model: &Model, columns: &[String], rows: &[String], out: &mut Formatter<'_>) -> Result {
    let mut by_column = vec![Vec::new(); columns.len()];
    for (row, (_, entries)) in model.each_row().enumerate() {
        entries.iter().for_each(|&(column, value)| by_column[column].push((row, value)));
    }
    writeln!(out, "COLUMNS")?;
    for (is_integer, marker) in [(true, "INTORG"), (false, "INTEND")] {
        writeln!(out, "    MARKER 'MARKER' '{marker}'")?;
        for (index, column) in model.columns.iter().enumerate().filter(|(_, column)| column.is_integer() == is_integer)
        {
            writeln!(out, "    {} objective {}", columns[index], Number(column.cost))?;
            for &(row, value) in &by_column[index] {
                writeln!(out, "    {} {} {}", columns[index], rows[row], Number(value))?;
            }
        }
    }
    Ok(())
}
