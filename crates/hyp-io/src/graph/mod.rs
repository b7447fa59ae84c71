//! Undirected graphs, from edge lists, GML, GraphML, METIS and Matrix Market.

mod declared;
mod edge_list;
mod edges;
mod fields;
mod gml;
mod gml_tokens;
mod graphml;
mod matrix_market;
mod metis;
mod named;
mod names;
mod other_formats;
mod sample;
mod weights;

use std::collections::HashSet;
use std::io::Read;

pub use self::named::{GraphOptions, NamedGraph};
use self::sample::Sample;
use crate::text::read_whole;
use crate::{Error, TextReader};

/// The format is told from so many bytes.
const HEAD: u64 = 1 << 18;

/// Reads an edge list, GML, GraphML, METIS or Matrix Market. The content says which, with the help of the extension.
///
/// ```
/// let mut text = hyp_io::Input::from_bytes("ring.txt", "# A triangle\nann bo\nbo cy\ncy ann\nann cy\n").into_text();
/// let file = hyp_io::graph::read_graph(&mut text, Default::default())?;
/// assert_eq!(file.names().collect::<Vec<_>>(), ["ann", "bo", "cy"]);
/// assert_eq!(file.notes(), ["dropped 1 duplicate edge"]);
/// # Ok::<(), hyp_io::Error>(())
/// ```
pub fn read_graph(text: &mut TextReader, options: GraphOptions) -> Result<NamedGraph, Error> {
    read_any(&text.name().to_lowercase(), text, options).map_err(|error| error.in_file(text.name()))
}

fn read_any(name: &str, text: &mut TextReader, options: GraphOptions) -> Result<NamedGraph, Error> {
    other_formats::check_name(name)?;
    let mut bytes = Vec::new();
    text.by_ref().take(HEAD).read_to_end(&mut bytes)?;
    let (head, mut all) = (String::from_utf8_lossy(&bytes), bytes.as_slice().chain(text));
    let whole = |all| String::from_utf8(read_whole(None, all)?).map_err(Error::new);
    if name.ends_with(".gml") && !head.contains("<graphml") || gml::begins(&head) {
        return gml::parse(&whole(all)?, options);
    }
    if head.trim_start().starts_with('<') && head.contains("<graphml") {
        return graphml::parse(&whole(all)?, options);
    }
    if matrix_market::begins(&head) {
        return matrix_market::read(&mut all, options);
    }
    let sample = Sample::of(&head, (bytes.len() as u64) < HEAD);
    let widths: HashSet<usize> = sample.rows.iter().map(Vec::len).collect();
    let is_named_metis = [".graph", ".metis"].iter().any(|extension| name.ends_with(extension));
    let has_counts = sample.rows.first().is_some_and(|row| metis::is_header(&row.join(" ")));
    if !(has_counts && (is_named_metis || sample.is_whole || widths.len() > 2)) {
        return edge_list::read(&mut all, &sample, options);
    }
    let whole = whole(all)?;
    let may_be_edges = sample.rows.iter().all(|row| matches!(row.len(), 2 | 3));
    match metis::parse(&whole) {
        Ok(lists) => lists.finish(options),
        Err(error) if is_named_metis && !may_be_edges => Err(error),
        Err(_) => edge_list::read(&mut whole.as_bytes(), &sample, options),
    }
}
