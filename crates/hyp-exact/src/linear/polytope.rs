//! A node's constraints, and proved maxima over them.

use super::simplex::{Simplex, Verdict};
use super::{Majorant, Selection};
use crate::domain::Domain;
use crate::model::{Model, Row};
use crate::rounding::{Sum, precision};

/// The margin for a plain sum of a million gains would use up the whole gap.
const LONGEST_PLAIN_SUM: usize = 256;

/// The unit cube of the free variables, cut by the cardinality range and by the rows that can still bind.
#[derive(Default)]
pub(crate) struct Polytope {
    pub variables: usize,
    pub fewest: usize,
    pub most: usize,
    /// Their limits are finite. The last one counts the variables.
    rows: Vec<Row>,
    simplex: Simplex,
    selection: Selection,
    priced: Vec<f64>,
}

/// The maximum of a majorant.
#[derive(Clone, Debug, Default)]
pub(crate) struct Maximum {
    /// Rounded up. Negative infinity proves the polytope empty.
    pub value: f64,
    /// Where it is reached.
    pub vertex: Vec<f64>,
    /// The value falls by at least this much without the variable (if positive), or with it (if negative).
    pub regrets: Vec<f64>,
}

impl Polytope {
    pub fn load(&mut self, model: &Model, domain: &Domain) {
        self.variables = domain.free().len();
        (self.fewest, self.most) = domain.count_range();
        self.rows.clear();
        self.rows.extend(domain.rows(model).filter_map(|row| restricted(row, domain)));
        let coefficients = (0..self.variables).map(|place| (place, 1.0)).collect();
        self.rows.push(Row { coefficients, lower: self.fewest as f64, upper: self.most as f64 });
        if !self.constraints().is_empty() {
            self.simplex.reset(self.variables, self.rows.len());
        }
    }

    /// All rows, the count last.
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// The rows other than the count.
    pub fn constraints(&self) -> &[Row] {
        &self.rows[..self.rows.len() - 1]
    }

    /// The simplex only suggests prices for the rows. Any prices give a true bound, so its rounding cannot matter.
    pub fn maximise(&mut self, majorant: &Majorant, maximum: &mut Maximum) {
        let is_constrained = !self.constraints().is_empty();
        if is_constrained && self.simplex.solve(&self.rows, &majorant.gains) == Verdict::Infeasible {
            let mut zero = Majorant::default();
            zero.reset(self.variables);
            if self.priced_maximum(&zero) < 0.0 {
                maximum.value = f64::NEG_INFINITY;
                return;
            }
            self.simplex.read_prices();
        }
        maximum.value = self.priced_maximum(majorant);
        maximum.regrets.resize(self.variables, 0.0);
        self.selection.regrets().for_each(|(place, regret)| maximum.regrets[place] = regret);
        maximum.vertex.clear();
        if is_constrained {
            maximum.vertex.extend(self.simplex.point().iter().map(|x| x.clamp(0.0, 1.0)));
        } else {
            maximum.vertex.resize(self.variables, 0.0);
            self.selection.taken().iter().for_each(|&(_, place)| maximum.vertex[place] = 1.0);
        }
    }

    /// Infinite if anything has overflowed.
    fn priced_maximum(&mut self, majorant: &Majorant) -> f64 {
        self.priced.clone_from(&majorant.gains);
        let (mut constant, mut size) = (majorant.constant, majorant.constant.abs());
        let constraints = &self.rows[..self.rows.len() - 1];
        for (row, &price) in constraints.iter().zip(self.simplex.prices()).filter(|&(_, &price)| price != 0.0) {
            let income = price * if price > 0.0 { row.upper } else { row.lower };
            constant += income;
            size += income.abs();
            for &(place, coefficient) in &row.coefficients {
                self.priced[place] -= price * coefficient;
                size += (price * coefficient).abs();
            }
        }
        size += majorant.gains.iter().map(|gain| gain.abs()).sum::<f64>();
        let mut best = self.selection.maximise(self.priced.iter().copied(), self.fewest, self.most);
        if self.most > LONGEST_PLAIN_SUM {
            let mut sum = Sum::default();
            self.selection.taken().iter().for_each(|&(gain, _)| sum.add(gain));
            best = sum.value();
        }
        let value =
            constant + best + majorant.error + precision(self.most.min(LONGEST_PLAIN_SUM) + self.rows.len()) * size;
        if value.is_finite() { value } else { f64::INFINITY }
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
        let coefficients: Vec<_> = free.map(|&(variable, coefficient)| (domain.place(variable), coefficient)).collect();
        let widening = 1.0 + precision(coefficients.len());
        Row { coefficients, lower: lower.max(lowest * widening), upper: upper.min(highest * widening) }
    })
}
