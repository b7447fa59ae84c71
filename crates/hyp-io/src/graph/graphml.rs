//! GraphML. Nodes inside other nodes count as the graph's own.

use std::borrow::Cow;
use std::collections::HashMap;

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::declared::Declared;
use super::named::{GraphOptions, NamedGraph};
use crate::Error;

const DEEPEST: usize = 128;

/// What the data under a key is.
#[derive(Clone, Copy, PartialEq)]
enum Meaning {
    Label,
    Weight,
}

/// An element that has begun and not ended.
enum Open<'a> {
    Node(usize),
    Edge {
        ends: (u32, u32),
        weight: Option<&'a str>,
        offset: usize,
    },
    /// The key of the edges' weights, which may give a default.
    WeightKey,
    Other,
}

#[derive(Default)]
struct Walk<'a> {
    graph: Declared<'a>,
    keys: HashMap<String, Meaning>,
    open: Vec<Open<'a>>,
    default_weight: Option<&'a str>,
    has_graph: bool,
}

pub(super) fn parse(text: &str, options: GraphOptions) -> Result<NamedGraph, Error> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let mut walk = Walk { graph: Declared::new(text), ..Walk::default() };
    // The data element that is being read, and where its content begins.
    let mut data = None;
    loop {
        let offset = reader.buffer_position() as usize;
        match reader.read_event().map_err(|fault| walk.graph.error(offset, format_args!("not valid XML: {fault}")))? {
            Event::Start(element) => {
                data = walk.start(&element, offset)?.map(|meaning| (meaning, reader.buffer_position() as usize));
            }
            Event::End(_) => {
                if let Some(Open::Edge { ends, weight, offset }) = walk.open.pop() {
                    walk.graph.add_edge(ends, weight.or(walk.default_weight), offset);
                }
                if let Some((meaning, start)) = data.take() {
                    walk.take_data(meaning, text.get(start..offset).unwrap_or_default().trim());
                }
            }
            Event::Eof if !walk.open.is_empty() => return Err(walk.graph.error(offset, "the file ends too early")),
            Event::Eof if !walk.has_graph => return Err(Error::new("holds no <graph> element")),
            Event::Eof => return walk.graph.finish(options),
            _ => {}
        }
    }
}

impl<'a> Walk<'a> {
    /// Returns the meaning of a data element that matters.
    fn start(&mut self, element: &BytesStart<'_>, offset: usize) -> Result<Option<Meaning>, Error> {
        let graph = &mut self.graph;
        let attributes: Result<Vec<_>, _> = element.attributes().with_checks(false).collect();
        let attributes = attributes.map_err(|fault| graph.error(offset, format_args!("not valid XML: {fault}")))?;
        let value = |name: &str| -> Option<Cow<'_, str>> {
            let found = attributes.iter().find(|attribute| attribute.key.as_ref() == name)?;
            Some(html_escape::decode_html_entities(&found.value))
        };
        let (mut open, mut meaning) = (Open::Other, None);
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
            "node" => open = Open::Node(graph.add_node(value("id").as_deref(), offset)?),
            "edge" => {
                let ends = graph.ends([value("source").as_deref(), value("target").as_deref()], offset)?;
                open = Open::Edge { ends, weight: None, offset };
                graph.is_directed |= value("directed").as_deref() == Some("true");
            }
            "hyperedge" => return Err(graph.error(offset, "a hyperedge has no place in a graph; write it as edges")),
            "key" => {
                let own = match value("attr.name").unwrap_or_default().to_lowercase().as_str() {
                    "label" | "name" => Some(Meaning::Label),
                    "weight" | "value" => Some(Meaning::Weight),
                    _ => None,
                };
                if own == Some(Meaning::Weight) && value("for").is_none_or(|owner| owner == "edge" || owner == "all") {
                    open = Open::WeightKey;
                }
                self.keys.extend(value("id").map(Cow::into_owned).zip(own));
            }
            "default" => meaning = Some(Meaning::Weight),
            "data" => meaning = value("key").and_then(|key| self.keys.get(key.as_ref()).copied()),
            _ => {}
        }
        self.open.push(open);
        Ok(meaning)
    }

    fn take_data(&mut self, meaning: Meaning, content: &'a str) {
        let content = content.strip_prefix("<![CDATA[").and_then(|rest| rest.strip_suffix("]]>")).unwrap_or(content);
        match (meaning, self.open.last_mut()) {
            (Meaning::Label, Some(Open::Node(vertex))) => self.graph.set_label(*vertex, content),
            (Meaning::Weight, Some(Open::Edge { weight, .. })) => *weight = Some(content),
            (Meaning::Weight, Some(Open::WeightKey)) => self.default_weight = Some(content),
            _ => {}
        }
    }
}
