//! A branching decision that confines one linear form.

use hyp_structure::Row;

use crate::model::Term;

#[derive(Debug)]
pub(crate) enum Slab {
    /// A term's `D`, with the row that says so.
    Denominator { term: usize, range: (f64, f64), row: Row },
    /// A term's `ceiling · D − N`. It needs no row: outside the slab, its chord values a selection too low.
    Shortfall { term: usize, ceiling: f64, range: (f64, f64) },
    /// The same over `offset + Σ x`, where the linear part over 1 counts as one more ratio.
    MeanShortfall { ratio: usize, ceiling: f64, offset: f64, range: (f64, f64) },
    /// One of a group's options must be selected.
    Required { group: usize, row: Row },
}

impl Slab {
    pub fn of_denominator(index: usize, term: &Term, lower: f64, upper: f64) -> Self {
        Self::Denominator { term: index, range: (lower, upper), row: term.denominator_row(lower, upper) }
    }

    pub fn row(&self) -> Option<&Row> {
        match self {
            Self::Denominator { row, .. } | Self::Required { row, .. } => Some(row),
            Self::Shortfall { .. } | Self::MeanShortfall { .. } => None,
        }
    }
}
