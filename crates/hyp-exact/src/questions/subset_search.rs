//! Subset sum by meeting in the middle: a table of the small items' sums, and a depth-first search over the large ones.

use hyp_core::Monitor;
use num_bigint::BigUint;
use num_traits::Zero;

use super::answer::{Found, Item};

/// The most items in the table. Sorting its sums is the longest wait between two looks at the budget.
const MOST_TABULATED: usize = 20;
/// A prime near 2^63. Sums can be thousands of bits long, so the table holds their residues.
const MODULUS: u64 = (1 << 63) - 25;

/// Searches for about 2^`effort` steps.
pub(super) fn search(mut items: Vec<Item>, mut missing: BigUint, effort: u32, monitor: &Monitor) -> Found {
    items.sort_by(|first, second| second.size.cmp(&first.size));
    let tabulated = (items.len() / 2).min(MOST_TABULATED).min(effort as usize);
    let (large, small) = items.split_at(items.len() - tabulated);
    let table = Table::new(small);
    let mut still_available = vec![BigUint::zero(); items.len() + 1];
    for (index, item) in items.iter().enumerate().rev() {
        still_available[index] = &still_available[index + 1] + &item.size;
    }
    let (mut taken, mut next) = (Vec::new(), 0);
    for step in 0..(1u64 << effort).saturating_add(items.len() as u64) {
        if step % 1024 == 0 && monitor.should_stop().is_some() {
            break;
        }
        next += large[next..].partition_point(|item| item.size > missing);
        if missing <= still_available[next] {
            if next < large.len() {
                missing -= &large[next].size;
                taken.push(next);
                next += 1;
                continue;
            }
            if let Some(rest) = table.subset(&missing) {
                return Found::Subset(taken.iter().map(|&index| large[index].variable).chain(rest).collect());
            }
        }
        let Some(last) = taken.pop() else { return Found::Nothing };
        missing += &large[last].size;
        // An equal item in its place would lead to the same sums.
        next = last + large[last..].partition_point(|item| item.size == large[last].size);
    }
    Found::Undecided
}

struct Table<'a> {
    items: &'a [Item],
    /// Each subset's sum modulo [`MODULUS`] with its mask, ascending.
    sums: Vec<(u64, u32)>,
}

impl<'a> Table<'a> {
    fn new(items: &'a [Item]) -> Self {
        let mut sums = vec![(0, 0)];
        for (bit, item) in items.iter().enumerate() {
            let size = residue(&item.size);
            for index in 0..sums.len() {
                sums.push(((sums[index].0 + size) % MODULUS, sums[index].1 | 1 << bit));
            }
        }
        sums.sort_unstable_by_key(|&(sum, _)| sum);
        Self { items, sums }
    }

    /// The variables of a subset with exactly this sum.
    fn subset(&self, sum: &BigUint) -> Option<impl Iterator<Item = usize>> {
        let members = |mask: u32| self.items.iter().enumerate().filter(move |(bit, _)| mask >> bit & 1 == 1);
        let wanted = residue(sum);
        let first = self.sums.partition_point(|&(residue, _)| residue < wanted);
        let mut candidates = self.sums[first..].iter().take_while(|&&(residue, _)| residue == wanted);
        let &(_, mask) =
            candidates.find(|&&(_, mask)| members(mask).map(|(_, item)| &item.size).sum::<BigUint>() == *sum)?;
        Some(members(mask).map(|(_, item)| item.variable))
    }
}

fn residue(value: &BigUint) -> u64 {
    let append = |high: u128, digit: u64| (high << 64 | u128::from(digit)) % u128::from(MODULUS);
    value.iter_u64_digits().rev().fold(0, append) as u64
}
