//! A sparse matrix that can be read by row and by column.

use itertools::{EitherOrBoth, Itertools};

/// Rows are ratios or constraints, and columns are variables.
#[derive(Debug)]
pub(crate) struct Sparse<T> {
    row_starts: Vec<usize>,
    variables: Vec<u32>,
    values: Vec<T>,
    column_starts: Vec<usize>,
    /// Each entry's row and its place in that row, column by column, so that values are stored once.
    places: Vec<(u32, u32)>,
}

impl<T: Copy + Default> Sparse<T> {
    pub fn new(variables: usize) -> Self {
        let column_starts = vec![0; variables + 1];
        Self { row_starts: vec![0], variables: Vec::new(), values: Vec::new(), column_starts, places: Vec::new() }
    }

    pub fn push_row(&mut self, entries: impl Iterator<Item = (usize, T)>) {
        for (variable, value) in entries {
            self.variables.push(variable as u32);
            self.values.push(value);
            self.column_starts[variable + 1] += 1;
        }
        self.row_starts.push(self.values.len());
    }

    /// Makes the columns readable once all rows are in. Gives `None` if told to stop.
    pub fn index_columns(mut self, should_stop: &mut impl FnMut(usize) -> bool) -> Option<Self> {
        for variable in 1..self.column_starts.len() {
            self.column_starts[variable] += self.column_starts[variable - 1];
        }
        let mut next = self.column_starts.clone();
        let mut places = vec![(0, 0); self.values.len()];
        for row in 0..self.rows() {
            if should_stop(self.row(row).len()) {
                return None;
            }
            for (place, (variable, _)) in self.row(row).enumerate() {
                places[next[variable]] = (row as u32, place as u32);
                next[variable] += 1;
            }
        }
        Some(Self { places, ..self })
    }

    pub fn rows(&self) -> usize {
        self.row_starts.len() - 1
    }

    pub fn entries(&self) -> usize {
        self.values.len()
    }

    #[inline]
    pub fn row(&self, row: usize) -> impl ExactSizeIterator<Item = (usize, T)> + Clone + '_ {
        let span = self.row_starts[row]..self.row_starts[row + 1];
        self.variables[span.clone()].iter().map(|&variable| variable as usize).zip(self.values[span].iter().copied())
    }

    #[inline]
    pub fn column(&self, variable: usize) -> impl ExactSizeIterator<Item = (usize, T)> + '_ {
        let places = &self.places[self.column_starts[variable]..self.column_starts[variable + 1]];
        places.iter().map(|&(row, place)| (row as usize, self.values[self.row_starts[row as usize] + place as usize]))
    }

    /// The rows that either variable touches, with the entries of both.
    pub fn column_pair(&self, first: usize, second: usize) -> impl Iterator<Item = (usize, [T; 2])> + '_ {
        side_by_side(self.column(first), self.column(second))
    }

    /// The entries of some columns, as `(row, position in variables, value)` sorted by row.
    pub fn columns_by_row(&self, variables: &[usize]) -> Vec<(usize, usize, T)> {
        let column = |(position, &variable)| self.column(variable).map(move |(row, value)| (row, position, value));
        let mut entries: Vec<_> = variables.iter().enumerate().flat_map(column).collect();
        entries.sort_by_key(|&(row, _, _)| row);
        entries
    }

    /// Visits the variables of the rows that hold `variable` and at most `longest` entries.
    pub fn for_each_neighbour(&self, variable: usize, longest: usize, visit: &mut impl FnMut(usize)) {
        let rows = self.column(variable).map(|(row, _)| self.row(row));
        rows.filter(|row| row.len() <= longest).flatten().for_each(|(neighbour, _)| visit(neighbour));
    }
}

/// Merges two sequences that are sorted by index, with zeros where one has no entry.
pub(crate) fn side_by_side<T: Default>(
    left: impl Iterator<Item = (usize, T)>,
    right: impl Iterator<Item = (usize, T)>,
) -> impl Iterator<Item = (usize, [T; 2])> {
    left.merge_join_by(right, |left, right| left.0.cmp(&right.0)).map(|entry| match entry {
        EitherOrBoth::Both((index, left), (_, right)) => (index, [left, right]),
        EitherOrBoth::Left((index, left)) => (index, [left, T::default()]),
        EitherOrBoth::Right((index, right)) => (index, [T::default(), right]),
    })
}
