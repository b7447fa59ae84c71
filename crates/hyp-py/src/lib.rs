//! The module `hypsolve._native`, on which the Python package in `python/hypsolve` stands.
//!
//! The Python side turns what users pass into `float64` arrays and plain numbers. This side checks their meaning and
//! solves. `python/hypsolve/_native.pyi` lists what crosses over; `docs/python.md` is the manual.

mod command;
mod display;
mod files;
mod matrix;
mod models;
mod plan;
mod pool;
mod problem;
mod questions;
mod settings;
mod solve;
mod supervise;

use std::fmt::Display;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

fn bad_input(cause: impl Display) -> PyErr {
    PyValueError::new_err(cause.to_string())
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use crate::command::command_line;
    #[pymodule_export]
    use crate::display::{framed, show_result, show_sweep};
    #[pymodule_export]
    use crate::files::{load_table, read_problem, read_result, write_frame, write_problem, write_result, write_text};
    #[pymodule_export]
    use crate::models::{Assortment, Location, decay};
    #[pymodule_export]
    use crate::plan::{Model, Observations, Prepared, check, fit, plan, prepare};
    #[pymodule_export]
    use crate::problem::Problem;
    #[pymodule_export]
    use crate::questions::{describe, read};
    #[pymodule_export]
    use crate::solve::{solve, sweep, top};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
    #[pymodule_export]
    const HAS_HIGHS: bool = hyp::HAS_HIGHS;
    #[pymodule_export]
    const MAX_VARIABLES: usize = hyp::limits::MAX_VARIABLES;
    #[pymodule_export]
    const MAX_RATIOS: usize = hyp::limits::MAX_RATIOS;
    #[pymodule_export]
    const MAX_CONSTRAINTS: usize = hyp::limits::MAX_CONSTRAINTS;
}
