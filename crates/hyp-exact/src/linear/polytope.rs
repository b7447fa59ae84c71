//! A node's constraints.

use hyp_structure::{Link, Row};

use crate::domain::Domain;
use crate::model::Model;
use crate::rounding::precision;

/// A node with up to so many variables may be enumerated, which gains from every row.
const FEW_VARIABLES: usize = 256;

/// The unit cube of the free variables, cut by the cardinality range and by the rows that can still bind.
#[derive(Default)]
pub(crate) struct Polytope {
    pub variables: usize,
    pub fewest: usize,
    pub most: usize,
    /// Their limits are finite. The last one counts the variables.
    rows: Vec<Row>,
    origins: Vec<usize>,
}

impl Polytope {
    pub fn load(&mut self, model: &Model, domain: &Domain) {
        self.variables = domain.free().len();
        (self.fewest, self.most) = domain.count_range();
        self.rows.clear();
        self.origins.clear();
        // Leaving rows out only widens the polytope.
        let skips_links = model.prices_links && self.variables > FEW_VARIABLES;
        for (origin, row) in
            domain.rows(model).enumerate().filter(|(_, row)| !skips_links || Link::stated_by(row).is_none())
        {
            if let Some(row) = restricted(row, domain).filter(|row| !self.is_implied_by_count(row)) {
                self.rows.push(row);
                self.origins.push(origin);
            }
        }
        let coefficients = (0..self.variables).map(|place| (place, 1.0)).collect();
        self.rows.push(Row { coefficients, lower: self.fewest as f64, upper: self.most as f64 });
        self.origins.push(usize::MAX);
    }

    fn is_implied_by_count(&self, row: &Row) -> bool {
        let others = self.variables - row.coefficients.len();
        row.is_count() && row.upper >= self.most as f64 && row.lower <= self.fewest.saturating_sub(others) as f64
    }

    /// Whether a point satisfies the rows other than the count.
    pub fn contains(&self, point: &[f64]) -> bool {
        let sum = |row: &Row| row.coefficients.iter().map(|&(place, value)| value * point[place]).sum::<f64>();
        self.constraints().iter().all(|row| (row.lower..=row.upper).contains(&sum(row)))
    }

    /// All rows, the count last.
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// The rows other than the count.
    pub fn constraints(&self) -> &[Row] {
        &self.rows[..self.rows.len() - 1]
    }

    /// Each row's index among the domain's, ascending. It names the row from node to node.
    pub fn origins(&self) -> &[usize] {
        &self.origins
    }
}

/// The row on the free variables, or `None` if it holds whatever they are.
fn restricted(row: &Row, domain: &Domain) -> Option<Row> {
    let (mut fixed, mut lowest, mut highest) = (0.0, 0.0, 0.0);
    for &(variable, coefficient) in &row.coefficients {
        match domain.value(variable) {
            Some(true) => fixed += coefficient,
            Some(false) => {}
            None => (lowest, highest) = (lowest + coefficient.min(0.0), highest + coefficient.max(0.0)),
        }
    }
    let (lower, upper) = (row.lower - fixed, row.upper - fixed);
    (lower > lowest || upper < highest).then(|| {
        let free = row.coefficients.iter().filter(|&&(variable, _)| domain.value(variable).is_none());
        let coefficients = free.map(|&(variable, coefficient)| (domain.place(variable), coefficient)).collect();
        let row = Row { coefficients, lower, upper };
        let widening = 1.0 + precision(row.coefficients.len());
        Row { lower: lower.max(lowest * widening), upper: upper.min(highest * widening), ..row }
    })
}
