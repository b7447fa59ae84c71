//! The loops over the model's own entries, which cost by the nonzeros and need no copy.

use hyp_simd::{Lanes, Scalar};

use super::cell::{Cell, Ratios};
use super::node::Node;
use super::storage::{Storage, is_last};
use crate::bounder::Bounder;
use crate::model::{Entry, Term};

#[derive(Clone)]
pub(crate) struct Sparse;

impl Storage for Sparse {
    const WORK: f64 = 8.0;

    fn prepare(&self, bounder: &Bounder<'_>, node: &mut Node) {
        node.reset(bounder.model.terms.len());
        for (ratio, term) in bounder.model.terms.iter().enumerate() {
            let ones = term.entries.iter().filter(|entry| bounder.domain.value(entry.variable) == Some(true));
            let pairs = ones.map(|entry| (entry.numerator, entry.denominator));
            node.fold(ratio, pairs.chain([(term.numerator, term.denominator)]));
            let cells = free_cells(bounder, node.ratios(Scalar, ratio), term);
            node.reaches[ratio] = cells.map(|(_, cell)| cell.alone().sum()).fold(0.0, f64::max);
        }
    }

    fn add_gains(&self, bounder: &Bounder<'_>, node: &Node, gains: &mut [f64]) -> f64 {
        let (is_last, mut size) = (is_last(bounder), 0.0);
        for (ratio, term) in bounder.model.terms.iter().enumerate() {
            for (place, cell) in free_cells(bounder, node.ratios(Scalar, ratio), term) {
                let change = if is_last { cell.alone() } else { cell.gain() }.sum();
                gains[place] += change;
                size += change.abs();
            }
        }
        size
    }

    fn press(&self, bounder: &Bounder<'_>, point: &[f64], node: &mut Node) {
        for (ratio, term) in bounder.model.terms.iter().enumerate() {
            let cells = free_cells(bounder, node.ratios(Scalar, ratio), term);
            let selected = cells.filter(|&(place, _)| point[place] != 0.0);
            node.pressures[ratio] = selected.map(|(place, cell)| point[place] * cell.pressure().sum()).sum();
        }
    }
}

/// A term's free variables by place.
fn free_cells<'a>(
    bounder: &'a Bounder<'_>,
    ratios: Ratios<Scalar>,
    term: &'a Term,
) -> impl Iterator<Item = (usize, Cell<Scalar>)> {
    let cell = move |entry: Entry| {
        let pair = (Lanes::splat(Scalar, entry.numerator), Lanes::splat(Scalar, entry.denominator));
        (bounder.domain.place(entry.variable), Cell::new(ratios, pair))
    };
    term.entries.iter().filter(|entry| bounder.domain.value(entry.variable).is_none()).map(cell)
}
