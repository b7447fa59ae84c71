//! An open node, stored as the decisions that lead to it.

use std::sync::Arc;

use hyp_structure::Row;

use crate::domain::{Domain, Empty, Slab};
use crate::master::WarmStart;
use crate::portfolio::AnyState;

pub(super) struct Node {
    pub trail: Option<Arc<Trail>>,
    pub decision: Decision,
    /// The parent's fewest and most variables.
    pub counts: (usize, usize),
    pub bound: f64,
    pub depth: usize,
    /// The candidate that bounds it.
    pub holder: usize,
    pub memory: Option<Arc<Memory>>,
}

/// The warm start that a node's children share.
#[derive(Clone, Default)]
pub(super) struct Memory {
    pub state: AnyState,
    pub master: WarmStart,
    pub cuts: Vec<Arc<Row>>,
}

pub(super) enum Decision {
    /// The node was set aside, or is the root.
    None,
    Variable(usize, bool),
    Slab(Arc<Slab>),
    Counts(usize, usize),
    /// Leaves these variables out, and may add a slab.
    Exclusion(Vec<usize>, Option<Arc<Slab>>),
}

/// What an ancestor decided. Descendants share it, so a path costs no more memory than one selection.
pub(super) struct Trail {
    pub parent: Option<Arc<Trail>>,
    pub fixings: Vec<(usize, bool)>,
    pub slab: Option<Arc<Slab>>,
}

impl Drop for Trail {
    /// The default would recurse once per ancestor.
    fn drop(&mut self) {
        let mut parent = self.parent.take();
        while let Some(mut trail) = parent.and_then(Arc::into_inner) {
            parent = trail.parent.take();
        }
    }
}

impl Node {
    pub fn root(counts: (usize, usize)) -> Self {
        Self { trail: None, decision: Decision::None, counts, bound: f64::INFINITY, depth: 0, holder: 0, memory: None }
    }

    /// Turns a copy of the root's domain into this node's, leaving only the node's own decision in its log.
    pub fn apply(&self, domain: &mut Domain) -> Result<(), Empty> {
        for trail in std::iter::successors(self.trail.as_deref(), |trail| trail.parent.as_deref()) {
            trail.fixings.iter().try_for_each(|&(variable, value)| domain.fix(variable, value))?;
            domain.slabs.extend(trail.slab.clone());
        }
        domain.take_log();
        domain.slabs.reverse();
        domain.slabs.extend(self.slab());
        domain.counts = if let Decision::Counts(fewest, most) = self.decision { (fewest, most) } else { self.counts };
        match &self.decision {
            Decision::Variable(variable, value) => domain.fix(*variable, *value),
            Decision::Exclusion(variables, _) => variables.iter().try_for_each(|&variable| domain.fix(variable, false)),
            _ => Ok(()),
        }
    }

    pub fn slab(&self) -> Option<Arc<Slab>> {
        match &self.decision {
            Decision::Slab(slab) | Decision::Exclusion(_, Some(slab)) => Some(Arc::clone(slab)),
            _ => None,
        }
    }

    pub fn bytes(&self) -> usize {
        // The trail that the node keeps alive is counted at a flat rate.
        let share = |cut: &Arc<Row>| size_of_val(&cut.coefficients[..]) / Arc::strong_count(cut);
        let held = |own: &Memory| own.state.bytes() + own.master.bytes() + own.cuts.iter().map(share).sum::<usize>();
        256 + self.memory.as_deref().map_or(0, held)
    }
}
