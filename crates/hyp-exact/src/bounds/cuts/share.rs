//! A ratio of maximum capture, by the lifted tangent that [the capture bound](crate::bounds::capture) derives.
//!
//! At a node the ratio is a constant plus `c φ(Σ v_i x_i)`. At a point `x`, the tangent's value `u² + Σ ρ_i x_i` has the
//! slope `2(1 − u)(s − Σ x_i min(v_i, s))` in `u`, where `s = u/(1 − u)`. Newton's method from above finds its last zero.

use super::relaxation::{Layout, Plane, Relaxation, Target};
use crate::bounds::capture::customer;
use crate::domain::Residual;
use crate::model::Model;
use crate::probe::Probe;

/// Any tangent is valid, and this many steps nearly always reach the best.
const NEWTON_STEPS: usize = 6;

/// Keeps `1 − u` accurate.
const LARGEST_PULL: f64 = 1e6;

#[derive(Clone)]
pub(super) struct Share {
    term: usize,
    /// The ratio with nothing selected, and what selecting can add.
    base: f64,
    demand: f64,
    /// The part of the demand that the node's selected variables have left.
    stake: f64,
    residual: Residual,
    /// `(x_i, v_i)` where the target is not zero.
    support: Vec<(f64, f64)>,
}

impl Share {
    pub fn recognise(model: &Model, term: usize) -> Option<Self> {
        let (base, demand) = customer(model.term(term))?;
        Some(Self { term, base, demand, stake: 0.0, residual: Residual::default(), support: Vec::new() })
    }

    fn best_pull(&mut self, point: &[f64]) -> f64 {
        let total = self.residual.denominator.value();
        let pairs = self.residual.entries.iter().map(|entry| (point[entry.variable], entry.denominator));
        self.support.clear();
        self.support.extend(pairs.filter(|&(x, _)| x > 0.0).map(|(x, weight)| (x, weight / total)));
        let mut pull = self.support.iter().map(|(x, own)| x * own).sum::<f64>().min(LARGEST_PULL);
        for _ in 0..NEWTON_STEPS {
            let add =
                |(strong, weak), &(x, own)| if own > pull { (strong + x, weak) } else { (strong, weak + x * own) };
            let (strong, weak): (f64, f64) = self.support.iter().fold((0.0, 0.0), add);
            if weak >= pull * (1.0 - strong) {
                break;
            }
            pull = weak / (1.0 - strong);
        }
        pull
    }
}

impl Relaxation for Share {
    fn prepare(&mut self, probe: &Probe<'_>, _: &Layout) -> bool {
        let term = probe.model.term(self.term);
        self.residual.load(term, probe.domain);
        self.stake = self.demand * (term.denominator / self.residual.denominator.value());
        true
    }

    fn add_cut(&mut self, target: &Target, plane: &mut Plane) {
        let pull = self.best_pull(&target.point);
        let (share, total) = (pull / (1.0 + pull), self.residual.denominator.value());
        let (intercept, slope) = (self.stake * share * share, self.stake * (1.0 - share) * (1.0 - share));
        for entry in &self.residual.entries {
            // The two formulas touch at the threshold, so its rounding does no harm.
            if entry.denominator > pull * total {
                let alone = self.stake * (entry.denominator / (total + entry.denominator));
                plane.add_gain(entry.variable, alone - intercept, alone);
            } else {
                let gain = slope * (entry.denominator / total);
                plane.add_gain(entry.variable, gain, gain);
            }
        }
        // The demand's size also covers each gain that underflows.
        plane.add_constant(self.base + (self.demand - self.stake) + intercept, self.base.abs() + 2.0 * self.demand);
    }

    fn fork(&self) -> Box<dyn Relaxation> {
        Box::new(self.clone())
    }
}
