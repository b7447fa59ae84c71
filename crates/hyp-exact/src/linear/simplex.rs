//! A dense dual simplex that prices a node's rows.
//!
//! Variables and row sums all have two finite limits, so after a change of objective any basis is made dual feasible
//! by moving each nonbasic quantity to its better limit. Rows enter the tableau only once they are violated.

use crate::model::Row;
use crate::simd::{Buffer, PADDING, add_scaled, dot};

const FEASIBILITY_TOLERANCE: f64 = 1e-9;
const SMALLEST_PIVOT: f64 = 1e-9;

/// Rows that do not fit go unpriced, which only weakens the bound.
const MAX_TABLEAU_ENTRIES: usize = 1 << 21;

/// Keeps one call to milliseconds. The next goes on from the same basis.
const MAX_WORK: usize = 1 << 25;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    /// The prices are optimal, or as good as the work allowed.
    Priced,
    /// The prices appear to add the rows up to a contradiction.
    Infeasible,
}

#[derive(Clone, Copy, Debug)]
enum Quantity {
    Variable(usize),
    RowSum(usize),
}

impl Quantity {
    fn limits(self, rows: &[Row]) -> (f64, f64) {
        match self {
            Self::Variable(_) => (0.0, 1.0),
            Self::RowSum(row) => (rows[row].lower, rows[row].upper),
        }
    }
}

#[derive(Default)]
pub(super) struct Simplex {
    width: usize,
    /// Each basic quantity as a combination of the nonbasic ones.
    tableau: Vec<Buffer>,
    basic: Vec<Quantity>,
    nonbasic: Vec<Quantity>,
    /// The values of the nonbasic quantities.
    values: Buffer,
    /// The values of the basic ones.
    levels: Vec<f64>,
    /// The objective as a combination of the nonbasic quantities.
    costs: Buffer,
    is_in_tableau: Vec<bool>,
    point: Vec<f64>,
    prices: Vec<f64>,
    breakpoints: Vec<(f64, usize)>,
}

impl Simplex {
    pub fn reset(&mut self, variables: usize, rows: usize) {
        self.width = variables.next_multiple_of(PADDING);
        self.tableau.clear();
        self.basic.clear();
        self.nonbasic = (0..variables).map(Quantity::Variable).collect();
        self.values.reset(self.width, 0.0);
        self.is_in_tableau = vec![false; rows];
        self.point = vec![0.0; variables];
        self.prices = vec![0.0; rows];
    }

    pub fn point(&self) -> &[f64] {
        &self.point
    }

    pub fn prices(&self) -> &[f64] {
        &self.prices
    }

    pub fn solve(&mut self, rows: &[Row], gains: &[f64]) -> Verdict {
        self.set_objective(rows, gains);
        self.compute_levels();
        let (mut work, mut pivots) = (0, 0);
        while work < MAX_WORK && pivots < 50 + 8 * self.basic.len() {
            work += (self.basic.len() + 16) * self.width;
            pivots += 1;
            match self.most_violated(rows) {
                Some((row, shortfall)) => {
                    let Some(column) = self.entering_column(rows, row, shortfall) else {
                        self.read_point();
                        self.read_contradiction(row, shortfall.signum());
                        return Verdict::Infeasible;
                    };
                    let (lower, upper) = self.basic[row].limits(rows);
                    let limit = if shortfall > 0.0 { lower } else { upper };
                    self.shift(column, self.values[column] + (limit - self.levels[row]) / self.tableau[row][column]);
                    self.levels[row] = std::mem::replace(&mut self.values[column], limit);
                    self.pivot(row, column);
                }
                None if self.add_violated_rows(rows) => self.compute_levels(),
                None => break,
            }
        }
        self.read_point();
        self.read_prices();
        Verdict::Priced
    }

    fn set_objective(&mut self, rows: &[Row], gains: &[f64]) {
        self.costs = self.in_nonbasic_terms(gains);
        for (column, quantity) in self.nonbasic.iter().enumerate() {
            let (lower, upper) = quantity.limits(rows);
            if self.costs[column] != 0.0 {
                self.values[column] = if self.costs[column] > 0.0 { upper } else { lower };
            }
        }
    }

    fn in_nonbasic_terms(&self, coefficients: &[f64]) -> Buffer {
        let of =
            |quantity: &Quantity| if let Quantity::Variable(place) = *quantity { coefficients[place] } else { 0.0 };
        let mut combination = Buffer::zeros(self.width);
        combination.iter_mut().zip(&self.nonbasic).for_each(|(entry, quantity)| *entry = of(quantity));
        for (row, quantity) in self.tableau.iter().zip(&self.basic).filter(|(_, quantity)| of(quantity) != 0.0) {
            add_scaled(&mut combination, of(quantity), row);
        }
        combination
    }

    /// The tableau row that is furthest outside its limits, and how far it must rise.
    fn most_violated(&self, rows: &[Row]) -> Option<(usize, f64)> {
        let shortfalls = self.levels.iter().zip(&self.basic).map(|(&value, quantity)| {
            let (lower, upper) = quantity.limits(rows);
            value.max(lower).min(upper) - value
        });
        let violated = shortfalls.enumerate().filter(|(_, shortfall)| shortfall.abs() > FEASIBILITY_TOLERANCE);
        violated.max_by(|first, second| first.1.abs().total_cmp(&second.1.abs()))
    }

    /// The long-step ratio test: the cheapest quantities flip whole, until one can make up the rest.
    fn entering_column(&mut self, rows: &[Row], row: usize, shortfall: f64) -> Option<usize> {
        let entries = &self.tableau[row];
        let other_limit = |column: usize| {
            let (lower, upper) = self.nonbasic[column].limits(rows);
            if self.values[column] == upper { lower } else { upper }
        };
        let help = |column: usize| shortfall.signum() * entries[column] * (other_limit(column) - self.values[column]);
        self.breakpoints.clear();
        for (column, (entry, cost)) in entries.iter().zip(self.costs.iter()).enumerate() {
            if entry.abs() > SMALLEST_PIVOT && help(column) > 0.0 {
                self.breakpoints.push(((cost / entry).abs(), column));
            }
        }
        self.breakpoints.sort_unstable_by_key(|&(ratio, _)| ratio.to_bits());
        let mut missing = shortfall.abs();
        let flips = self.breakpoints.iter().position(|&(_, column)| {
            missing -= help(column);
            missing <= FEASIBILITY_TOLERANCE
        })?;
        for index in 0..flips {
            let column = self.breakpoints[index].1;
            let (lower, upper) = self.nonbasic[column].limits(rows);
            self.shift(column, if self.values[column] == upper { lower } else { upper });
        }
        Some(self.breakpoints[flips].1)
    }

    fn compute_levels(&mut self) {
        self.levels.clear();
        self.levels.extend(self.tableau.iter().map(|row| dot(row, &self.values)));
    }

    /// Moves a nonbasic quantity to `value`, and the basic ones with it.
    fn shift(&mut self, column: usize, value: f64) {
        let change = value - std::mem::replace(&mut self.values[column], value);
        self.levels.iter_mut().zip(&self.tableau).for_each(|(level, row)| *level += change * row[column]);
    }

    fn pivot(&mut self, row: usize, column: usize) {
        let mut pivot_row = std::mem::take(&mut self.tableau[row]);
        let inverse = 1.0 / pivot_row[column];
        pivot_row.iter_mut().for_each(|entry| *entry *= -inverse);
        pivot_row[column] = inverse;
        for other in self.tableau.iter_mut().chain([&mut self.costs]).filter(|other| !other.is_empty()) {
            let factor = std::mem::take(&mut other[column]);
            if factor != 0.0 {
                add_scaled(other, factor, &pivot_row);
            }
        }
        self.tableau[row] = pivot_row;
        std::mem::swap(&mut self.basic[row], &mut self.nonbasic[column]);
    }

    fn add_violated_rows(&mut self, rows: &[Row]) -> bool {
        self.read_point();
        let known = self.basic.len();
        for (index, row) in rows.iter().enumerate() {
            if self.is_in_tableau[index]
                || (self.basic.len() + 1) * self.width > MAX_TABLEAU_ENTRIES.max(4 * self.width)
            {
                continue;
            }
            let value: f64 = row.coefficients.iter().map(|&(place, coefficient)| coefficient * self.point[place]).sum();
            if value < row.lower - FEASIBILITY_TOLERANCE || value > row.upper + FEASIBILITY_TOLERANCE {
                let mut dense = vec![0.0; self.point.len()];
                row.coefficients.iter().for_each(|&(place, coefficient)| dense[place] = coefficient);
                self.tableau.push(self.in_nonbasic_terms(&dense));
                self.basic.push(Quantity::RowSum(index));
                self.is_in_tableau[index] = true;
            }
        }
        self.basic.len() > known
    }

    fn read_point(&mut self) {
        let nonbasic = self.nonbasic.iter().zip(self.values.iter().copied());
        let basic = self.basic.iter().zip(self.levels.iter().copied());
        for (quantity, value) in nonbasic.chain(basic) {
            if let Quantity::Variable(place) = *quantity {
                self.point[place] = value;
            }
        }
    }

    pub fn read_prices(&mut self) {
        write_prices(&mut self.prices, self.nonbasic.iter().zip(self.costs.iter().copied()));
    }

    fn read_contradiction(&mut self, row: usize, direction: f64) {
        let nonbasic = self.nonbasic.iter().zip(self.tableau[row].iter().map(|entry| direction * entry));
        write_prices(&mut self.prices, nonbasic.chain([(&self.basic[row], -direction)]));
    }
}

fn write_prices<'a>(prices: &mut [f64], weights: impl Iterator<Item = (&'a Quantity, f64)>) {
    prices.fill(0.0);
    for (quantity, weight) in weights {
        if let Quantity::RowSum(row) = *quantity {
            prices[row] = weight;
        }
    }
}
