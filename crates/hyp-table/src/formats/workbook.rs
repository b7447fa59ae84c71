//! The sheet of an `.xlsx` workbook that holds a table.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::io::Cursor;

use bytes::Bytes;
use calamine::{DataRef, Dimensions, Reader, SheetType, SheetVisible, Xlsx};
use hyp_io::Error;
use hyp_io::spelling::{heading_key, value_key};

use super::archive::{check_size, damaged};
use super::formulas::{self, Formulas};
use crate::grid::{Cell, Grid};
use crate::header::{SEARCHED_ROWS, Schema};

type Workbook = Xlsx<Cursor<Bytes>>;

const MAX_SHEETS: usize = 1000;

/// The name and the cells of the `wanted` sheet, or else of the one that fits the schema.
pub fn read(bytes: Bytes, wanted: Option<&str>, schema: &Schema) -> Result<(String, Grid), Error> {
    check_size(&bytes)?;
    let await_calculation = formulas::await_calculation(&bytes);
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let name = match wanted {
        Some(wanted) => named_sheet(&workbook, wanted)?,
        None => fitting_sheet(&mut workbook, schema)?,
    };
    let merged = workbook.merge_cells_by_sheet_name(&name).map_err(damaged)?;
    let (mut grid, formulas) = cells(&mut workbook, &name, usize::MAX, &merged)?;
    grid.uncalculated = formulas.uncalculated(await_calculation);
    Ok((name, grid))
}

fn named_sheet(workbook: &Workbook, wanted: &str) -> Result<String, Error> {
    let names = workbook.sheet_names();
    let found = names.iter().find(|name| value_key(name) == value_key(wanted));
    found.cloned().ok_or_else(|| Error::new(format_args!("has no sheet {wanted:?}; its sheets are {names:?}")))
}

/// The visible sheet that is named for the subject, or else the one with the most known headings.
fn fitting_sheet(workbook: &mut Workbook, schema: &Schema) -> Result<String, Error> {
    let sheets = workbook.sheets_metadata().iter();
    let visible = sheets.filter(|sheet| sheet.visible == SheetVisible::Visible && sheet.typ == SheetType::WorkSheet);
    let names: Vec<String> = visible.map(|sheet| sheet.name.clone()).collect();
    if names.len() > MAX_SHEETS {
        return Err(Error::new(format_args!("has more than the limit of {MAX_SHEETS} sheets")));
    }
    let mut fits = Vec::new();
    for name in &names {
        let known = schema.find_header(&cells(workbook, name, SEARCHED_ROWS, &[])?.0).map(|(_, known)| known);
        fits.push((known > Some(2) && heading_key(name) == heading_key(schema.subject), known));
    }
    let best = fits.iter().max();
    let tied: Vec<_> = names.iter().zip(&fits).filter(|&(_, fit)| Some(fit) == best).map(|(name, _)| name).collect();
    match tied[..] {
        [] => Err(damaged("it has no visible sheet")),
        [name] => Ok(name.clone()),
        _ => Err(Error::new(format_args!(
            "any of the sheets {tied:?} might hold the {}; name one after the file, as in FILE.xlsx#{}",
            schema.subject, tied[0]
        ))),
    }
}

/// A cell that is merged over several rows stands in each of them.
fn cells(
    workbook: &mut Workbook,
    sheet: &str,
    max_rows: usize,
    merged: &[Dimensions],
) -> Result<(Grid, Formulas), Error> {
    let last_rows = BTreeMap::from_iter(merged.iter().map(|range| (range.start, range.end.0)));
    let mut reader = workbook.worksheet_cells_reader(sheet).map_err(damaged)?;
    let (mut grid, mut formulas) = (Grid::default(), Formulas::default());
    // The row in hand, and by column each of its cells with the last row that it covers.
    let (mut row, mut cells) = (0, BTreeMap::<usize, (String, bool, u32)>::new());
    while grid.len() <= max_rows {
        let cell = reader.next_cell_with_formula_metadata().map_err(damaged)?;
        if cell
            .as_ref()
            .is_none_or(|cell| cell.pos.0 != row && (cell.value != DataRef::Empty || cell.formula.is_some()))
        {
            let filled =
                cells.iter().map(|(&column, (text, is_typed, _))| (column, Cell { text, is_typed: *is_typed }));
            grid.push(row as usize + 1, filled)?;
            row = cell.as_ref().map_or(row, |cell| cell.pos.0);
            cells.retain(|_, (.., last)| *last >= row);
        }
        let Some(cell) = cell else { break };
        let (column, value) = (cell.pos.1 as usize, &cell.value);
        if cell.formula.is_some() {
            formulas.note((column, row as usize + 1), value);
        }
        let is_typed = matches!(value, DataRef::Int(_) | DataRef::Float(_) | DataRef::DateTime(_));
        let text = if cell.formula.is_some() && matches!(value, DataRef::Empty) { "=".into() } else { text(value) };
        if !text.is_empty() {
            let last = last_rows.get(&cell.pos).copied().unwrap_or(row);
            cells.entry(column).or_insert((text.into_owned(), is_typed, last));
        }
    }
    Ok((grid, formulas))
}

fn text<'a>(value: &'a DataRef<'_>) -> Cow<'a, str> {
    match value {
        DataRef::Empty => "".into(),
        DataRef::SharedString(text) => (*text).into(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => text.into(),
        DataRef::Int(number) => number.to_string().into(),
        DataRef::Float(number) => crate::number::plain(*number).into(),
        DataRef::Bool(truth) => truth.to_string().into(),
        DataRef::Error(error) => error.to_string().into(),
        DataRef::DateTime(span) if (0.0..if span.is_duration() { 3e6 } else { 1.0 }).contains(&span.as_f64()) => {
            let milliseconds = (span.as_f64() * 86_400_000.0).round() as u64;
            let (minutes, seconds) = (milliseconds / 60_000, (milliseconds % 60_000) as f64 / 1000.0);
            format!("{}:{:02}:{seconds:02}", minutes / 60, minutes % 60).into()
        }
        // A number that a spreadsheet took for a date must not pass as its serial number.
        DataRef::DateTime(moment) if (0.0..3e6).contains(&moment.as_f64()) => {
            let (year, month, day, hour, minute, second, _) = moment.to_ymd_hms_milli();
            let stamp = format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}");
            stamp.trim_end_matches(" 00:00:00").to_owned().into()
        }
        DataRef::DateTime(_) => "#DATE!".into(),
    }
}
