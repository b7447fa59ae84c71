//! Maximises the concave relaxation from its cuts, by a proximal bundle method that keeps one mixture of them.
//!
//! The next point maximises the mixture less a squared distance from the centre. The centre moves only to points that
//! gain what the mixture promised, and each new cut is mixed in as far as it lowers that maximum.

use super::estimator::Estimator;
use crate::bounder::Bounder;
use crate::linear::{Majorant, Polytope, Projection};
use crate::rounding::{Sum, precision};

const FIRST_PACE: f64 = 0.7;

/// The climb ends once less than this share of the node's gap is still in question.
const CONVERGED: f64 = 0.6;

/// The centre moves to a point that gains this share of what the mixture promised.
const SERIOUS_STEP: f64 = 0.1;

/// A new relaxation's first cut gets this share of the mixture, and every later cut at least the second.
const FIRST_SHARE: f64 = 0.2;
const LEAST_SHARE: f64 = 0.01;

/// Every variable's curvature is raised by this share of the mean, since variables seldom move alone.
const CURVATURE_FLOOR: f64 = 0.4;

#[derive(Default)]
pub(super) struct Ascent {
    /// Where the next cut is wanted.
    pub point: Vec<f64>,
    /// The point before it is clamped to the cube: how far outside says how sure a variable is.
    pub position: Vec<f64>,
    /// The free variables, the least sure first.
    pub order: Vec<usize>,
    centre: Vec<f64>,
    /// The relaxation's value at the centre.
    reached: f64,
    /// The step length, as a share of Newton's along one variable.
    pace: f64,
    cut: Majorant,
    mixture: Majorant,
    mobility: Vec<f64>,
    projection: Projection,
}

/// Where an ascent stands, by the model's variables.
#[derive(Clone, Default)]
pub(super) struct Progress {
    positions: Vec<f64>,
    /// A majorant on the node that left it, and so on all below.
    mixture: Majorant,
    pace: f64,
}

impl Progress {
    /// With no cut yet.
    pub fn at_incumbent(bounder: &Bounder<'_>) -> Self {
        let (variables, incumbent) = (bounder.model.variables, bounder.incumbent());
        let mut positions = vec![if incumbent.is_some() { 0.0 } else { 0.5 }; variables];
        incumbent.iter().flat_map(|choice| choice.selected()).for_each(|&variable| positions[variable] = 1.0);
        let mixture = Majorant { constant: 0.0, gains: vec![0.0; variables], error: f64::INFINITY };
        Self { positions, mixture, pace: FIRST_PACE }
    }

    pub fn bytes(&self) -> usize {
        2 * size_of_val(&self.positions[..])
    }
}

impl Ascent {
    /// Goes on from an ancestor's point and mixture.
    pub fn resume(&mut self, bounder: &Bounder<'_>, Progress { positions, mixture, pace }: &Progress) {
        let free = bounder.domain.free();
        let mut constant = Sum::of(mixture.constant);
        bounder.domain.ones().iter().for_each(|&variable| constant.add(mixture.gains[variable]));
        (self.mixture.constant, self.mixture.error) = (constant.value(), mixture.error + precision(0) * constant.size);
        self.mixture.gains.clear();
        self.mixture.gains.extend(free.iter().map(|&variable| mixture.gains[variable]));
        self.position.clear();
        self.position.extend(free.iter().map(|&variable| positions[variable]));
        self.order.clear();
        self.order.extend(0..free.len());
        self.mobility.clear();
        self.mobility.resize(free.len(), 1.0);
        self.pace = pace.clamp(1e-4, 10.0);
        self.projection.reset(bounder.polytope.rows());
        self.project(bounder.polytope);
        self.projection.reset(bounder.polytope.rows());
    }

    pub fn remember(&self, bounder: &Bounder<'_>, Progress { positions, mixture, pace }: &mut Progress) {
        let gains = &mut mixture.gains;
        // What the selected variables add is in the constant by now.
        bounder.domain.ones().iter().for_each(|&variable| gains[variable] = 0.0);
        for ((&variable, &position), &gain) in bounder.domain.free().iter().zip(&self.position).zip(&self.mixture.gains)
        {
            (positions[variable], gains[variable]) = (position, gain);
        }
        (*pace, mixture.constant, mixture.error) = (self.pace, self.mixture.constant, self.mixture.error);
    }

    /// Hands the bounder up to `steps` mixtures. Says whether it wants more.
    pub fn climb(&mut self, bounder: &mut Bounder<'_>, estimator: &mut Estimator, steps: usize) -> bool {
        for step in 0..steps {
            self.cut.clone_from(&bounder.linear);
            estimator.add_cut(bounder, &self.point, &self.order, &mut self.cut);
            self.absorb(step == 0);
            if !bounder.assess(&self.mixture) {
                return false;
            }
            // The relaxation is worth at least what the ascent has reached, so the bound cannot fall below that.
            let goal = if bounder.proof.cutoff().is_finite() {
                bounder.proof.cutoff()
            } else {
                bounder.proof.bound() - 0.01 * bounder.proof.bound().abs()
            };
            if step >= 2 && bounder.proof.bound() - self.reached < CONVERGED * (bounder.proof.bound() - goal) {
                break;
            }
            self.advance(bounder.polytope, &estimator.curvatures.by_place);
        }
        true
    }

    /// Mixes in the cut, and moves the centre and the pace by how much of the mixture's promise it kept.
    fn absorb(&mut self, is_first: bool) {
        let value = self.cut.value_at(&self.point);
        let is_mixture_usable = self.mixture.error.is_finite();
        if is_first || !is_mixture_usable {
            self.recentre(value);
            return if is_mixture_usable {
                self.mixture.blend(&self.cut, FIRST_SHARE)
            } else {
                self.mixture.clone_from(&self.cut)
            };
        }
        // A serious step keeps a share of what the mixture promised. The pace follows that share, as a trust region would.
        let promised = self.mixture.value_at(&self.point);
        let kept = (value - self.reached) / (promised - self.reached).max(f64::MIN_POSITIVE);
        let share = self.best_share(promised - value);
        if kept > SERIOUS_STEP {
            self.recentre(value);
        }
        self.pace *= match kept {
            0.5.. => 2.0,
            ..-1.5 => 0.6,
            ..0.0 => 0.85,
            _ => 1.0,
        };
        self.mixture.blend(&self.cut, share.max(LEAST_SHARE));
    }

    fn recentre(&mut self, value: f64) {
        self.centre.clone_from(&self.point);
        self.reached = value;
    }

    /// The share of the cut that brings the proximal maximum lowest, given that it is `depth` below the mixture at the
    /// point. The rows' prices are taken as fixed, except for the count's.
    fn best_share(&self, depth: f64) -> f64 {
        let changes = || self.cut.gains.iter().zip(&self.mixture.gains).map(|(new, old)| new - old);
        let (mut moment, mut mass) = (0.0, f64::MIN_POSITIVE);
        if self.projection.is_count_binding() {
            for ((change, position), mobility) in changes().zip(&self.position).zip(&self.mobility) {
                let weight = if (position - 0.5).abs() < 0.75 { *mobility } else { 1e-6 * mobility };
                (moment, mass) = (moment + weight * change, mass + weight);
            }
        }
        // Under a binding count, the mean change of the variables that can move goes into the count's price.
        let price = moment / mass;
        let rise = |share: f64| {
            let mut rise = 0.0;
            for (((change, position), mobility), x) in
                changes().zip(&self.position).zip(&self.mobility).zip(&self.point)
            {
                rise += (change - price) * ((position + share * mobility * (change - price)).clamp(0.0, 1.0) - x);
            }
            rise
        };
        // The rise is linear in the share for variables inside the cube, and steeper where more of them enter.
        let first = (depth / rise(1.0)).min(1.0);
        if first > 0.0 && first < 1.0 { (first * (depth / rise(first)).sqrt()).min(1.0) } else { first }
    }

    fn advance(&mut self, polytope: &Polytope, curvatures: &[f64]) {
        let (gains, count) = (&self.mixture.gains, curvatures.len() as f64);
        let floor = CURVATURE_FLOOR * curvatures.iter().sum::<f64>() / count;
        let floor = floor.max(1e-6 * gains.iter().map(|gain| gain.abs()).sum::<f64>() / count) + 1e-300;
        for place in 0..curvatures.len() {
            // A diagonal Newton step from the centre, along the mixture's gains.
            self.mobility[place] = self.pace / (curvatures[place] + floor);
            self.position[place] = self.centre[place] + self.mobility[place] * gains[place];
        }
        self.project(polytope);
    }

    /// Brings the position into the polytope, and derives the point and the order from it.
    fn project(&mut self, polytope: &Polytope) {
        self.projection.project(polytope.rows(), &mut self.position, &self.mobility);
        self.position.iter_mut().filter(|position| !position.is_finite()).for_each(|position| *position = 0.5);
        self.point.clear();
        self.point.extend(self.position.iter().map(|position| position.clamp(0.0, 1.0)));
        self.order.sort_unstable_by_key(|&place| (self.position[place] - 0.5).abs().to_bits());
    }
}
