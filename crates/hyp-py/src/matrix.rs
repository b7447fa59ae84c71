//! Rows of coefficients, from a NumPy array or the three arrays of a CSR matrix.

use numpy::{PyReadonlyArray1, PyReadonlyArray2};
use pyo3::prelude::*;

use crate::bad_input;

pub type Vector<'py> = PyReadonlyArray1<'py, f64>;

#[derive(FromPyObject)]
pub enum Matrix<'py> {
    Dense(PyReadonlyArray2<'py, f64>),
    /// Where each row starts, then the column and the value of each entry.
    Sparse(PyReadonlyArray1<'py, usize>, PyReadonlyArray1<'py, usize>, Vector<'py>),
}

pub enum Row<'a> {
    Dense(&'a [f64]),
    Sparse(Vec<(usize, f64)>),
}

impl Matrix<'_> {
    pub fn row(&self, index: usize) -> PyResult<Row<'_>> {
        let row = match self {
            Self::Dense(array) => {
                let width = array.as_array().ncols();
                array.as_slice()?.get(index * width..(index + 1) * width).map(Row::Dense)
            }
            Self::Sparse(starts, columns, values) => {
                sparse_row(index, starts.as_slice()?, columns.as_slice()?, values.as_slice()?)
            }
        };
        row.ok_or_else(|| bad_input(format_args!("the matrix is malformed: it has no row {index}")))
    }
}

fn sparse_row(index: usize, starts: &[usize], columns: &[usize], values: &[f64]) -> Option<Row<'static>> {
    let span = *starts.get(index)?..*starts.get(index + 1)?;
    let (columns, values) = (columns.get(span.clone())?, values.get(span)?);
    Some(Row::Sparse(columns.iter().copied().zip(values.iter().copied()).collect()))
}
