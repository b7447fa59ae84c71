//! Recognises the formats that would otherwise pass for an edge list.

use std::collections::HashSet;

use super::sample::{Sample, is_number};
use crate::Error;

const BY_EXTENSION: [(&str, &str); 6] = [
    (".sif", SIF),
    (".adjlist", ADJACENCY_LIST),
    (".adj", ADJACENCY_LIST),
    (".tgf", "the Trivial Graph Format"),
    (".lgl", "LGL"),
    (".hgr", "an hMETIS hypergraph"),
];

const BY_START: [(&str, &[&str]); 11] = [
    ("DIMACS", &["p edge ", "p col ", "p sp ", "p tw ", "p max ", "p min "]),
    ("Pajek", &["*vertices", "*network"]),
    ("GEXF", &["<gexf"]),
    ("XML", &["<?xml", "<graph"]),
    ("JSON", &["{", "[[", "[{"]),
    ("DOT", &["graph {", "digraph ", "digraph{", "strict graph", "strict digraph"]),
    ("GDF", &["nodedef>"]),
    ("UCINET's DL", &["dl n=", "dl n =", "dl nr="]),
    ("LEDA", &["leda.graph"]),
    ("graph6", &[">>graph6", ">>sparse6"]),
    ("LEMON's LGF", &["@nodes"]),
];

const SIF: &str = "Cytoscape's SIF, with a relation between the vertices";
const ADJACENCY_LIST: &str = "an adjacency list";

/// A row of more numbers than this is no edge with its attributes.
const MOST_ATTRIBUTES: usize = 30;

pub(super) fn check_name(name: &str) -> Result<(), Error> {
    refuse(BY_EXTENSION.iter().find(|(extension, _)| name.ends_with(extension)).map(|&(_, format)| format))
}

pub(super) fn check_line(line: &str) -> Result<(), Error> {
    let begins = |start: &&str| line.get(..start.len()).is_some_and(|head| head.eq_ignore_ascii_case(start));
    let is_dot = begins(&"graph ") && line.ends_with('{');
    refuse(
        BY_START
            .iter()
            .find(|(_, starts)| starts.iter().any(begins))
            .map(|&(format, _)| format)
            .or(is_dot.then_some("DOT")),
    )
}

/// For a list with no sure titles.
pub(super) fn check_matrix(sample: &Sample) -> Result<(), Error> {
    refuse(
        [(0, 0), (1, 0), (1, 1)].into_iter().any(|labels| is_matrix(sample, labels)).then_some("an adjacency matrix"),
    )
}

/// For a list with no titles.
pub(super) fn check_shape(Sample { rows, .. }: &Sample) -> Result<(), Error> {
    let column = |index: usize| rows.iter().filter_map(|row| row.get(index)).collect::<HashSet<_>>();
    let (firsts, seconds, thirds) = (column(0), column(1), column(2));
    let is_relation = |text: &&String| !is_number(text) && !firsts.contains(text) && !thirds.contains(text);
    let are_triples = rows.iter().all(|row| row.len() != 2) && seconds.iter().all(is_relation);
    if are_triples && seconds.iter().any(|text| ["--", "->", "-", "<->"].contains(&text.as_str())) {
        return refuse(Some("DOT or another list with a sign between the vertices"));
    }
    if are_triples && seconds.len() < thirds.len() && !firsts.is_disjoint(&thirds) {
        return refuse(Some(SIF));
    }
    let widths: HashSet<usize> = rows.iter().map(Vec::len).collect();
    let further = || rows.iter().flat_map(|row| row.iter().skip(2));
    let are_vertices = further().all(|text| firsts.contains(text) || seconds.contains(text));
    let are_no_weights = widths.iter().any(|&width| width != 2 && width != 3) || further().any(|text| !is_number(text));
    let has_colons = rows.iter().all(|row| row.first().is_some_and(|first| first.ends_with(':')));
    let is_list = further().next().is_some() && (has_colons || widths.len() > 2 || are_vertices && are_no_weights);
    refuse((is_list && firsts.len() == rows.len()).then_some(ADJACENCY_LIST))
}

/// Beside so many rows and columns of labels.
fn is_matrix(sample: &Sample, (above, beside): (usize, usize)) -> bool {
    let numbers =
        |row: &Vec<String>| row.iter().skip(beside).map(|text| text.parse().ok()).collect::<Option<Vec<f64>>>();
    let Some(rows) = sample.rows.iter().skip(above).map(numbers).collect::<Option<Vec<_>>>() else { return false };
    let width = rows.first().map_or(0, Vec::len);
    if width < 3 || rows.iter().any(|row| row.len() != width) {
        return false;
    }
    let is_square = sample.is_whole && rows.len() == width;
    let is_symmetric = || (0..width).all(|i| rows[i][i] == 0.0 && (0..i).all(|j| rows[i][j] == rows[j][i]));
    let is_binary = rows.iter().flatten().all(|&value| value == 0.0 || value == 1.0);
    width > MOST_ATTRIBUTES || is_binary && (is_square || above == 0 && rows.len() > 2) || is_square && is_symmetric()
}

fn refuse(format: Option<&str>) -> Result<(), Error> {
    let Some(format) = format else { return Ok(()) };
    Err(Error::new(format_args!(
        "this looks like {format}; save the graph as GraphML, GML, METIS, Matrix Market, \
         or an edge list under the titles source and target"
    )))
}
