//! Upper bounds on a node, each a family of linear majorants, and the choice among them.

mod boxes;
mod capture;
mod cone;
mod decomposition;
mod linear;
mod range;
mod single_ratio;
mod subgradient;

use crate::domain::Domain;
use crate::model::Model;
use crate::probe::Probe;
use crate::slab::Slab;
pub(crate) use range::Ranges;

/// One thread's instance of a bound.
pub(crate) trait Bound: Send {
    /// Hands majorants to the probe until it has had enough or they stop improving.
    ///
    /// `memory` is the bound's own warm start, passed from a node to its children. It may be empty.
    fn tighten(&mut self, probe: &mut Probe<'_>, memory: &mut Vec<f64>) -> Advice;

    /// The sum of the model's ratios at a selection, if the bound's own layout gives it faster than the model.
    fn estimate(&self, _selected: &[usize]) -> Option<f64> {
        None
    }

    /// Another instance on the same shared data.
    fn fork(&self) -> Box<dyn Bound>;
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
}

impl Advice {
    fn at(point: Vec<f64>) -> Self {
        Self { point, ..Self::default() }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Linear,
    SingleRatio,
    Capture,
    Decomposition,
    Cone,
    Boxes,
}

impl Kind {
    /// From the most special structure to the one that every problem has.
    pub const BY_PREFERENCE: [Self; 6] =
        [Self::Linear, Self::SingleRatio, Self::Capture, Self::Decomposition, Self::Cone, Self::Boxes];

    /// The bound, if the model has the structure that it needs.
    pub fn build(self, model: &Model, root: &Domain) -> Option<Box<dyn Bound>> {
        fn boxed(bound: impl Bound + 'static) -> Box<dyn Bound> {
            Box::new(bound)
        }
        match self {
            Self::Linear => linear::Linear::new(model).map(boxed),
            Self::SingleRatio => single_ratio::SingleRatio::new(model).map(boxed),
            Self::Capture => capture::Capture::new(model).map(boxed),
            Self::Decomposition => decomposition::Decomposition::new(model, root).map(boxed),
            Self::Cone => cone::Cone::new(model, root).map(boxed),
            Self::Boxes => Some(boxed(boxes::Boxes::default())),
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Linear => "linear",
            Self::SingleRatio => "single-ratio",
            Self::Capture => "capture",
            Self::Decomposition => "decomposition",
            Self::Cone => "cone",
            Self::Boxes => "boxes",
        }
    }
}

/// Whether a matrix with one row per variable is small enough, or full enough, to store whole.
fn suits_dense_storage(model: &Model, width: usize) -> bool {
    width > 0 && model.variables * width <= (1 << 21).max(16 * model.entries)
}
