//! Problems and results in files. A file that cannot be opened is an `OSError`, and bad content a `ValueError`.

use std::ffi::CString;
use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use hyp::Solution;
use hyp_io::{Input, OutputFile, TextReader};
use hyp_plan::tables::{Frame, Source};
use pyo3::exceptions::PyUnicodeWarning;
use pyo3::prelude::*;

use crate::bad_input;
use crate::problem::Problem;

/// The problem, and the notices for its results.
#[pyfunction]
pub fn read_problem(python: Python<'_>, path: PathBuf) -> PyResult<(Problem, Vec<String>)> {
    if hyp_cli::is_nl(&path) {
        // A file that cannot be opened is an `OSError`.
        input(&path)?;
        let model = python.detach(|| hyp_cli::nl(&path, None)).map_err(|failure| bad_input(failure.message))?;
        return Ok((Problem(model.problem().clone()), Vec::new()));
    }
    read(python, &path, hyp_io::read_problem).map(|(problem, notices)| (Problem(problem), notices))
}

#[pyfunction]
pub fn read_result(python: Python<'_>, path: PathBuf) -> PyResult<String> {
    serde_json::to_string(&read(python, &path, hyp_io::read_json::<Solution>)?.0).map_err(bad_input)
}

#[pyfunction]
pub fn write_problem(python: Python<'_>, problem: &Problem, path: PathBuf) -> PyResult<()> {
    if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("hyp")) {
        write(python, &path, |out| hyp_io::write_model(out, &problem.0))
    } else {
        write(python, &path, |out| hyp_io::write_json(out, &problem.0))
    }
}

#[pyfunction]
pub fn write_result(python: Python<'_>, json: &str, path: PathBuf) -> PyResult<()> {
    let solution: Solution = serde_json::from_str(json).map_err(bad_input)?;
    write(python, &path, |out| hyp_io::write_json(out, &solution))
}

#[pyfunction]
pub fn write_text(python: Python<'_>, text: &str, path: PathBuf) -> PyResult<()> {
    write(python, &path, |out| out.write_all(text.as_bytes()))
}

/// Saves a frame's JSON as a table, in the format that `name` says.
#[pyfunction]
pub fn write_frame(python: Python<'_>, frame: &str, path: PathBuf, name: PathBuf) -> PyResult<()> {
    let frame: Frame = serde_json::from_str(frame).map_err(bad_input)?;
    write(python, &path, |out| frame.write(&name, out))
}

/// A table's file in memory, as a question takes it.
#[pyfunction]
pub fn load_table(python: Python<'_>, path: PathBuf) -> PyResult<Bound<'_, PyAny>> {
    let named = |error: io::Error| io::Error::new(error.kind(), format!("{}: {error}", path.display()));
    Ok(pythonize::pythonize(python, &python.detach(|| Source::from(&path).load()).map_err(named)?)?)
}

fn read<T: Send>(
    python: Python<'_>,
    path: &Path,
    parse: fn(&mut TextReader) -> Result<T, hyp_io::Error>,
) -> PyResult<(T, Vec<String>)> {
    let (value, notices) = python.detach(|| {
        let mut text = input(path)?.into_text();
        PyResult::Ok((parse(&mut text).map_err(bad_input)?, Vec::from_iter(text.notice())))
    })?;
    for notice in &notices {
        PyErr::warn(python, &python.get_type::<PyUnicodeWarning>(), &CString::new(notice.as_str())?, 2)?;
    }
    Ok((value, notices))
}

pub fn input(path: &Path) -> PyResult<Input> {
    let file = if path.is_dir() { Err(io::ErrorKind::IsADirectory.into()) } else { File::open(path) };
    let file = file.map_err(|error| io::Error::new(error.kind(), format!("{}: {error}", path.display())))?;
    Ok(Input::from_reader(path.to_string_lossy(), file))
}

pub fn write(
    python: Python<'_>,
    path: &Path,
    content: impl FnOnce(&mut dyn Write) -> io::Result<()> + Send,
) -> PyResult<()> {
    let written = python.detach(|| OutputFile::prepare(path)?.write(content));
    Ok(written.map_err(|error| io::Error::new(error.kind(), error))?)
}
