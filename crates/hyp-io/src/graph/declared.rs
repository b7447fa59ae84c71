//! A graph in a format that lists its nodes, with ids and labels, apart from its edges.

use std::collections::HashSet;
use std::fmt::Display;

use super::named::{GraphOptions, NamedGraph};
use super::names::{Names, Numbering};
use super::weights::Weights;
use crate::Error;

/// What is known of a vertex.
enum Node {
    /// Only that the edge at this offset uses it.
    Used(usize),
    Declared(Option<String>),
}

/// Offsets are into the text.
#[derive(Default)]
pub(super) struct Declared<'a> {
    text: &'a str,
    numbering: Numbering,
    nodes: Vec<Node>,
    edges: Vec<(u32, u32)>,
    weights: Weights,
    pub is_directed: bool,
}

impl<'a> Declared<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, ..Self::default() }
    }

    pub fn add_node(&mut self, id: Option<&str>, offset: usize) -> Result<usize, Error> {
        let id = id.ok_or_else(|| self.error(offset, "this node has no id"))?;
        let vertex = self.vertex(id, offset) as usize;
        match std::mem::replace(&mut self.nodes[vertex], Node::Declared(None)) {
            Node::Declared(_) => Err(self.error(offset, format_args!("an earlier node has the id {id} too"))),
            Node::Used(_) => Ok(vertex),
        }
    }

    pub fn set_label(&mut self, vertex: usize, label: &str) {
        self.nodes[vertex] =
            Node::Declared((!label.is_empty()).then(|| html_escape::decode_html_entities(label).into()));
    }

    /// The vertices that the edge at `offset` joins.
    pub fn ends(&mut self, ids: [Option<&str>; 2], offset: usize) -> Result<(u32, u32), Error> {
        let [Some(source), Some(target)] = ids else {
            return Err(self.error(offset, "this edge needs a source and a target"));
        };
        Ok((self.vertex(source, offset), self.vertex(target, offset)))
    }

    pub fn add_edge(&mut self, (from, to): (u32, u32), weight: Option<&str>, offset: usize) {
        if from == to || self.weights.admit_text(weight, offset) {
            self.edges.push((from, to));
        }
    }

    pub fn finish(self, options: GraphOptions) -> Result<NamedGraph, Error> {
        let names = self.names()?;
        let mut notes = self.weights.notes(options, |error, offset| error.at_offset(self.text, offset))?;
        notes.extend(self.is_directed.then(|| "ignored the edges' directions".to_owned()));
        NamedGraph::new(names, self.edges, notes)
    }

    pub fn error(&self, offset: usize, cause: impl Display) -> Error {
        Error::new(cause).at_offset(self.text, offset)
    }

    fn vertex(&mut self, id: &str, offset: usize) -> u32 {
        let vertex = self.numbering.vertex(id);
        self.nodes.resize_with(self.numbering.names.len(), || Node::Used(offset));
        vertex
    }

    /// Each node's label, or its id if it has none. A label that is taken gets the id added.
    fn names(&self) -> Result<Names, Error> {
        let (mut names, mut taken) = (Names::default(), HashSet::new());
        let has_labels = self.nodes.iter().any(|node| matches!(node, Node::Declared(Some(_))));
        for (vertex, node) in self.nodes.iter().enumerate() {
            let id = self.numbering.names.get(vertex);
            let mut name = match node {
                Node::Used(offset) => return Err(self.error(*offset, format_args!("no node has the id {id}"))),
                Node::Declared(label) => label.as_deref().unwrap_or(id).to_owned(),
            };
            while has_labels && !taken.insert(name.clone()) {
                name = format!("{name} (id {id})");
            }
            names.push(&name);
        }
        Ok(names)
    }
}
