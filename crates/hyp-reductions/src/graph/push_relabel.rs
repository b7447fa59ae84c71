//! Minimum cut by first-in first-out push-relabel, on the whole network or on a region of it.
//!
//! Pushing gathers many small surpluses quickly, but is slow to spread one over many small gaps. So the rounds take
//! turns: one pushes excess towards spare room, and the next pushes spare room towards excess.

use std::collections::VecDeque;
use std::hint::select_unpredictable;

use super::network::{Arc, Network};

/// The label of a vertex outside the region.
const OUTSIDE: u32 = u32::MAX;
/// The label of a vertex with no path to a sink.
const STUCK: u32 = u32::MAX - 1;
/// After this many rounds only excess moves, for which the usual proof of a polynomial bound holds.
const MOST_TURNS: usize = 256;
/// A region with fewer arcs is done in a round or two, and would only lose by turning.
const SMALLEST_TURNED: usize = 100;

/// Work space that is allocated once, so that a run costs only as much as its region.
pub(super) struct PushRelabel {
    /// 1 while excess moves, and −1 while spare room does.
    direction: i64,
    /// A lower bound on the distance to a sink.
    label: Vec<u32>,
    current_arc: Vec<u32>,
    /// The vertices with a surplus that are not stuck.
    active: VecDeque<u32>,
    /// The queue of the breadth-first search, with one place to spare.
    reached: Vec<u32>,
}

impl PushRelabel {
    pub(super) fn new(network: &Network) -> Self {
        let count = network.len();
        let (label, current_arc, reached) = (vec![OUTSIDE; count], vec![0; count], vec![0; count + 1]);
        Self { direction: 1, label, current_arc, active: VecDeque::new(), reached }
    }

    /// Moves all the excess that it can to spare room within `region`.
    /// Returns the vertices that then have no path to spare room, in the region's order: the largest minimum cut.
    pub(super) fn run(&mut self, network: &mut Network, region: &[u32]) -> Vec<u32> {
        let size: usize = region.iter().map(|&vertex| network.arcs_of(vertex).len()).sum();
        let majority: i64 = region.iter().map(|&vertex| network.excess[vertex as usize].signum()).sum();
        let mut turns = if size < SMALLEST_TURNED { 0 } else { MOST_TURNS };
        self.direction = if majority < 0 && turns > 0 { -1 } else { 1 };
        loop {
            self.label_exactly(network, region);
            if self.active.is_empty() && self.direction == 1 {
                break;
            }
            // Labels go stale as sinks fill up. Renewing them costs `size`, so about as much work may pass in between.
            let mut scanned = 0;
            while scanned <= size / 2
                && let Some(vertex) = self.active.pop_front()
            {
                scanned += self.discharge(network, vertex, region.len() as u32);
            }
            turns = turns.saturating_sub(1);
            self.direction = if turns > 0 { -self.direction } else { 1 };
        }
        let stuck = region.iter().copied().filter(|&vertex| self.label[vertex as usize] == STUCK).collect();
        region.iter().for_each(|&vertex| self.label[vertex as usize] = OUTSIDE);
        stuck
    }

    /// What the vertex has to pass on. A sink's is negative.
    fn surplus(&self, network: &Network, vertex: u32) -> i64 {
        self.direction * network.excess[vertex as usize]
    }

    /// How much the arc can take.
    fn capacity(&self, network: &Network, arc: &Arc) -> u32 {
        if self.direction == 1 { arc.share } else { network.edge_load - arc.share }
    }

    /// Labels by a breadth-first search back from the sinks, and queues the surpluses, farthest first.
    fn label_exactly(&mut self, network: &Network, region: &[u32]) {
        let mut count = 0;
        for &vertex in region {
            let is_sink = self.surplus(network, vertex) < 0;
            self.label[vertex as usize] = if is_sink { 0 } else { STUCK };
            self.current_arc[vertex as usize] = network.arcs_of(vertex).start as u32;
            self.reached[count] = vertex;
            count += usize::from(is_sink);
        }
        let (mut done, mut distance) = (0, 0);
        while done < count && count < region.len() {
            distance += 1;
            (done, count) = (count, self.label_next_level(network, done, count, distance));
        }
        let mut active = std::mem::take(&mut self.active);
        active.clear();
        active.extend(self.reached[..count].iter().rev().filter(|&&vertex| self.surplus(network, vertex) > 0));
        self.active = active;
    }

    /// Reaches out from the level `start..end`, and returns the new length of the queue.
    /// This is the hot loop: sorting makes it read the arcs in order, and no branch depends on the data.
    fn label_next_level(&mut self, network: &Network, start: usize, end: usize, distance: u32) -> usize {
        self.reached[start..end].sort_unstable();
        let mut count = end;
        for index in start..end {
            for arc in &network.arcs[network.arcs_of(self.reached[index])] {
                let label = self.label[arc.head as usize];
                let is_new = (self.capacity(network, arc) < network.edge_load) & (label == STUCK);
                self.label[arc.head as usize] = select_unpredictable(is_new, distance, label);
                self.reached[count] = arc.head;
                count += usize::from(is_new);
            }
        }
        count
    }

    /// Pushes and relabels until the surplus is gone or stuck. Returns the count of arcs that relabelling scanned.
    fn discharge(&mut self, network: &mut Network, vertex: u32, longest_path: u32) -> usize {
        let mut scanned = 0;
        while self.label[vertex as usize] != STUCK && !self.push_downhill(network, vertex) {
            let arcs = network.arcs_of(vertex);
            scanned += arcs.len() + 1;
            self.current_arc[vertex as usize] = arcs.start as u32;
            let outlet =
                |arc: &Arc| select_unpredictable(self.capacity(network, arc) > 0, self.label[arc.head as usize], STUCK);
            let lowest = network.arcs[arcs].iter().map(outlet).min().filter(|&lowest| lowest < longest_path);
            self.label[vertex as usize] = lowest.map_or(STUCK, |lowest| lowest + 1);
        }
        scanned
    }

    /// Pushes to neighbours one label down. Returns whether that took all the surplus.
    fn push_downhill(&mut self, network: &mut Network, vertex: u32) -> bool {
        let Some(below) = self.label[vertex as usize].checked_sub(1) else { return false };
        for index in self.current_arc[vertex as usize] as usize..network.arcs_of(vertex).end {
            let arc = network.arcs[index];
            let capacity = self.capacity(network, &arc);
            if (capacity > 0) & (self.label[arc.head as usize] == below) {
                let was_idle = self.surplus(network, arc.head) <= 0;
                network.shift(vertex, index, self.direction * self.surplus(network, vertex).min(capacity.into()));
                if was_idle && self.surplus(network, arc.head) > 0 {
                    self.active.push_back(arc.head);
                }
                if self.surplus(network, vertex) == 0 {
                    self.current_arc[vertex as usize] = index as u32;
                    return true;
                }
            }
        }
        false
    }
}
