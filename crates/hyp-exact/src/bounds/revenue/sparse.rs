//! The loops over the model's own entries, which cost by the nonzeros and need no copy.

use hyp_simd::{Lanes, Scalar};

use super::cell::{Cell, Ratios};
use super::node::Node;
use super::{Layout, is_last};
use crate::model::{Entry, Term};
use crate::probe::Probe;

#[derive(Clone)]
pub(in crate::bounds) struct Sparse;

impl Layout for Sparse {
    fn prepare(&self, probe: &Probe<'_>, node: &mut Node) {
        node.reset(probe.model.terms.len());
        for (ratio, term) in probe.model.terms.iter().enumerate() {
            let ones = term.entries.iter().filter(|entry| probe.domain.value(entry.variable) == Some(true));
            let pairs = ones.map(|entry| (entry.numerator, entry.denominator));
            node.fold(ratio, pairs.chain([(term.numerator, term.denominator)]));
            let cells = free_cells(probe, node.ratios(Scalar, ratio), term);
            node.reaches[ratio] = cells.map(|(_, cell)| cell.alone().sum()).fold(0.0, f64::max);
        }
    }

    fn add_gains(&self, probe: &Probe<'_>, node: &Node, gains: &mut [f64]) -> f64 {
        let (is_last, mut size) = (is_last(probe), 0.0);
        for (ratio, term) in probe.model.terms.iter().enumerate() {
            for (place, cell) in free_cells(probe, node.ratios(Scalar, ratio), term) {
                let change = if is_last { cell.alone() } else { cell.gain() }.sum();
                gains[place] += change;
                size += change.abs();
            }
        }
        size
    }

    fn press(&self, probe: &Probe<'_>, point: &[f64], node: &mut Node) {
        for (ratio, term) in probe.model.terms.iter().enumerate() {
            let cells = free_cells(probe, node.ratios(Scalar, ratio), term);
            let selected = cells.filter(|&(place, _)| point[place] != 0.0);
            node.pressures[ratio] = selected.map(|(place, cell)| point[place] * cell.pressure().sum()).sum();
        }
    }
}

/// A term's free variables by place.
fn free_cells<'a>(
    probe: &'a Probe<'_>,
    ratios: Ratios<Scalar>,
    term: &'a Term,
) -> impl Iterator<Item = (usize, Cell<Scalar>)> {
    let cell = move |entry: Entry| {
        let pair = (Lanes::splat(Scalar, entry.numerator), Lanes::splat(Scalar, entry.denominator));
        (probe.domain.place(entry.variable), Cell::new(ratios, pair))
    };
    term.entries.iter().filter(|entry| probe.domain.value(entry.variable).is_none()).map(cell)
}
