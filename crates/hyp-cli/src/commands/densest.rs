//! `hyp densest`.

use std::io::{self, Write};
use std::path::PathBuf;

use hyp_io::graph::{GraphOptions, NamedGraph, read_graph};
use hyp_reductions::{Arboricity, Fraction, Subgraph};
use serde::Serialize;

use crate::failure::Failure;
use crate::{console, figures, load};

/// The most names in the text. JSON has them all.
const MOST_SHOWN: usize = 200;

/// Find a graph's densest subgraph and its arboricity, exactly
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    file: GraphFile,

    /// Also give the fewest forests that hold all the edges
    #[arg(long)]
    arboricity: bool,

    /// Print the result as JSON
    #[arg(long)]
    json: bool,
}

/// The arguments of a command that takes a graph.
#[derive(clap::Args)]
pub struct GraphFile {
    /// An edge list, GML, GraphML, METIS or Matrix Market; - for standard input
    pub graph: PathBuf,

    /// Count every edge as 1, whatever it weighs; one of weight 0 is still no edge
    #[arg(long)]
    ignore_weights: bool,

    /// Take names that differ only in letter case or spacing as different vertices
    #[arg(long)]
    exact_names: bool,
}

impl GraphFile {
    /// The graph, with a note of whatever its file held besides.
    pub fn read(&self, notes: &console::Notes) -> Result<NamedGraph, Failure> {
        let options = GraphOptions { ignore_weights: self.ignore_weights, exact_names: self.exact_names };
        let file = load::text(&self.graph, notes, |text| read_graph(text, options))?;
        file.notes().iter().for_each(|note| notes.add(note));
        Ok(file)
    }
}

#[derive(Serialize)]
struct Json<'a> {
    density: f64,
    density_fraction: String,
    edges: usize,
    vertices: usize,
    selected_names: &'a [&'a str],
    #[serde(skip_serializing_if = "Option::is_none")]
    arboricity: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    fractional_arboricity: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    notes: Vec<String>,
}

pub fn run(args: Args) -> Result<(), Failure> {
    let notes = console::Notes::default();
    let file = args.file.read(&notes)?;
    let arboricity = args.arboricity.then(|| file.graph().arboricity());
    let densest = arboricity.as_ref().map_or_else(|| file.graph().densest_subgraph(), |found| found.densest().clone());
    let names = names(&file, densest.vertices());
    if !args.json {
        return console::print(|out| write_text(out, &densest, &names, arboricity.as_ref()));
    }
    let json = Json {
        density: densest.density().to_f64(),
        density_fraction: densest.density().to_string(),
        edges: densest.edge_count(),
        vertices: names.len(),
        selected_names: &names,
        arboricity: arboricity.as_ref().map(Arboricity::forests),
        fractional_arboricity: arboricity.map(|found| found.fractional().to_string()),
        notes: notes.to_vec(),
    };
    console::print(|out| hyp_io::write_json(out, &json))
}

/// The names of ascending vertices.
fn names<'a>(file: &'a NamedGraph, vertices: &[usize]) -> Vec<&'a str> {
    let mut wanted = vertices.iter().peekable();
    file.names().enumerate().filter_map(|(vertex, name)| wanted.next_if_eq(&&vertex).map(|_| name)).collect()
}

fn write_text(
    out: &mut dyn Write,
    densest: &Subgraph,
    names: &[&str],
    arboricity: Option<&Arboricity>,
) -> io::Result<()> {
    writeln!(out, "density     {}", with_decimals(densest.density()))?;
    writeln!(out, "edges       {}", densest.edge_count())?;
    writeln!(out, "vertices    {}", names.len())?;
    let shown: Vec<_> = names.iter().take(MOST_SHOWN).map(|name| hyp_io::printable(name)).collect();
    match names.len() - shown.len() {
        _ if names.is_empty() => writeln!(out, "selected    nothing")?,
        0 => writeln!(out, "selected    {}", shown.join(", "))?,
        more => writeln!(out, "selected    {} and {more} more, which --json lists", shown.join(", "))?,
    }
    arboricity.iter().try_for_each(|found| {
        writeln!(out, "arboricity  {} (fractional {})", found.forests(), with_decimals(found.fractional()))
    })
}

fn with_decimals(fraction: Fraction) -> String {
    match fraction.denominator() {
        1 => fraction.to_string(),
        _ => format!("{fraction} = {}", figures::number(fraction.to_f64())),
    }
}
