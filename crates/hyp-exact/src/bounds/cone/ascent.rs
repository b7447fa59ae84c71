//! Maximises a concave relaxation from its cuts, by a proximal bundle method that keeps one mixture of them.
//!
//! The next point maximises the mixture less a squared distance from the centre. The centre moves only to points that
//! gain what the mixture promised, and each new cut is mixed in as far as it lowers that maximum.

use crate::bounds::knob;
use crate::linear::{Majorant, Polytope, Projection};

#[derive(Default)]
pub(super) struct Ascent {
    /// Where the next cut is wanted.
    pub point: Vec<f64>,
    /// The point before it is clamped to the cube: how far outside says how sure a variable is.
    pub position: Vec<f64>,
    /// The free variables, the least sure first.
    pub order: Vec<usize>,
    /// The relaxation's value at the centre.
    pub reached: f64,
    /// The step length, as a share of Newton's along one variable.
    pub pace: f64,
    centre: Vec<f64>,
    mixture: Majorant,
    mobility: Vec<f64>,
    projection: Projection,
    is_count_binding: bool,
}

impl Ascent {
    pub fn start(&mut self, polytope: &Polytope, positions: impl Iterator<Item = f64>, pace: f64) {
        self.position.clear();
        self.position.extend(positions);
        self.order.clear();
        self.order.extend(0..self.position.len());
        self.mobility.clear();
        self.mobility.resize(self.position.len(), 1.0);
        self.pace = pace.clamp(1e-4, knob("MAXPACE", 10.0));
        self.projection.reset(polytope);
        self.settle(polytope);
        self.projection.reset(polytope);
    }

    /// Forgets the cuts, for a relaxation that has changed.
    pub fn restart(&mut self) {
        self.reached = f64::NEG_INFINITY;
    }

    /// Takes the cut at the point, and returns the new mixture.
    pub fn absorb(&mut self, cut: &Majorant) -> &Majorant {
        let value = cut.value_at(&self.point);
        if !self.reached.is_finite() || !self.mixture.error.is_finite() {
            self.mixture.clone_from(cut);
            self.centre.clone_from(&self.point);
            self.reached = value;
            return &self.mixture;
        }
        let promised = self.mixture.value_at(&self.point);
        let kept = (value - self.reached) / (promised - self.reached).max(f64::MIN_POSITIVE);
        let mut share = self.best_share(cut, value - promised);
        if kept > knob("SERIOUS", 0.05) {
            self.centre.clone_from(&self.point);
            self.reached = value;
            share = share.max(knob("BLEND", 0.3));
        }
        if kept > 0.5 {
            self.pace *= knob("UP", 1.5);
        } else if kept < knob("BAD", -1.0) {
            self.pace *= knob("DOWN", 0.7);
        }
        self.mixture.blend(cut, share.max(knob("LEAST", 0.02)));
        &self.mixture
    }

    /// The share of `cut` that brings the proximal maximum lowest, given that it lies `drop` from the mixture at the
    /// point. The rows' prices are taken as fixed, except for the count's.
    fn best_share(&self, cut: &Majorant, drop: f64) -> f64 {
        let changes = || cut.gains.iter().zip(&self.mixture.gains).map(|(new, old)| new - old);
        let (mut moment, mut mass) = (0.0, f64::MIN_POSITIVE);
        if self.is_count_binding {
            for ((change, position), mobility) in changes().zip(&self.position).zip(&self.mobility) {
                let weight = if (position - 0.5).abs() < 0.75 { *mobility } else { 1e-6 * mobility };
                (moment, mass) = (moment + weight * change, mass + weight);
            }
        }
        let price = moment / mass;
        let rise = |share: f64| -> f64 {
            let moves = changes().zip(&self.position).zip(&self.mobility).zip(&self.point);
            let rise = |(((change, position), mobility), x): (((f64, &f64), &f64), &f64)| {
                (change - price) * ((position + share * mobility * (change - price)).clamp(0.0, 1.0) - x)
            };
            moves.map(rise).sum()
        };
        let mut share = 1.0f64;
        for _ in 0..knob("LS", 2.0) as usize {
            let factor = -drop / rise(share);
            share = (share * if share == 1.0 { factor } else { factor.sqrt() }).min(1.0);
            if share == 1.0 {
                break;
            }
        }
        share
    }

    /// Moves to the next point. `curvatures` are the relaxation's second derivatives along each variable.
    pub fn advance(&mut self, polytope: &Polytope, curvatures: &[f64]) {
        let (gains, count) = (&self.mixture.gains, curvatures.len() as f64);
        let floor = knob("HFLOOR", 0.1) * curvatures.iter().sum::<f64>() / count;
        let floor = floor.max(1e-6 * gains.iter().map(|gain| gain.abs()).sum::<f64>() / count) + 1e-300;
        for place in 0..curvatures.len() {
            self.mobility[place] = self.pace / (curvatures[place] + floor);
            self.position[place] = self.centre[place] + self.mobility[place] * gains[place];
        }
        self.settle(polytope);
    }

    /// Brings the position into the polytope, and derives the point and the order from it.
    fn settle(&mut self, polytope: &Polytope) {
        self.projection.project(polytope, &mut self.position, &self.mobility);
        self.is_count_binding = self.projection.is_count_binding();
        self.position.iter_mut().filter(|position| !position.is_finite()).for_each(|position| *position = 0.5);
        self.point.clear();
        self.point.extend(self.position.iter().map(|position| position.clamp(0.0, 1.0)));
        self.order.sort_unstable_by_key(|&place| (self.position[place] - 0.5).abs().to_bits());
    }
}
