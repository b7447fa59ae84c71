//! Models, plans, fits and checks. Their contents cross over as JSON, so new keys and tables need no change here.

use std::path::PathBuf;
use std::time::Duration;

use hyp_io::{Claim, Input};
use hyp_plan::{Layer, Listing, Questions, Request, Subject};
use pyo3::prelude::*;
use serde::Serialize;

use crate::problem::Problem;
use crate::settings::{Settings, budget};
use crate::supervise::supervise;
use crate::{bad_input, files};

#[pyclass(frozen, module = "hypsolve._native")]
pub struct Model(pub hyp_plan::Model);

#[pymethods]
impl Model {
    #[new]
    fn new(problem: &Problem) -> Self {
        Self(problem.0.clone().into())
    }

    fn problem(&self) -> Problem {
        Problem(self.0.problem().clone())
    }

    fn notices(&self) -> &[String] {
        self.0.reading_notices()
    }
}

#[pyclass(frozen, module = "hypsolve._native")]
pub struct Plan(hyp_plan::Plan);

#[pymethods]
impl Plan {
    fn json(&self) -> PyResult<String> {
        json(self.0.outcome())
    }

    fn solution(&self) -> PyResult<String> {
        json(&self.0.outcome().notes.iter().fold(self.0.solution().clone(), hyp::Solution::with_note))
    }

    fn text(&self) -> String {
        self.0.to_text()
    }

    fn html(&self) -> String {
        self.0.to_html()
    }

    fn tables(&self) -> PyResult<String> {
        json(&self.0.tables().map_err(bad_input)?)
    }

    fn write_rows(&self, python: Python<'_>, path: PathBuf) -> PyResult<()> {
        files::write(python, &path, |out| self.0.write_chosen_rows(out))
    }

    fn write_layer(&self, python: Python<'_>, is_sites: bool, path: PathBuf) -> PyResult<()> {
        files::write(python, &path, |out| {
            self.0.write_layer(if is_sites { Layer::Sites } else { Layer::Customers }, &path, out)
        })
    }
}

#[pyclass(frozen, module = "hypsolve._native")]
pub struct Estimate(pub hyp_plan::Estimate);

#[pymethods]
impl Estimate {
    fn json(&self) -> PyResult<String> {
        json(&self.0.to_json())
    }

    fn text(&self) -> String {
        self.0.to_text()
    }

    fn html(&self) -> String {
        self.0.to_html()
    }

    fn tables(&self) -> PyResult<String> {
        json(&self.0.tables())
    }
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Asked {
    top: Option<usize>,
    sweep: bool,
    what_if: Option<f64>,
    points: usize,
    notes: Vec<String>,
}

#[pyfunction]
pub fn plan(
    python: Python<'_>,
    model: &Model,
    asked: Asked,
    settings: Settings,
    watcher: Option<&Bound<'_, PyAny>>,
) -> PyResult<(Plan, Option<PyErr>)> {
    let what_if = asked.what_if.map(|seconds| budget("what_if", Some(seconds))).transpose()?;
    let model = model.0.clone();
    let (plan, raised) = supervise(python, settings, watcher, move |settings| {
        let mut request = Request::from(settings.clone());
        request.listing = asked.top.map_or(if asked.sweep { Listing::Sweep } else { Listing::Best }, Listing::Top);
        request.what_if = what_if.map(|own| own.time_limit().unwrap_or(Duration::MAX));
        (request.frontier_points, request.notes) = (asked.points, asked.notes);
        hyp_plan::plan(model, &request)
    })?;
    Ok((Plan(plan), raised))
}

/// A result's JSON, its file, or a selection.
#[derive(FromPyObject)]
pub enum Claimed {
    Text((String,)),
    File(PathBuf),
    Point(Vec<usize>),
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Doubts {
    conditions: bool,
    local_optimum: bool,
    global_optimum: bool,
    unique: bool,
    time_limit: Option<f64>,
    notes: Vec<String>,
}

/// The findings as JSON and as text.
#[pyfunction]
pub fn check(
    python: Python<'_>,
    problem: &Problem,
    claimed: Option<Claimed>,
    doubts: Doubts,
    settings: Settings,
) -> PyResult<(String, String)> {
    let read = |input: Input| Claim::read(&mut input.into_text()).map_err(bad_input);
    let (claim, point) = match claimed {
        Some(Claimed::Text((text,))) => (Some(read(Input::from_bytes("result", text))?), None),
        Some(Claimed::File(path)) => (Some(read(files::input(&path)?)?), None),
        Some(Claimed::Point(point)) => (None, Some(point)),
        None => (None, None),
    };
    let (problem, mut asked) = (problem.0.clone(), Questions::default());
    (asked.conditions, asked.local, asked.global) = (doubts.conditions, doubts.local_optimum, doubts.global_optimum);
    (asked.unique, asked.notes) = (doubts.unique, doubts.notes);
    asked.budget = doubts.time_limit.map(|seconds| budget("time_limit", Some(seconds))).transpose()?;
    let (findings, raised) = supervise(python, settings, None, move |settings| {
        asked.cancel = settings.budget.cancel_handle().clone();
        let subject = claim.as_ref().map(Subject::Result).or(point.as_deref().map(Subject::Point));
        hyp_plan::check(&problem, subject.unwrap_or(Subject::Nothing), &asked)
    })?;
    raised.map_or_else(|| Ok((json(&findings)?, findings.to_text())), Err)
}

fn json(value: &impl Serialize) -> PyResult<String> {
    serde_json::to_string(value).map_err(bad_input)
}
