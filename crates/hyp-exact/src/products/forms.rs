//! A polynomial's values at all points of a small cube. They cost a few additions each, however many terms it has.
//!
//! With `f = A + x B + (1 − x) C`, the table of `f` is that of `A + C` followed by that of `A + B`. Each value is thus a float sum
//! of exactly the terms that are 1 there, in some order. A point has one bit for each variable, and the low ones span a table.

use hyp_core::Literal;

use crate::rounding::{Sum, precision, sums_are_exact};

/// A table spans so many variables, and stays in a core's cache.
pub(super) const TABLE_BITS: usize = 13;

/// A polynomial has at most so many variables.
pub(super) const MOST_BITS: usize = 24;

/// Shorter tables are filled term by term.
const SHORT_TABLE: usize = 8;

/// A coefficient, which counts at the points whose bits under the `mask` are the `ones`.
#[derive(Clone, Copy)]
pub(super) struct Term {
    mask: u32,
    ones: u32,
    /// A digit for each variable. The earlier one is fixed, the lower its digit, so that the terms which it makes alike are adjacent.
    key: u64,
    value: f64,
}

impl Term {
    /// The factors hold bits in the place of variables.
    pub fn new(factors: impl Iterator<Item = Literal>, value: f64) -> Self {
        factors.fold(Self { mask: 0, ones: 0, key: 0, value }, |term, factor| Self {
            mask: term.mask | 1 << factor.variable(),
            ones: term.ones | u32::from(factor.value()) << factor.variable(),
            key: term.key | (2 - u64::from(factor.value())) << shift(factor.variable()),
            value,
        })
    }

    pub fn with_value(self, value: f64) -> Self {
        Self { value, ..self }
    }

    /// 0 if the variable is no factor, 1 for `x` and 2 for `1 − x`.
    fn digit(&self, bit: usize) -> u64 {
        self.key >> shift(bit) & 3
    }
}

fn shift(bit: usize) -> usize {
    2 * if bit < TABLE_BITS { MOST_BITS - TABLE_BITS + bit } else { MOST_BITS - 1 - bit }
}

/// How far a computed value may be from the truth.
#[derive(Clone, Copy)]
pub(super) struct Error {
    absolute: f64,
    relative: f64,
}

impl Error {
    #[inline(always)]
    pub fn at(self, value: f64) -> f64 {
        self.absolute + self.relative * value.abs()
    }
}

pub(super) struct Form {
    /// The terms by key, and then what is left of them as each bit above the table is fixed, from the highest down.
    stages: Vec<Vec<Term>>,
    /// The first point of the table that those are for.
    first: Option<u32>,
    pub error: Error,
}

impl Form {
    /// `fixed` is the sum of the constant and the columns that are 1. All coefficients are multiples of `grid`.
    pub fn new(mut terms: Vec<Term>, fixed: Sum, grid: f64, bits: usize) -> Self {
        terms.retain(|term| term.value != 0.0);
        terms.push(Term::new(std::iter::empty(), fixed.value()));
        terms.sort_unstable_by_key(|term| term.key);
        let size = fixed.size + terms.iter().map(|term| term.value.abs()).sum::<f64>();
        let has_sign =
            |sign: f64| sign * fixed.total == fixed.size && terms.iter().all(|term| sign * term.value >= 0.0);
        // A sum that looks unsigned may have absorbed a small term of the other sign, which the relative error covers.
        let (absolute, relative) = match precision(terms.len()) {
            _ if sums_are_exact(grid, size) => (0.0, 0.0),
            share if has_sign(1.0) || has_sign(-1.0) => (0.0, share + precision(0)),
            share => (share * size, 0.0),
        };
        let stages = std::iter::once(terms).chain((TABLE_BITS..bits).map(|_| Vec::new())).collect();
        Self { stages, first: None, error: Error { absolute, relative } }
    }

    /// The terms in the table that begins at this point.
    pub fn in_table(&mut self, first: u32) -> &[Term] {
        let changed = self.first.replace(first).map_or(u32::MAX, |last| last ^ first);
        let last = self.stages.len() - 1;
        for (stage, bit) in (0..last).zip((TABLE_BITS..TABLE_BITS + last).rev()).filter(|&(_, bit)| changed >> bit != 0)
        {
            let (earlier, later) = self.stages.split_at_mut(stage + 1);
            let (kept, excluded) = (&mut later[0], 1 + u64::from(first >> bit & 1));
            kept.clear();
            for term in earlier[stage].iter().filter(|term| term.digit(bit) != excluded) {
                let key = term.key & !(3 << shift(bit));
                match kept.last_mut().filter(|alike| alike.key == key) {
                    Some(alike) => alike.value += term.value,
                    None => kept.push(Term { key, ..*term }),
                }
            }
        }
        &self.stages[last]
    }
}

/// The sum of the terms that count at a point, going by the variables of a table of this length.
pub(super) fn value_at(terms: &[Term], point: u32, length: usize) -> f64 {
    let counts = |term: &Term| ((point & term.mask) ^ term.ones) & (length as u32 - 1) == 0;
    terms.iter().map(|term| if counts(term) { term.value } else { 0.0 }).sum()
}

/// The keys of the terms ascend, and differ only in the table's variables. `scratch` is as long as the table.
pub(super) fn fill(table: &mut [f64], terms: &[Term], scratch: &mut [f64]) {
    let (length, half) = (table.len(), table.len() / 2);
    match terms {
        [] => return table.fill(0.0),
        [only] if only.mask & (length as u32 - 1) == 0 => return table.fill(only.value),
        _ if length <= SHORT_TABLE => {
            return (0..).zip(table).for_each(|(point, own)| *own = value_at(terms, point, length));
        }
        _ => {}
    }
    let digit = |term: &Term| term.digit(half.trailing_zeros() as usize);
    let (neither, factors) = terms.split_at(terms.partition_point(|term| digit(term) == 0));
    let (plain, complemented) = factors.split_at(factors.partition_point(|term| digit(term) == 1));
    let add = |sums: &mut [f64], values: &[f64]| sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += value);

    let (without, with) = table.split_at_mut(half);
    fill(without, neither, scratch);
    if plain.is_empty() {
        with.copy_from_slice(without);
    } else {
        fill(with, plain, scratch);
        add(with, without);
    }
    if !complemented.is_empty() {
        let (own, rest) = scratch.split_at_mut(half);
        fill(own, complemented, rest);
        add(without, own);
    }
}
