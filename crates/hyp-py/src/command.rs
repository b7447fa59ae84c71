//! The `hyp` command, which the wheel puts on the path.

use std::ffi::OsString;

use pyo3::prelude::*;

/// Runs the command and returns its exit code. It takes over Ctrl-C, so the process should do nothing else.
#[pyfunction]
pub fn command_line(python: Python<'_>, arguments: Vec<OsString>) -> u8 {
    python.detach(|| hyp_cli::run(arguments))
}
