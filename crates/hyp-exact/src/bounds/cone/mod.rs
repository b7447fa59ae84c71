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
mod estimator;
mod reference;
mod roots;
mod shortfalls;

use std::sync::Arc;

use super::columns::Columns;
use super::{Advice, Bound, State};
use crate::bounder::Bounder;
use ascent::{Ascent, Progress};
pub(crate) use branching::may_split_shortfalls;
pub(crate) use diagonal::Diagonal;
use estimator::Estimator;

/// The most majorants at a node, and at the root.
const STEPS: usize = 30;
const ROOT_STEPS: usize = 90;

pub(crate) struct Cone {
    estimator: Estimator,
    ascent: Ascent,
}

/// Where the ascent stands, and how far each ceiling was above its ratio. Both are empty at the root.
#[derive(Clone, Default)]
pub(crate) struct ConeState(Progress, Vec<f64>);

impl State for ConeState {
    fn bytes(&self) -> usize {
        self.0.bytes() + self.1.bytes()
    }
}

impl Bound for Cone {
    type State = ConeState;

    fn work_per_pair(&self) -> f64 {
        2.5
    }

    fn tighten(&mut self, bounder: &mut Bounder<'_>, ConeState(progress, heights): &mut ConeState) -> Advice {
        let (advice, is_open) = self.ascend(bounder, progress, heights);
        if !is_open {
            return advice;
        }
        let spans_counts = self.estimator.spans_counts(bounder, &advice.point);
        Advice { split: self.estimator.split(bounder, &advice.point), spans_counts, ..advice }
    }

    fn fork(&self) -> Self {
        Self::new(Arc::clone(&self.estimator.columns))
    }
}

impl Cone {
    pub fn new(columns: Arc<Columns>) -> Self {
        Self { estimator: Estimator::new(columns), ascent: Ascent::default() }
    }

    /// Also says whether the bounder would take more.
    fn ascend(&mut self, bounder: &mut Bounder<'_>, progress: &mut Progress, heights: &mut Vec<f64>) -> (Advice, bool) {
        let Self { estimator, ascent } = self;
        // The ceilings suit the point that they were chosen at, so a cold start chooses them again on the way.
        let stages: &[usize] = if heights.is_empty() {
            &[3, 10, ROOT_STEPS]
        } else if bounder.is_root {
            &[ROOT_STEPS]
        } else {
            &[STEPS]
        };
        if heights.is_empty() {
            *progress = Progress::at_incumbent(bounder);
            heights.resize(estimator.columns.width, 0.0);
        }
        ascent.resume(bounder, progress);
        let mut wants_more = true;
        for &steps in stages {
            estimator.shortfalls.reference.place(&estimator.columns, bounder, &ascent.point, &ascent.order, heights);
            if !estimator.shortfalls.prepare(&estimator.columns, bounder, heights) {
                return (Advice::default(), false);
            }
            curvature::measure(
                &estimator.columns,
                &estimator.shortfalls,
                bounder.domain.free(),
                &mut estimator.curvatures,
            );
            wants_more = ascent.climb(bounder, estimator, steps);
            if !wants_more {
                break;
            }
        }
        ascent.remember(bounder, progress);
        // Deciding a variable gains by its curvature, the more so the more it is selected and the nearer to undecided.
        let urgency = |((x, position), curvature): ((&f64, &f64), &f64)| {
            curvature * curvature * (x * (2.0 - x) + 0.01 / (1.0 + (position - 0.5).abs()))
        };
        let urgency =
            ascent.point.iter().zip(&ascent.position).zip(&estimator.curvatures.by_place).map(urgency).collect();
        (Advice { urgency, ..Advice::at(ascent.point.clone()) }, wants_more)
    }
}
