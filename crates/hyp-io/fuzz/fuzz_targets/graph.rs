//! Every format of graphs. The content says which.
#![no_main]

use hyp_fuzz::{accepted, text};
use hyp_io::graph::{GraphOptions, read_graph};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let options = GraphOptions { ignore_weights: bytes.len().is_multiple_of(2), exact_names: true };
    if let Some(named) = accepted(read_graph(&mut text(bytes), options)) {
        assert_eq!(named.names().len(), named.graph().vertex_count());
        assert!(named.graph().densest_subgraph().edge_count() <= named.graph().edge_count());
    }
});
