//! One table's coordinates, as it gives them.

use geo::{Centroid, Geometry};
use hyp_io::Error;
use wkt::TryFromWkt;

use crate::header::{GEOMETRY, LAT, LON, Role, X, Y};
use crate::numbers::Expected;
use crate::table::Table;

const LATITUDE: Expected = Expected("a latitude from -90 to 90", |value| value.abs() <= 90.0);
const LONGITUDE: Expected = Expected("a longitude from -180 to 360", |value| (-180.0..=360.0).contains(&value));

#[derive(Clone, Debug)]
pub struct Points {
    /// East first.
    pub points: Vec<[f64; 2]>,
    /// The reference system that the table declares.
    pub system: Option<String>,
    /// The first of their columns.
    pub column: usize,
}

impl Table {
    pub(super) fn has_either(&self, roles: [Role; 2]) -> bool {
        roles.iter().any(|role| self.has(role))
    }

    /// Whether any column says where the rows are.
    pub fn has_coordinates(&self) -> bool {
        self.has_either([X, Y]) || self.has_either([LAT, LON]) || self.has(GEOMETRY)
    }

    /// A layer's own geometry wins over its properties, which are left behind when a point is moved.
    pub(super) fn points(&self, prefers_xy: bool) -> Result<Points, Error> {
        let is_overruled = [X, Y, LAT, LON].iter().any(|role| self.is_stated(role));
        let has_shapes = self.sheet.origin.is_layer
            && !is_overruled
            && self.fitting(GEOMETRY).iter().any(|&own| !self.filled(own).is_empty());
        let (roles, expected, system) = match self.column(GEOMETRY) {
            _ if self.has_either([LAT, LON]) && !prefers_xy && !has_shapes => {
                ([LON, LAT], [LONGITUDE, LATITUDE], Some("EPSG:4326".to_owned()))
            }
            Ok(Some(column)) if has_shapes || !self.has_either([X, Y]) => return self.centroids(column),
            _ => ([X, Y], [Expected::ANY; 2], None),
        };
        let (column, north) = (self.required(roles[0])?, self.required(roles[1])?);
        let points = self.numbers(column, expected[0])?.into_iter().zip(self.numbers(north, expected[1])?);
        Ok(Points { points: points.map(Into::into).collect(), system, column })
    }

    /// WKT, perhaps after `SRID=4326;`. A line or an area stands at its centroid.
    fn centroids(&self, column: usize) -> Result<Points, Error> {
        let parts = |row: usize| {
            let text = self.text(row, column);
            let tagged = text
                .split_once(';')
                .filter(|(tag, _)| tag.get(..5).is_some_and(|own| own.eq_ignore_ascii_case("SRID=")));
            tagged.map_or(("0", text), |(tag, shape)| (&tag[5..], shape))
        };
        let point = |row: usize| {
            let (code, shape) = parts(row);
            // Each bracket deepens the library's recursion, and only collections nest further than an area's rings.
            let is_flat = shape.to_ascii_uppercase().matches("COLLECTION").count() <= 1;
            let centre = is_flat.then(|| Geometry::<f64>::try_from_wkt_str(shape).ok()?.centroid()).flatten();
            match centre.map(|centre| [centre.x(), centre.y()]).filter(|point| point.iter().all(|own| own.is_finite()))
            {
                Some(_) if code != parts(0).0 => Err(self.fault(row, column, "its SRID is not that of the first row")),
                Some(point) => Ok(point),
                None => Err(self.fault(
                    row,
                    column,
                    format_args!("expected a shape such as POINT (10.5 60.1), found {shape:.60?}"),
                )),
            }
        };
        let points = (0..self.len()).map(point).collect::<Result<_, _>>()?;
        let tagged =
            (!self.is_empty()).then(|| parts(0).0).filter(|&code| code != "0").map(|code| format!("EPSG:{code}"));
        Ok(Points { points, system: tagged.or(self.sheet.origin.system.clone()), column })
    }
}
