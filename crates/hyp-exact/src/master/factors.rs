//! A sparse inverse of the basis, as a product of matrices that each differ from the identity in one column.
//!
//! Left-looking elimination with threshold pivoting gives the first factors, and each change of basis appends one.

/// A pivot is at least this share of its column's largest candidate. Among those, the sparsest row wins.
const THRESHOLD: f64 = 0.1;

/// A column with nothing larger left depends on those before it.
const SMALLEST_PIVOT: f64 = 1e-10;

/// Smaller entries are the remains of cancellation.
const NEGLIGIBLE: f64 = 1e-15;

/// Elementary matrices, with their entries in one list.
#[derive(Default)]
struct Etas {
    /// The row, the pivot, and where the other entries are.
    heads: Vec<(usize, f64, std::ops::Range<usize>)>,
    entries: Vec<(usize, f64)>,
}

impl Etas {
    fn truncate(&mut self, length: usize) {
        self.heads.truncate(length);
        self.entries.truncate(self.heads.last().map_or(0, |head| head.2.end));
    }

    fn push(&mut self, row: usize, pivot: f64, entries: impl Iterator<Item = (usize, f64)>) {
        let start = self.entries.len();
        self.entries.extend(entries.filter(|&(other, value)| other != row && value.abs() > NEGLIGIBLE));
        if pivot != 1.0 || self.entries.len() > start {
            self.heads.push((row, pivot, start..self.entries.len()));
        }
    }

    #[inline]
    fn apply(&self, (row, pivot, others): &(usize, f64, std::ops::Range<usize>), vector: &mut [f64]) {
        if vector[*row] != 0.0 {
            let value = vector[*row] / pivot;
            vector[*row] = value;
            self.entries[others.clone()].iter().for_each(|&(other, entry)| vector[other] -= value * entry);
        }
    }

    #[inline]
    fn apply_transposed(&self, (row, pivot, others): &(usize, f64, std::ops::Range<usize>), vector: &mut [f64]) {
        let sum: f64 = self.entries[others.clone()].iter().map(|&(other, entry)| entry * vector[other]).sum();
        vector[*row] = (vector[*row] - sum) / pivot;
    }
}

/// A basic column has the position of the row that it was pivoted on. A row with no such column has its unit column.
#[derive(Default)]
pub(super) struct Factors {
    lower: Etas,
    upper: Etas,
    updates: Etas,
    work: Vec<f64>,
    is_touched: Vec<bool>,
    touched: Vec<usize>,
}

impl Factors {
    /// Starts from the identity.
    pub fn reset(&mut self, rows: usize) {
        [&mut self.lower, &mut self.upper, &mut self.updates].into_iter().for_each(|etas| etas.truncate(0));
        self.work.resize(rows, 0.0);
        self.is_touched.resize(rows, false);
    }

    /// Pivots a column on a row that has a `density`, and takes that away. `None` if the column is dependent.
    pub fn eliminate(&mut self, column: &[(usize, f64)], densities: &mut [Option<usize>]) -> Option<usize> {
        self.scatter(column);
        let Self { lower, upper, work, is_touched, touched, .. } = self;
        let entries = || touched.iter().map(|&row| (row, work[row]));
        let open = || entries().filter(|&(row, _)| densities[row].is_some());
        let largest = open().map(|(_, value)| value.abs()).fold(0.0, f64::max);
        let candidates = open().filter(|(_, value)| value.abs() >= (THRESHOLD * largest).max(SMALLEST_PIVOT));
        let chosen = candidates.min_by_key(|&(row, _)| densities[row]);
        if let Some((row, pivot)) = chosen {
            upper.push(row, pivot, entries().filter(|&(row, _)| densities[row].is_none()));
            lower.push(row, 1.0, open().map(|(other, value)| (other, value / pivot)));
            densities[row] = None;
        }
        touched.drain(..).for_each(|row| (work[row], is_touched[row]) = (0.0, false));
        chosen.map(|(row, _)| row)
    }

    /// Puts the column, after the eliminations so far, in the work vector.
    fn scatter(&mut self, column: &[(usize, f64)]) {
        let Self { lower, work, is_touched, touched, .. } = self;
        let mut add = |work: &mut [f64], row: usize, value: f64| {
            work[row] += value;
            if !std::mem::replace(&mut is_touched[row], true) {
                touched.push(row);
            }
        };
        column.iter().for_each(|&(row, value)| add(work, row, value));
        for (row, _, others) in &lower.heads {
            let value = work[*row];
            if value != 0.0 {
                lower.entries[others.clone()].iter().for_each(|&(other, entry)| add(work, other, -value * entry));
            }
        }
    }

    /// Replaces the column at `position` by one that [`solve`](Self::solve) has turned into `solved`.
    pub fn update(&mut self, position: usize, solved: &[f64]) {
        self.updates.push(position, solved[position], solved.iter().copied().enumerate());
    }

    pub fn updates(&self) -> usize {
        self.updates.heads.len()
    }

    pub fn undo_updates_after(&mut self, count: usize) {
        self.updates.truncate(count);
    }

    /// Multiplies by the inverse.
    pub fn solve(&self, vector: &mut [f64]) {
        self.lower.heads.iter().for_each(|head| self.lower.apply(head, vector));
        self.upper.heads.iter().rev().for_each(|head| self.upper.apply(head, vector));
        self.updates.heads.iter().for_each(|head| self.updates.apply(head, vector));
    }

    /// Multiplies by the inverse's transpose.
    pub fn solve_transposed(&self, vector: &mut [f64]) {
        self.updates.heads.iter().rev().for_each(|head| self.updates.apply_transposed(head, vector));
        self.upper.heads.iter().for_each(|head| self.upper.apply_transposed(head, vector));
        self.lower.heads.iter().rev().for_each(|head| self.lower.apply_transposed(head, vector));
    }
}
