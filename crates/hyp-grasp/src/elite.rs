//! The good and mutually different selections that path relinking draws on.

use crate::outcome::Outcome;

const CAPACITY: usize = 12;

#[derive(Debug, Default)]
pub(crate) struct Elite {
    members: Vec<Outcome>,
}

impl Elite {
    pub fn members(&self) -> &[Outcome] {
        &self.members
    }

    /// Once the pool is full, a newcomer replaces the member most like it among those that are worse.
    pub fn consider(&mut self, newcomer: Outcome) {
        if self.members.len() == CAPACITY && self.members.iter().all(|member| member.value >= newcomer.value) {
            return;
        }
        let distances: Vec<usize> = self.members.iter().map(|member| member.distance(&newcomer)).collect();
        if distances.contains(&0) {
            return;
        }
        if self.members.len() < CAPACITY {
            return self.members.push(newcomer);
        }
        let worse = (0..CAPACITY).filter(|&member| self.members[member].value < newcomer.value);
        if let Some(closest) = worse.min_by_key(|&member| distances[member]) {
            self.members[closest] = newcomer;
        }
    }
}
