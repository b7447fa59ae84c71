//! The zeros of an affine function, as subset sum in integers.

use hyp_core::{Affine, Monitor};
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{Float, One, ToPrimitive, Zero};

use super::answer::{Found, Item};
use super::subset_search;

/// The largest target of the dynamic programme, which takes four bytes for each sum.
const LARGEST_TABLE: usize = 1 << 25;

/// Which variables to flip, from the selection where a function is least, to raise it to zero.
pub(super) struct SubsetSum {
    items: Vec<Item>,
    target: BigInt,
}

impl SubsetSum {
    /// Floats are integers in units of their lowest bit.
    pub(super) fn zeros_of(affine: &Affine) -> Self {
        let values = affine.terms().map(|(_, value)| value).chain([affine.constant()]);
        let unit = values.filter(|&value| value != 0.0).map(|value| odd_part(value).1).min().unwrap_or(0);
        let scaled = |value: f64| match odd_part(value) {
            (0, _) => BigInt::zero(),
            (odd, exponent) => BigInt::from(odd) << (exponent - unit),
        };
        let negative = affine.terms().map(|(_, value)| value).filter(|&value| value < 0.0);
        let least: BigInt = negative.chain([affine.constant()]).map(scaled).sum();
        let items = affine.terms().map(|(variable, value)| Item { size: scaled(value).into_parts().1, variable });
        Self { items: items.collect(), target: -least }
    }

    /// Searches for about 2^`effort` steps.
    pub(super) fn search(self, effort: u32, monitor: &Monitor) -> Found {
        let Some(mut target) = self.target.to_biguint() else { return Found::Nothing };
        if target.is_zero() {
            return Found::Subset(Vec::new());
        }
        let mut items = self.items;
        items.retain(|item| item.size <= target);
        let divisor = common_divisor(&items);
        if items.iter().map(|item| &item.size).sum::<BigUint>() < target || !target.is_multiple_of(&divisor) {
            return Found::Nothing;
        }
        target /= &divisor;
        items.iter_mut().for_each(|item| item.size /= &divisor);
        match target.to_usize().filter(|&target| target <= LARGEST_TABLE && target >> 6 < 1 << effort.min(30)) {
            Some(target) => by_reachable_sums(&items, target, monitor),
            None => subset_search::search(items, target, effort, monitor),
        }
    }
}

/// `value = odd · 2^exponent`; zero gives an `odd` of zero.
fn odd_part(value: f64) -> (i64, i32) {
    let (mantissa, exponent, sign) = value.integer_decode();
    let twos = mantissa.trailing_zeros() % u64::BITS;
    (i64::from(sign) * (mantissa >> twos) as i64, i32::from(exponent) + twos as i32)
}

fn common_divisor(items: &[Item]) -> BigUint {
    items.iter().fold(BigUint::zero(), |divisor, item| if divisor.is_one() { divisor } else { divisor.gcd(&item.size) })
}

/// The dynamic programme, on a bit for each sum up to the target. No item is larger than that.
fn by_reachable_sums(items: &[Item], target: usize, monitor: &Monitor) -> Found {
    let sizes: Vec<usize> = items.iter().filter_map(|item| item.size.to_usize()).collect();
    let mut reached = vec![0u64; target / 64 + 1];
    let mut first_reached_by = vec![0u32; 64 * reached.len()];
    reached[0] = 1;
    for (item, &size) in sizes.iter().enumerate() {
        if monitor.should_stop().is_some() {
            return Found::Undecided;
        }
        let (words, bits) = (size / 64, size % 64);
        // Going down reads each word before it changes, so the item is used once.
        for word in (words..reached.len()).rev() {
            let below = if word > words { reached[word - words - 1] } else { 0 };
            let shifted = reached[word - words] << bits | below >> 1 >> (63 - bits);
            let mut new = shifted & !reached[word];
            reached[word] |= new;
            while new != 0 {
                first_reached_by[64 * word + new.trailing_zeros() as usize] = item as u32;
                new &= new - 1;
            }
        }
        if reached[target / 64] >> (target % 64) & 1 == 1 {
            let last_item = |sum: usize| first_reached_by[sum] as usize;
            let sums = std::iter::successors(Some(target), |&sum| Some(sum - sizes[last_item(sum)]).filter(|&s| s > 0));
            return Found::Subset(sums.map(|sum| items[last_item(sum)].variable).collect());
        }
    }
    Found::Nothing
}
