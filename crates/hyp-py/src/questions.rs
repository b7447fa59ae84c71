//! The planning questions, as Python's keywords. Nothing here names an option: each is described and read from its field.

use std::any::TypeId;

use clap::{Arg, ArgAction, Command};
use hyp_plan::tables::{Pair, Source};
use hyp_plan::{Assort, Conjoint, Cost, FitSales, FitVisits, Locate, Question, Share};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::bad_input;
use crate::plan::{Model, Observations};
use crate::settings::Settings;
use crate::supervise::supervise_whole;

/// One keyword.
#[derive(IntoPyObject)]
pub struct Keyword {
    name: String,
    /// Its other names.
    aliases: Vec<String>,
    help: String,
    /// The annotation of one value.
    kind: String,
    /// `one`, `list` or `mapping`.
    shape: &'static str,
    /// What `True` stands for, if the option can go without a value.
    bare: Option<Vec<String>>,
    is_required: bool,
}

/// A question's summary and its keywords.
#[pyfunction]
pub fn describe(question: &str) -> PyResult<(String, Vec<Keyword>)> {
    let augment = match question {
        "read_assortment" => <Assort as clap::Args>::augment_args,
        "read_location" => <Locate as clap::Args>::augment_args,
        "read_conjoint" => <Conjoint as clap::Args>::augment_args,
        "fit_visits" => <FitVisits as clap::Args>::augment_args,
        "fit_sales" => <FitSales as clap::Args>::augment_args,
        _ => return Err(bad_input(format_args!("there is no question {question:?}"))),
    };
    let mut command = augment(Command::new("").disable_help_flag(true));
    command.build();
    Ok((
        command.get_about().map(ToString::to_string).unwrap_or_default(),
        command.get_arguments().map(keyword).collect::<PyResult<_>>()?,
    ))
}

fn keyword(option: &Arg) -> PyResult<Keyword> {
    let kinds = [
        (TypeId::of::<Source>(), "Table", false),
        (TypeId::of::<bool>(), "bool", false),
        (TypeId::of::<u32>(), "int", false),
        (TypeId::of::<usize>(), "int", false),
        (TypeId::of::<f64>(), "float", false),
        (TypeId::of::<String>(), "str", false),
        (TypeId::of::<Share>(), "Share", false),
        (TypeId::of::<Cost>(), "float | str", false),
        (TypeId::of::<Pair<String>>(), "str", true),
        (TypeId::of::<Pair<f64>>(), "float", true),
        (TypeId::of::<Pair<u32>>(), "int", true),
        (TypeId::of::<Pair<Share>>(), "Share", true),
    ];
    let (name, words) = (
        option.get_id().to_string(),
        Vec::from_iter(option.get_possible_values().iter().map(|own| format!("{:?}", own.get_name()))),
    );
    let (kind, is_pair) = match kinds.into_iter().find(|own| option.get_value_parser().type_id() == own.0) {
        Some((_, kind, is_pair)) => (kind.to_owned(), is_pair),
        None if !words.is_empty() => (format!("Literal[{}]", words.join(", ")), false),
        None => return Err(PyTypeError::new_err(format!("{name}: its type has no counterpart in Python"))),
    };
    let is_list = matches!(option.get_action(), ArgAction::Append) || option.get_value_delimiter().is_some();
    let can_be_bare = option.get_num_args().is_some_and(|own| own.min_values() == 0 && own.takes_values());
    Ok(Keyword {
        aliases: option.get_visible_aliases().into_iter().flatten().map(|own| own.replace('-', "_")).collect(),
        help: option.get_help().map(ToString::to_string).unwrap_or_default(),
        shape: if is_pair {
            "mapping"
        } else if is_list {
            "list"
        } else {
            "one"
        },
        bare: can_be_bare.then(|| bare_values(option)),
        is_required: option.is_required_set(),
        name,
        kind,
    })
}

/// What the command line makes of an option with no value.
fn bare_values(option: &Arg) -> Vec<String> {
    let flag = format!("--{}", option.get_long().unwrap_or_default());
    let matches = Command::new("").arg(option.clone()).try_get_matches_from(["", &flag]).ok();
    matches.and_then(|mut own| Some(own.remove_many::<String>(option.get_id().as_str())?.collect())).unwrap_or_default()
}

/// Reads a question's tables into a model, or into observations to fit.
#[pyfunction]
pub fn read(question: &str, keywords: &Bound<'_, PyDict>, settings: Settings) -> PyResult<Py<PyAny>> {
    let python = keywords.py();
    match question {
        "read_assortment" => Model(read_as::<Assort>(keywords, settings)?).into_py_any(python),
        "read_location" => Model(read_as::<Locate>(keywords, settings)?).into_py_any(python),
        "read_conjoint" => Model(read_as::<Conjoint>(keywords, settings)?).into_py_any(python),
        "fit_visits" => Observations(read_as::<FitVisits>(keywords, settings)?).into_py_any(python),
        "fit_sales" => Observations(read_as::<FitSales>(keywords, settings)?).into_py_any(python),
        _ => Err(bad_input(format_args!("there is no question {question:?}"))),
    }
}

fn read_as<Q: Question>(keywords: &Bound<'_, PyDict>, settings: Settings) -> PyResult<Q::Read> {
    let question: Q = pythonize::depythonize(keywords).map_err(|error| {
        // Every field has a default, so trying each keyword alone finds the one at fault.
        let fault = |(name, value): (Bound<'_, PyAny>, Bound<'_, PyAny>)| {
            let alone = PyDict::new(keywords.py());
            alone.set_item(&name, value).ok()?;
            Some(format!("{name}: {}", pythonize::depythonize::<Q>(&alone).err()?))
        };
        bad_input(keywords.iter().find_map(fault).unwrap_or_else(|| error.to_string()))
    })?;
    supervise_whole(keywords.py(), settings, None, move |_| question.read())
}
