use hyp_io::Error;
use hyp_io::planning::{LocationOptions, LocationPlan, LocationTables, read_location};
use hyp_models::Surface;

use crate::{assert_refused, file};

const PLACES: [[&str; 2]; 3] = [["-3.701", "40.417"], ["-3.69", "40.42"], ["-3.71", "40.4"]];

/// One place in each table, with `<x>` and `<y>` in its pattern replaced.
fn read(patterns: [&str; 3], coordinates: Option<Surface>) -> Result<LocationPlan, Error> {
    let table =
        |index: usize| file("t", patterns[index].replace("<x>", PLACES[index][0]).replace("<y>", PLACES[index][1]));
    let mut options = LocationOptions::default();
    options.coordinates = coordinates;
    read_location(LocationTables::new(table(0), table(1), table(2)), &options)
}

const LAT_LON: &str = "name,demand,lon,lat\nA,5,<x>,<y>";
const X_Y: &str = "X,Y,name,demand\n<x>,<y>,A,5";
const LAYER: &str = r#"{"features": [{"properties": {"name": "A", "demand": 5}, "geometry": {"type": "Point", "coordinates": [<x>, <y>]}}]}"#;

#[test]
fn degrees_are_read_in_every_form() {
    let expected = read([LAT_LON; 3], None).unwrap();
    for (patterns, stated, notices) in [
        ([LAYER; 3], None, 0),
        (["name,demand,geom\nA,5,SRID=4326;POINT Z (<x> <y> 9)", LAYER, LAT_LON], None, 0),
        ([X_Y; 3], Some(Surface::Earth), 0),
        (["WKT,name,demand\nPoint(<x> <y>),A,5"; 3], None, 1),
        (["POINT_X,POINT_Y,name,demand\n<x>,<y>,A,5"; 3], None, 1),
        ([LAT_LON, X_Y, LAYER], None, 1),
    ] {
        let plan = read(patterns, stated).unwrap();
        assert_eq!((plan.model.problem(), &plan.map), (expected.model.problem(), &expected.map), "{patterns:?}");
        assert_eq!(plan.notices.len(), notices, "{:?}", plan.notices);
    }
}

#[test]
fn x_and_y_stay_flat_with_a_notice_if_they_look_like_degrees() {
    let plan = read([X_Y; 3], None).unwrap();
    assert_eq!(plan.map.unwrap().surface, Surface::Plane);
    assert!(plan.notices[0].contains("--coordinates degrees") && plan.notices[1].contains("distance hardly matters"));
    assert_eq!(read([X_Y; 3], Some(Surface::Plane)).unwrap().notices.len(), 1);
}

#[test]
fn metres_under_the_default_beta_get_a_notice() {
    let at = |x: u32| LAYER.replace("<x>", &x.to_string());
    let plan = read([&at(440_000), &at(440_300), &at(441_000)], None).unwrap();
    assert_eq!(plan.map.unwrap().surface, Surface::Plane);
    assert!(plan.notices[0].contains("almost wholly to their nearest site"));
}

#[test]
fn shapes_and_other_json_are_refused() {
    assert_refused(read([&LAYER.replace("Point", "Polygon"), LAYER, LAYER], None), "feature 1: expected one point");
    assert_refused(read(["name,demand,wkt\nA,5,LINESTRING (1 2)", X_Y, X_Y], None), "expected a point");
    assert_refused(read(["{\"durations\": [[1]]}", X_Y, X_Y], None), "is JSON, but no GeoJSON layer");
}
