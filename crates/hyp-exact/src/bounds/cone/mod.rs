//! The bound for ratios with positive denominators: a cone and a polymatroid.
//!
//! Take a ceiling `α` above the ratio, so that the shortfall `S = αD − N` is not negative. Then for any `t ≥ 0`
//!
//! ```text
//! N/D = α − S/D ≤ α − 2t√S + t²D.
//! ```
//!
//! `√S` is a concave function of a sum, so it is submodular, and Edmonds' greedy rule gives a linear function below it
//! for every order of the variables. The result is linear in `x`, exact at the point where the order starts, and needs
//! no box. Steps up the concave relaxation choose `t` and the order.
//!
//! For such cuts on a square root, see Atamtürk and Narayanan, "Polymatroids and mean-risk minimization in discrete
//! optimization" (2008).

mod ascent;
mod branching;
mod chain;
mod curvature;
mod diagonal;
mod reference;
mod rivals;
mod roots;
mod shortfalls;

use std::sync::Arc;

use super::chords::{Chords, Mixture};
use super::columns::Columns;
use super::{Advice, Bound, Split, State};
use crate::domain::{Domain, Slab};
use crate::linear::Majorant;
use crate::model::Model;
use crate::probe::Probe;
use ascent::{Ascent, Progress};
use chain::Chain;
use curvature::Curvatures;
use rivals::{Defender, Holder, Rivals, Turns};
use shortfalls::Shortfalls;

const STEPS: usize = 30;
const ROOT_STEPS: usize = 90;

pub(super) struct Cone {
    cuts: Cuts,
    ascent: Ascent,
    /// With few ratios, it takes over the nodes whose count is open and whose maximum is spread over many variables.
    chords: Option<Chords>,
    rivals: Rivals,
    /// When the cone tries to win a subtree back from them.
    comebacks: Turns,
}

struct Cuts {
    columns: Arc<Columns>,
    shortfalls: Shortfalls,
    chain: Chain,
    curvatures: Curvatures,
}

impl Cone {
    pub fn new(model: &Model, root: &Domain) -> Option<Self> {
        let columns = Arc::new(Columns::new(model, root)?);
        Some(Self::on(columns, Chords::suits(model).then(|| Chords::new(model, root)).flatten()))
    }

    fn on(columns: Arc<Columns>, chords: Option<Chords>) -> Self {
        Self {
            cuts: Cuts {
                columns,
                shortfalls: Shortfalls::default(),
                chain: Chain::default(),
                curvatures: Curvatures::default(),
            },
            ascent: Ascent::default(),
            chords,
            rivals: Rivals::default(),
            comebacks: Turns::default(),
        }
    }
}

impl Cuts {
    /// Adds the majorant that touches the relaxation at `point`.
    fn add_cut(&mut self, probe: &Probe<'_>, point: &[f64], order: &[usize], cut: &mut Majorant) {
        chain::add_cut(&self.columns, &self.shortfalls, &mut self.chain, probe.domain.free(), point, order, cut);
    }
}

#[derive(Clone)]
pub(super) enum ConeState {
    /// Where the ascent stands, and how far each ceiling was above its ratio. Both are empty at the root.
    Cone(Progress, Vec<f64>),
    Chords(Mixture),
    Rival(Holder),
}

impl Default for ConeState {
    fn default() -> Self {
        Self::Cone(Progress::default(), Vec::new())
    }
}

impl State for ConeState {
    fn bytes(&self) -> usize {
        match self {
            Self::Cone(progress, heights) => progress.bytes() + heights.bytes(),
            Self::Chords(mixture) => mixture.bytes(),
            Self::Rival(holder) => holder.bytes(),
        }
    }
}

impl Bound for Cone {
    type State = ConeState;

    fn tighten(&mut self, probe: &mut Probe<'_>, state: &mut ConeState) -> Advice {
        // A node that has given up its state is still the chords' if they have split it.
        let has_chords = probe.domain.slabs.iter().any(|slab| matches!(**slab, Slab::MeanShortfall { .. }));
        let (advice, heir) = match state {
            ConeState::Cone(..) if has_chords => (None, Some(ConeState::Chords(Mixture::default()))),
            ConeState::Cone(progress, heights) => self.lead(probe, progress, heights),
            ConeState::Rival(holder) => self.follow(probe, holder),
            ConeState::Chords(mixture) => (self.chords.as_mut().map(|chords| chords.tighten(probe, mixture)), None),
        };
        let Some(heir) = heir else { return advice.unwrap_or_default() };
        *state = heir;
        advice.unwrap_or_else(|| self.tighten(probe, state))
    }

    fn fork(&self) -> Self {
        Self::on(Arc::clone(&self.cuts.columns), self.chords.as_ref().map(Chords::fork))
    }
}

/// The advice, and the state of the bound that takes over, if one does. With no advice, that bound has yet to see the node.
type Succession = (Option<Advice>, Option<ConeState>);

impl Cone {
    fn lead(&mut self, probe: &mut Probe<'_>, progress: &mut Progress, heights: &mut Vec<f64>) -> Succession {
        let (advice, is_open) = self.ascend(probe, progress, heights);
        if !is_open {
            return (Some(advice), None);
        }
        if self.chords.is_some() && self.cuts.should_yield_to_chords(probe, &advice.point) {
            return (None, Some(ConeState::Chords(Mixture::default())));
        }
        let split = self.cuts.split(probe, &advice.point);
        // The diagonal waits for the centring that a fixed count allows.
        let start = (!matches!(split, Some(Split::Count(_)))).then_some((&self.ascent.position[..], &heights[..]));
        match self.rivals.challenge(&mut self.cuts, probe, start) {
            Some((advice, holder)) => (Some(advice), Some(ConeState::Rival(holder))),
            None => (Some(Advice { split, ..advice }), None),
        }
    }

    fn follow(&mut self, probe: &mut Probe<'_>, holder: &mut Holder) -> Succession {
        let Some(advice) = self.rivals.tighten(&mut self.cuts, probe, holder) else {
            return (None, (!probe.must_stop()).then(ConeState::default));
        };
        if let Some(bout) = probe.wants_more().then(|| self.comebacks.begin(probe)).flatten() {
            let (mut progress, mut heights) = Default::default();
            let (own, _) = self.ascend(probe, &mut progress, &mut heights);
            if self.comebacks.judge(bout, probe, Defender::Rival) {
                return (Some(own), Some(ConeState::Cone(progress, heights)));
            }
        }
        (Some(advice), None)
    }

    /// Also says whether the probe would take more.
    fn ascend(&mut self, probe: &mut Probe<'_>, progress: &mut Progress, heights: &mut Vec<f64>) -> (Advice, bool) {
        let Self { cuts, ascent, .. } = self;
        // The ceilings suit the point that they were chosen at, so a cold start chooses them again on the way.
        let stages: &[usize] = if heights.is_empty() {
            &[3, 10, ROOT_STEPS]
        } else if probe.is_root {
            &[ROOT_STEPS]
        } else {
            &[STEPS]
        };
        if heights.is_empty() {
            *progress = Progress::at_incumbent(probe);
            heights.resize(cuts.columns.width, 0.0);
        }
        ascent.resume(probe, progress);
        let mut wants_more = true;
        for &steps in stages {
            cuts.shortfalls.reference.place(&cuts.columns, probe, &ascent.point, &ascent.order, heights);
            if !cuts.shortfalls.prepare(&cuts.columns, probe, heights) {
                return (Advice::default(), false);
            }
            curvature::measure(&cuts.columns, &cuts.shortfalls, probe.domain.free(), &mut cuts.curvatures);
            wants_more = ascent.climb(probe, cuts, steps);
            if !wants_more {
                break;
            }
        }
        ascent.remember(probe, progress);
        let urgency = |((x, position), curvature): ((&f64, &f64), &f64)| {
            curvature * curvature * (x * (2.0 - x) + 0.01 / (1.0 + (position - 0.5).abs()))
        };
        let urgency = ascent.point.iter().zip(&ascent.position).zip(&cuts.curvatures.by_place).map(urgency).collect();
        (Advice { urgency, ..Advice::at(ascent.point.clone()) }, wants_more)
    }
}
