//! The counts that rows imply: a budget buys no more items than its cheapest ones.

use std::ops::RangeInclusive;

use crate::Row;

/// Rows on disjoint variables add up. Each pass picks such rows from those that the earlier passes left.
const PASSES: usize = 3;

impl Row {
    /// How many of its own variables the row lets a selection hold, if all its coefficients are positive.
    pub fn counts(&self) -> Option<(usize, usize)> {
        let mut sizes: Vec<f64> = self.coefficients.iter().map(|&(_, value)| value).collect();
        sizes.iter().all(|&size| size > 0.0).then_some(())?;
        sizes.sort_unstable_by(f64::total_cmp);
        // The limits allow for the rounding of these sums.
        let running = |total: &mut f64, size: &f64| Some(std::mem::replace(total, *total + size));
        let fewest = sizes.iter().rev().scan(0.0, running).take_while(|&total| total < self.lower).count();
        let totals = sizes.iter().chain(&[0.0]).scan(0.0, running).skip(1);
        Some((fewest, totals.take_while(|&total| total <= self.upper).count()))
    }
}

pub(crate) fn implied(rows: &[Row], variables: usize, stated: RangeInclusive<usize>) -> RangeInclusive<usize> {
    let counted: Vec<_> = rows.iter().filter_map(|row| Some((row, row.counts()?))).collect();
    let needed = counted.iter().map(|&(row, (fewest, _))| (row, fewest));
    let left_out = counted.iter().map(|&(row, (_, most))| (row, row.coefficients.len() - most));
    let (fewest, most) = stated.into_inner();
    fewest.max(disjoint_total(needed, variables))..=most.min(variables - disjoint_total(left_out, variables))
}

/// A large total of the amounts of rows that share no variable. Rows with more per variable go first.
fn disjoint_total<'a>(amounts: impl Iterator<Item = (&'a Row, usize)>, variables: usize) -> usize {
    let mut waiting: Vec<_> = amounts.filter(|&(_, amount)| amount > 0).collect();
    let density = |&(row, amount): &(&Row, usize)| amount as f64 / row.coefficients.len() as f64;
    waiting.sort_by(|one, other| density(other).total_cmp(&density(one)));
    let mut best = waiting.iter().map(|&(_, amount)| amount).max().unwrap_or(0);
    for _ in 0..PASSES.min(waiting.len()) {
        let (mut is_used, mut total) = (vec![false; variables], 0);
        waiting.retain(|&(row, amount)| {
            let overlaps = row.variables().any(|variable| is_used[variable]);
            if !overlaps {
                row.variables().for_each(|variable| is_used[variable] = true);
                total += amount;
            }
            overlaps
        });
        best = best.max(total);
    }
    best
}
