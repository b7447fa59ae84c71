//! The ratios' coefficients with one row per variable. The model's linear part is the last ratio, over the constant 1.

use crate::bounds::{has_ceiling, suits_dense_storage};
use crate::domain::Domain;
use crate::model::Model;
use crate::rounding::Sum;

/// A number of the numerator's, and the denominator's.
pub(super) type Pair = (f64, f64);

/// Keeps the mass a whole number that floats hold exactly.
const MAX_OFFSET: f64 = 1e9;

pub(super) struct Table {
    pub ratios: usize,
    /// `κ`: how many typical variables a typical denominator's constant is worth.
    pub offset: f64,
    /// The constants come last.
    pairs: Vec<Pair>,
}

/// The sums with no free variable selected.
#[derive(Default)]
pub(super) struct Base {
    /// Each is within `precision(0)` of its size.
    pub pairs: Vec<Pair>,
    pub sizes: Vec<Pair>,
    pub mass: f64,
}

impl Table {
    pub fn ratios_of(model: &Model) -> usize {
        model.terms.len() + usize::from(model.linear.iter().any(|&gain| gain != 0.0))
    }

    /// `None` unless every ratio has a ceiling.
    pub fn new(model: &Model, root: &Domain) -> Option<Self> {
        let ratios = Self::ratios_of(model);
        if !suits_dense_storage(model, ratios) || !model.terms.iter().all(|term| has_ceiling(term, root)) {
            return None;
        }
        let (mut pairs, mut offsets) = (vec![(0.0, 0.0); (model.variables + 1) * ratios], Vec::new());
        for (ratio, term) in model.terms.iter().enumerate() {
            pairs[model.variables * ratios + ratio] = (term.numerator, term.denominator);
            for entry in term.entries.iter() {
                pairs[entry.variable * ratios + ratio] = (entry.numerator, entry.denominator);
            }
            let total: f64 = term.entries.iter().map(|entry| entry.denominator.abs()).sum();
            let offset = (term.denominator * model.variables as f64 / total).round();
            offsets.push(if offset > 1.0 { offset.min(MAX_OFFSET) } else { 1.0 });
        }
        if ratios > model.terms.len() {
            let linear = model.linear.iter().map(|&gain| (gain, 0.0)).chain([(0.0, 1.0)]);
            pairs.chunks_exact_mut(ratios).zip(linear).for_each(|(row, pair)| row[ratios - 1] = pair);
        }
        offsets.sort_by(f64::total_cmp);
        Some(Self { ratios, offset: *offsets.get(offsets.len() / 2)?, pairs })
    }

    pub fn row(&self, variable: usize) -> &[Pair] {
        &self.pairs[variable * self.ratios..][..self.ratios]
    }
}

impl Base {
    pub fn load(&mut self, table: &Table, domain: &Domain) {
        self.pairs.clear();
        self.sizes.clear();
        for (ratio, constants) in table.pairs[table.pairs.len() - table.ratios..].iter().enumerate() {
            let (mut above, mut below) = (Sum::of(constants.0), Sum::of(constants.1));
            for pair in domain.ones().iter().map(|&variable| table.row(variable)[ratio]) {
                above.add(pair.0);
                below.add(pair.1);
            }
            self.pairs.push((above.value(), below.value()));
            self.sizes.push((above.size, below.size));
        }
        self.mass = table.offset + domain.ones().len() as f64;
    }

    /// The means and the mass, with these shares of some variables.
    pub fn means_with(&self, table: &Table, shares: impl Iterator<Item = (usize, f64)>) -> (Vec<Pair>, f64) {
        let (mut sums, mut mass) = (self.pairs.clone(), self.mass);
        for (variable, share) in shares {
            add_scaled(&mut sums, table.row(variable), share);
            mass += share;
        }
        sums.iter_mut().for_each(|sum| *sum = (sum.0 / mass, sum.1 / mass));
        (sums, mass)
    }
}

pub(super) fn add_scaled(sums: &mut [Pair], pairs: &[Pair], factor: f64) {
    sums.iter_mut().zip(pairs).for_each(|(sum, pair)| *sum = (sum.0 + factor * pair.0, sum.1 + factor * pair.1));
}
