//! Every format of graphs. The content says which.
#![no_main]

use hyp_fuzz::{accepted, text};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Some(named) = accepted(hyp_io::graph::read_graph(&mut text(bytes))) {
        assert_eq!(named.names().len(), named.graph().vertex_count());
        assert!(named.graph().densest_subgraph().edge_count() <= named.graph().edge_count());
    }
});
