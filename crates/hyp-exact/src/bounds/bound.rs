//! What the tree asks of a bound, and what it gets back.

use std::any::Any;

use crate::bounder::Bounder;
use crate::domain::Slab;

/// One thread's instance of a bound.
pub(crate) trait Bound: Send + Sized + 'static {
    /// What a node passes to its children. They are subsets of it, so a cut in it holds for them too. The default must
    /// suit any node: the root gets it, and so do nodes that gave up theirs or come from another bound.
    type State: State;

    /// The work for each coefficient pair of a node, and for each majorant or round of cuts.
    fn work_per_pair(&self) -> f64;

    /// Hands majorants or cuts to the bounder until it has had enough or they stop improving.
    ///
    /// Each must hold in exact arithmetic for every feasible selection of the node. The advice may be anything.
    fn tighten(&mut self, bounder: &mut Bounder<'_>, state: &mut Self::State) -> Advice;

    /// The sum of the model's terms at a selection, if the bound's own storage gives it faster than the model.
    fn estimate(&self, _selected: &[usize]) -> Option<f64> {
        None
    }

    /// Another instance on the same shared data.
    fn fork(&self) -> Self;
}

pub(crate) trait State: Any + Clone + Default + Send + Sync {
    /// About how much of the heap it takes.
    fn bytes(&self) -> usize;
}

impl State for () {
    fn bytes(&self) -> usize {
        0
    }
}

impl State for Vec<f64> {
    fn bytes(&self) -> usize {
        size_of_val(&self[..])
    }
}

/// What a bound suggests for a node that it could not discard.
#[derive(Default)]
pub(crate) struct Advice {
    /// The fractional selection that holds the bound up. Empty if the bound did not get that far.
    pub point: Vec<f64>,
    /// How much branching on each variable should help. Empty for "the most fractional".
    pub urgency: Vec<f64>,
    /// What to branch on instead of a variable.
    pub split: Option<Split>,
    /// Whether the bound is too weak here to compete with enumeration.
    pub is_loose: bool,
    /// Whether each count would need a search of its own, though the ratios change little with the count.
    pub spans_counts: bool,
}

pub(crate) enum Split {
    /// Two halves of a range, the more promising first.
    Slabs([Slab; 2]),
    /// At most this many variables, or more.
    Count(usize),
    /// One of a group's `heavy` variables, or none of them. With the `light` ones, they are all its free options.
    Options { group: usize, light: Vec<usize>, heavy: Vec<usize>, is_heavy_first: bool },
}

impl Advice {
    pub(super) fn at(point: Vec<f64>) -> Self {
        Self { point, ..Self::default() }
    }

    /// Selecting a likely variable of great gain shrinks the market, and dropping it lowers the bound most.
    pub(super) fn by_gains(point: Vec<f64>, gains: &[f64]) -> Self {
        // The urgency peaks near 0.87. A root above 1 keeps the variables that every vertex selects in the running.
        const ROOT: f64 = 1.3;
        Self {
            urgency: point.iter().zip(gains).map(|(x, gain)| x * x * (ROOT - x) * gain).collect(),
            ..Self::at(point)
        }
    }
}
