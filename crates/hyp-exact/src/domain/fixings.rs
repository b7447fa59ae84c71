//! Which variables are fixed at a node.

use std::sync::Arc;

use hyp_structure::Row;

use super::slab::Slab;
use crate::model::{Dominance, Model};

/// Propagation is only a shortcut, so long chains of deductions are left to later nodes.
const MAX_PROPAGATION_ROUNDS: usize = 16;

/// No selection is left at the node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Empty;

#[derive(Clone, Debug)]
pub(crate) struct Domain {
    values: Vec<Option<bool>>,
    /// The free variables, ascending, as of the last propagation.
    free: Vec<usize>,
    places: Vec<usize>,
    ones: Vec<usize>,
    /// The fixings since the log was last taken.
    log: Vec<(usize, bool)>,
    /// The oldest first.
    pub slabs: Vec<Arc<Slab>>,
    /// Rows from the model's sides. Only selections that are infeasible or discarded break them.
    pub cuts: Vec<Arc<Row>>,
    /// The fewest and the most variables that may be selected in all.
    pub counts: (usize, usize),
}

impl Domain {
    pub fn new(model: &Model) -> Self {
        let variables = model.variables;
        let all: Vec<usize> = (0..variables).collect();
        Self {
            values: vec![None; variables],
            places: all.clone(),
            free: all,
            ones: Vec::new(),
            log: Vec::new(),
            slabs: Vec::new(),
            cuts: Vec::new(),
            counts: (model.fewest, model.most),
        }
    }

    pub fn value(&self, variable: usize) -> Option<bool> {
        self.values[variable]
    }

    pub fn free(&self) -> &[usize] {
        &self.free
    }

    /// The index of a free variable in [`free`](Self::free).
    pub fn place(&self, variable: usize) -> usize {
        self.places[variable]
    }

    pub fn ones(&self) -> &[usize] {
        &self.ones
    }

    /// The fewest and the most free variables that can be selected.
    pub fn count_range(&self) -> (usize, usize) {
        (
            self.counts.0.saturating_sub(self.ones.len()),
            self.counts.1.saturating_sub(self.ones.len()).min(self.free.len()),
        )
    }

    pub fn rows<'a>(&'a self, model: &'a Model) -> impl Iterator<Item = &'a Row> {
        model.rows().chain(self.own_rows())
    }

    /// One of the [`rows`](Self::rows), by its index.
    pub fn row<'a>(&'a self, model: &'a Model, index: usize) -> Option<&'a Row> {
        model.row(index).or_else(|| self.own_rows().nth(index - model.row_count()))
    }

    fn own_rows(&self) -> impl Iterator<Item = &Row> {
        self.slabs.iter().filter_map(|slab| slab.row()).chain(self.cuts.iter().map(|cut| &**cut))
    }

    /// Adds a cut on the free variables. Past `most` cuts, it takes the place of the one that has most room at `point`.
    pub fn add_cut(&mut self, row: Row, most: usize, point: &[f64]) {
        if let Some((fewest, greatest)) = row.counts() {
            let (ones, others) = (self.ones.len(), self.free.len() - row.coefficients.len());
            self.counts = (self.counts.0.max(ones + fewest), self.counts.1.min(ones + others + greatest));
        }
        let share = |variable: usize| self.value(variable).map_or_else(|| point[self.place(variable)], f64::from);
        let room = |index: &usize| {
            let cut = &self.cuts[*index];
            let sum: f64 = cut.coefficients.iter().map(|&(variable, value)| value * share(variable)).sum();
            (sum - cut.lower).min(cut.upper - sum)
        };
        if self.cuts.len() < most {
            self.cuts.push(Arc::new(row));
        } else if let Some(index) = (0..self.cuts.len()).max_by(|one, other| room(one).total_cmp(&room(other))) {
            self.cuts[index] = Arc::new(row);
        }
    }

    /// Whether one of the group's options must be selected.
    pub fn requires(&self, model: &Model, group: usize) -> bool {
        model.structure.rows[model.structure.groups[group].row].lower > 0.0
            || self.slabs.iter().any(|slab| matches!(**slab, Slab::Required { group: own, .. } if own == group))
    }

    pub fn fix(&mut self, variable: usize, value: bool) -> Result<(), Empty> {
        match self.values[variable] {
            Some(fixed) if fixed != value => return Err(Empty),
            Some(_) => {}
            None => {
                self.values[variable] = Some(value);
                self.ones.extend(value.then_some(variable));
                self.log.push((variable, value));
            }
        }
        Ok(())
    }

    pub fn take_log(&mut self) -> Vec<(usize, bool)> {
        std::mem::take(&mut self.log)
    }

    /// Undoes all that was decided since this was a copy of `root`.
    pub fn return_to(&mut self, root: &Self) {
        root.free.iter().for_each(|&variable| self.values[variable] = None);
        self.free.clone_from(&root.free);
        self.ones.truncate(root.ones.len());
        self.slabs.clear();
        self.cuts.clear();
        self.log.clear();
    }

    /// Fixes what the rows, the cardinality range and dominance imply, and renumbers the free variables.
    pub fn propagate(&mut self, model: &Model) -> Result<(), Empty> {
        let (slabs, cuts) = (self.slabs.clone(), self.cuts.clone());
        self.free.retain(|&variable| self.values[variable].is_none());
        for round in 0.. {
            let known = self.log.len();
            if round < MAX_PROPAGATION_ROUNDS {
                self.propagate_dominance(&model.dominance)?;
                model
                    .rows()
                    .chain(slabs.iter().filter_map(|slab| slab.row()))
                    .chain(cuts.iter().map(|cut| &**cut))
                    .try_for_each(|row| self.propagate_row(row))?;
            }
            self.propagate_count()?;
            if self.log.len() == known {
                break;
            }
        }
        self.free.iter().enumerate().for_each(|(place, &variable)| self.places[variable] = place);
        Ok(())
    }

    fn propagate_count(&mut self) -> Result<(), Empty> {
        self.free.retain(|&variable| self.values[variable].is_none());
        let (fewest, most) = self.count_range();
        if self.ones.len() > self.counts.1 || fewest > most {
            return Err(Empty);
        }
        if most == 0 || fewest == self.free.len() {
            std::mem::take(&mut self.free).into_iter().try_for_each(|variable| self.fix(variable, most > 0))?;
        }
        Ok(())
    }

    /// Fixes each variable whose other value would make too many inversions with the fixed ones.
    fn propagate_dominance(&mut self, dominance: &Dominance) -> Result<(), Empty> {
        let mut spare = dominance.most_inversions;
        for chain in &dominance.chains {
            let mut left_out = 0;
            for value in chain.iter().filter_map(|&variable| self.values[variable]) {
                if value {
                    spare = spare.checked_sub(left_out).ok_or(Empty)?;
                } else {
                    left_out += 1;
                }
            }
        }
        for chain in &dominance.chains {
            self.fix_behind(chain.iter(), false, spare)?;
            self.fix_behind(chain.iter().rev(), true, spare)?;
        }
        Ok(())
    }

    /// Once more than `spare` of the variables have `value`, the free ones that follow get it too.
    fn fix_behind<'a>(
        &mut self,
        chain: impl Iterator<Item = &'a usize>,
        value: bool,
        spare: usize,
    ) -> Result<(), Empty> {
        let mut seen = 0;
        for &variable in chain {
            match self.values[variable] {
                Some(fixed) => seen += usize::from(fixed == value),
                None if seen > spare => self.fix(variable, value)?,
                None => {}
            }
        }
        Ok(())
    }

    fn propagate_row(&mut self, row: &Row) -> Result<(), Empty> {
        let (mut lowest, mut highest, mut largest) = (0.0, 0.0, 0.0f64);
        let (mut free, mut is_count) = (0, true);
        for &(variable, coefficient) in &row.coefficients {
            match self.values[variable] {
                Some(false) => {}
                Some(true) => (lowest, highest) = (lowest + coefficient, highest + coefficient),
                None => {
                    (lowest, highest) = (lowest + coefficient.min(0.0), highest + coefficient.max(0.0));
                    largest = largest.max(coefficient.abs());
                    (free, is_count) = (free + 1, is_count && coefficient == 1.0);
                }
            }
        }
        // Each value of a variable uses up its magnitude from one of the two rooms.
        let (room_above, room_below) = (row.upper - lowest, highest - row.lower);
        if room_above < 0.0 || room_below < 0.0 || row.lower > row.upper {
            return Err(Empty);
        }
        if is_count {
            // What is left of the row counts its free variables, and so limits the count of all.
            let (ones, others) = (self.ones.len(), self.free.len() - free);
            let (fewest, most) = (free.saturating_sub(room_below as usize), free.min(room_above as usize));
            self.counts = (self.counts.0.max(ones + fewest), self.counts.1.min(ones + others + most));
        }
        if largest <= room_above.min(room_below) {
            return Ok(());
        }
        for &(variable, coefficient) in &row.coefficients {
            if self.values[variable].is_none() {
                if coefficient.abs() > room_above {
                    self.fix(variable, coefficient < 0.0)?;
                }
                if coefficient.abs() > room_below {
                    self.fix(variable, coefficient > 0.0)?;
                }
            }
        }
        Ok(())
    }
}
