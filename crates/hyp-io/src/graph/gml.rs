//! GML: `graph [ node [ id 1 label "a" ] edge [ source 1 target 2 ] ]`. Other keys are passed over.

use std::borrow::Cow;

use super::declared::Declared;
use super::gml_tokens::{Entries, Entry};
use super::named::{GraphOptions, NamedGraph};
use crate::Error;

/// Whether the text opens a list `graph [` after a few pairs at most, such as `Creator "..."`.
pub(super) fn begins(text: &str) -> bool {
    let mut entries = Entries::new(text);
    let is_graph = |entry| matches!(entry, Entry::Open(key) if key.eq_ignore_ascii_case("graph"));
    (0..10).map_while(|_| entries.next_entry().ok()?).any(is_graph)
}

pub(super) fn parse(text: &str, options: GraphOptions) -> Result<NamedGraph, Error> {
    let mut entries = Entries::new(text);
    let mut graph = None;
    while let Some(entry) = entries.next_entry()? {
        if matches!(entry, Entry::Open(key) if entries.depth == 1 && key.eq_ignore_ascii_case("graph")) {
            if graph.is_some() {
                return Err(entries.error("a second graph begins here; give one graph a file"));
            }
            graph = Some(read_graph(Declared::new(text), &mut entries)?);
        }
    }
    graph.ok_or_else(|| Error::new("holds no list graph [ ... ], so it is not GML"))?.finish(options)
}

fn read_graph<'a>(mut graph: Declared<'a>, entries: &mut Entries<'a>) -> Result<Declared<'a>, Error> {
    while entries.depth > 0 {
        let (entry, start) = (entries.next_entry()?, entries.start);
        match (entry, entries.depth) {
            (Some(Entry::Open(key)), 2) if key.eq_ignore_ascii_case("node") => {
                let [id, label, name] = values(entries, ["id", "label", "name"])?;
                let vertex = graph.add_node(id.map(plain_id).as_deref(), start)?;
                graph.set_label(vertex, label.or(name).unwrap_or_default());
            }
            (Some(Entry::Open(key)), 2) if key.eq_ignore_ascii_case("edge") => {
                let [source, target, weight, value] = values(entries, ["source", "target", "weight", "value"])?;
                let ends = graph.ends([source.map(plain_id).as_deref(), target.map(plain_id).as_deref()], start)?;
                graph.add_edge(ends, weight.or(value), start);
            }
            (Some(Entry::Pair("directed", value)), 1) => graph.is_directed = value != "0",
            _ => {}
        }
    }
    Ok(graph)
}

/// Ids are integers, so `01` and `+1` are `1`.
fn plain_id(id: &str) -> Cow<'_, str> {
    let number = id.starts_with(['0', '+', '-']).then(|| id.parse::<i128>().ok()).flatten();
    number.map_or(Cow::Borrowed(id), |number| number.to_string().into())
}

/// Reads to the end of the list just opened, and returns the values that it gives these keys directly.
fn values<'a, const N: usize>(entries: &mut Entries<'a>, keys: [&str; N]) -> Result<[Option<&'a str>; N], Error> {
    let (depth, mut values) = (entries.depth, [None; N]);
    while entries.depth >= depth {
        if let Some(Entry::Pair(key, value)) = entries.next_entry()?
            && entries.depth == depth
            && let Some(slot) = keys.iter().position(|known| key.eq_ignore_ascii_case(known))
            && values[slot].replace(value).is_some()
        {
            return Err(entries.error(format_args!("the key {key} occurs twice in this list")));
        }
    }
    Ok(values)
}
