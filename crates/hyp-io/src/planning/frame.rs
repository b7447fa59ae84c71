//! A table of results, as CSV, as GeoJSON, or for a data frame.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::{Map, Value, json};

use super::table::plain;

/// Named columns of equal length. It serialises as a list of pairs, each a heading and its cells.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[serde(transparent)]
#[must_use]
pub struct Frame {
    columns: Vec<(String, Vec<Value>)>,
}

impl Frame {
    /// Adds a column, in place of any with that heading. A number that is not finite becomes an empty cell.
    pub fn with(mut self, heading: impl Into<String>, cells: impl IntoIterator<Item = impl Into<Value>>) -> Self {
        let heading = heading.into();
        self.columns.retain(|(own, _)| *own != heading);
        self.columns.push((heading, cells.into_iter().map(Into::into).collect()));
        self
    }

    /// The cells under a heading.
    pub fn column(&self, heading: &str) -> Option<&[Value]> {
        self.columns.iter().find(|(own, _)| own == heading).map(|(_, cells)| &cells[..])
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.columns.iter().map(|(_, cells)| cells.len()).min().unwrap_or(0)
    }

    /// UTF-8 with commas and decimal points. Text that a spreadsheet would run as a formula gets a leading apostrophe.
    pub fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let text = |cell: &Value| match cell {
            Value::Null => String::new(),
            Value::Bool(flag) => if *flag { "yes" } else { "no" }.to_owned(),
            Value::Number(number) => number.as_f64().map(plain).unwrap_or_default(),
            Value::String(text) => inert(text),
            other => inert(&other.to_string()),
        };
        let columns = self.columns.iter().map(|(heading, cells)| (heading.as_str(), cells.iter().map(text).collect()));
        write_csv(out, &columns.collect::<Vec<_>>(), self.rows())
    }

    /// One feature per row, at its `[x, y]` or `[longitude, latitude]`. With no points, the features have no geometry.
    pub fn write_geojson(&self, out: &mut dyn Write, points: Option<&[[f64; 2]]>) -> io::Result<()> {
        write!(out, "{{\"type\": \"FeatureCollection\", \"features\": [")?;
        for row in 0..self.rows() {
            let properties: Map<_, _> =
                self.columns.iter().map(|(heading, cells)| (heading.clone(), cells[row].clone())).collect();
            let geometry =
                points.and_then(|points| points.get(row)).map(|point| json!({ "type": "Point", "coordinates": point }));
            let feature = json!({ "type": "Feature", "geometry": geometry, "properties": properties });
            write!(out, "{}\n{feature}", if row > 0 { "," } else { "" })?;
        }
        writeln!(out, "\n]}}")
    }
}

/// The cells are written as they are.
pub(super) fn write_csv(out: &mut dyn Write, columns: &[(&str, Vec<String>)], rows: usize) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(columns.iter().map(|(heading, _)| inert(heading)))?;
    (0..rows).try_for_each(|row| writer.write_record(columns.iter().map(|(_, cells)| &cells[row])))?;
    let bytes = writer.into_inner().map_err(csv::IntoInnerError::into_error)?;
    // Without the mark, Excel reads UTF-8 as the local code page.
    out.write_all(if bytes.is_ascii() { b"" } else { "\u{feff}".as_bytes() })?;
    out.write_all(&bytes)
}

/// Where the list separator is a semicolon or a tab, a spreadsheet starts a new cell after one, quoted or not.
pub(super) fn inert(text: &str) -> String {
    let starts_formula =
        |part: &str| part.trim_start_matches([' ', '"']).starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    let guarded = |part: &str| if starts_formula(part) { format!("'{part}") } else { part.to_owned() };
    text.split_inclusive([';', '\t', '\n', '\r']).map(guarded).collect()
}
