use std::path::Path;

use super::location::read;
use crate::{assert_refused, objective};

/// A customer, a site 0.01° east of it and a competitor 0.02° north, at 9° E and 60° N: 0.556 and 2.224 km away.
const DEGREES: [[f64; 2]; 3] = [[9.0, 60.0], [9.01, 60.0], [9.0, 60.02]];
const UTM: [[f64; 2]; 3] = [[500_000.0, 6_651_411.19], [500_557.78, 6_651_411.23], [500_000.0, 6_653_638.55]];
const MERCATOR: [[f64; 2]; 3] =
    [[1_001_875.42, 8_399_737.89], [1_002_988.61, 8_399_737.89], [1_001_875.42, 8_404_192.02]];

fn layer([x, y]: [f64; 2], system: &str) -> String {
    let crs = if system.is_empty() {
        String::new()
    } else {
        format!(r#""crs": {{"type": "name", "properties": {{"name": "{system}"}}}},"#)
    };
    let properties = r#""properties": {"name": "A", "demand": 100, "lat": 1, "lon": 2}"#;
    format!(
        r#"{{"type": "FeatureCollection", {crs} "features": [{{"type": "Feature", {properties}, "geometry": {{"type": "Point", "coordinates": [{x}, {y}]}}}}]}}"#
    )
}

fn table(pattern: &str, [x, y]: [f64; 2]) -> String {
    pattern.replace("<x>", &x.to_string()).replace("<y>", &y.to_string())
}

#[track_caller]
fn assert_on_the_ground(tables: [String; 3], options: &str) {
    let found = objective(&read(tables.each_ref().map(String::as_str), options).unwrap());
    assert!((found - 100.0 / (1.0 + f64::exp(0.55598 - 2.2239))).abs() < 0.01, "{found} from {tables:?}");
}

#[test]
fn degrees_are_read_in_every_form() {
    for pattern in [
        "name,demand,lon,lat\nA,100,<x>,<y>",
        "name,demand,geom\nA,100,SRID=4326;POINT Z (<x> <y> 9)",
        "WKT,name,demand\nPoint(<x> <y>),A,100",
    ] {
        assert_on_the_ground(DEGREES.map(|point| table(pattern, point)), "--beta 1");
    }
    assert_on_the_ground(DEGREES.map(|point| layer(point, "")), "--beta 1");
    let bare = DEGREES.map(|point| table("name,demand,x,y\nA,100,<x>,<y>", point));
    assert_refused(
        read(bare.each_ref().map(String::as_str), "--beta 1"),
        "--coordinates degrees or --coordinates plane",
    );
    assert_on_the_ground(bare, "--beta 1 --coordinates degrees");
}

#[test]
fn layers_are_brought_together_in_the_first_ones_unit() {
    let (utm, mercator) =
        (|at: usize| layer(UTM[at], "urn:ogc:def:crs:EPSG::25832"), |at: usize| layer(MERCATOR[at], "EPSG:3857"));
    assert_on_the_ground([utm(0), mercator(1), layer(DEGREES[2], "")], "--beta 0.001");
    assert_on_the_ground([0, 1, 2].map(mercator), "--beta 0.001");
    assert_on_the_ground([layer(DEGREES[0], ""), utm(1), mercator(2)], "--beta 1");
    assert_on_the_ground([0, 1, 2].map(utm), "--beta 1 --distance-unit kilometres");
    assert_refused(read([&utm(0), &utm(1), &utm(2)], "--beta 1"), "the first layer is in metres");
    assert_refused(read([&utm(0), &layer(UTM[1], "EPSG:1"), &utm(2)], "--beta 0.001"), "cannot be used");
}

#[test]
fn an_area_stands_at_its_centroid() {
    let area = "name,demand,wkt\nA,100,\"POLYGON ((8.99 59.99, 9.01 59.99, 9.01 60.01, 8.99 60.01, 8.99 59.99))\"";
    assert_on_the_ground([area.to_owned(), layer(DEGREES[1], ""), layer(DEGREES[2], "")], "--beta 1");
}

#[test]
fn a_saved_layer_keeps_its_system() {
    let plan =
        read([&layer(DEGREES[0], ""), &layer(UTM[1], "EPSG:25832"), &layer(DEGREES[2], "")], "--beta 1").unwrap();
    let mut out = Vec::new();
    plan.tables()[0].1.write(Path::new("sites.geojson"), &mut out).unwrap();
    let saved: serde_json::Value = serde_json::from_slice(&out).unwrap();
    assert!(saved["crs"]["properties"]["name"].as_str().unwrap().ends_with("25832"));
    assert!((saved["features"][1]["geometry"]["coordinates"][1].as_f64().unwrap() - UTM[2][1]).abs() < 0.5);
}

#[test]
fn what_cannot_be_placed_is_refused_by_name() {
    let [site, rival] = [1, 2].map(|at| layer(DEGREES[at], ""));
    for (customers, cause) in [
        ("SQLite format 3\0", "GeoPackage"),
        ("PAR1\0\0\0", "Parquet"),
        ("name,demand,lat,lon\nA,1,139.7,35.7", "row 2"),
        ("name,demand,lat,lon\nA,1,9,60", "far from those of the other tables"),
        ("name,demand,x,y\nA,1,500000,6651411", "is no place on the Earth"),
    ] {
        assert_refused(read([customers, &site, &rival], "--beta 1"), cause);
    }
}
