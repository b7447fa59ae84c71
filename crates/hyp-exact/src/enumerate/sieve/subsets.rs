//! The subsets of a few variables, in order of size.

use std::ops::Range;

use crate::enumerate::counting::count_subsets;

#[derive(Default)]
pub(super) struct Subsets {
    /// Each subset as bits, with zeros for padding.
    pub choices: Vec<u16>,
    /// Where those of each size are.
    pub sizes: Vec<Range<usize>>,
}

impl Subsets {
    /// Pads so that no size spans more blocks than it needs.
    pub fn load(&mut self, variables: usize, block: usize) {
        if self.sizes.len() == variables + 1 {
            return;
        }
        let mut end = 0usize;
        self.sizes.clear();
        for size in 0..=variables {
            let count = count_subsets(variables, size, size).round() as usize;
            let fits = (end % block + count).div_ceil(block) == count.div_ceil(block);
            let start = if fits { end } else { end.next_multiple_of(block) };
            self.sizes.push(start..start);
            end = start + count;
        }
        self.choices = vec![0; end];
        for choice in 0..1u16 << variables {
            let places = &mut self.sizes[choice.count_ones() as usize];
            self.choices[places.end] = choice;
            places.end += 1;
        }
    }

    pub fn variables(&self) -> usize {
        self.sizes.len() - 1
    }
}
