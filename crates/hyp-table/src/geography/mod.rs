//! Brings the coordinates of several tables onto one map.

mod points;
mod system;

use hyp_io::Error;
use hyp_io::mention::option;
use serde::{Deserialize, Serialize};

use crate::header::{LAT, LON, X, Y};
use crate::table::Table;
use points::Points;
use system::System;
pub use system::Unit;

/// A table that is so many times further from the others than they are wide is in another system.
const FAR: f64 = 50.0;

/// On the Earth, places within so many degrees of each other are in one region however close the others are.
const NEAR_DEGREES: f64 = 1.0;

/// What coordinates are that do not say so themselves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Coordinates {
    /// Longitude and latitude
    Degrees,
    /// A flat grid in any one unit
    Plane,
}

/// The places of several tables on one map.
#[derive(Clone)]
pub struct Located {
    /// Each table's places: `[x, y]` on a plane, or else `[longitude, latitude]`.
    pub layers: Vec<Vec<[f64; 2]>>,
    /// On the Earth, the first table's unit. A plane has none that is known.
    pub unit: Option<Unit>,
    given: Vec<(Vec<[f64; 2]>, Option<System>)>,
}

/// Places as they are saved.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Placed {
    pub(crate) points: Vec<[f64; 2]>,
    pub(crate) is_in_degrees: bool,
    /// Unless it is GeoJSON's own, or not known.
    pub(crate) system: Option<String>,
}

impl Located {
    /// The places of some tables, all in the system of the first of them.
    pub fn placed(&self, tables: std::ops::Range<usize>) -> Placed {
        let system = self.given[tables.start].1.as_ref();
        let points = tables.flat_map(|table| match (system, &self.given[table]) {
            (Some(system), (_, Some(own))) if own.name != system.name => {
                self.layers[table].iter().map(|&point| system.project(point).unwrap_or([f64::NAN; 2])).collect()
            }
            (_, (points, _)) => points.clone(),
        });
        let name = system.filter(|own| !own.is_default()).map(|own| own.name.clone());
        Placed { points: points.collect(), is_in_degrees: system.is_some_and(System::is_geographic), system: name }
    }
}

/// Reads the coordinates of some tables. One that declares no reference system takes that of the first that does.
pub fn locate(tables: &[&Table], stated: Option<Coordinates>) -> Result<Located, Error> {
    let all_have = |roles| tables.iter().all(|table| table.has_either(roles));
    let prefers_xy = all_have([X, Y]) && (stated == Some(Coordinates::Plane) || !all_have([LAT, LON]));
    if let Some(table) = tables.iter().find(|table| !table.has_coordinates()) {
        return Err(
            table.header_fault(format_args!("there are no columns x and y, or lat and lon; the {}", table.advice("x")))
        );
    }
    let own = tables.iter().map(|table| table.points(prefers_xy)).collect::<Result<Vec<_>, _>>()?;
    let systems = systems(tables, &own, stated)?;
    let layer = |((table, own), system): ((&&Table, &Points), &Option<System>)| {
        let Some(system) = system else { return Ok(own.points.clone()) };
        let fault = |row: usize| {
            let ([x, y], name) = (own.points[row], &system.name);
            let advice = if own.system.is_none() { "; give all tables one kind of coordinates" } else { "" };
            table.fault(
                row,
                own.column,
                format_args!("({x}, {y}) is no place on the Earth in the system {name:.60}{advice}"),
            )
        };
        own.points.iter().enumerate().map(|(row, &point)| system.to_degrees(point).ok_or_else(|| fault(row))).collect()
    };
    let layers = tables.iter().zip(&own).zip(&systems).map(layer).collect::<Result<Vec<Vec<_>>, Error>>()?;
    if stated.is_none() {
        check_together(tables, &layers, if systems[0].is_some() { NEAR_DEGREES } else { 0.0 })?;
    }
    let unit = systems[0].as_ref().map(System::unit);
    Ok(Located { layers, unit, given: own.into_iter().map(|own| own.points).zip(systems).collect() })
}

/// Each table's system, or none for all.
fn systems(tables: &[&Table], own: &[Points], stated: Option<Coordinates>) -> Result<Vec<Option<System>>, Error> {
    let [degrees, plane] = ["degrees", "plane"].map(|kind| option("coordinates").is(kind));
    let mut declared = own.iter().zip(tables).filter_map(|(own, table)| Some((own.system.as_ref()?, table)));
    let first = declared.next();
    if stated == Some(Coordinates::Plane) {
        return match first.zip(declared.find(|own| Some(own.0) != first.map(|own| own.0))) {
            Some(((_, one), (_, other))) => Err(other.file_fault(format_args!(
                "its reference system is not that of {}, so {plane} cannot hold",
                one.file()
            ))),
            None => Ok(vec![None; own.len()]),
        };
    }
    let parse = |name: &str, table: &Table| {
        System::parse(name).map_err(|cause| {
            let advice =
                format!("save the layer in WGS 84 or, if all are on one grid with true distances, give {plane}");
            table.file_fault(format_args!("the reference system {name:.60} cannot be used: {cause}; {advice}"))
        })
    };
    let bare = Vec::from_iter(own.iter().filter(|own| own.system.is_none()).flat_map(|own| own.points.iter().copied()));
    let otherwise = match (stated, first) {
        (Some(_), _) => Some(System::degrees()),
        _ if look_like_degrees(&bare) => {
            let (table, own) =
                tables.iter().zip(own).find(|(_, own)| own.system.is_none()).expect("there are bare points");
            // A GIS writes degrees under its own headings, but x and y are anybody's.
            match first.is_none() && table.heading_text(own.column).eq_ignore_ascii_case("x") {
                true => table
                    .doubt(table.header_fault(format_args!("x and y look like degrees; give {degrees} or {plane}"))),
                false => table.note(table.header_fault("the coordinates are read as longitude and latitude")),
            }
            Some(System::degrees())
        }
        (None, Some((name, first))) => {
            for (table, _) in tables.iter().zip(own).filter(|(_, own)| own.system.is_none()) {
                table.note(
                    table.header_fault(format_args!(
                        "its coordinates are taken to be in the system of {}",
                        first.file()
                    )),
                );
            }
            Some(parse(name, first)?)
        }
        (None, None) => None,
    };
    let system = |(own, table): (&Points, &&Table)| {
        own.system.as_ref().map_or(Ok(otherwise.clone()), |name| parse(name, table).map(Some))
    };
    own.iter().zip(tables).map(system).collect()
}

/// The lowest and the highest value along each axis.
fn bounds<'a>(points: impl Iterator<Item = &'a [f64; 2]> + Clone) -> [(f64, f64); 2] {
    [0, 1].map(|axis| {
        points.clone().fold((f64::MAX, f64::MIN), |(low, high), own| (low.min(own[axis]), high.max(own[axis])))
    })
}

fn span([(west, east), (south, north)]: [(f64, f64); 2]) -> f64 {
    (east - west).hypot(north - south)
}

/// A region of the Earth lies well away from (0, 0), unlike a made-up grid, and is small or given to many decimals.
fn look_like_degrees(points: &[[f64; 2]]) -> bool {
    let area @ [(west, east), (south, north)] = bounds(points.iter());
    let distance = west.max(-east).max(0.0).hypot(south.max(-north).max(0.0));
    let has_decimals = |count: i32| {
        let is_finer = |value: f64| (value * 10f64.powi(count) - (value * 10f64.powi(count)).round()).abs() > 1e-6;
        points.as_flattened().iter().copied().any(is_finer)
    };
    let is_in_range = west >= -180.0 && east <= 180.0 && south >= -90.0 && north <= 90.0;
    is_in_range && distance > 0.5 * span(area) && (has_decimals(2) || has_decimals(0) && distance > 10.0 * span(area))
}

/// Swapped axes or an undeclared projection put a whole table far from the rest.
fn check_together(tables: &[&Table], layers: &[Vec<[f64; 2]>], near: f64) -> Result<(), Error> {
    for (index, table) in tables.iter().enumerate().rev().filter(|(_, table)| !table.is_empty()) {
        let others = layers.iter().enumerate().filter(|own| own.0 != index).flat_map(|own| own.1);
        let (own, others) = (bounds(layers[index].iter()), bounds(others));
        let [across, up] = [0, 1].map(|axis| (own[axis].0 - others[axis].1).max(others[axis].0 - own[axis].1).max(0.0));
        // Longitudes go round.
        let across = if near > 0.0 { across.min((360.0 - across).abs()) } else { across };
        if span(others) > 0.0 && span(others).is_finite() && across.hypot(up) > near.max(FAR * span(others)) {
            let cause =
                "its places are far from those of the other tables, as if in another system or with the axes swapped";
            return Err(table.file_fault(format_args!(
                "{cause}; if they are right, say what they are with {}",
                option("coordinates")
            )));
        }
    }
    Ok(())
}
