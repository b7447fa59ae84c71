//! A solution to and from `hyp-result/1`.

use std::collections::BTreeMap;

use serde::de::{Error, IgnoredAny};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::RESULT_FORMAT;
use crate::{Choice, Detail, ScenarioValue, Solution, Stop};

const STANDARD_KEYS: [&str; 13] = [
    "format",
    "status",
    "stop",
    "objective",
    "bound",
    "gap",
    "selected",
    "selected_names",
    "method",
    "seed",
    "seconds",
    "seconds_to_best",
    "notes",
];

/// Not a standard key, so that a result with no scenarios may have a detail of this name.
const SCENARIOS_KEY: &str = "scenarios";

#[derive(Serialize, Deserialize)]
#[serde(expecting = "a result: an object with \"format\", \"status\" and \"selected\"")]
struct Record {
    format: String,
    status: String,
    #[serde(with = "StopWord")]
    stop: Stop,
    objective: Option<f64>,
    bound: Option<f64>,
    gap: Option<f64>,
    selected: Option<Vec<usize>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    selected_names: Option<Vec<String>>,
    method: String,
    seed: u64,
    seconds: f64,
    seconds_to_best: Option<f64>,
    #[serde(flatten)]
    details: BTreeMap<String, Extra>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    notes: Vec<String>,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Stop", rename_all = "snake_case")]
enum StopWord {
    Proved,
    TimeLimit,
    Restarts,
    Stalled,
    Target,
    Interrupted,
    Numerical,
}

/// The value of a key beside the standard ones. Later releases may add keys of any shape.
#[derive(Serialize, Deserialize)]
#[serde(untagged)]
enum Extra {
    Detail(#[serde(with = "DetailValue")] Detail),
    Scenarios(Vec<ScenarioEntry>),
    #[serde(skip_serializing)]
    Other(IgnoredAny),
}

#[derive(Serialize, Deserialize)]
struct ScenarioEntry {
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<String>,
    value: f64,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Detail", untagged)]
enum DetailValue {
    Count(u64),
    Number(f64),
    Text(String),
}

/// Writes `hyp-result/1`, with each detail as a key beside the standard ones.
impl Serialize for Solution {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let details = self.details().filter(|(key, _)| !STANDARD_KEYS.contains(key));
        let details = details.map(|(key, detail)| (key.to_owned(), Extra::Detail(detail.clone())));
        let entries = self.scenarios.iter().map(|own| ScenarioEntry { name: own.name.clone(), value: own.value });
        let scenarios = (entries.len() > 0).then(|| (SCENARIOS_KEY.to_owned(), Extra::Scenarios(entries.collect())));
        let record = Record {
            format: RESULT_FORMAT.into(),
            status: self.status().as_str().into(),
            stop: self.stop,
            objective: self.objective(),
            bound: self.bound,
            gap: self.gap(),
            selected: self.selected().map(<[usize]>::to_vec),
            selected_names: self.selected_names.clone(),
            method: self.method.clone(),
            seed: self.seed,
            seconds: self.seconds,
            seconds_to_best: self.seconds_to_best,
            details: details.chain(scenarios).collect(),
            notes: self.notes.clone(),
        };
        record.serialize(serializer)
    }
}

/// Reads `hyp-result/1`, and checks that it agrees with itself. Whether it is true of a problem is for
/// [`Problem::evaluate`](crate::Problem::evaluate) to say.
impl<'de> Deserialize<'de> for Solution {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Record::deserialize(deserializer)?.into_solution().map_err(Error::custom)
    }
}

impl Record {
    fn into_solution(self) -> Result<Solution, String> {
        if self.format != RESULT_FORMAT {
            return Err(format!("format: unknown format {:?}; expected {RESULT_FORMAT:?}", self.format));
        }
        if [self.objective, self.bound].into_iter().flatten().any(|value| !value.is_finite()) {
            return Err("objective: it and the bound must be finite numbers or null".into());
        }
        let choice = choice(self.selected, self.objective)?;
        let count = choice.as_ref().map(|choice| choice.selected.len());
        if self.selected_names.as_ref().is_some_and(|names| Some(names.len()) != count) {
            return Err("selected_names: there must be one name for each selected variable".into());
        }
        let (mut details, mut scenarios) = (BTreeMap::new(), Vec::new());
        for (key, extra) in self.details {
            match extra {
                Extra::Detail(detail) => drop(details.insert(key, detail)),
                Extra::Scenarios(entries) if key == SCENARIOS_KEY => {
                    scenarios
                        .extend(entries.into_iter().map(|ScenarioEntry { name, value }| ScenarioValue { name, value }));
                }
                Extra::Scenarios(_) | Extra::Other(_) => {}
            }
        }
        let solution = Solution {
            stop: self.stop,
            choice,
            selected_names: self.selected_names,
            bound: self.bound,
            method: self.method,
            seed: self.seed,
            seconds: self.seconds,
            seconds_to_best: self.seconds_to_best,
            details,
            scenarios,
            notes: self.notes,
        };
        match solution.status().as_str() {
            status if status == self.status => Ok(solution),
            status => Err(format!("status: it is {:?}, but \"stop\" and \"selected\" make it {status:?}", self.status)),
        }
    }
}

fn choice(selected: Option<Vec<usize>>, objective: Option<f64>) -> Result<Option<Choice>, &'static str> {
    match (selected, objective) {
        (None, None) => Ok(None),
        (Some(selected), Some(objective)) if selected.is_sorted_by(|a, b| a < b) => {
            Ok(Some(Choice { selected, objective }))
        }
        (Some(_), Some(_)) => Err("selected: the indices must be distinct and ascending"),
        _ => Err("selected: it and the objective must both be given, or both be null"),
    }
}
