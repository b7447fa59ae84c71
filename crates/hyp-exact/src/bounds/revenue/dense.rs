//! The loops over a whole matrix, a vector of ratios at a time.

use hyp_simd::{Lanes, kernel, offsets};

use super::cell::Cell;
use super::node::Node;
use super::storage::{Storage, is_last};
use crate::bounder::Bounder;
use crate::bounds::columns::Columns;

impl Storage for std::sync::Arc<Columns> {
    const WORK: f64 = 2.0;

    fn prepare(&self, bounder: &Bounder<'_>, node: &mut Node) {
        node.reset(self.width);
        for ratio in 0..self.width {
            let rows = bounder.domain.ones().iter().chain([&self.constants]);
            node.fold(ratio, rows.map(|&variable| self.pair(variable, ratio)));
        }
        find_reaches(self, node, bounder.domain.free());
    }

    fn add_gains(&self, bounder: &Bounder<'_>, node: &Node, gains: &mut [f64]) -> f64 {
        add_gains(self, node, bounder.domain.free(), is_last(bounder), gains)
    }

    fn press(&self, bounder: &Bounder<'_>, point: &[f64], node: &mut Node) {
        press(self, node, bounder.domain.free(), point);
    }
}

kernel! {
    fn find_reaches<'a>(simd, columns: &'a Columns, node: &'a mut Node, free: &'a [usize]) -> () {
        for &variable in free {
            for at in offsets(simd, columns.width) {
                let alone = Cell::new(node.ratios(simd, at), columns.load(simd, variable, at)).alone();
                alone.max(Lanes::load(simd, &node.reaches, at)).store(&mut node.reaches, at);
            }
        }
    }
}

kernel! {
    fn add_gains<'a>(simd, columns: &'a Columns, node: &'a Node, free: &'a [usize], is_last: bool, gains: &'a mut [f64]) -> f64 {
        let mut size = Lanes::splat(simd, 0.0);
        for (&variable, gain) in free.iter().zip(gains) {
            let mut sum = Lanes::splat(simd, 0.0);
            for at in offsets(simd, columns.width) {
                let cell = Cell::new(node.ratios(simd, at), columns.load(simd, variable, at));
                let change = if is_last { cell.alone() } else { cell.gain() };
                sum += change;
                size += change.abs();
            }
            *gain += sum.sum();
        }
        size.sum()
    }
}

kernel! {
    fn press<'a>(simd, columns: &'a Columns, node: &'a mut Node, free: &'a [usize], point: &'a [f64]) -> () {
        node.pressures.fill(0.0);
        for (&variable, &share) in free.iter().zip(point).filter(|(_, share)| **share != 0.0) {
            for at in offsets(simd, columns.width) {
                let pressure = Cell::new(node.ratios(simd, at), columns.load(simd, variable, at)).pressure();
                pressure.mul_add(Lanes::splat(simd, share), Lanes::load(simd, &node.pressures, at)).store(&mut node.pressures, at);
            }
        }
    }
}
