//! GraphML. Nodes inside other nodes count as the graph's own.

use std::borrow::Cow;
use std::collections::HashMap;

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::NamedGraph;
use super::declared::Declared;
use crate::Error;

const DEEPEST: usize = 128;

/// What the data under a key is.
#[derive(Clone, Copy, PartialEq)]
enum Meaning {
    Label,
    Weight,
}

struct Walk<'a> {
    graph: Declared<'a>,
    keys: HashMap<String, Meaning>,
    /// For each open element, its vertex if it is a node.
    open: Vec<Option<usize>>,
    has_graph: bool,
}

pub(super) fn parse(text: &str) -> Result<NamedGraph, Error> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let mut walk = Walk { graph: Declared::new(text), keys: HashMap::new(), open: Vec::new(), has_graph: false };
    // The data element that is being read, and where its content begins.
    let mut data = None;
    loop {
        let offset = reader.buffer_position() as usize;
        match reader.read_event().map_err(|fault| walk.graph.error(offset, format_args!("not valid XML: {fault}")))? {
            Event::Start(element) => {
                data = walk.start(&element, offset)?.map(|meaning| (meaning, reader.buffer_position() as usize));
            }
            Event::End(_) => {
                walk.open.pop();
                if let Some((meaning, start)) = data.take() {
                    walk.take_data(meaning, text.get(start..offset).unwrap_or_default().trim());
                }
            }
            Event::Eof if !walk.open.is_empty() => return Err(walk.graph.error(offset, "the file ends too early")),
            Event::Eof if !walk.has_graph => return Err(Error::new("holds no <graph> element")),
            Event::Eof => return walk.graph.finish(),
            _ => {}
        }
    }
}

impl Walk<'_> {
    /// Returns the meaning of a data element that matters.
    fn start(&mut self, element: &BytesStart<'_>, offset: usize) -> Result<Option<Meaning>, Error> {
        let graph = &mut self.graph;
        let attributes: Result<Vec<_>, _> = element.attributes().with_checks(false).collect();
        let attributes = attributes.map_err(|fault| graph.error(offset, format_args!("not valid XML: {fault}")))?;
        let value = |name: &str| -> Option<Cow<'_, str>> {
            let found = attributes.iter().find(|attribute| attribute.key.as_ref() == name)?;
            Some(html_escape::decode_html_entities(&found.value))
        };
        let (mut vertex, mut meaning) = (None, None);
        // Drawing programs keep elements of their own under prefixes, so only plain names count.
        match element.name().as_ref() {
            _ if self.open.len() == DEEPEST => {
                return Err(graph.error(offset, format_args!("elements are nested past the limit of {DEEPEST}")));
            }
            "graph" => {
                if self.open.len() == 1 && std::mem::replace(&mut self.has_graph, true) {
                    return Err(graph.error(offset, "a second graph begins here; give one graph a file"));
                }
                graph.is_directed |= value("edgedefault").as_deref() == Some("directed");
            }
            "node" => vertex = Some(graph.add_node(value("id").as_deref(), offset)?),
            "edge" => {
                graph.add_edge([value("source").as_deref(), value("target").as_deref()], offset)?;
                graph.is_directed |= value("directed").as_deref() == Some("true");
            }
            "hyperedge" => return Err(graph.error(offset, "a hyperedge has no place in a graph; write it as edges")),
            "key" => {
                let own = match value("attr.name").unwrap_or_default().to_lowercase().as_str() {
                    "label" | "name" => Some(Meaning::Label),
                    "weight" | "value" => Some(Meaning::Weight),
                    _ => None,
                };
                self.keys.extend(value("id").map(Cow::into_owned).zip(own));
            }
            "data" => meaning = value("key").and_then(|key| self.keys.get(key.as_ref()).copied()),
            _ => {}
        }
        self.open.push(vertex);
        Ok(meaning)
    }

    fn take_data(&mut self, meaning: Meaning, content: &str) {
        let content = content.strip_prefix("<![CDATA[").and_then(|rest| rest.strip_suffix("]]>")).unwrap_or(content);
        match (meaning, self.open.last()) {
            (Meaning::Label, Some(&Some(vertex))) => self.graph.set_label(vertex, content),
            (Meaning::Weight, Some(None)) => self.graph.is_weighted |= content.parse() != Ok(1.0),
            _ => {}
        }
    }
}
