//! A GeoJSON layer or a shapefile as a table: a row per feature, with a column per property and one for its centroid.

use std::collections::{BTreeMap, HashMap};
use std::io::Cursor;

use bytes::Bytes;
use dbase::FieldValue;
use dbase::encoding::DynEncoding;
use geo::{Centroid, Geometry};
use geojson::{FeatureCollection, feature::Id};
use hyp_core::internal::memory;
use hyp_io::Error;
use serde_json::Value;

use crate::grid::{Cell, Grid};

/// Parsed JSON takes many times its size.
const MAX_GEOJSON: usize = 256 << 20;
const GEOJSON_GROWTH: usize = 12;

/// The cells, and the reference system that the layer declares.
type Layer = (Grid, Option<String>);

/// A feature's shape, and its properties.
type Feature = (Option<Geometry>, Vec<(String, Value)>);

pub fn geojson(text: &str) -> Result<Layer, Error> {
    if text.len() > MAX_GEOJSON {
        let limit = MAX_GEOJSON >> 20;
        return Err(Error::new(format_args!("is longer than the limit of {limit} MiB for GeoJSON; save it as CSV")));
    }
    memory::ask_for(GEOJSON_GROWTH * text.len(), "the layer").map_err(Error::new)?;
    let layer: FeatureCollection = serde_json::from_str(text)
        .map_err(|error| Error::new(format_args!("is not a GeoJSON layer ({error}); save the table as CSV")))?;
    let crs = layer.foreign_members.and_then(|mut members| members.remove("crs")).unwrap_or_default();
    let declared = match (crs["properties"]["name"].as_str(), &crs["properties"]["code"]) {
        (Some(name), _) => Some(name.to_owned()),
        (None, Value::Number(code)) => Some(format!("EPSG:{code}")),
        (None, _) => (!crs.is_null()).then(|| crs.to_string()),
    };
    let feature = |feature: geojson::Feature| {
        let mut properties = Vec::from_iter(feature.properties.into_iter().flatten());
        let id = feature.id.filter(|_| !properties.iter().any(|(key, _)| key.eq_ignore_ascii_case("id")));
        properties.extend(id.map(|id| match id {
            Id::String(id) => ("id".to_owned(), id.into()),
            Id::Number(id) => ("id".to_owned(), id.into()),
        }));
        Ok((feature.geometry.map(|own| Geometry::try_from(&own.value)).transpose().map_err(Error::new)?, properties))
    };
    let (grid, is_in_degrees) = grid(layer.features.into_iter().map(feature))?;
    // The format prescribes degrees, but some programs write projected coordinates and name no system.
    Ok((grid, declared.or(is_in_degrees.then(|| "EPSG:4326".to_owned()))))
}

pub fn shapefile(shapes: &[u8], companions: &BTreeMap<String, Bytes>, encoding: Option<&str>) -> Result<Layer, Error> {
    let damaged = |cause: &dyn std::fmt::Display| Error::new(format_args!("is not a readable shapefile: {cause}"));
    let text = |extension: &str| companions.get(extension).map(|own| String::from_utf8_lossy(own).trim().to_owned());
    let records = companions.get("dbf").ok_or_else(|| damaged(&"its .dbf file is not beside it"))?;
    let encoding = encoding.map(str::to_owned).or(text("cpg")).and_then(|name| DynEncoding::from_name(&name));
    let builder = encoding.into_iter().fold(dbase::ReaderBuilder::new(), dbase::ReaderBuilder::with_encoding);
    let records = builder.build(Cursor::new(records)).map_err(|error| damaged(&error))?;
    let fields: Vec<String> = records.fields().iter().map(|field| field.name().to_owned()).collect();
    let shapes = shapefile::ShapeReader::new(Cursor::new(shapes)).map_err(|error| damaged(&error))?;
    let mut reader = shapefile::Reader::new(shapes, records);
    let features = reader.iter_shapes_and_records().map(|feature| {
        let (shape, mut record) = feature.map_err(|error| damaged(&error))?;
        let properties = fields.iter().filter_map(|name| Some((name.clone(), value_of(record.remove(name)?))));
        Ok((Geometry::try_from(shape).ok(), properties.collect()))
    });
    Ok((grid(features)?.0, text("prj")))
}

fn value_of(field: FieldValue) -> Value {
    match field {
        FieldValue::Character(text) => text.into(),
        FieldValue::Memo(text) => text.into(),
        FieldValue::Numeric(number) => number.into(),
        FieldValue::Float(number) => number.and_then(|own| own.to_string().parse::<f64>().ok()).into(),
        FieldValue::Currency(number) | FieldValue::Double(number) => number.into(),
        FieldValue::Integer(number) => number.into(),
        FieldValue::Logical(truth) => truth.into(),
        FieldValue::Date(date) => date.map(|date| date.to_string()).into(),
        FieldValue::DateTime(moment) => moment.date().to_string().into(),
    }
}

/// The header is row 0, so that the features count from 1. The flag says whether every point could be in degrees.
fn grid(features: impl Iterator<Item = Result<Feature, Error>>) -> Result<(Grid, bool), Error> {
    let (mut columns, mut rows, mut is_in_degrees) = (HashMap::from([("geometry".to_owned(), 0)]), Vec::new(), true);
    for (index, feature) in features.enumerate() {
        let (shape, properties) = feature.map_err(|error| error.at(format_args!("feature {}", index + 1)))?;
        let mut row = BTreeMap::new();
        for (heading, value) in properties {
            let next = columns.len();
            let column = *columns.entry(heading).or_insert(next);
            match value {
                Value::Null => None,
                Value::String(text) => row.insert(column, (text, false)),
                Value::Number(number) if number.is_f64() => {
                    row.insert(column, (number.as_f64().map(crate::number::plain).unwrap_or_default(), true))
                }
                other => row.insert(column, (other.to_string(), other.is_number())),
            };
        }
        let centre = shape.and_then(|shape| shape.centroid()).map(|centre| centre.x_y());
        is_in_degrees &= centre.is_none_or(|(x, y)| x.abs() <= 360.0 && y.abs() <= 90.0);
        row.insert(0, (centre.map(|(x, y)| format!("POINT ({x} {y})")).unwrap_or_default(), false));
        rows.push(row);
    }
    let headings = BTreeMap::from_iter(columns.into_iter().map(|(heading, column)| (column, (heading, false))));
    let mut grid = Grid::default();
    for (number, row) in [headings].iter().chain(&rows).enumerate() {
        grid.push(number, row.iter().map(|(&column, (text, is_typed))| (column, Cell { text, is_typed: *is_typed })))?;
    }
    Ok((grid, is_in_degrees))
}
