//! How the time to read grows when a file is ten times as large.

use std::time::Instant;

use hyp_io::graph::read_graph;
use hyp_io::{Input, read_problem};
use hyp_plan::tables::Source;
use hyp_plan::{Assort, Error, Locate, Question};

/// Smaller files fit in the processor's cache, which would inflate the factors.
const SMALL: usize = 120_000;
const SITES: usize = 50;

/// Makes a file of about so many rows or cells, and reads it.
type Case = (&'static str, fn(usize) -> String, fn(String, usize) -> Result<(), Error>);

const CASES: [Case; 10] = [
    ("A row per trip", trips, times),
    ("A transposed matrix", matrix, times),
    ("WKT points", |n| format!("name,demand,wkt\n{}", lines(n, |i| format!("c{i},1,POINT ({i} 1)"))), customers),
    ("GeoJSON", layer, customers),
    ("Products with subtotals", subtotals, products),
    (
        "Model text",
        |n| {
            format!(
                "max 1\n{}st\n{}",
                lines(n, |i| format!("+ item({i})")),
                lines(n, |i| format!("item({i}) - spare{i} <= 0"))
            )
        },
        model,
    ),
    ("Titled edges", |n| format!(",source,target\n{}", lines(n, |i| format!("{i},v{i},v{}", i + 1))), graph),
    ("GraphML", graphml, graph),
    ("METIS", |n| format!("{n} {n}\n{}", lines(n, |i| format!("{} {}", (i + 1) % n + 1, (i + n - 1) % n + 1))), graph),
    (
        "Matrix Market",
        |n| {
            format!("%%MatrixMarket matrix coordinate\n{n} 9 {n}\n{}", lines(n, |i| format!("{} {}", i + 1, i % 9 + 1)))
        },
        graph,
    ),
];

fn main() -> Result<(), Error> {
    for (name, make, read) in CASES {
        let mut seconds = [f64::INFINITY; 2];
        for (least, size) in seconds.iter_mut().zip([SMALL, 10 * SMALL]) {
            for text in vec![make(size); 3] {
                let started = Instant::now();
                read(text, size)?;
                *least = least.min(started.elapsed().as_secs_f64());
            }
        }
        println!("{name:<24} {:7.3} s {:7.3} s  factor {:4.1}", seconds[0], seconds[1], seconds[1] / seconds[0]);
    }
    Ok(())
}

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|index| line(index) + "\n").collect()
}

fn trips(size: usize) -> String {
    format!("from_id,to_id,travel_time\n{}", lines(size, |i| format!("c{},s{},{}", i / SITES, i % SITES, i % 7)))
}

fn matrix(size: usize) -> String {
    let row = |cell: &dyn Fn(usize) -> String| (0..size / SITES).map(cell).collect::<String>();
    format!(
        "{}\n{}",
        row(&|i| format!(",c{i}")),
        lines(SITES, |site| format!("s{site}{}", row(&|i| format!(",{}", (i + site) % 7))))
    )
}

fn layer(size: usize) -> String {
    let feature = |i| {
        format!(
            r#"{{"type":"Feature","properties":{{"name":"c{i}","demand":1}},"geometry":{{"type":"Point","coordinates":[{i},1]}}}}"#
        )
    };
    format!(
        "{{\"type\":\"FeatureCollection\",\"features\":[{}]}}",
        (0..size).map(feature).collect::<Vec<_>>().join(",")
    )
}

fn subtotals(size: usize) -> String {
    format!(
        "product,revenue,all\n{}",
        lines(size, |i| if i % 5 == 4 { format!("Total {i},8,4") } else { format!("p{i},2,1") })
    )
}

fn graphml(size: usize) -> String {
    let node = |i| format!(r#"<node id="n{i}"/><edge source="n{i}" target="n{}"/>"#, (i + 1) % size);
    format!("<graphml><graph>{}</graph></graphml>", lines(size, node))
}

fn table(text: impl Into<Vec<u8>>) -> Option<Source> {
    Some(Source::text("file", text))
}

fn locate([customers, sites, competitors]: [&str; 3], times: Option<Source>) -> Result<(), Error> {
    let mut own = Locate::default();
    (own.customers, own.sites, own.competitors) = (table(customers), table(sites), table(competitors));
    (own.travel_times, own.beta, own.pull.coordinates) = (times, vec![1.0], Some(hyp_plan::tables::Coordinates::Plane));
    own.read().map(drop)
}

fn times(text: String, size: usize) -> Result<(), Error> {
    let customers = format!("name,demand\n{}", lines(size / SITES, |i| format!("c{i},1")));
    locate([&customers, &format!("name\n{}", lines(SITES - 1, |i| format!("s{}", i + 1))), "name\ns0"], table(text))
}

fn customers(text: String, _: usize) -> Result<(), Error> {
    locate([&text, "name,x,y\ns,0,0", "name,x,y\nk,1,0"], None)
}

fn products(text: String, _: usize) -> Result<(), Error> {
    let mut own = Assort::default();
    (own.products, own.segments) = (table(text), table("segment,share,no_purchase\nall,1,1"));
    own.read().map(drop)
}

fn model(text: String, _: usize) -> Result<(), Error> {
    Ok(read_problem(&mut Input::from_bytes("file", text).into_text()).map(drop)?)
}

fn graph(text: String, _: usize) -> Result<(), Error> {
    Ok(read_graph(&mut Input::from_bytes("file.graph", text).into_text(), Default::default()).map(drop)?)
}
