//! A result as a file states it, true or not.

use std::collections::{BTreeMap, HashMap};

use hyp_core::{Problem, Status};
use serde::Deserialize;
use serde::de::IgnoredAny;

use crate::json::read_json;
use crate::{Error, TextReader};

const FORMAT: &str = "hyp-result/1";
const STATUSES: [Status; 4] = [Status::Optimal, Status::Feasible, Status::Infeasible, Status::Unknown];

/// What a `hyp-result/1` file says, to be verified or started from.
///
/// Unlike a [`Solution`](hyp_core::Solution) it may contradict itself or leave most keys out, so that one written by
/// hand or by another solver can be checked: `{"selected": [0, 2]}` is enough.
#[derive(Clone, Debug, Deserialize)]
#[serde(expecting = "a result: an object with \"selected\"")]
pub struct Claim {
    format: Option<String>,
    status: Option<String>,
    objective: Option<f64>,
    bound: Option<f64>,
    gap: Option<f64>,
    selected: Option<Vec<Index>>,
    selected_names: Option<Vec<String>>,
    #[serde(default)]
    top: Vec<Claim>,
    #[serde(default)]
    sweep: Vec<Claim>,
    #[serde(default)]
    scenarios: serde_json::Value,
    cardinality: Option<serde_json::Value>,
    /// Gathering the other keys subjects them to the limit on nesting.
    #[serde(flatten)]
    _others: BTreeMap<String, IgnoredAny>,
}

/// `4.0` is an index too, since many tools write every number that way.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(try_from = "f64")]
struct Index(usize);

impl TryFrom<f64> for Index {
    type Error = String;

    fn try_from(value: f64) -> Result<Self, String> {
        let is_whole = value >= 0.0 && value.fract() == 0.0;
        if is_whole {
            Ok(Self(value as usize))
        } else {
            Err(format!("{value} is not an index: a whole number, 0 or more"))
        }
    }
}

impl Claim {
    /// Reads a result file.
    pub fn read(text: &mut TextReader) -> Result<Self, Error> {
        let claim: Self = read_json(text)?;
        claim.validate().map_err(|error| error.in_file(text.name()))?;
        Ok(claim)
    }

    fn validate(&self) -> Result<(), Error> {
        if let Some(format) = self.format.as_ref().filter(|&format| format != FORMAT) {
            return Err(Error::new(format_args!("it is {format:?}, but a result has {FORMAT:?}")).at("format"));
        }
        match (&self.status, self.status()) {
            (Some(word), None) => {
                let cause = format!("unknown status {word:?}; expected optimal, feasible, infeasible or unknown");
                Err(Error::new(cause).at("status"))
            }
            (None, _) if self.selected.is_none() && self.selected_names.is_none() => {
                Err(Error::new("has none of the keys \"status\", \"selected\" and \"selected_names\""))
            }
            _ => self.top.iter().chain(&self.sweep).try_for_each(Self::validate),
        }
    }

    /// The stated status.
    pub fn status(&self) -> Option<Status> {
        STATUSES.into_iter().find(|status| Some(status.as_str()) == self.status.as_deref())
    }

    /// The stated objective.
    pub fn objective(&self) -> Option<f64> {
        self.objective
    }

    /// The stated bound.
    pub fn bound(&self) -> Option<f64> {
        self.bound
    }

    /// The stated gap.
    pub fn gap(&self) -> Option<f64> {
        self.gap
    }

    /// The entries of the key `top`.
    pub fn top(&self) -> &[Claim] {
        &self.top
    }

    /// The entries of the key `sweep`.
    pub fn sweep(&self) -> &[Claim] {
        &self.sweep
    }

    /// The stated value of each scenario, with NaN for one that is no number.
    pub fn scenario_values(&self) -> Option<Vec<f64>> {
        Some(self.scenarios.as_array()?.iter().map(|entry| entry["value"].as_f64().unwrap_or(f64::NAN)).collect())
    }

    /// The number of variables that an entry of a sweep had to select.
    pub fn cardinality(&self) -> Option<usize> {
        Index::deserialize(self.cardinality.as_ref()?).ok().map(|count| count.0)
    }

    /// The selected variables of `problem`, ascending. Indices and names must agree where both are given.
    pub fn selection(&self, problem: &Problem) -> Result<Option<Vec<usize>>, Error> {
        let ascending = |mut variables: Vec<usize>| {
            variables.sort_unstable();
            variables
        };
        let by_index = self.selected.as_ref().map(|indices| ascending(indices.iter().map(|index| index.0).collect()));
        let Some(by_name) = self.selection_by_name(problem)?.map(ascending) else { return Ok(by_index) };
        if by_index.is_some_and(|by_index| by_index != by_name) {
            return Err(Error::new("these are not the variables in \"selected\"").at("selected_names"));
        }
        Ok(Some(by_name))
    }

    /// The selection to start from, and the names in it that `problem` no longer has. Names go before indices, since they outlast
    /// an edit. A selection of which no name is left belongs to another problem, and is an error.
    pub fn start(&self, problem: &Problem) -> Result<(Option<Vec<usize>>, Vec<&str>), Error> {
        let (Some(names), Some(known)) = (&self.selected_names, problem.variable_names()) else {
            return Ok((self.selection(problem)?, Vec::new()));
        };
        let indices: HashMap<&String, usize> = known.iter().zip(0..).collect();
        let kept: Vec<usize> = names.iter().filter_map(|name| indices.get(name).copied()).collect();
        let gone: Vec<&str> = names.iter().filter(|name| !indices.contains_key(name)).map(String::as_str).collect();
        match gone.first() {
            Some(name) if kept.is_empty() => {
                Err(Error::new(format_args!("the problem has no variable {name:?}, nor any other of these"))
                    .at("selected_names"))
            }
            _ => Ok((Some(kept), gone)),
        }
    }

    /// `None` if the result has no names, or has indices for a problem without names.
    fn selection_by_name(&self, problem: &Problem) -> Result<Option<Vec<usize>>, Error> {
        let (names, known) = match (&self.selected_names, problem.variable_names()) {
            (None, _) => return Ok(None),
            (Some(_), None) if self.selected.is_some() => return Ok(None),
            (Some(names), known) => (names, known.unwrap_or_default()),
        };
        let indices: HashMap<&String, usize> = known.iter().zip(0..).collect();
        let unknown = |name| Error::new(format_args!("the problem has no variable {name:?}")).at("selected_names");
        names
            .iter()
            .map(|name| indices.get(name).copied().ok_or_else(|| unknown(name)))
            .collect::<Result<_, _>>()
            .map(Some)
    }
}
