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
//! no box. Projected gradient steps on the concave relaxation choose `t` and the order.

mod ascent;
mod ceilings;
mod chain;
mod columns;

use std::sync::Arc;

use super::{Advice, Bound, knob};
use crate::domain::Domain;
use crate::linear::Majorant;
use crate::model::Model;
use crate::probe::Probe;
use ascent::Ascent;
use ceilings::Shortfalls;
use chain::Chain;
use columns::Columns;

pub(super) struct Cone {
    columns: Arc<Columns>,
    shortfalls: Shortfalls,
    chain: Chain,
    ascent: Ascent,
    cut: Majorant,
}

impl Cone {
    pub fn new(model: &Model, root: &Domain) -> Option<Self> {
        Columns::new(model, root).map(|columns| Self::on(Arc::new(columns)))
    }

    fn on(columns: Arc<Columns>) -> Self {
        Self {
            columns,
            shortfalls: Shortfalls::default(),
            chain: Chain::default(),
            ascent: Ascent::default(),
            cut: Majorant::default(),
        }
    }

    /// One ascent with fixed ceilings. Says whether the probe wants more.
    fn ascend(&mut self, probe: &mut Probe<'_>, steps: usize) -> bool {
        let (ascent, free) = (&mut self.ascent, probe.domain.free());
        if !self.shortfalls.prepare(&self.columns, probe, &ascent.point, &ascent.order) {
            return false;
        }
        ascent.restart();
        for step in 0..steps {
            self.cut.clone_from(&probe.linear);
            chain::add_cut(
                &self.columns,
                &self.shortfalls,
                &mut self.chain,
                free,
                &ascent.point,
                &ascent.order,
                &mut self.cut,
            );
            if !probe.assess(ascent.absorb(&self.cut)) {
                return false;
            }
            // The relaxation is worth at least what the ascent has reached, so the bound cannot fall below that.
            let goal = if probe.cutoff.is_finite() { probe.cutoff } else { probe.bound - 0.01 * probe.bound.abs() };
            if step >= knob("MINS", 2.0) as usize
                && probe.bound - ascent.reached < knob("CONV", 0.5) * (probe.bound - goal)
            {
                return true;
            }
            ascent.advance(probe.polytope, &self.shortfalls.curvatures);
        }
        true
    }
}

impl Bound for Cone {
    /// The memory holds each variable's position, and then the ascent's pace.
    fn tighten(&mut self, probe: &mut Probe<'_>, memory: &mut Vec<f64>) -> Advice {
        let (is_cold, variables, free) = (memory.is_empty(), probe.model.variables, probe.domain.free());
        if is_cold {
            let incumbent = probe.incumbent().filter(|_| knob("INC", 1.0) > 0.0);
            memory.resize(variables, if incumbent.is_some() { 0.0 } else { 0.5 });
            incumbent.iter().flat_map(|choice| choice.selected()).for_each(|&variable| memory[variable] = 1.0);
            memory.push(knob("PACE", 0.7));
        }
        self.ascent.start(probe.polytope, free.iter().map(|&variable| memory[variable]), memory[variables]);
        let steps = knob("STEPS", 20.0) as usize;
        let steps = if probe.is_root { steps * knob("ROOT", 3.0) as usize } else { steps };
        // The ceilings suit the point that they were chosen at, so a cold start chooses them again on the way.
        let stages: &[usize] = if is_cold { &[3, 10, steps] } else { &[steps] };
        let _ = stages.iter().all(|&steps| self.ascend(probe, steps));
        let Ascent { point, position, pace, .. } = &self.ascent;
        free.iter().zip(position).for_each(|(&variable, &position)| memory[variable] = position);
        memory[variables] = *pace * knob("REPACE", 1.5);
        let power = knob("UPOW", 1.0);
        let urgency = |((x, position), curvature): ((&f64, &f64), &f64)| {
            curvature.powf(power) * (x * (1.0 + knob("UBIAS", 0.0) - x) + 0.01 / (1.0 + (position - 0.5).abs()))
        };
        let urgency = point.iter().zip(position).zip(&self.shortfalls.curvatures).map(urgency).collect();
        Advice { urgency, ..Advice::at(point.clone()) }
    }

    fn fork(&self) -> Box<dyn Bound> {
        Box::new(Self::on(Arc::clone(&self.columns)))
    }
}
