//! A GeoJSON layer of points as a table: a row per feature, with a column per property and one of WKT.

use std::collections::HashMap;

use serde::Deserialize;
use serde_json::{Map, Value};

use super::grid::{Cell, Grid};
use crate::{Error, Input, read_json};

/// Parsed JSON takes many times its size.
const MAX_TEXT: usize = 128 << 20;

/// The EPSG codes of the usual systems in degrees.
pub const GEOGRAPHIC_SYSTEMS: [&str; 4] = ["4326", "4269", "4258", "4283"];

#[derive(Deserialize)]
struct Layer {
    features: Option<Vec<Feature>>,
    #[serde(default)]
    crs: Value,
}

#[derive(Deserialize)]
struct Feature {
    #[serde(default)]
    id: Value,
    properties: Option<Map<String, Value>>,
    #[serde(default)]
    geometry: Value,
}

/// The header is row 0, so that the features count from 1.
pub fn read(name: &str, text: String) -> Result<Grid, Error> {
    if text.len() > MAX_TEXT {
        return Err(Error::new(format_args!(
            "is longer than the limit of {} MiB for GeoJSON; save it as CSV",
            MAX_TEXT >> 20
        )));
    }
    let Layer { features, crs } = read_json(&mut Input::from_bytes(name, text).into_text())?;
    let features =
        features.ok_or_else(|| Error::new("is JSON, but no GeoJSON layer of points; save the table as CSV"))?;
    // The format prescribes degrees, but some programs name a projection.
    let system = crs["properties"]["name"].as_str().unwrap_or("CRS84");
    let is_geographic = ["CRS84", "CRS83"].iter().any(|code| system.ends_with(code))
        || system.rsplit_once(':').is_some_and(|(_, code)| GEOGRAPHIC_SYSTEMS.contains(&code));
    let points = features.iter().enumerate().map(|(index, feature)| point(&feature.geometry, index + 1));
    let points: Vec<Option<[f64; 2]>> = points.collect::<Result<_, _>>()?;
    let is_on_earth = is_geographic && points.iter().flatten().all(|[x, y]| x.abs() <= 360.0 && y.abs() <= 90.0);

    let (mut headings, mut columns) = (vec!["geometry"], HashMap::from([("geometry", 0)]));
    for (heading, _) in features.iter().flat_map(Feature::cells) {
        columns.entry(heading).or_insert_with(|| {
            headings.push(heading);
            headings.len() as u32 - 1
        });
    }
    let mut grid = Grid::default();
    (0..).zip(headings).try_for_each(|(column, text)| grid.push(0, column, Cell { text, is_number: false }))?;
    for (row, (feature, point)) in (1..).zip(features.iter().zip(points)) {
        let system = if is_on_earth { 4326 } else { 0 };
        let text = point.map(|[x, y]| format!("SRID={system};POINT ({x} {y})")).unwrap_or_default();
        grid.push(row, 0, Cell { text: &text, is_number: false })?;
        let mut cells: Vec<(u32, &Value)> = feature.cells().map(|(heading, value)| (columns[heading], value)).collect();
        cells.sort_by_key(|&(column, _)| column);
        for (column, value) in cells.into_iter().filter(|&(column, value)| column > 0 && !value.is_null()) {
            let text = value.as_str().map_or_else(|| value.to_string(), str::to_owned);
            grid.push(row, column, Cell { text: &text, is_number: value.is_number() })?;
        }
    }
    Ok(grid)
}

impl Feature {
    fn cells(&self) -> impl Iterator<Item = (&str, &Value)> {
        let properties = || self.properties.iter().flatten().map(|(key, value)| (key.as_str(), value));
        let has_own_id = !self.id.is_null() && !properties().any(|(key, _)| key.eq_ignore_ascii_case("id"));
        properties().chain(has_own_id.then_some(("id", &self.id)))
    }
}

fn point(geometry: &Value, row: usize) -> Result<Option<[f64; 2]>, Error> {
    let (kind, coordinates) = (geometry["type"].as_str().unwrap_or("shape of no type"), &geometry["coordinates"]);
    let position = match kind {
        _ if geometry.is_null() => return Ok(None),
        "Point" => coordinates,
        "MultiPoint" if coordinates[1].is_null() => &coordinates[0],
        _ => &Value::Null,
    };
    let fault = || {
        let cause = format!("expected one point with two coordinates, found a {kind}; for areas, save their centroids");
        Error::new(cause).at(format_args!("feature {row}"))
    };
    position[0].as_f64().zip(position[1].as_f64()).map(|(x, y)| Some([x, y])).ok_or_else(fault)
}
