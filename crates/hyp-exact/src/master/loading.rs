//! Puts a node's rows and cuts in the simplex.

use std::sync::Arc;

use hyp_structure::rounding::normalising_power;

use super::{HeldCut, Master, Source, WarmStart};
use crate::domain::Domain;
use crate::linear::{Cut, Polytope};
use crate::model::Model;

/// Rows with up to this many entries wait until they are violated, if there are more of them than the second number.
const SHORT_ROW: usize = 3;
const MANY_ROWS: usize = 100;

/// A waiting row joins once it is broken by more than this.
const VIOLATION: f64 = 1e-9;

/// Further rows go unpriced, which only weakens the bound. Factoring more could outlast a time limit.
const MAX_ROWS: usize = 12_000;

impl Master {
    /// Starts on a node, with `parts` parts for cuts to limit.
    pub fn load(&mut self, model: &Model, domain: &Domain, polytope: &Polytope, parts: usize, from: &WarmStart) {
        self.lay_out(model, domain, parts, from);
        let is_short = |index: usize| polytope.rows()[index].coefficients.len() <= SHORT_ROW;
        let count = polytope.constraints().len();
        let are_many = (0..count).filter(|&index| is_short(index)).count() > MANY_ROWS;
        for (index, &origin) in polytope.origins().iter().enumerate() {
            let is_tight = from.tight.binary_search(&origin).is_ok();
            if is_tight || (index < count && !(are_many && is_short(index)) && self.sources.len() < MAX_ROWS / 2) {
                self.add_row(model, domain, polytope, (origin, Some(index)), is_tight);
            } else {
                self.waiting.push(index);
            }
        }
        for &origin in from.tight.iter().filter(|origin| polytope.origins().binary_search(origin).is_err()) {
            self.add_row(model, domain, polytope, (origin, None), true);
        }
        from.cuts.iter().for_each(|held| self.hold(domain, held.clone(), held.idle_solves == 0));
    }

    fn lay_out(&mut self, model: &Model, domain: &Domain, parts: usize, from: &WarmStart) {
        self.columns.resize(model.variables, None);
        self.variables.drain(..).flatten().for_each(|variable| self.columns[variable] = None);
        (self.free, self.parts, self.is_infeasible) = (domain.free().len(), parts, false);
        let ghosts =
            from.basic.iter().map(|&(variable, _)| variable).filter(|&variable| domain.value(variable).is_some());
        self.variables.extend(domain.free().iter().copied().map(Some).chain(std::iter::repeat_n(None, parts)));
        self.variables.extend(ghosts.map(Some));
        for (column, variable) in self.variables.iter().enumerate() {
            variable.iter().for_each(|&variable| self.columns[variable] = Some(column));
        }
        self.simplex.reset(self.variables.iter().enumerate().map(|(column, variable)| match variable {
            Some(_) => (0.0, f64::from(column < self.free)),
            None => (f64::NEG_INFINITY, f64::MIN),
        }));
        for (column, gain) in from.basic.iter().filter_map(|&(variable, gain)| Some((self.columns[variable]?, gain))) {
            self.simplex.make_basic(column);
            self.simplex.costs_mut()[column] = gain;
        }
        self.simplex.costs_mut()[self.free..][..parts].fill(1.0);
        self.sources.clear();
        self.cuts.clear();
        self.waiting.clear();
    }

    /// Lists the entries that have a column, and returns the sum over the selected variables.
    fn restrict(&mut self, domain: &Domain, coefficients: &[(usize, f64)]) -> f64 {
        self.entries.clear();
        let mut fixed = 0.0;
        for &(variable, value) in coefficients {
            self.entries.extend(self.columns[variable].map(|column| (column, value)));
            fixed += if domain.value(variable) == Some(true) { value } else { 0.0 };
        }
        fixed
    }

    fn add_row(
        &mut self,
        model: &Model,
        domain: &Domain,
        polytope: &Polytope,
        (origin, index): (usize, Option<usize>),
        is_tight: bool,
    ) {
        let limits = index.map(|index| (polytope.rows()[index].lower, polytope.rows()[index].upper));
        let (lower, upper) = match (domain.row(model, origin), limits) {
            (Some(row), _) => {
                let fixed = self.restrict(domain, &row.coefficients);
                limits.unwrap_or((row.lower - fixed, row.upper - fixed))
            }
            (None, Some(counts)) => {
                self.entries.clear();
                let columns = self.variables.iter().enumerate().filter(|(_, variable)| variable.is_some());
                self.entries.extend(columns.map(|(column, _)| (column, 1.0)));
                counts
            }
            (None, None) => return,
        };
        self.simplex.add_row(&self.entries, lower, upper, is_tight);
        self.sources.push(Source::Row { origin, index });
    }

    /// Says whether any waiting row was violated. Ghosts have left the basis by now, so it needs no entries for them.
    pub(super) fn admit_violated(&mut self, polytope: &Polytope) -> bool {
        let known = self.sources.len();
        self.waiting.retain(|&index| {
            let (row, point) = (&polytope.rows()[index], self.simplex.values());
            let sum: f64 = row.coefficients.iter().map(|&(place, value)| value * point[place]).sum();
            let joins = (row.lower - sum).max(sum - row.upper) > VIOLATION && self.sources.len() < MAX_ROWS;
            if joins {
                self.simplex.add_row(&row.coefficients, row.lower, row.upper, false);
                self.sources.push(Source::Row { origin: polytope.origins()[index], index: Some(index) });
            }
            !joins
        });
        self.sources.len() > known
    }

    pub fn add_cut(&mut self, domain: &Domain, cut: Cut) {
        self.hold(domain, HeldCut { cut: Arc::new(cut), idle_solves: 0 }, false);
    }

    /// The row `θ − gains · x ≤ constant`, scaled down if its gains are large.
    fn hold(&mut self, domain: &Domain, held: HeldCut, is_tight: bool) {
        let constant = held.cut.constant + self.restrict(domain, &held.cut.gains);
        let (largest, rise) = self
            .entries
            .iter()
            .fold((1.0f64, 0.0), |(largest, rise), &(_, gain)| (largest.max(gain.abs()), rise + gain.max(0.0)));
        let (column, scale) = (self.free + held.cut.part, normalising_power(largest.sqrt()));
        self.entries.iter_mut().for_each(|(_, gain)| *gain *= -scale);
        self.entries.push((column, scale));
        self.simplex.add_row(&self.entries, f64::NEG_INFINITY, scale * constant, is_tight);
        // The dual simplex needs a finite limit to start `θ` from. This one is above what the cut allows.
        if self.simplex.limits(column).1 == f64::MIN {
            self.simplex.set_limits(column, (f64::NEG_INFINITY, constant + rise + largest));
        }
        if is_tight {
            self.simplex.make_basic(column);
        }
        self.sources.push(Source::Cut { index: self.cuts.len(), scale });
        self.cuts.push(held);
    }
}
