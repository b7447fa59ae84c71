//! A table of results, as CSV, as GeoJSON, or for a data frame.

use std::io::{self, Write};
use std::path::Path;

use geojson::{Feature, FeatureCollection, GeometryValue};
use hyp_io::spelling::heading_key;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};

use crate::geography::Placed;
use crate::header::GEOMETRY;
use crate::number::plain;
use crate::numbers::Expected;
use crate::table::Table;

/// Where the list separator is a semicolon or a tab, a spreadsheet starts a new cell after one, quoted or not.
const CELL_BREAKS: [char; 4] = [';', '\t', '\n', '\r'];

/// Named columns of equal length, and perhaps a place on the map for each row.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[must_use]
pub struct Frame {
    columns: Vec<(String, Vec<Value>)>,
    places: Option<Placed>,
}

impl Frame {
    /// Adds a column, in place of any with that heading but the first. A number that is not finite becomes an empty cell.
    pub fn with(mut self, heading: impl Into<String>, cells: impl IntoIterator<Item = impl Into<Value>>) -> Self {
        let (heading, first) = (heading.into(), self.columns.first().map(|(first, _)| first.clone()));
        self.columns.retain(|(own, _)| {
            *own != heading && (heading_key(own) != heading_key(&heading) || Some(own) == first.as_ref())
        });
        self.columns.push((heading, cells.into_iter().map(Into::into).collect()));
        self
    }

    /// Adds a column for each of these `keys` of some JSON objects.
    pub fn with_keys(self, keys: &[&str], entries: &[Value]) -> Self {
        keys.iter().fold(self, |frame, &key| frame.with(key, entries.iter().map(|entry| entry[key].clone())))
    }

    /// Puts the rows on the map, and adds their coordinates as columns.
    pub fn at(self, places: Option<Placed>) -> Self {
        let Some(places) = places else { return self };
        let [east, north] = if places.is_in_degrees { ["lon", "lat"] } else { ["x", "y"] };
        let frame = self.with(east, places.points.iter().map(|point| point[0]));
        Self { places: Some(places.clone()), ..frame.with(north, places.points.iter().map(|point| point[1])) }
    }

    /// The cells under a heading.
    pub fn column(&self, heading: &str) -> Option<&[Value]> {
        self.columns.iter().find(|(own, _)| own == heading).map(|(_, cells)| &cells[..])
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.columns.iter().map(|(_, cells)| cells.len()).min().unwrap_or(0)
    }

    /// Writes the file `name`: as GeoJSON if that ends in `.geojson` or `.json`, or else as CSV.
    pub fn write(&self, name: &Path, out: &mut dyn Write) -> io::Result<()> {
        match name.extension().is_some_and(|own| ["geojson", "json"].iter().any(|end| own.eq_ignore_ascii_case(end))) {
            true => self.write_geojson(out),
            false => self.write_csv(out),
        }
    }

    /// UTF-8 with commas and decimal points. Text that a spreadsheet would run as a formula gets a leading apostrophe.
    pub fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let text = |cell: &Value| match cell {
            Value::Null => String::new(),
            Value::Bool(flag) => if *flag { "yes" } else { "no" }.to_owned(),
            Value::Number(number) => number.as_f64().map(plain).unwrap_or_default(),
            Value::String(text) => guarded(text),
            other => guarded(&other.to_string()),
        };
        let mut writer = csv::Writer::from_writer(Vec::new());
        writer.write_record(self.columns.iter().map(|(heading, _)| guarded(heading)))?;
        (0..self.rows())
            .try_for_each(|row| writer.write_record(self.columns.iter().map(|(_, cells)| text(&cells[row]))))?;
        let bytes = writer.into_inner().map_err(csv::IntoInnerError::into_error)?;
        // Without the mark, Excel reads UTF-8 as the local code page.
        out.write_all(if bytes.is_ascii() { b"" } else { "\u{feff}".as_bytes() })?;
        out.write_all(&bytes)
    }

    fn write_geojson(&self, out: &mut dyn Write) -> io::Result<()> {
        let feature = |row: usize| Feature {
            geometry: self.places.as_ref().map(|places| GeometryValue::new_point(places.points[row]).into()),
            properties: Some(
                self.columns.iter().map(|(heading, cells)| (heading.clone(), cells[row].clone())).collect(),
            ),
            ..Feature::default()
        };
        let crs =
            |name| Map::from_iter([("crs".to_owned(), json!({ "type": "name", "properties": { "name": name } }))]);
        let foreign_members = self.places.as_ref().and_then(|places| places.system.as_ref()).map(crs);
        let layer =
            FeatureCollection { bbox: None, features: (0..self.rows()).map(feature).collect(), foreign_members };
        serde_json::to_writer(&mut *out, &layer)?;
        writeln!(out)
    }
}

impl Table {
    /// All the columns, with numbers as numbers. The `names`, and ids that a number would spoil, stay text.
    pub fn to_frame(&self, names: Option<usize>) -> Frame {
        self.frame(names, |_, number| number.into())
    }

    /// The same for a CSV file, where a number that any program reads stays as it was written.
    pub fn to_written_frame(&self, names: Option<usize>) -> Frame {
        self.frame(names, |text, number| if text.parse().ok() == number { text.into() } else { number.into() })
    }

    fn frame(&self, names: Option<usize>, number: impl Fn(&str, Option<f64>) -> Value) -> Frame {
        let is_id = |text: &str| {
            text.bytes().all(|byte| byte.is_ascii_digit())
                && (text.len() > 15 || text.len() > 1 && text.starts_with('0'))
        };
        let unheaded = names.filter(|&column| self.heading_text(column).is_empty()).map(|column| (column, "name"));
        let is_centroid = |heading: &str| self.sheet.origin.is_layer && heading == GEOMETRY[0];
        let headings = unheaded.into_iter().chain(self.sheet.header.headings().filter(|own| !is_centroid(own.1)));
        let columns = headings.map(|(column, heading)| {
            let texts = || (0..self.len()).map(move |row| self.text(row, column));
            let is_text = Some(column) == names || texts().any(is_id);
            let cells = match (!is_text).then(|| self.silenced().optional_numbers(column, Expected::ANY).ok()).flatten()
            {
                Some(numbers) => texts().zip(numbers).map(|(text, own)| number(text, own)).collect(),
                None => texts().map(Value::from).collect(),
            };
            (heading.to_owned(), cells)
        });
        Frame { columns: columns.collect(), places: None }
    }
}

impl Frame {
    /// Only these rows.
    pub fn subset(&self, rows: &[usize]) -> Self {
        let pick = |(heading, cells): &(String, Vec<Value>)| {
            (heading.clone(), rows.iter().map(|&row| cells[row].clone()).collect())
        };
        Self { columns: self.columns.iter().map(pick).collect(), places: None }
    }
}

/// Text that has apostrophes of its own before a formula gets one more, so that it reads back as it was.
fn needs_guard(part: &str) -> bool {
    part.trim_start_matches('\'')
        .trim_start_matches([' ', '"'])
        .starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
}

fn guarded(text: &str) -> String {
    if text.starts_with('-') && text.parse().is_ok_and(f64::is_finite) {
        return text.to_owned();
    }
    text.split_inclusive(CELL_BREAKS).flat_map(|part| [if needs_guard(part) { "'" } else { "" }, part]).collect()
}

/// Takes off the apostrophes that guard a cell.
pub fn unguarded(text: &str) -> String {
    text.split_inclusive(CELL_BREAKS)
        .map(|part| part.strip_prefix('\'').filter(|_| needs_guard(part)).unwrap_or(part))
        .collect()
}
