//! For each condition, the inner choices that can keep it, as sets of bits.
//!
//! A form's inner sums are put into levels of equal width. A sum that makes up for the outer one is at least at the
//! level of that one's negative, so the mask of a level holds the choices at it or above.

use super::conditions::Conditions;
use crate::simd::kernel;

type Block = [u64; 4];

/// The inner choices in a block.
pub(super) const BLOCK: usize = 256;

/// A peak between two conditions is a thin slice, which needs finer levels than a half-space does.
const LEVELS: usize = 64;
const FINE_LEVELS: usize = 256;

/// One call sifts all choices of up to so many of the outer variables.
const MAX_LOW_VARIABLES: usize = 7;

#[derive(Default)]
pub(super) struct Masks {
    inner: usize,
    /// The inner choice at each bit, by ascending size, and the bits that are not padding.
    choices: Vec<u16>,
    used: Vec<Block>,
    /// The first block of each size.
    starts: Vec<usize>,
    levels: usize,
    /// By form, level and block.
    table: Vec<Block>,
    /// The level that each form needs is the sum of a row for the low outer variables and one for the high ones.
    low_rows: Vec<f64>,
    low: usize,
    high_constants: Vec<f64>,
    high_columns: Vec<Vec<f64>>,
    sums: Vec<f64>,
}

impl Masks {
    pub fn high_choices(&self) -> u64 {
        1 << self.high_columns.len()
    }

    pub fn load(&mut self, conditions: &Conditions, free: usize, inner: usize) {
        if self.starts.len() != inner + 2 {
            self.order_choices(inner);
        }
        let (forms, blocks) = (conditions.forms.len(), self.used.len());
        self.levels = if conditions.peaks.iter().any(|peak| peak.len() > 1) { FINE_LEVELS } else { LEVELS };
        self.low = ((free - inner) / 2).min(MAX_LOW_VARIABLES);
        self.table.clear();
        self.table.resize(forms * (self.levels + 1) * blocks, Block::default());
        self.low_rows.resize(forms << self.low, 0.0);
        self.high_constants.clear();
        self.high_columns = vec![Vec::new(); free - inner - self.low];
        for (index, (form, table)) in
            conditions.forms.iter().zip(self.table.chunks_exact_mut((self.levels + 1) * blocks)).enumerate()
        {
            let (inside, outside) = form.coefficients.split_at(inner);
            let lowest: f64 = inside.iter().map(|value| value.min(0.0)).sum();
            // A tiny range must not make the outer sums overflow.
            let least_range = 1e-20 * outside.iter().fold(form.constant.abs(), |size, value| size + value.abs());
            let scale =
                (self.levels - 1) as f64 / (inside.iter().map(|value| value.abs()).sum::<f64>() + least_range + 1e-200);
            subset_sums(-lowest * scale, inside, scale, &mut self.sums);
            for (bit, &choice) in self.choices.iter().enumerate() {
                let level = level_of(self.sums[usize::from(choice)], self.levels);
                table[level * blocks + bit / BLOCK][bit / 64 % 4] |= 1 << (bit % 64);
            }
            for at in (0..self.levels * blocks).rev() {
                table[at] = combine(table[at], table[at + blocks], |one, other| one | other);
            }
            subset_sums(0.0, &outside[..self.low], -scale, &mut self.sums);
            self.low_rows[index..].iter_mut().step_by(forms).zip(&self.sums).for_each(|(entry, &sum)| *entry = sum);
            self.high_constants.push(-(form.constant + lowest) * scale);
            self.high_columns
                .iter_mut()
                .zip(&outside[self.low..])
                .for_each(|(column, value)| column.push(-value * scale));
        }
    }

    fn order_choices(&mut self, inner: usize) {
        (self.inner, self.choices, self.used, self.starts) = (inner, Vec::new(), Vec::new(), vec![0]);
        for size in 0..=inner {
            let first = self.choices.len();
            self.choices.extend((0..1u16 << inner).filter(|choice| choice.count_ones() as usize == size));
            self.used.resize(self.choices.len().div_ceil(BLOCK), Block::default());
            (first..self.choices.len()).for_each(|bit| self.used[bit / BLOCK][bit / 64 % 4] |= 1 << (bit % 64));
            self.choices.resize(self.used.len() * BLOCK, 0);
            self.starts.push(self.used.len());
        }
    }

    /// Fills `batch` with the selections that are left, of those with this choice of the high variables.
    pub fn sift(&mut self, conditions: &Conditions, high: u64, counts: (usize, usize), batch: &mut Vec<u64>) {
        self.sums.clone_from(&self.high_constants);
        for (_, column) in self.high_columns.iter().enumerate().filter(|(index, _)| high >> index & 1 == 1) {
            self.sums.iter_mut().zip(column).for_each(|(sum, value)| *sum += value);
        }
        batch.clear();
        sift(self, conditions, high << self.low, counts, batch);
    }
}

/// `start` plus `scale` times the sum of each subset.
fn subset_sums(start: f64, values: &[f64], scale: f64, sums: &mut Vec<f64>) {
    sums.resize(1 << values.len(), 0.0);
    sums[0] = start;
    for (place, value) in values.iter().enumerate() {
        let (without, with) = sums.split_at_mut(1 << place);
        with.iter_mut().zip(without).for_each(|(with, without)| *with = *without + value * scale);
    }
}

/// It never falls as the value rises.
#[inline(always)]
fn level_of(value: f64, levels: usize) -> usize {
    (value as i32).clamp(0, levels as i32) as usize
}

#[inline(always)]
fn combine(one: Block, other: Block, operation: impl Fn(u64, u64) -> u64) -> Block {
    std::array::from_fn(|word| operation(one[word], other[word]))
}

kernel! {
    fn sift<'a>(
        _simd,
        own: &'a Masks,
        conditions: &'a Conditions,
        high: u64,
        counts: (usize, usize),
        batch: &'a mut Vec<u64>,
    ) -> () {
        let (forms, blocks) = (conditions.forms.len(), own.used.len());
        let mut rows = vec![0; forms];
        for low in 0..1usize << own.low {
            let outer = high | low as u64;
            let count = outer.count_ones() as usize;
            if count > counts.1 || count + own.inner < counts.0 {
                continue;
            }
            let needs = own.sums.iter().zip(&own.low_rows[low * forms..]);
            for (form, (row, (high, low))) in rows.iter_mut().zip(needs).enumerate() {
                *row = (form * (own.levels + 1) + level_of(high + low, own.levels)) * blocks;
            }
            for block in own.starts[counts.0.saturating_sub(count)]..own.starts[(counts.1 - count).min(own.inner) + 1] {
                let mut left = own.used[block];
                for row in &rows[..conditions.required] {
                    left = combine(left, own.table[row + block], |one, other| one & other);
                }
                if left == Block::default() {
                    continue;
                }
                let mut peaks = if conditions.peaks.is_empty() { left } else { Block::default() };
                for peak in &conditions.peaks {
                    let [first, last] = [peak.start, peak.end - 1].map(|form| own.table[rows[form] + block]);
                    peaks = combine(peaks, combine(first, last, |one, other| one & other), |one, other| one | other);
                }
                for (word, mut bits) in combine(left, peaks, |one, other| one & other).into_iter().enumerate() {
                    while bits != 0 {
                        let choice = own.choices[block * BLOCK + word * 64 + bits.trailing_zeros() as usize];
                        batch.push(outer << own.inner | u64::from(choice));
                        bits &= bits - 1;
                    }
                }
            }
        }
    }
}
