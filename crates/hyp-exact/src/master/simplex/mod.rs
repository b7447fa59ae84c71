//! A sparse dual simplex that maximises `c·x` under `Ax + s = 0` and limits on `x` and `s`.
//!
//! A *quantity* is a column or, after those, a row's slack. Nearly all have two finite limits, so any basis is made
//! dual feasible by moving each nonbasic one to its better limit, and no first phase is needed.

mod pivot;

use std::cmp::Reverse;

use super::factors::Factors;

const UPDATES_BETWEEN_FACTORINGS: usize = 40;

/// After this many pivots without progress, the costs are shifted apart by about [`PERTURBATION`] of their size.
const STALLED_PIVOTS: usize = 60;
const PERTURBATION: f64 = 1e-10;

/// A smaller reduced cost, as a share of the costs' size, has no sign to rely on.
const DUAL_TOLERANCE: f64 = 1e-13;

/// A quantity with one limit gets a second, far away, if its reduced cost pulls away from the first by this share.
const OPEN_TOLERANCE: f64 = 1e-9;
const ARTIFICIAL_RANGE: f64 = 1e3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    Optimal,
    /// The objective has fallen to the target.
    BelowTarget,
    /// The [ray](Simplex::ray) appears to add the rows up to a contradiction.
    Infeasible,
    /// The pivots ran out. The prices are still of use.
    Unfinished,
}

/// What a pivot changes, apart from the factors.
#[derive(Clone, Default)]
struct Vertex {
    /// The basic quantity at each position.
    basic: Vec<usize>,
    /// The way that each quantity can move: 1 at its lower limit, −1 at its upper, 0 if it is basic or fixed.
    freedoms: Vec<f64>,
    values: Vec<f64>,
    reduced_costs: Vec<f64>,
    /// Devex weights, by position.
    weights: Vec<f64>,
    objective: f64,
}

#[derive(Default)]
pub(super) struct Simplex {
    width: usize,
    /// The lists beyond the width and the height only keep their storage.
    columns: Vec<Vec<(usize, f64)>>,
    rows: Vec<Vec<(usize, f64)>>,
    limits: Vec<(f64, f64)>,
    costs: Vec<f64>,
    cost_size: f64,
    /// The quantities that should be basic, until the next factoring has placed them.
    is_basic: Vec<bool>,
    vertex: Vertex,
    saved: Vertex,
    factors: Factors,
    is_factored: bool,
    is_priced: bool,
    scratch: Scratch,
    pub work: f64,
}

#[derive(Default)]
struct Scratch {
    /// The leaving row of the inverse, turned so that the prices move along it.
    inverse_row: Vec<f64>,
    column: Vec<f64>,
    /// Nonbasic quantities, and the values that they are about to take.
    flipped: Vec<(usize, f64)>,
    /// How fast each reduced cost falls as the prices move.
    rates: Vec<f64>,
    /// The bits of a step length, which order as the floats do, and the quantity whose reduced cost turns there.
    breakpoints: Vec<Reverse<(u64, usize)>>,
}

impl Simplex {
    /// Starts again with no rows, and columns that are nonbasic and cost nothing.
    pub fn reset(&mut self, limits: impl Iterator<Item = (f64, f64)>) {
        self.limits.clear();
        self.limits.extend(limits);
        self.width = self.limits.len();
        self.columns.resize_with(self.columns.len().max(self.width), Vec::new);
        self.columns[..self.width].iter_mut().for_each(Vec::clear);
        for list in [&mut self.costs, &mut self.vertex.values, &mut self.vertex.reduced_costs] {
            list.clear();
            list.resize(self.width, 0.0);
        }
        self.is_basic.clear();
        self.is_basic.resize(self.width, false);
        self.is_factored = false;
    }

    pub fn height(&self) -> usize {
        self.limits.len() - self.width
    }

    /// A tight row starts with its slack nonbasic.
    pub fn add_row(&mut self, entries: &[(usize, f64)], lower: f64, upper: f64, is_tight: bool) {
        self.work += 100.0 + 10.0 * entries.len() as f64;
        let row = self.height();
        self.rows.resize_with(self.rows.len().max(row + 1), Vec::new);
        self.rows[row].clear();
        self.rows[row].extend_from_slice(entries);
        entries.iter().for_each(|&(column, value)| self.columns[column].push((row, value)));
        self.limits.push((-upper, -lower));
        self.costs.push(0.0);
        self.is_basic.push(!is_tight);
        self.vertex.values.push(-upper);
        self.vertex.reduced_costs.push(0.0);
        self.is_factored = false;
    }

    pub fn make_basic(&mut self, column: usize) {
        self.is_basic[column] = true;
        self.is_factored = false;
    }

    pub fn set_limits(&mut self, column: usize, limits: (f64, f64)) {
        self.limits[column] = limits;
        self.is_priced = false;
    }

    pub fn limits(&self, column: usize) -> (f64, f64) {
        self.limits[column]
    }

    pub fn costs_mut(&mut self) -> &mut [f64] {
        self.is_priced = false;
        &mut self.costs[..self.width]
    }

    pub fn cost(&self, column: usize) -> f64 {
        self.costs[column]
    }

    pub fn values(&self) -> &[f64] {
        &self.vertex.values[..self.width]
    }

    pub fn reduced_costs(&self) -> &[f64] {
        &self.vertex.reduced_costs[..self.width]
    }

    pub fn objective(&self) -> f64 {
        self.vertex.objective
    }

    pub fn is_basic(&self, column: usize) -> bool {
        self.is_basic[column]
    }

    pub fn is_tight(&self, row: usize) -> bool {
        !self.is_basic[self.width + row]
    }

    /// Positive where the upper limit binds.
    pub fn price(&self, row: usize) -> f64 {
        -self.vertex.reduced_costs[self.width + row]
    }

    /// The direction in which the prices lower the objective for ever, after [`Verdict::Infeasible`].
    pub fn ray(&self, row: usize) -> f64 {
        self.scratch.inverse_row[row]
    }

    /// Brings the factors, the prices and the values up to date.
    pub fn prepare(&mut self) {
        if !self.is_factored || self.factors.updates() >= UPDATES_BETWEEN_FACTORINGS {
            self.factor();
        }
        if !self.is_priced {
            self.price_out();
        }
    }

    /// Pivots until the objective is optimal or no more than `target`.
    pub fn solve(&mut self, target: f64, most_pivots: usize) -> Verdict {
        let mut stalled = 0;
        for _ in 0..most_pivots {
            self.prepare();
            let before = self.vertex.objective;
            if let Some(verdict) = self.pivot(target) {
                return verdict;
            }
            stalled = if before - self.vertex.objective > DUAL_TOLERANCE * self.cost_size { 0 } else { stalled + 1 };
            if stalled == STALLED_PIVOTS {
                self.perturb();
            }
        }
        Verdict::Unfinished
    }

    /// The objective after a few pivots with some columns fixed. The solved problem is left as it was.
    pub fn try_fixing(&mut self, fixings: &[(usize, f64)], target: f64, most_pivots: usize) -> f64 {
        if !(self.is_factored && self.is_priced) {
            return self.vertex.objective;
        }
        self.saved.copy(&self.vertex);
        let updates = self.factors.updates();
        let limits: Vec<_> = fixings.iter().map(|&(column, _)| self.limits[column]).collect();
        self.scratch.flipped.clear();
        for &(column, value) in fixings {
            (self.limits[column], self.vertex.freedoms[column]) = ((value, value), 0.0);
            if !self.is_basic[column] && self.vertex.values[column] != value {
                self.vertex.objective += self.vertex.reduced_costs[column] * (value - self.vertex.values[column]);
                self.scratch.flipped.push((column, value));
            }
        }
        self.move_nonbasic();
        let verdict = (0..most_pivots).find_map(|_| self.pivot(target));
        let objective = if verdict == Some(Verdict::Infeasible) { f64::NEG_INFINITY } else { self.vertex.objective };

        fixings.iter().zip(limits).for_each(|(&(column, _), limits)| self.limits[column] = limits);
        self.vertex.basic.iter().for_each(|&quantity| self.is_basic[quantity] = false);
        std::mem::swap(&mut self.vertex, &mut self.saved);
        self.vertex.basic.iter().for_each(|&quantity| self.is_basic[quantity] = true);
        self.factors.undo_updates_after(updates);
        self.is_factored = true;
        objective
    }

    /// Factors the basis. A dependent column leaves it, and a row that no column covers gets its slack.
    fn factor(&mut self) {
        let (width, height) = (self.width, self.height());
        let mut densities: Vec<_> = (0..height).map(|row| self.is_tight(row).then_some(0)).collect();
        let mut order = Vec::new();
        for column in (0..width).filter(|&column| self.is_basic[column]) {
            let mut count = 0;
            for &(row, _) in &self.columns[column] {
                densities[row].iter_mut().for_each(|density| (*density, count) = (*density + 1, count + 1));
            }
            order.push((count, column));
        }
        order.sort_unstable();
        self.factors.reset(height);
        self.vertex.basic.clear();
        self.vertex.basic.extend(width..width + height);
        for (_, column) in order {
            match self.factors.eliminate(&self.columns[column], &mut densities) {
                Some(row) => self.vertex.basic[row] = column,
                None => self.is_basic[column] = false,
            }
        }
        self.vertex.basic.iter().for_each(|&quantity| self.is_basic[quantity] = true);
        self.vertex.weights.clear();
        self.vertex.weights.resize(height, 1.0);
        (self.is_factored, self.is_priced) = (true, false);
    }

    /// Computes the reduced costs, puts each nonbasic quantity at its better limit and solves for the basic ones.
    fn price_out(&mut self) {
        let (width, height, vertex) = (self.width, self.height(), &mut self.vertex);
        let work = &mut self.scratch.column;
        work.clear();
        work.extend(vertex.basic.iter().map(|&quantity| self.costs[quantity]));
        self.factors.solve_transposed(work);
        vertex.reduced_costs.clone_from(&self.costs);
        for (row, &price) in work.iter().enumerate().filter(|&(_, &price)| price != 0.0) {
            vertex.reduced_costs[width + row] -= price;
            self.rows[row].iter().for_each(|&(column, value)| vertex.reduced_costs[column] -= price * value);
        }
        self.cost_size = self.costs.iter().fold(f64::MIN_POSITIVE, |size, cost| size.max(cost.abs()));
        let tolerance = DUAL_TOLERANCE * self.cost_size;
        work.fill(0.0);
        vertex.freedoms.resize(width + height, 0.0);
        for (quantity, (lower, upper)) in self.limits.iter_mut().enumerate() {
            let (reduced, value) = (&mut vertex.reduced_costs[quantity], &mut vertex.values[quantity]);
            if self.is_basic[quantity] {
                (*reduced, vertex.freedoms[quantity]) = (0.0, 0.0);
                continue;
            }
            let is_open = lower.is_infinite() || upper.is_infinite();
            let is_up = if reduced.abs() > if is_open { OPEN_TOLERANCE * self.cost_size } else { tolerance } {
                *reduced > 0.0
            } else {
                lower.is_infinite() || *value >= *upper
            };
            if is_up && upper.is_infinite() {
                *upper = *lower + ARTIFICIAL_RANGE * (1.0 + lower.abs());
            } else if !is_up && lower.is_infinite() {
                *lower = *upper - ARTIFICIAL_RANGE * (1.0 + upper.abs());
            }
            *value = if is_up { *upper } else { *lower };
            vertex.freedoms[quantity] = f64::from(*lower < *upper) * if is_up { -1.0 } else { 1.0 };
            if quantity >= width {
                work[quantity - width] -= *value;
            } else if *value != 0.0 {
                self.columns[quantity].iter().for_each(|&(row, entry)| work[row] -= entry * *value);
            }
        }
        self.factors.solve(work);
        vertex.basic.iter().zip(work).for_each(|(&quantity, value)| vertex.values[quantity] = *value);
        vertex.objective = self.costs.iter().zip(&vertex.values).map(|(cost, value)| cost * value).sum();
        self.is_priced = true;
    }

    /// Breaks ties among the reduced costs, by amounts that the golden ratio spreads evenly.
    fn perturb(&mut self) {
        for (quantity, freedom) in self.vertex.freedoms.iter().enumerate() {
            let shift = freedom * PERTURBATION * self.cost_size * (1.0 + (quantity as f64 * 0.618_033_988_7).fract());
            self.costs[quantity] -= shift;
        }
        self.is_priced = false;
    }
}

impl Vertex {
    /// The derived `clone_from` would allocate.
    fn copy(&mut self, other: &Self) {
        self.basic.clone_from(&other.basic);
        self.freedoms.clone_from(&other.freedoms);
        self.values.clone_from(&other.values);
        self.reduced_costs.clone_from(&other.reduced_costs);
        self.weights.clone_from(&other.weights);
        self.objective = other.objective;
    }
}
