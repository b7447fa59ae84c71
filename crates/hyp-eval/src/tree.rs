//! Totals that carry no rounding error over from earlier moves.

/// The total of pairs of numbers, kept as a binary tree of partial sums.
///
/// It depends on the present leaves alone, so a total of zeros is exactly zero.
#[derive(Clone, Debug)]
pub(crate) struct SumTree {
    /// Node `k` is the sum of nodes `2k` and `2k + 1`. The second half holds the leaves.
    nodes: Vec<[f64; 2]>,
}

impl SumTree {
    pub fn new(leaves: usize) -> Self {
        Self { nodes: vec![[0.0; 2]; 2 * leaves] }
    }

    pub fn total(&self) -> [f64; 2] {
        self.nodes.get(1).copied().unwrap_or_default()
    }

    pub fn get(&self, leaf: usize) -> [f64; 2] {
        self.nodes[self.nodes.len() / 2 + leaf]
    }

    pub fn set(&mut self, leaf: usize, pair: [f64; 2]) {
        let mut node = self.nodes.len() / 2 + leaf;
        if std::mem::replace(&mut self.nodes[node], pair) == pair {
            return;
        }
        while node > 1 {
            node /= 2;
            self.add_children(node);
        }
    }

    /// Sets every leaf, in linear time.
    pub fn fill(&mut self, pairs: impl Iterator<Item = [f64; 2]>) {
        let first_leaf = self.nodes.len() / 2;
        self.nodes[first_leaf..].iter_mut().zip(pairs).for_each(|(leaf, pair)| *leaf = pair);
        (1..first_leaf).rev().for_each(|node| self.add_children(node));
    }

    fn add_children(&mut self, node: usize) {
        self.nodes[node] = add(self.nodes[2 * node], self.nodes[2 * node + 1]);
    }
}

#[inline]
pub(crate) fn add(left: [f64; 2], right: [f64; 2]) -> [f64; 2] {
    [left[0] + right[0], left[1] + right[1]]
}

#[inline]
pub(crate) fn less(left: [f64; 2], right: [f64; 2]) -> [f64; 2] {
    [left[0] - right[0], left[1] - right[1]]
}
