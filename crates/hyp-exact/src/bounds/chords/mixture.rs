//! Maximises the concave relaxation over mixtures of the vertices found so far: simplicial decomposition.
//!
//! Each ratio is curved in one direction only, so the best mixture has at most one more vertex than there are ratios.
//! It only chooses the tangents, and no proof rests on it.

use std::sync::Arc;

use super::shortfall::Shortfall;
use super::table::{Base, Pair, Table, add_scaled};
use crate::bounder::Bounder;
use crate::bounds::State;
use crate::domain::Domain;

const NEWTON_STEPS: usize = 2;
const HALVINGS: usize = 6;
const TRANSFERS_PER_VERTEX: usize = 4;

/// A vertex with less weight is dropped.
const LEAST_WEIGHT: f64 = 1e-9;

#[derive(Clone, Default)]
pub(crate) struct Mixture {
    vertices: Vec<Arc<Vertex>>,
    weights: Vec<f64>,
    /// The mixture's means, or its parent's while it has no vertex. Empty at the root.
    pub(super) point: Vec<Pair>,
}

/// Where a majorant had its maximum.
pub(super) struct Vertex {
    means: Vec<Pair>,
    pub mass: f64,
    /// The variables that were free and have a share, and how many were selected already.
    shares: Vec<(usize, f64)>,
    ones: usize,
}

impl State for Mixture {
    fn bytes(&self) -> usize {
        self.vertices.iter().map(|vertex| size_of_val(&vertex.means[..]) + size_of_val(&vertex.shares[..])).sum()
    }
}

impl Vertex {
    /// The sum of the ratios.
    pub fn value(&self) -> f64 {
        self.means.iter().map(|(above, below)| above / below).sum()
    }

    /// `None` if it is fractional.
    pub fn selection(&self, domain: &Domain) -> Option<Vec<usize>> {
        let whole = self.shares.iter().map(|&(variable, share)| (share == 1.0).then_some(variable));
        whole.chain(domain.ones().iter().copied().map(Some)).collect()
    }

    fn is_in(&self, domain: &Domain) -> bool {
        let mut ones = self.ones;
        let agrees = self.shares.iter().all(|&(variable, share)| match domain.value(variable) {
            None => true,
            Some(value) => {
                ones += 1;
                value && share == 1.0
            }
        });
        agrees && ones == domain.ones().len()
    }
}

impl Mixture {
    /// Keeps the ancestors' vertices that are still in the node.
    pub(super) fn resume(&mut self, table: &Table, base: &Base, domain: &Domain) {
        if self.point.is_empty() {
            let (fewest, most) = domain.count_range();
            let share = 0.5 * (fewest + most) as f64 / domain.free().len() as f64;
            self.point = base.means_with(table, domain.free().iter().map(|&variable| (variable, share))).0;
        }
        self.retain(|vertex, _| vertex.is_in(domain));
    }

    /// Adds the bounder's vertex, with no weight yet.
    pub(super) fn add_vertex(&mut self, table: &Table, base: &Base, bounder: &Bounder<'_>) -> Arc<Vertex> {
        let shares = bounder.domain.free().iter().copied().zip(bounder.vertex.iter().copied());
        let shares: Vec<(usize, f64)> = shares.filter(|&(_, share)| share > 0.0).collect();
        let (means, mass) = base.means_with(table, shares.iter().copied());
        let vertex = Arc::new(Vertex { means, mass, shares, ones: bounder.domain.ones().len() });
        self.vertices.push(Arc::clone(&vertex));
        self.weights.push(0.0);
        vertex
    }

    /// Each free variable's share.
    pub(super) fn shares(&mut self, domain: &Domain) -> Vec<f64> {
        self.normalise();
        let mut shares = vec![0.0; domain.free().len()];
        for (vertex, weight) in self.vertices.iter().zip(&self.weights) {
            let free = vertex.shares.iter().filter(|&&(variable, _)| domain.value(variable).is_none());
            free.for_each(|&(variable, share)| shares[domain.place(variable)] += weight * share);
        }
        shares
    }

    /// Moves the weights and the point towards the maximum, and returns the relaxation's value there.
    pub(super) fn improve(&mut self, shortfalls: &[Shortfall]) -> f64 {
        let value = |point: &[Pair]| shortfalls.iter().zip(point).map(|(own, &at)| own.relaxed(at)).sum::<f64>();
        if self.vertices.is_empty() {
            return value(&self.point);
        }
        self.normalise();
        self.point = self.means(&self.weights);
        let mut reached = value(&self.point);
        for _ in 0..if self.vertices.len() > 1 { NEWTON_STEPS } else { 0 } {
            let mut weights = self.newton_step(shortfalls);
            for _ in 0..HALVINGS {
                let point = self.means(&weights);
                if value(&point) >= reached {
                    (reached, self.point, self.weights) = (value(&point), point, weights);
                    break;
                }
                weights.iter_mut().zip(&self.weights).for_each(|(new, old)| *new = 0.5 * (*new + old));
            }
        }
        self.retain(|_, weight| weight > LEAST_WEIGHT);
        reached
    }

    /// The weights that are best for the relaxation's quadratic model, by transfers between two vertices at a time.
    ///
    /// At a vertex, a ratio's tangent plane is worth `α − 2tc + t²d`, and its model lies `(c − td)²/d₀` below that.
    fn newton_step(&self, shortfalls: &[Shortfall]) -> Vec<f64> {
        let (count, ratios) = (self.vertices.len(), shortfalls.len());
        let (mut slopes, mut bends) = (vec![0.0; count], vec![0.0; count * ratios]);
        for (ratio, (shortfall, &at)) in shortfalls.iter().zip(&self.point).enumerate() {
            let (tangent, stiffness) = (shortfall.tangent(at), (2.0 / at.1).sqrt());
            for (index, means) in self.vertices.iter().map(|vertex| vertex.means[ratio]).enumerate() {
                let chord = shortfall.chord(means);
                slopes[index] += tangent * (tangent * means.1 - 2.0 * chord);
                bends[index * ratios + ratio] = stiffness * (chord - tangent * means.1);
            }
        }
        let rows = || bends.chunks_exact(ratios);
        let dot = |one: &[f64], other: &[f64]| one.iter().zip(other).map(|(one, other)| one * other).sum::<f64>();
        let products: Vec<f64> = rows().flat_map(|one| rows().map(move |other| dot(one, other))).collect();
        let product = |one: usize, other: usize| products[one * count + other];

        let mut weights = self.weights.clone();
        for _ in 0..TRANSFERS_PER_VERTEX * count {
            let to = (0..count).fold(0, |best, index| if slopes[index] > slopes[best] { index } else { best });
            let (mut from, mut amount, mut highest) = (to, 0.0, 0.0);
            for index in (0..count).filter(|&index| weights[index] > 0.0 && slopes[index] < slopes[to]) {
                let rise = slopes[to] - slopes[index];
                let curvature = (product(to, to) + product(index, index) - 2.0 * product(to, index)).max(0.0);
                let step = (rise / curvature).min(weights[index]);
                let gain = step * (rise - 0.5 * step * curvature);
                if gain > highest {
                    (from, amount, highest) = (index, step, gain);
                }
            }
            if amount < LEAST_WEIGHT {
                break;
            }
            (weights[to], weights[from]) = (weights[to] + amount, weights[from] - amount);
            (0..count).for_each(|index| slopes[index] -= amount * (product(to, index) - product(from, index)));
        }
        weights
    }

    fn means(&self, weights: &[f64]) -> Vec<Pair> {
        let mut point = vec![(0.0, 0.0); self.point.len()];
        self.vertices.iter().zip(weights).for_each(|(vertex, &weight)| add_scaled(&mut point, &vertex.means, weight));
        point
    }

    fn normalise(&mut self) {
        if self.weights.iter().all(|&weight| weight == 0.0) {
            self.weights.fill(1.0);
        }
        let total: f64 = self.weights.iter().sum();
        self.weights.iter_mut().for_each(|weight| *weight /= total);
    }

    fn retain(&mut self, keeps: impl Fn(&Vertex, f64) -> bool) {
        for index in (0..self.vertices.len()).rev() {
            if !keeps(&self.vertices[index], self.weights[index]) {
                self.vertices.swap_remove(index);
                self.weights.swap_remove(index);
            }
        }
    }
}
