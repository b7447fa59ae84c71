//! For each condition, the inner choices that can keep it, as sets of bits.
//!
//! A form's inner sums are put into levels of equal width. A sum that makes up for the outer one is at least at the
//! level of that one's negative, so the mask of a level holds the choices at it or above.

use hyp_simd::kernel;

use super::conditions::Conditions;
use super::subsets::Subsets;

const WORDS: usize = 8;
type Block = [u64; WORDS];

/// The inner choices in a block.
pub(super) const BLOCK: usize = 64 * WORDS;

/// The levels of so many forms are found at once.
const GROUP: usize = 16;

/// One call sifts all choices of up to so many of the outer variables.
const MAX_LOW_VARIABLES: usize = 7;

/// The level that a form needs is added up in fixed point, with so many bits after the point.
const FRACTION_BITS: u32 = 8;

#[derive(Default)]
pub(super) struct Masks {
    inner: Subsets,
    low: Subsets,
    /// By size and block, the inner choices of that size or more.
    sizes: Vec<Block>,
    levels: usize,
    /// By form, level and block.
    table: Vec<Block>,
    /// The level that each form needs is the sum of a row for the low outer variables and one for the high ones.
    low_rows: Vec<i32>,
    high_row: Vec<i32>,
    high_constants: Vec<f64>,
    high_columns: Vec<Vec<f64>>,
    /// Each form's first row of the table.
    first_rows: Vec<i32>,
    sums: Vec<f64>,
    rows: Vec<u32>,
    found: Vec<(Block, u16)>,
}

impl Masks {
    pub fn high_choices(&self) -> u64 {
        1 << self.high_columns.len()
    }

    pub fn load(&mut self, conditions: &Conditions, free: usize, inner: usize, levels: usize) {
        let low = ((free - inner) / 2).min(MAX_LOW_VARIABLES);
        self.inner.load(inner, BLOCK);
        self.low.load(low, 1);
        self.mark_sizes();
        let (forms, blocks) = (conditions.forms.len(), self.blocks());
        let width = forms.max(1).next_multiple_of(GROUP);
        self.levels = levels;
        self.table.clear();
        self.table.resize(forms * (levels + 1) * blocks, Block::default());
        self.low_rows.resize(width << low, 0);
        self.high_row.resize(width, 0);
        self.first_rows = (0..width).map(|form| (form * (levels + 1)) as i32).collect();
        self.high_constants.clear();
        self.high_columns = vec![Vec::new(); free - inner - low];
        for (index, (form, table)) in
            conditions.forms.iter().zip(self.table.chunks_exact_mut((levels + 1) * blocks)).enumerate()
        {
            let (inside, outside) = form.coefficients.split_at(inner);
            let lowest: f64 = inside.iter().map(|value| value.min(0.0)).sum();
            // A tiny range must not make the outer sums overflow.
            let least_range = 1e-20 * outside.iter().fold(form.constant.abs(), |size, value| size + value.abs());
            let scale =
                (levels - 1) as f64 / (inside.iter().map(|value| value.abs()).sum::<f64>() + least_range + 1e-200);
            subset_sums(-lowest * scale, inside, scale, &mut self.sums);
            for (bit, &choice) in self.inner.choices.iter().enumerate() {
                let level = (self.sums[usize::from(choice)] as usize).min(levels);
                insert(&mut table[level * blocks..], bit);
            }
            accumulate(table, blocks);
            subset_sums(0.0, &outside[..low], -scale, &mut self.sums);
            for (row, &choice) in self.low_rows.chunks_exact_mut(width).zip(&self.low.choices) {
                row[index] = fixed_point(self.sums[usize::from(choice)]);
            }
            self.high_constants.push(-(form.constant + lowest) * scale);
            self.high_columns.iter_mut().zip(&outside[low..]).for_each(|(column, value)| column.push(-value * scale));
        }
    }

    fn blocks(&self) -> usize {
        self.inner.choices.len().div_ceil(BLOCK)
    }

    fn mark_sizes(&mut self) {
        let blocks = self.blocks();
        self.sizes = vec![Block::default(); (self.inner.sizes.len() + 1) * blocks];
        for (size, bits) in self.inner.sizes.iter().enumerate() {
            bits.clone().for_each(|bit| insert(&mut self.sizes[size * blocks..], bit));
        }
        accumulate(&mut self.sizes, blocks);
    }

    /// Fills `batch` with the selections that are left, of those with this choice of the high variables.
    pub fn sift(&mut self, conditions: &Conditions, high: u64, counts: (usize, usize), batch: &mut Vec<u64>) {
        self.sums.clone_from(&self.high_constants);
        for (_, column) in self.high_columns.iter().enumerate().filter(|(index, _)| high >> index & 1 == 1) {
            self.sums.iter_mut().zip(column).for_each(|(sum, value)| *sum += value);
        }
        self.high_row.iter_mut().zip(&self.sums).for_each(|(need, &sum)| *need = fixed_point(sum));
        batch.clear();
        sift(self, conditions, high, counts, batch);
    }
}

fn insert(mask: &mut [Block], bit: usize) {
    mask.as_flattened_mut()[bit / 64] |= 1 << (bit % 64);
}

/// Adds to each mask all the later ones.
fn accumulate(masks: &mut [Block], blocks: usize) {
    for at in (0..masks.len() - blocks).rev() {
        masks[at] = combine(masks[at], masks[at + blocks], |one, other| one | other);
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

/// A sum of two of these is below the true one, or else at most zero: a part that is raised to the lower limit cancels
/// any other. Either way, the mask holds all the choices that it must.
fn fixed_point(need: f64) -> i32 {
    const LIMIT: i32 = 1 << 29;
    ((need * f64::from(1 << FRACTION_BITS)) as i32).saturating_sub(1).clamp(-LIMIT, LIMIT)
}

#[inline(always)]
fn combine(one: Block, other: Block, operation: impl Fn(u64, u64) -> u64) -> Block {
    std::array::from_fn(|word| operation(one[word], other[word]))
}

kernel! {
    fn sift<'a>(
        _simd,
        own: &'a mut Masks,
        conditions: &'a Conditions,
        high: u64,
        counts: (usize, usize),
        batch: &'a mut Vec<u64>,
    ) -> () {
        let (inner, blocks, width) = (own.inner.variables(), own.blocks(), own.first_rows.len());
        let (top, stride) = (own.levels as i32, blocks as i32);
        for (size, lows) in own.low.sizes.iter().enumerate() {
            let count = high.count_ones() as usize + size;
            if count > counts.1 || count + inner < counts.0 {
                continue;
            }
            let (fewest, too_many) = (counts.0.saturating_sub(count), (counts.1 - count).min(inner) + 1);
            let wanted = own.inner.sizes[fewest].start / BLOCK..own.inner.sizes[too_many - 1].end.div_ceil(BLOCK);
            // A row that is read just after it is written stalls the processor, so all are found first.
            own.rows.resize(own.rows.len().max(lows.len() * width), 0);
            let (high_row, first_rows) = (own.high_row.as_chunks::<GROUP>().0, own.first_rows.as_chunks::<GROUP>().0);
            let low_rows = own.low_rows[lows.start * width..lows.end * width].as_chunks::<GROUP>().0;
            let mut group = 0;
            for (rows, low) in own.rows.as_chunks_mut::<GROUP>().0.iter_mut().zip(low_rows) {
                let (high, first) = (high_row[group], first_rows[group]);
                let level = |form: usize| ((high[form] + low[form]) >> FRACTION_BITS).max(0).min(top);
                *rows = std::array::from_fn(|form| ((first[form] + level(form)) * stride) as u32);
                group = if group + 1 == high_row.len() { 0 } else { group + 1 };
            }
            for block in wanted {
                let [enough, more] = [fewest, too_many].map(|size| own.sizes[size * blocks + block]);
                let (right_size, table) = (combine(enough, more, |one, other| one & !other), &own.table[block.min(own.table.len())..]);
                own.found.resize(lows.len() + 1, Default::default());
                let mut found = 0;
                for (rows, &low) in own.rows.chunks_exact(width).zip(&own.low.choices[lows.clone()]) {
                    let left = keep(right_size, table, &rows[..conditions.forms.len()], conditions);
                    own.found[found] = (left, low);
                    found += usize::from(left.iter().fold(0, |any, word| any | word) != 0);
                }
                for (left, low) in &own.found[..found] {
                    let outer = (high << own.low.variables() | u64::from(*low)) << inner;
                    push_all(left, &own.inner.choices[block * BLOCK..], outer, batch);
                }
            }
        }
    }
}

/// The choices that keep the conditions, given each form's row of the table.
#[inline(always)]
fn keep(choices: Block, table: &[Block], rows: &[u32], conditions: &Conditions) -> Block {
    let (and, or) = (|one: u64, other: u64| one & other, |one: u64, other: u64| one | other);
    let (required, peaks) = rows.split_at(conditions.required);
    let (pairs, singles) = peaks.split_at(2 * conditions.pairs);
    let left = required.iter().fold(choices, |left, &row| combine(left, table[row as usize], and));
    if peaks.is_empty() {
        return left;
    }
    let mut any = singles.iter().fold(Block::default(), |any, &row| combine(any, table[row as usize], or));
    for &[first, second] in pairs.as_chunks().0 {
        any = combine(any, combine(table[first as usize], table[second as usize], and), or);
    }
    combine(left, any, and)
}

#[inline(always)]
fn push_all(left: &Block, choices: &[u16], outer: u64, batch: &mut Vec<u64>) {
    let mut words = (0..WORDS).fold(0u32, |words, word| words | u32::from(left[word] != 0) << word);
    while words != 0 {
        let word = words.trailing_zeros() as usize;
        let mut bits = left[word];
        while bits != 0 {
            batch.push(outer | u64::from(choices[word * 64 + bits.trailing_zeros() as usize]));
            bits &= bits - 1;
        }
        words &= words - 1;
    }
}
