//! Maximum preflow by highest-label push-relabel, on the whole network or on a region of it.

use super::network::Network;

/// The label of a vertex outside the region.
const OUTSIDE: u32 = u32::MAX;
/// The label of a vertex with no path to spare room.
const STUCK: u32 = u32::MAX - 1;
/// The end of a bucket's list.
const NONE: u32 = u32::MAX;

/// Work space that is allocated once, so that a run costs only as much as its region.
pub(super) struct PushRelabel {
    /// A lower bound on the distance to a vertex with spare room.
    label: Vec<u32>,
    current_arc: Vec<u32>,
    /// For each label, a linked list of the vertices with excess.
    bucket: Vec<u32>,
    next_in_bucket: Vec<u32>,
    queue: Vec<u32>,
}

impl PushRelabel {
    pub(super) fn new(network: &Network) -> Self {
        let count = network.len();
        Self {
            label: vec![OUTSIDE; count],
            current_arc: vec![0; count],
            bucket: Vec::new(),
            next_in_bucket: vec![NONE; count],
            queue: Vec::new(),
        }
    }

    /// Moves all the excess that it can to spare room within `region`.
    /// Returns the vertices that then have no path to spare room: the largest minimum cut.
    pub(super) fn run(&mut self, network: &mut Network, region: &[u32]) -> Vec<u32> {
        let size: usize = region.iter().map(|&vertex| network.arcs_of(vertex).len()).sum();
        while let Some(highest) = self.label_exactly(network, region) {
            // Labels go stale as room fills up. Renewing them costs `size`, so that much work may pass in between.
            self.discharge_all(network, highest, size / 2);
        }
        let stuck = region.iter().copied().filter(|&vertex| self.label[vertex as usize] == STUCK).collect();
        for &vertex in region {
            self.label[vertex as usize] = OUTSIDE;
        }
        stuck
    }

    /// Labels by a breadth-first search back from spare room. Returns the highest label with excess, if any.
    fn label_exactly(&mut self, network: &Network, region: &[u32]) -> Option<u32> {
        self.queue.clear();
        self.bucket.clear();
        self.bucket.resize(region.len() + 1, NONE);
        for &vertex in region {
            let has_room = network.excess[vertex as usize] < 0;
            self.label[vertex as usize] = if has_room { 0 } else { STUCK };
            self.current_arc[vertex as usize] = network.arcs_of(vertex).start as u32;
            if has_room {
                self.queue.push(vertex);
            }
        }
        let mut highest = None;
        let mut done = 0;
        while done < self.queue.len() && self.queue.len() < region.len() {
            let vertex = self.queue[done];
            done += 1;
            let label = self.label[vertex as usize] + 1;
            for arc in &network.arcs[network.arcs_of(vertex)] {
                if arc.share < network.edge_load && self.label[arc.head as usize] == STUCK {
                    self.label[arc.head as usize] = label;
                    self.queue.push(arc.head);
                    if network.excess[arc.head as usize] > 0 {
                        self.activate(arc.head);
                        highest = Some(label);
                    }
                }
            }
        }
        highest
    }

    fn activate(&mut self, vertex: u32) {
        let first = &mut self.bucket[self.label[vertex as usize] as usize];
        self.next_in_bucket[vertex as usize] = std::mem::replace(first, vertex);
    }

    /// Discharges vertices, highest first, until none has excess or relabelling has scanned `allowance` arcs.
    fn discharge_all(&mut self, network: &mut Network, mut highest: u32, allowance: usize) {
        let mut scanned = 0;
        while scanned <= allowance {
            let vertex = self.bucket[highest as usize];
            if vertex == NONE {
                let Some(lower) = highest.checked_sub(1) else { return };
                highest = lower;
                continue;
            }
            self.bucket[highest as usize] = self.next_in_bucket[vertex as usize];
            if !self.push_downhill(network, vertex) {
                scanned += network.arcs_of(vertex).len() + 1;
                highest = self.relabel(network, vertex).unwrap_or(highest);
            }
        }
    }

    /// Pushes to neighbours one label down. Returns whether that took all the excess.
    fn push_downhill(&mut self, network: &mut Network, vertex: u32) -> bool {
        let Some(below) = self.label[vertex as usize].checked_sub(1) else { return false };
        for index in self.current_arc[vertex as usize] as usize..network.arcs_of(vertex).end {
            let arc = network.arcs[index];
            if arc.share > 0 && self.label[arc.head as usize] == below {
                let was_idle = network.excess[arc.head as usize] <= 0;
                network.push(vertex, index, i64::MAX);
                if was_idle && network.excess[arc.head as usize] > 0 {
                    self.activate(arc.head);
                }
                if network.excess[vertex as usize] == 0 {
                    self.current_arc[vertex as usize] = index as u32;
                    return true;
                }
            }
        }
        false
    }

    /// Lifts a vertex just above its lowest outlet, and returns its label unless it is stuck.
    fn relabel(&mut self, network: &Network, vertex: u32) -> Option<u32> {
        let arcs = network.arcs_of(vertex);
        self.current_arc[vertex as usize] = arcs.start as u32;
        let outlets = network.arcs[arcs].iter().filter(|arc| arc.share > 0);
        let lowest = outlets.map(|arc| self.label[arc.head as usize]).min();
        let label = lowest.filter(|&lowest| (lowest as usize) < self.bucket.len() - 1).map(|lowest| lowest + 1);
        self.label[vertex as usize] = label.unwrap_or(STUCK);
        if label.is_some() {
            self.activate(vertex);
        }
        label
    }
}
