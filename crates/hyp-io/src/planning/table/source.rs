//! From a file of any kind to a table.

use std::path::Path;
use std::sync::{Arc, OnceLock};

use super::grid::{Cell, Grid};
use super::header::Header;
use super::{Columns, DecimalMark, Layout, Notices, Roles, Table, delimited, geojson, workbook};
use crate::{Error, Input};

/// A CSV file, an `.xlsx` workbook or a GeoJSON layer of points, told apart by content. An [`Input`] converts to one.
#[must_use]
pub struct TableInput {
    input: Input,
    sheet: Option<String>,
    decimal_mark: Option<DecimalMark>,
}

/// `plan.xlsx#Spring` is a sheet of `plan.xlsx`, unless a file has that whole name.
#[doc(hidden)]
pub fn split_sheet(path: &Path) -> (&Path, Option<&str>) {
    let text = path.to_str().filter(|_| !path.exists()).unwrap_or_default();
    let mut splits = text.match_indices('#').map(|(at, _)| (Path::new(&text[..at]), Some(&text[at + 1..])));
    splits.find(|(file, _)| file.is_file()).unwrap_or((path, None))
}

impl From<Input> for TableInput {
    fn from(input: Input) -> Self {
        Self { input, sheet: None, decimal_mark: None }
    }
}

impl TableInput {
    /// Reads this sheet of a workbook, instead of the one whose name or headings fit.
    pub fn with_sheet(self, name: impl Into<String>) -> Self {
        Self { sheet: Some(name.into()), ..self }
    }

    /// Reads numbers with this decimal mark, instead of telling it from the cells.
    pub fn with_decimal_mark(self, mark: DecimalMark) -> Self {
        Self { decimal_mark: Some(mark), ..self }
    }

    /// Reads a table that has at least one row.
    pub(crate) fn read(self, layout: &Layout, columns: &Columns, notices: &Notices) -> Result<Table, Error> {
        let layout = &layout.with_headings(columns.of(layout).map(|(_, column)| column.heading.as_str()));
        let (file, decimal_mark) = (self.input.name().to_owned(), self.decimal_mark);
        let sheet = self.cells(layout, notices).map_err(|error| error.in_file(&file))?;
        let mut table = Table {
            file: sheet.name.map_or_else(|| file.clone(), |name| format!("{file}#{name}")),
            header: Header::new(&sheet.grid, sheet.header),
            roles: Roles::default(),
            header_row_number: sheet.grid.row_number(sheet.header),
            rows: (sheet.header + 1..sheet.grid.len()).collect(),
            grid: Arc::new(sheet.grid),
            is_comma_separated: sheet.is_comma_separated,
            decimal_mark,
            evidence: OnceLock::new(),
            notices: notices.clone(),
        };
        if table.rows.is_empty() {
            return Err(table.header_fault(format_args!("there are no {} below the header", layout.subject)));
        }
        table.roles = roles(&table, layout, columns)?;
        if layout.drops_totals {
            table.drop_totals();
        }
        Ok(table)
    }

    fn cells(self, layout: &Layout, notices: &Notices) -> Result<Sheet, Error> {
        if self.input.starts_with(b"PK\x03\x04") {
            let (name, grid) = workbook::read(self.input.into_bytes()?, self.sheet.as_deref(), layout)?;
            let empty = || Error::new(format_args!("the sheet {name:?} is empty"));
            let (header, _) = layout.find_header(&grid).ok_or_else(empty)?;
            return Ok(Sheet { name: Some(name), grid, header, is_comma_separated: false });
        }
        if self.input.starts_with(b"\xd0\xcf\x11\xe0") {
            return Err(Error::new("is an old .xls workbook, or has a password; save it as .xlsx or CSV with none"));
        }
        if let Some(sheet) = self.sheet {
            return Err(Error::new(format_args!("is not a workbook, so it has no sheet {sheet:?}")));
        }
        let mut reader = self.input.into_text();
        let text = reader.read_all()?;
        reader.notice().into_iter().for_each(|notice| notices.add(notice));
        if text.trim_start().starts_with('{') {
            return Ok(Sheet {
                name: None,
                grid: geojson::read(reader.name(), text)?,
                header: 0,
                is_comma_separated: true,
            });
        }
        let delimited::Delimited { grid, header, separator } = delimited::read(&text, layout)?;
        Ok(Sheet { name: None, grid, header, is_comma_separated: separator == b',' })
    }
}

impl Table {
    /// A table that is computed from this one's file. The first record holds the headings, and numbers have a point.
    pub fn derived(&self, layout: &Layout, records: impl Iterator<Item = Vec<String>>) -> Result<Self, Error> {
        let mut grid = Grid::default();
        for (row, record) in (1..).zip(records) {
            let mut cells = (0..).zip(&record);
            cells
                .try_for_each(|(column, text)| grid.push(row, column, Cell { text, is_number: false }))
                .map_err(|error| error.in_file(&self.file))?;
        }
        let mut table = Self {
            header: Header::new(&grid, 0),
            header_row_number: 0,
            rows: (1..grid.len()).collect(),
            grid: Arc::new(grid),
            decimal_mark: Some(DecimalMark::Point),
            evidence: OnceLock::new(),
            roles: Roles::default(),
            file: self.file.clone(),
            is_comma_separated: true,
            notices: self.notices.clone(),
        };
        table.roles = roles(&table, layout, &Columns::default())?;
        Ok(table)
    }
}

fn roles(table: &Table, layout: &Layout, columns: &Columns) -> Result<Roles, Error> {
    let mut roles =
        Roles { table: layout.key(), names: layout.roles.iter().map(|role| role[0]).collect(), ..Roles::default() };
    for (role, named) in columns.of(layout) {
        match table.column(&[&named.heading])? {
            Some(column) => {
                roles.stated.push((role, column));
                named.is_found.set(true);
            }
            None if named.is_own() => return Err(table.header_fault(table.lacks(&named.heading))),
            None => roles.lacking.push((role, named.heading.clone())),
        }
    }
    Ok(roles)
}

struct Sheet {
    name: Option<String>,
    grid: Grid,
    header: usize,
    is_comma_separated: bool,
}
