//! One pass over the table.

use std::ops::Range;

use hyp_simd::{Lanes, PADDING, kernel};

use super::sums::Sums;
use crate::pool::Pool;

pub(super) struct Visit<'a> {
    pub pool: &'a Pool<'a>,
    /// Takes a choice of free variables, as bits, with a bound on its value.
    pub consider: &'a mut dyn FnMut(u64, f64),
}

/// Hands on each entry that, added to the outer choice, may be feasible and above the floor. Says whether it finished.
pub(super) fn scan(sums: &Sums, depth: usize, mut entries: Range<usize>, outer: u64, visit: &mut Visit<'_>) -> bool {
    let mut values = [0.0; PADDING];
    while let Some(found) = next_candidates(sums, sums.partial(depth), entries.clone(), visit.pool.floor(), &mut values)
    {
        for (choice, &value) in sums.choices[found.clone()].iter().zip(&values) {
            if let Some(inner) = choice.filter(|_| value.is_nan() || value > visit.pool.floor()) {
                (visit.consider)(outer | u64::from(inner), value);
            }
        }
        if visit.pool.monitor().should_stop().is_some() {
            return false;
        }
        entries.start = found.end;
    }
    true
}

kernel! {
    /// The first vector of entries that holds a candidate, with their bounds in `values`.
    fn next_candidates<'a>(
        simd,
        sums: &'a Sums,
        partial: &'a [f64],
        entries: Range<usize>,
        floor: f64,
        values: &'a mut [f64],
    ) -> Option<Range<usize>> {
        let (count, block_length) = (Lanes::<S>::COUNT, sums.forms * PADDING);
        let (zero, excluded) = (Lanes::splat(simd, 0.0), Lanes::splat(simd, f64::NEG_INFINITY));
        let (row_sums, ratio_sums) = partial[1..].split_at(sums.limits.len());
        for entry in entries.step_by(count) {
            let (block, lane) = (sums.table.row(entry / PADDING, block_length), entry % PADDING);
            let (row_tables, ratio_tables) = block[PADDING..].split_at(row_sums.len() * PADDING);
            let mut violation = excluded;
            for ((table, &outer), &(lower, upper)) in row_tables.chunks_exact(PADDING).zip(row_sums).zip(&sums.limits) {
                let sum = Lanes::load(simd, table, lane) + Lanes::splat(simd, outer);
                violation = violation.max((Lanes::splat(simd, lower) - sum).max(sum - Lanes::splat(simd, upper)));
            }
            if !violation.any_at_most(zero) {
                continue;
            }
            let mut value = Lanes::load(simd, block, lane) + Lanes::splat(simd, partial[0]);
            for ((table, outer), errors) in
                ratio_tables.chunks_exact(2 * PADDING).zip(ratio_sums.chunks_exact(2)).zip(&sums.errors)
            {
                let numerator = Lanes::load(simd, table, lane) + Lanes::splat(simd, outer[0]);
                let denominator = Lanes::load(simd, table, PADDING + lane) + Lanes::splat(simd, outer[1]);
                value += errors.ceilings(simd, numerator, denominator);
            }
            let value = violation.if_above(zero, excluded, value);
            if !value.all_at_most(Lanes::splat(simd, floor)) {
                value.store(values, 0);
                return Some(entry..entry + count);
            }
        }
        None
    }
}
