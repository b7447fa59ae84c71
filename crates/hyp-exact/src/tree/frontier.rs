//! The open nodes that no thread holds.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::node::Node;

/// Freeing more would delay the answer, so another thread does it.
const MOST_BYTES_FREED_IN_PLACE: usize = 8 << 20;

pub(super) struct Frontier {
    /// Past this, the search is depth first.
    most_bytes: usize,
    ranked: BinaryHeap<Ranked>,
    /// Dives that were cut short while there was no room. They are finished first, from the last node.
    parked: Vec<Ranked>,
    bytes: usize,
}

/// The highest bound comes first, and among equals the deepest node.
struct Ranked {
    node: Node,
    /// As they were counted. A node's share of what it holds with others changes.
    bytes: usize,
}

impl Frontier {
    pub fn new(root: Node, most_bytes: usize) -> Self {
        Self { most_bytes, ranked: [Ranked { node: root, bytes: 0 }].into(), parked: Vec::new(), bytes: 0 }
    }

    pub fn is_empty(&self) -> bool {
        self.ranked.is_empty() && self.parked.is_empty()
    }

    pub fn has_room(&self) -> bool {
        self.bytes <= self.most_bytes && self.parked.is_empty()
    }

    pub fn highest_bound(&self) -> Option<f64> {
        self.ranked.peek().into_iter().chain(&self.parked).map(|ranked| ranked.node.bound).reduce(f64::max)
    }

    pub fn extend(&mut self, nodes: impl Iterator<Item = Node>) {
        let has_room = self.has_room();
        for ranked in nodes.map(|node| Ranked { bytes: node.bytes(), node }) {
            self.bytes += ranked.bytes;
            if has_room { self.ranked.push(ranked) } else { self.parked.push(ranked) }
        }
    }

    pub fn pop(&mut self) -> Option<Node> {
        let ranked = self.parked.pop().or_else(|| self.ranked.pop())?;
        self.bytes -= ranked.bytes;
        Some(ranked.node)
    }

    pub fn retain(&mut self, keeps: impl Fn(&Node) -> bool) {
        self.ranked.retain(|ranked| keeps(&ranked.node));
        self.parked.retain(|ranked| keeps(&ranked.node));
        self.bytes = self.ranked.iter().chain(&self.parked).map(|ranked| ranked.bytes).sum();
    }
}

impl Drop for Frontier {
    fn drop(&mut self) {
        if self.bytes > MOST_BYTES_FREED_IN_PLACE {
            let nodes = (std::mem::take(&mut self.ranked), std::mem::take(&mut self.parked));
            // If no thread can be started, they are freed here.
            let _ = std::thread::Builder::new().spawn(move || drop(nodes));
        }
    }
}

impl Ord for Ranked {
    fn cmp(&self, other: &Self) -> Ordering {
        self.node.bound.total_cmp(&other.node.bound).then(self.node.depth.cmp(&other.node.depth))
    }
}

impl PartialOrd for Ranked {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Ranked {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Ranked {}
