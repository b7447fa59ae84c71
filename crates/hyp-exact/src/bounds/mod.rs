//! Upper bounds on a node, each a family of linear majorants, and the choice among them.

mod blocks;
mod boxes;
mod capture;
mod chords;
mod columns;
mod cone;
mod cuts;
mod decomposition;
mod linear;
mod range;
mod revenue;
mod single_ratio;
mod subgradient;
mod trials;

use hyp_core::Monitor;

use crate::domain::{Domain, Residual, Slab};
use crate::model::{Model, Term};
use crate::probe::Probe;
pub(crate) use cuts::SideCuts;
pub(crate) use range::Ranges;

/// One thread's instance of a bound.
pub(crate) trait Bound: Send + Sized {
    /// What a node passes to its children. They are subsets of it, so a cut in it holds for them too. The default must
    /// suit any node: the root gets it, and so do nodes that gave up theirs to save memory.
    type State: State;

    /// Hands majorants or cuts to the probe until it has had enough or they stop improving.
    ///
    /// Each must hold in exact arithmetic for every feasible selection of the node. The advice may be anything.
    fn tighten(&mut self, probe: &mut Probe<'_>, state: &mut Self::State) -> Advice;

    /// The sum of the model's ratios at a selection, if the bound's own layout gives it faster than the model.
    fn estimate(&self, _selected: &[usize]) -> Option<f64> {
        None
    }

    /// Another instance on the same shared data.
    fn fork(&self) -> Self;
}

pub(crate) trait State: Clone + Default + Send + Sync + 'static {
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

/// Work that needs a bound, whichever it is.
pub(crate) trait Task {
    type Output;

    fn run(&mut self, kind: Kind, bound: impl Bound) -> Self::Output;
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
    fn at(point: Vec<f64>) -> Self {
        Self { point, ..Self::default() }
    }

    /// Selecting a likely variable of great gain shrinks the market, and dropping it lowers the bound most.
    fn by_gains(point: Vec<f64>, gains: &[f64]) -> Self {
        // The urgency peaks near 0.87. A root above 1 keeps the variables that every vertex selects in the running.
        const ROOT: f64 = 1.3;
        Self {
            urgency: point.iter().zip(gains).map(|(x, gain)| x * x * (ROOT - x) * gain).collect(),
            ..Self::at(point)
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Linear,
    SingleRatio,
    Blocks,
    Cuts,
    Capture,
    Decomposition,
    Revenue,
    Chords,
    Cone,
    Boxes,
}

impl Kind {
    /// From the most special structure to the one that every problem has.
    pub const BY_PREFERENCE: [Self; 10] = [
        Self::Blocks,
        Self::Linear,
        Self::SingleRatio,
        Self::Cuts,
        Self::Capture,
        Self::Decomposition,
        Self::Revenue,
        Self::Cone,
        Self::Chords,
        Self::Boxes,
    ];

    /// Whether it should be used wherever it can be.
    pub fn suits(self, model: &Model, root: &Domain) -> bool {
        match self {
            Self::Blocks => blocks::Blocks::are_needed(model),
            Self::Cuts => cuts::Cuts::are_needed(model, root),
            Self::Chords => chords::Chords::suits(model),
            Self::Capture => !revenue::is_sparse_market(model),
            Self::Revenue => revenue::is_sparse_market(model),
            _ => true,
        }
    }

    /// Runs the task on this bound, if the model has the structure that it needs.
    pub fn attempt<T: Task>(self, monitor: &Monitor, model: &Model, root: &Domain, task: &mut T) -> Option<T::Output> {
        Some(match self {
            Self::Linear => task.run(self, linear::Linear::new(model)?),
            Self::SingleRatio => task.run(self, single_ratio::SingleRatio::new(model)?),
            Self::Blocks => task.run(self, blocks::Blocks::new(monitor.problem(), model)?),
            Self::Cuts => task.run(self, cuts::Cuts::new(model, root)?),
            Self::Capture => task.run(self, capture::Capture::new(model, monitor)?),
            Self::Decomposition => task.run(self, decomposition::Decomposition::new(model, root)?),
            Self::Revenue => task.run(self, revenue::Revenue::new(model, revenue::Sparse)?),
            Self::Chords => task.run(self, chords::Chords::new(model, root)?),
            Self::Cone => task.run(self, cone::Cone::new(model, root)?),
            Self::Boxes => task.run(self, boxes::Boxes::default()),
        })
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Linear => "linear",
            Self::SingleRatio => "single-ratio",
            Self::Blocks => "blocks",
            Self::Cuts => "cuts",
            Self::Capture => "capture",
            Self::Decomposition => "decomposition",
            Self::Revenue => "revenue",
            Self::Chords => "chords",
            Self::Cone => "cone",
            Self::Boxes => "boxes",
        }
    }
}

/// Whether a matrix with one row per variable is small enough, or full enough, to store whole.
fn suits_dense_storage(model: &Model, width: usize) -> bool {
    width > 0 && model.variables * width <= (1 << 21).max(16 * model.entries)
}

/// Whether some `α` makes `αD − N` nonnegative on every selection of the right size.
fn has_ceiling(term: &Term, root: &Domain) -> bool {
    let mut pairs = term
        .entries
        .iter()
        .map(|entry| (entry.numerator, entry.denominator))
        .chain([(term.numerator, term.denominator)]);
    if term.is_always_positive
        || pairs.all(|(numerator, denominator)| denominator > 0.0 || denominator == 0.0 && numerator <= 0.0)
    {
        return term.is_positive;
    }
    let (mut residual, mut ranges) = (Residual::default(), Ranges::default());
    let (fewest, most) = root.count_range();
    residual.load(term, root);
    ranges.limit_count(&residual, root.free().len(), fewest, most);
    ranges.of_denominator(term, &residual).0 > 0.0
}
