//! GML: `graph [ node [ id 1 label "a" ] edge [ source 1 target 2 ] ]`. Other keys are passed over.

use std::borrow::Cow;
use std::collections::HashSet;

use super::NamedGraph;
use super::gml_tokens::{Entries, Entry};
use super::names::{Names, Numbering};
use crate::Error;

/// Whether the text opens a list `graph [` after a few pairs at most, such as `Creator "..."`.
pub(super) fn begins(text: &str) -> bool {
    let mut entries = Entries::new(text);
    let is_graph = |entry| matches!(entry, Entry::Open(key) if key.eq_ignore_ascii_case("graph"));
    (0..10).map_while(|_| entries.next_entry().ok()?).any(is_graph)
}

pub(super) fn parse(text: &str) -> Result<NamedGraph, Error> {
    let mut entries = Entries::new(text);
    let mut graph = None;
    while let Some(entry) = entries.next_entry()? {
        if matches!(entry, Entry::Open(key) if entries.depth == 1 && key.eq_ignore_ascii_case("graph")) {
            if graph.is_some() {
                return Err(entries.error("a second graph begins here; give one graph a file"));
            }
            graph = Some(Reader { text, ..Reader::default() }.graph(&mut entries)?);
        }
    }
    graph.ok_or_else(|| Error::new("holds no list graph [ ... ], so it is not GML"))
}

/// What is known of a vertex.
enum Node<'a> {
    /// Only that the edge at this offset uses it.
    Used(usize),
    Declared(Option<&'a str>),
}

#[derive(Default)]
struct Reader<'a> {
    text: &'a str,
    numbering: Numbering,
    nodes: Vec<Node<'a>>,
    edges: Vec<(u32, u32)>,
    is_directed: bool,
    is_weighted: bool,
}

impl<'a> Reader<'a> {
    fn graph(mut self, entries: &mut Entries<'a>) -> Result<NamedGraph, Error> {
        while entries.depth > 0 {
            let entry = entries.next_entry()?;
            match (entry, entries.depth) {
                (Some(Entry::Open(key)), 2) if key.eq_ignore_ascii_case("node") => self.node(entries)?,
                (Some(Entry::Open(key)), 2) if key.eq_ignore_ascii_case("edge") => self.edge(entries)?,
                (Some(Entry::Pair("directed", value)), 1) => self.is_directed = value != "0",
                _ => {}
            }
        }
        let notices =
            [(self.is_directed, "ignored the edges' directions"), (self.is_weighted, "ignored the edges' weights")];
        let notices = notices.iter().filter(|(applies, _)| *applies).map(|&(_, notice)| notice.to_owned()).collect();
        NamedGraph::new(self.names()?, self.edges, notices)
    }

    fn node(&mut self, entries: &mut Entries<'a>) -> Result<(), Error> {
        let start = entries.start;
        let [id, label, name] = values(entries, ["id", "label", "name"])?;
        let id = id.ok_or_else(|| self.error(start, "this node has no id"))?;
        let vertex = self.vertex(id, start) as usize;
        match std::mem::replace(&mut self.nodes[vertex], Node::Declared(label.or(name))) {
            Node::Declared(_) => Err(self.error(start, format_args!("an earlier node has the id {id} too"))),
            Node::Used(_) => Ok(()),
        }
    }

    fn edge(&mut self, entries: &mut Entries<'a>) -> Result<(), Error> {
        let start = entries.start;
        let [Some(source), Some(target), weight, value] = values(entries, ["source", "target", "weight", "value"])?
        else {
            return Err(self.error(start, "this edge needs a source and a target"));
        };
        self.is_weighted |= weight.or(value).is_some_and(|weight| weight.parse() != Ok(1.0));
        let edge = (self.vertex(source, start), self.vertex(target, start));
        self.edges.push(edge);
        Ok(())
    }

    fn vertex(&mut self, id: &str, offset: usize) -> u32 {
        let vertex = self.numbering.vertex(id);
        self.nodes.resize_with(self.numbering.names.len(), || Node::Used(offset));
        vertex
    }

    /// Each node's label, or its id if it has none. A label that is taken gets the id added.
    fn names(&self) -> Result<Names, Error> {
        let (mut names, mut taken) = (Names::default(), HashSet::new());
        for (vertex, node) in self.nodes.iter().enumerate() {
            let id = self.numbering.names.get(vertex);
            let mut name = match *node {
                Node::Used(offset) => return Err(self.error(offset, format_args!("no node has the id {id}"))),
                Node::Declared(Some(label)) if !label.is_empty() => html_escape::decode_html_entities(label),
                Node::Declared(_) => Cow::Borrowed(id),
            };
            while !taken.insert(name.clone()) {
                name = format!("{name} (id {id})").into();
            }
            names.push(&name);
        }
        Ok(names)
    }

    fn error(&self, offset: usize, cause: impl std::fmt::Display) -> Error {
        Error::new(cause).at_offset(self.text, offset)
    }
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
