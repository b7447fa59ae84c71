//! A branching decision that confines one linear form of one ratio.

use crate::model::{Row, Term};

#[derive(Debug)]
pub(crate) struct Slab {
    pub term: usize,
    pub lower: f64,
    pub upper: f64,
    form: Form,
}

#[derive(Debug)]
enum Form {
    /// `D`, with the row that says so.
    Denominator(Row),
    /// `ceiling · D − N`. It needs no row: outside the slab, the cone's chord already values a selection too low.
    Shortfall { ceiling: f64 },
}

impl Slab {
    pub fn of_denominator(index: usize, term: &Term, lower: f64, upper: f64) -> Self {
        Self { term: index, lower, upper, form: Form::Denominator(Row::limiting_denominator(term, lower, upper)) }
    }

    pub fn of_shortfall(term: usize, ceiling: f64, lower: f64, upper: f64) -> Self {
        Self { term, lower, upper, form: Form::Shortfall { ceiling } }
    }

    pub fn row(&self) -> Option<&Row> {
        if let Form::Denominator(row) = &self.form { Some(row) } else { None }
    }

    pub fn ceiling(&self) -> Option<f64> {
        if let Form::Shortfall { ceiling } = self.form { Some(ceiling) } else { None }
    }
}
