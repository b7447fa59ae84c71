//! A ratio at a node.

use super::Domain;
use crate::model::{Entry, Term};
use crate::rounding::Sum;

/// A term with the fixed variables folded in. Its entries count variables by their place among the free ones.
#[derive(Clone, Debug, Default)]
pub(crate) struct Residual {
    pub numerator: Sum,
    pub denominator: Sum,
    pub entries: Vec<Entry>,
}

impl Residual {
    pub fn load(&mut self, term: &Term, domain: &Domain) {
        self.numerator = Sum::of(term.numerator);
        self.denominator = Sum::of(term.denominator);
        self.entries.clear();
        for entry in term.entries.iter() {
            match domain.value(entry.variable) {
                None => self.entries.push(Entry { variable: domain.place(entry.variable), ..entry }),
                Some(true) => {
                    self.numerator.add(entry.numerator);
                    self.denominator.add(entry.denominator);
                }
                Some(false) => {}
            }
        }
    }

    /// The same ratio with both signs changed.
    pub fn negate(&mut self) {
        self.numerator.negate();
        self.denominator.negate();
        for entry in &mut self.entries {
            (entry.numerator, entry.denominator) = (-entry.numerator, -entry.denominator);
        }
    }

    /// The magnitudes of all that can enter the numerator and the denominator.
    pub fn sizes(&self) -> (f64, f64) {
        self.entries.iter().fold((self.numerator.size, self.denominator.size), |(numerator, denominator), entry| {
            (numerator + entry.numerator.abs(), denominator + entry.denominator.abs())
        })
    }
}
