//! The passes over the table.

use std::ops::Range;

use hyp_simd::{Lanes, PADDING, Simd, kernel};

use super::offers::Offers;
use super::sums::Sums;
use crate::domain::SumErrors;

/// One thread's way through the outer choices.
pub(super) struct Scan<'a> {
    sums: &'a Sums,
    offers: Offers<'a>,
    /// The last outer choice, and one row of forms for each of its prefixes.
    known: Vec<usize>,
    partial: Vec<f64>,
}

impl<'a> Scan<'a> {
    pub fn new(sums: &'a Sums, offers: Offers<'a>) -> Self {
        Self { sums, offers, known: Vec::new(), partial: sums.base.clone() }
    }

    /// Offers each completion of an outer choice that may be feasible and above the floor. Says whether it finished.
    pub fn pass(&mut self, outer: &[usize]) -> bool {
        let Self { sums, offers, known, partial } = self;
        let shared = known.iter().zip(outer).take_while(|(old, new)| old == new).count();
        known.truncate(shared);
        partial.truncate((shared + 1) * sums.forms);
        for &position in &outer[shared..] {
            sums.extend(partial, known.len(), position);
            known.push(position);
        }

        let (partial, mut entries) = (&partial[outer.len() * sums.forms..], sums.completions(outer.len()));
        let mut values = [0.0; PADDING];
        while let Some(found) = next_candidates(sums, partial, entries.clone(), offers.floor(), &mut values) {
            for (choice, &value) in sums.choices[found.clone()].iter().zip(&values) {
                if let Some(inner) = choice.filter(|_| value.is_nan() || value > offers.floor()) {
                    let positions = outer.iter().copied().chain(sums.walk.members(inner));
                    offers.consider(positions.map(|position| sums.walk.order[position]), value);
                }
            }
            if offers.must_stop() {
                return false;
            }
            entries.start = found.end;
        }
        true
    }
}

/// The ratios of one vector of entries.
struct Ratios<'a> {
    tables: &'a [f64],
    outer: &'a [f64],
    errors: &'a [SumErrors],
    lane: usize,
}

impl Ratios<'_> {
    /// Adds the ceilings of some of them to `total`.
    #[inline(always)]
    fn add<S: Simd>(&self, simd: S, mut total: Lanes<S>, ratios: Range<usize>) -> Lanes<S> {
        let tables = self.tables[2 * PADDING * ratios.start..].chunks_exact(2 * PADDING);
        let outer = self.outer[2 * ratios.start..].chunks_exact(2);
        for ((table, outer), errors) in tables.zip(outer).zip(&self.errors[ratios]) {
            let numerator = Lanes::load(simd, table, self.lane) + Lanes::splat(simd, outer[0]);
            let denominator = Lanes::load(simd, table, PADDING + self.lane) + Lanes::splat(simd, outer[1]);
            total += errors.ceilings(simd, numerator, denominator);
        }
        total
    }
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
        let (count, block_length, limits) = (Lanes::<S>::COUNT, sums.forms * PADDING, &sums.walk.limits);
        let (zero, excluded) = (Lanes::splat(simd, 0.0), Lanes::splat(simd, f64::NEG_INFINITY));
        let (row_sums, ratio_sums) = partial[1..].split_at(limits.len());
        'entries: for entry in entries.step_by(count) {
            let (block, lane) = (sums.table.row(entry / PADDING, block_length), entry % PADDING);
            let (row_tables, tables) = block[PADDING..].split_at(row_sums.len() * PADDING);

            // The rows come first, since they need no division.
            let mut violation = excluded;
            for ((table, &outer), &(lower, upper)) in row_tables.chunks_exact(PADDING).zip(row_sums).zip(limits) {
                let sum = Lanes::load(simd, table, lane) + Lanes::splat(simd, outer);
                violation = violation.max((Lanes::splat(simd, lower) - sum).max(sum - Lanes::splat(simd, upper)));
            }
            if !violation.any_at_most(zero) {
                continue;
            }
            let ratios = Ratios { tables, outer: ratio_sums, errors: &sums.errors, lane };
            let linear = Lanes::load(simd, block, lane) + Lanes::splat(simd, partial[0]);
            let mut value = violation.if_above(zero, excluded, ratios.add(simd, linear, 0..sums.objective_ratios));

            // A worst case is no better than any scenario, and a limit's surplus must reach zero. A NaN excludes nothing.
            for side in &sums.sides {
                if value.all_at_most(Lanes::splat(simd, floor)) {
                    continue 'entries;
                }
                let own = ratios.add(simd, Lanes::splat(simd, side.constant), side.ratios.clone());
                value = if side.is_objective { value.if_above(own, own, value) } else { zero.if_above(own, excluded, value) };
            }
            if !value.all_at_most(Lanes::splat(simd, floor)) {
                value.store(values, 0);
                return Some(entry..entry + count);
            }
        }
        None
    }
}
