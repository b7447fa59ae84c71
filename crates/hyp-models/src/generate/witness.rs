//! A local search for a selection that makes every denominator positive.
//!
//! Its effort is counted in coefficients read, not in seconds, so its verdicts are the same on every machine.

use super::random::Random;

const STEPS_PER_VARIABLE: usize = 200;
/// One step in this many is taken even if it is for the worse.
const NOISE: usize = 20;
/// The effort for all draws together is this, plus [`PASSES`] readings of the matrix.
const BASE_EFFORT: u64 = 300_000_000;
const PASSES: u64 = 100;

pub(super) struct Search {
    variables: usize,
    select: usize,
    /// The cost of one step, and of one draw.
    pass: u64,
    effort_left: u64,
}

impl Search {
    pub fn new(variables: usize, ratios: usize, select: usize) -> Self {
        let pass = (variables as u64 + 1) * ratios as u64 + 1;
        Self { variables, select, pass, effort_left: BASE_EFFORT + PASSES * pass }
    }

    pub fn is_exhausted(&self) -> bool {
        self.effort_left == 0
    }

    /// `denominators` has one row per ratio, with its constant first.
    pub fn finds_feasible_point(&mut self, denominators: &[i8], random: &mut Random) -> bool {
        let mut walk = Walk::new(denominators, self.variables, self.select);
        let can_move = (1..self.variables).contains(&self.select);
        for _ in 0..=STEPS_PER_VARIABLE * self.variables {
            self.effort_left = self.effort_left.saturating_sub(self.pass);
            if walk.shortfall() == 0 || !can_move || self.is_exhausted() {
                break;
            }
            walk.step(random);
        }
        walk.shortfall() == 0
    }
}

struct Walk<'a> {
    rows: Vec<&'a [i8]>,
    /// Columns of `rows`.
    selected: Vec<usize>,
    others: Vec<usize>,
    sums: Vec<i64>,
}

impl<'a> Walk<'a> {
    fn new(denominators: &'a [i8], variables: usize, select: usize) -> Self {
        let rows: Vec<_> = denominators.chunks(variables + 1).collect();
        let sums = rows.iter().map(|row| row[..=select].iter().copied().map(i64::from).sum()).collect();
        Self { rows, selected: (1..=select).collect(), others: (select + 1..=variables).collect(), sums }
    }

    fn shortfall(&self) -> i64 {
        self.sums.iter().map(|sum| (1 - sum).max(0)).sum()
    }

    fn sums_after(&self, leaving: usize, entering: usize) -> impl Iterator<Item = i64> {
        self.rows.iter().zip(&self.sums).map(move |(row, sum)| sum - i64::from(row[leaving]) + i64::from(row[entering]))
    }

    /// Swaps a random selected variable for its best replacement.
    fn step(&mut self, random: &mut Random) {
        let slot = random.index(self.selected.len());
        let leaving = self.selected[slot];
        let shortfall_after = |entering| self.sums_after(leaving, entering).map(|sum| (1 - sum).max(0)).sum::<i64>();
        let best = self.others.iter().enumerate().map(|(other, &entering)| (shortfall_after(entering), other)).min();
        if let Some((shortfall, other)) = best
            && (shortfall <= self.shortfall() || random.index(NOISE) == 0)
        {
            self.sums = self.sums_after(leaving, self.others[other]).collect();
            std::mem::swap(&mut self.selected[slot], &mut self.others[other]);
        }
    }
}
