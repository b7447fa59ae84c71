//! The relaxation's quadratic model on a few sites, under the node's rows.

use super::sketch::Sketch;
use super::tableau::{self, Tableau, Unknown};
use super::tangents::{self, Tangents};
use crate::linear::Polytope;

/// Each site's curvature is raised by this share of itself and of a tenth of the mean, so that twins can be told apart.
const DAMPING: f64 = 1e-3;

/// A row gives way by this much per unit of price, which lets it be pivoted on.
const GIVE: f64 = 1e-7;

/// One limit of a row, as `factor · row ≤ limit`.
struct Side {
    row: usize,
    factor: f64,
    limit: f64,
    /// By the model's sites, with the factor.
    coefficients: Vec<f64>,
}

#[derive(Default)]
pub(super) struct Quadratic {
    tableau: Tableau,
    sides: Vec<Side>,
    /// The tableau's value of 1, which brings the mean curvature there.
    unit: f64,
    /// The places of its sites among the free ones.
    pub places: Vec<usize>,
    /// Each site's own, in that unit.
    curvatures: Vec<f64>,
    /// Each row's price in the last step, as a charge per unit of its coefficients.
    prices: Vec<(usize, f64)>,
}

impl Quadratic {
    pub fn forget(&mut self) {
        self.prices.clear();
        self.curvatures.clear();
    }

    /// Measures the curvature among `sites`, which are at its `places`.
    pub fn fit(
        &mut self,
        sketch: &Sketch,
        tangents: &mut Tangents,
        sites: &[usize],
        polytope: &Polytope,
        point: &[f64],
    ) {
        self.load_sides(polytope);
        let (count, tableau) = (sites.len(), &mut self.tableau);
        tableau.reset(count + self.sides.len());
        let stride = tableau.stride;
        tangents::measure_curvature(sketch, tangents, sites, &mut tableau.effects, stride);
        let mean = (0..count).map(|index| tableau.diagonal(index)).sum::<f64>() / count as f64;
        self.unit = mean * sketch.scale;
        tableau.effects.iter_mut().for_each(|entry| *entry *= 1.0 / mean);
        for index in 0..count {
            tableau.effects[index * stride + index] += DAMPING * (tableau.diagonal(index) + 0.1);
        }
        self.curvatures.clear();
        self.curvatures.extend((0..count).map(|index| tableau.diagonal(index)));
        for (own, side) in (count..).zip(&self.sides) {
            tableau.effects[own * stride + own] = GIVE;
            for (index, &coefficient) in side.coefficients.iter().enumerate() {
                (tableau.effects[own * stride + index], tableau.effects[index * stride + own]) =
                    (coefficient, -coefficient);
            }
        }
        for (index, _) in self.places.iter().enumerate().filter(|&(_, &place)| point[place] > 0.0 && point[place] < 1.0)
        {
            tableau::pivot(tableau, index);
        }
    }

    fn load_sides(&mut self, polytope: &Polytope) {
        self.sides.clear();
        let mut dense = vec![0.0; polytope.variables];
        for (index, row) in polytope.rows().iter().enumerate() {
            dense.fill(0.0);
            row.coefficients.iter().for_each(|&(place, value)| dense[place] = value);
            let size = row.coefficients.iter().fold(f64::MIN_POSITIVE, |size, (_, value)| size.max(value.abs()));
            for (factor, limit) in [(1.0 / size, row.upper), (-1.0 / size, row.lower)] {
                let coefficients: Vec<f64> = self.places.iter().map(|&place| factor * dense[place]).collect();
                if coefficients.iter().map(|value| value.max(0.0)).sum::<f64>() > factor * limit {
                    self.sides.push(Side { row: index, factor, limit: factor * limit, coefficients });
                }
            }
        }
    }

    /// The move of its sites to the model's maximum, given all free sites' shares and gains.
    pub fn step(&mut self, point: &[f64], gains: &[f64]) -> Vec<f64> {
        let of_site = |&place: &usize| Unknown {
            slope: gains[place] / self.unit,
            lowest: -point[place],
            highest: 1.0 - point[place],
        };
        let of_side = |side: &Side| {
            let load: f64 =
                side.coefficients.iter().zip(&self.places).map(|(value, &place)| value * point[place]).sum();
            Unknown { slope: load - side.limit, lowest: 0.0, highest: f64::MAX }
        };
        let unknowns: Vec<Unknown> = self.places.iter().map(of_site).chain(self.sides.iter().map(of_side)).collect();
        let mut moves = self.tableau.solve(&unknowns);
        let prices = moves.drain(self.places.len()..).zip(&self.sides).filter(|&(price, _)| price > 0.0);
        self.prices.clear();
        self.prices.extend(prices.map(|(price, side)| (side.row, price * side.factor * self.unit)));
        moves
    }

    /// What the rows charge each free site at the last step's prices.
    pub fn charges(&self, polytope: &Polytope, charges: &mut Vec<f64>) {
        charges.clear();
        charges.resize(polytope.variables, 0.0);
        for &(row, price) in &self.prices {
            polytope.rows()[row].coefficients.iter().for_each(|&(place, value)| charges[place] += price * value);
        }
    }

    /// Each fitted site's place, its curvature, and what is left of that when the fractional sites make up for its move.
    pub fn curvatures(&self) -> impl Iterator<Item = (usize, f64, f64)> {
        self.places.iter().zip(&self.curvatures).enumerate().map(|(index, (&place, &curvature))| {
            let diagonal = self.tableau.diagonal(index);
            let left = if self.tableau.is_basic[index] { 1.0 / diagonal } else { diagonal };
            (place, self.unit * curvature, self.unit * left.max(0.0).min(curvature))
        })
    }
}
