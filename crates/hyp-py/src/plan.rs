//! Models, plans, fits and checks. Their contents cross over as JSON, so new keys and tables need no change here.

use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use hyp_io::{Claim, Input};
use hyp_plan::tables::Frame;
use hyp_plan::{Listing, Questions, Request, Subject};
use pyo3::prelude::*;
use serde::Serialize;

use crate::problem::Problem;
use crate::settings::{Settings, budget};
use crate::supervise::{supervise, supervise_whole};
use crate::{bad_input, files};

type Watcher<'a, 'py> = Option<&'a Bound<'py, PyAny>>;

#[pyclass(frozen, module = "hypsolve._native")]
pub struct Model(pub hyp_plan::Model);

#[pymethods]
impl Model {
    #[new]
    fn new(problem: &Problem) -> Self {
        Self(problem.0.clone().into())
    }

    fn notes(&self) -> &[String] {
        self.0.notes()
    }
}

#[pyclass(frozen, module = "hypsolve._native")]
pub struct Observations(pub hyp_plan::Observations);

/// A model that is fitted and built. Planning uses it up.
#[pyclass(frozen, module = "hypsolve._native")]
pub struct Prepared {
    own: Mutex<Option<hyp_plan::Prepared>>,
    problem: hyp::Problem,
    #[pyo3(get)]
    notes: Vec<String>,
}

#[pymethods]
impl Prepared {
    fn problem(&self) -> Problem {
        Problem(self.problem.clone())
    }
}

/// The views of a plan or a fit. They are plain text, and so pickle.
#[derive(IntoPyObject)]
pub struct Views {
    json: String,
    text: String,
    html: String,
    tables: Vec<(&'static str, String)>,
    rows: Option<String>,
    solution: Option<String>,
}

impl Views {
    fn new(json: String, text: String, html: String, tables: &[(&'static str, Frame)]) -> Self {
        Self {
            json,
            text,
            html,
            tables: tables.iter().map(|(name, frame)| (*name, self::json(frame))).collect(),
            rows: None,
            solution: None,
        }
    }
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Asked {
    top: Option<usize>,
    sweep: bool,
    what_if: Option<f64>,
    points: Option<usize>,
    notes: Vec<String>,
}

impl Asked {
    fn with(self, request: &Request) -> Request {
        let mut request = request.clone();
        request.listing = self.top.map_or(if self.sweep { Listing::Sweep } else { Listing::Best }, Listing::Top);
        (request.extras.what_if, request.extras.points, request.notes) = (self.what_if, self.points, self.notes);
        request
    }
}

#[pyfunction]
pub fn prepare(
    python: Python<'_>,
    model: &Model,
    asked: Asked,
    settings: Settings,
    watcher: Watcher<'_, '_>,
) -> PyResult<Prepared> {
    let model = model.0.clone();
    let own = supervise_whole(python, settings, watcher, move |request| {
        hyp_plan::Prepared::new(&model, &asked.with(request))
    })?;
    Ok(Prepared { problem: own.problem().clone(), notes: own.notes().to_vec(), own: Mutex::new(Some(own)) })
}

#[pyfunction]
pub fn plan(
    python: Python<'_>,
    prepared: &Prepared,
    asked: Asked,
    settings: Settings,
    watcher: Watcher<'_, '_>,
) -> PyResult<(Views, Option<PyErr>)> {
    let prepared = prepared
        .own
        .lock()
        .unwrap_or_else(PoisonError::into_inner)
        .take()
        .ok_or_else(|| bad_input("it has been planned already"))?;
    supervise(python, settings, watcher, move |request| {
        let plan = prepared.solve(&asked.with(request))?;
        let solution = json(&plan.outcome().notes.iter().fold(plan.solution().clone(), hyp::Solution::with_note));
        let views = Views::new(json(plan.outcome()), plan.to_text(), plan.to_html(), plan.tables());
        Ok(Views { rows: plan.rows().map(json), solution: Some(solution), ..views })
    })
}

#[pyfunction]
pub fn fit(
    python: Python<'_>,
    observations: &Observations,
    settings: Settings,
    watcher: Watcher<'_, '_>,
) -> PyResult<Views> {
    let observations = observations.0.clone();
    supervise_whole(python, settings, watcher, move |request| {
        observations
            .fit(request)
            .map(|own| Views::new(json(&own.to_json()), own.to_text(), own.to_html(), own.tables()))
    })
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
    let (findings, raised) = supervise(python, settings, None, move |request| {
        asked.cancel = request.settings.budget.cancel_handle().clone();
        let subject = claim.as_ref().map(Subject::Result).or(point.as_deref().map(Subject::Point));
        Ok(hyp_plan::check(&problem, subject.unwrap_or(Subject::Nothing), &asked)?)
    })?;
    let faults = findings.faults().iter().map(|fault| format!("{:<16}{}\n", "fault", hyp_io::printable(fault)));
    let text = findings.to_text() + &String::from_iter(faults);
    raised.map_or_else(|| Ok((json(&findings), text)), Err)
}

/// Its keys are text, so this cannot fail.
fn json(value: &impl Serialize) -> String {
    serde_json::to_string(value).unwrap_or_default()
}
