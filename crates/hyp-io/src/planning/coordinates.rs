//! Where the places are: from `lat` and `lon`, from `x` and `y`, or from a column of WKT points.

use hyp_models::{SiteMap, Surface};

use super::places::Places;
use super::table::{Expected, GEOGRAPHIC_SYSTEMS, Role, Table};
use crate::Error;

pub const X: Role = &["x", "point_x", "xcoord", "x coordinate", "easting", "centroid_x"];
pub const Y: Role = &["y", "point_y", "ycoord", "y coordinate", "northing", "centroid_y"];
pub const LAT: Role = &["lat", "latitude", "intptlat"];
pub const LON: Role = &["lon", "longitude", "lng", "long", "intptlon", "intptlong"];
pub const GEOMETRY: Role = &["geometry", "wkt", "geom", "the_geom", "wkt_geom"];

const LATITUDE: Expected = Expected("a latitude from -90 to 90", |value| value.abs() <= 90.0);
const LONGITUDE: Expected = Expected("a longitude from -180 to 360", |value| (-180.0..=360.0).contains(&value));

/// The columns that hold one table's coordinates.
#[derive(Clone, Copy, PartialEq)]
enum Source {
    LatLon,
    Xy,
    /// With the surface that its first cell names.
    Wkt(usize, Option<Surface>),
}

/// The customers, and the candidates, existing sites and competitors. `stated` says what `x` and `y` are.
pub fn site_map(customers: &Places, sites: [&Places; 3], stated: Option<Surface>) -> Result<SiteMap, Error> {
    let tables = [customers, sites[0], sites[1], sites[2]].map(|places| &places.table);
    let all_have = |roles: [Role; 2]| tables.iter().all(|table| has_either(table, roles));
    let prefers_xy = all_have([X, Y]) && (stated == Some(Surface::Plane) || !all_have([LAT, LON]));
    if all_have([X, Y]) && !prefers_xy {
        customers.table.notify(customers.table.header_fault("lat and lon are used, and x and y are not"));
    }
    let sources = tables.map(|table| source(table, prefers_xy));
    if sources.iter().all(Option::is_none) {
        let advice = customers.table.advice("x");
        let cause = format!("there are no columns x and y, or lat and lon, and no travel times{advice}");
        return Err(customers.table.header_fault(cause));
    }
    let lacking = if sources.contains(&Some(Source::LatLon)) { Source::LatLon } else { Source::Xy };
    let sources = sources.map(|source| source.unwrap_or(lacking));
    let read = |(table, source): (&&Table, Source)| points(table, source, source == Source::LatLon);
    let mut layers: Vec<Vec<[f64; 2]>> = tables.iter().zip(sources).map(read).collect::<Result<_, _>>()?;
    let surface = stated.map_or_else(|| infer_surface(tables, sources, &layers), Ok)?;
    if surface == Surface::Earth {
        for ((table, source), layer) in tables.iter().zip(sources).zip(&mut layers) {
            if !layer.iter().all(|&[x, y]| LONGITUDE.1(x) && LATITUDE.1(y)) {
                // A second reading names the cell.
                points(table, source, true)?;
            }
            layer.iter_mut().for_each(|point| point.reverse());
        }
    }
    let mut layers = layers.into_iter();
    let mut map = SiteMap::new(surface);
    for layer in [&mut map.customers, &mut map.candidates, &mut map.existing, &mut map.competitors] {
        *layer = layers.next().unwrap_or_default();
    }
    Ok(map)
}

fn has_either(table: &Table, roles: [Role; 2]) -> bool {
    roles.iter().any(|role| table.column(role) != Ok(None))
}

fn source(table: &Table, prefers_xy: bool) -> Option<Source> {
    let geometry = table.column(GEOMETRY).ok().flatten().map(|column| {
        let first = (table.len() > 0).then(|| wkt(table.text(0, column))).flatten();
        Source::Wkt(column, first.and_then(|(_, surface)| surface))
    });
    let lat_lon = (has_either(table, [LAT, LON]) && !prefers_xy).then_some(Source::LatLon);
    lat_lon.or(has_either(table, [X, Y]).then_some(Source::Xy)).or(geometry)
}

fn infer_surface(tables: [&Table; 4], sources: [Source; 4], points: &[Vec<[f64; 2]>]) -> Result<Surface, Error> {
    let filled = || (0..tables.len()).filter(|&index| tables[index].len() > 0);
    let is_on_earth = |index: &usize| matches!(sources[*index], Source::LatLon | Source::Wkt(_, Some(Surface::Earth)));
    let Some(flat) = filled().find(|index| !is_on_earth(index)) else { return Ok(Surface::Earth) };
    let is_projected = filled().any(|index| matches!(sources[index], Source::Wkt(_, Some(Surface::Plane))));
    let may_be_degrees = !is_projected && look_like_degrees(&points.concat());
    let (table, on_earth) = (tables[flat], filled().find(is_on_earth));
    let has_plain_x = table.headings().any(|(_, heading)| heading.eq_ignore_ascii_case("x"));
    match on_earth {
        Some(index) if !may_be_degrees => Err(tables[index].header_fault(format_args!(
            "it has lat and lon, but {} has x and y; give all tables one kind, or say which with --coordinates degrees or plane",
            table.file()
        ))),
        None if !may_be_degrees => Ok(Surface::Plane),
        None if has_plain_x => {
            table.notify(table.header_fault(
                "x and y look like degrees, but are read as a flat grid; say which with --coordinates degrees or plane",
            ));
            Ok(Surface::Plane)
        }
        _ => {
            table.notify(table.header_fault(
                "the coordinates look like degrees, and are read as longitude and latitude; --coordinates plane overrides this",
            ));
            Ok(Surface::Earth)
        }
    }
}

/// A region of the Earth lies well away from (0, 0), unlike a made-up grid, and is small or given to many decimals.
fn look_like_degrees(points: &[[f64; 2]]) -> bool {
    let [(west, east), (south, north)] = [0, 1].map(|axis| {
        points.iter().fold((f64::MAX, f64::MIN), |(low, high), point| (low.min(point[axis]), high.max(point[axis])))
    });
    let (span, distance) =
        ((east - west).hypot(north - south), west.max(-east).max(0.0).hypot(south.max(-north).max(0.0)));
    let has_decimals = |count: i32| {
        let is_finer = |value: f64| (value * 10f64.powi(count) - (value * 10f64.powi(count)).round()).abs() > 1e-6;
        points.as_flattened().iter().copied().any(is_finer)
    };
    let is_in_range = west >= -180.0 && east <= 180.0 && south >= -90.0 && north <= 90.0;
    is_in_range && distance > 0.5 * span && (has_decimals(2) || has_decimals(0) && distance > 10.0 * span)
}

/// `[x, y]`, or `[longitude, latitude]`.
fn points(table: &Table, source: Source, are_degrees: bool) -> Result<Vec<[f64; 2]>, Error> {
    let expected = if are_degrees { [LONGITUDE, LATITUDE] } else { [Expected::ANY; 2] };
    if let Source::Wkt(column, _) = source {
        let point = |row| {
            let text = table.text(row, column);
            let fault = |wanted: &str| table.fault(row, column, format_args!("expected {wanted}, found {text:?}"));
            let (point, _) =
                wkt(text).ok_or_else(|| fault("a point such as POINT (10.5 60.1), or an area's centroid"))?;
            let wrong = expected.iter().zip(point).find(|(Expected(_, admits), value)| !admits(*value));
            wrong.map_or(Ok(point), |(Expected(wanted, _), _)| Err(fault(wanted)))
        };
        (0..table.len()).map(point).collect()
    } else {
        let roles = if source == Source::LatLon { [LON, LAT] } else { [X, Y] };
        let [x, y] = [0, 1].map(|axis| table.numbers(table.required(roles[axis])?, expected[axis]));
        Ok(x?.into_iter().zip(y?).map(Into::into).collect())
    }
}

/// `POINT (x y)`, perhaps with a height, or after `SRID=4326;`.
fn wkt(text: &str) -> Option<([f64; 2], Option<Surface>)> {
    let text = text.to_ascii_uppercase();
    let (system, shape) = text.strip_prefix("SRID=").and_then(|rest| rest.split_once(';')).unwrap_or(("", &text));
    let surface = match system {
        "" => None,
        _ if GEOGRAPHIC_SYSTEMS.contains(&system) => Some(Surface::Earth),
        _ => Some(Surface::Plane),
    };
    let inside = shape.trim_start_matches("MULTI").strip_prefix("POINT")?.trim_start_matches([' ', 'Z', 'M']);
    let inside = inside.strip_prefix('(')?.strip_suffix(')')?.trim_matches(['(', ')', ' ']);
    let numbers: Vec<f64> = inside.split_whitespace().map(|word| word.parse().ok()).collect::<Option<_>>()?;
    Some((*numbers.first_chunk().filter(|_| numbers.len() <= 4)?, surface))
}
