//! What one run found: its `hyp-result/1`, and what the process cost.

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Optimal,
    Feasible,
    Infeasible,
    #[default]
    Unknown,
    /// `hyp` declined the problem or the options; `stop` holds its reason.
    Refused,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Outcome {
    pub status: Status,
    pub stop: String,
    pub objective: Option<f64>,
    pub bound: Option<f64>,
    pub gap: Option<f64>,
    pub selected: Option<Vec<usize>>,
    /// Presolve and solving.
    pub seconds: f64,
    pub seconds_to_best: Option<f64>,
    /// The whole process, reading and writing included.
    #[serde(default)]
    pub process_seconds: f64,
    #[serde(default)]
    pub peak_megabytes: f64,
    /// Every other key, such as a method's number of nodes.
    #[serde(flatten)]
    pub details: Map<String, Value>,
}

impl Outcome {
    pub(super) fn refused(reason: &str) -> Self {
        Self { status: Status::Refused, stop: reason.to_owned(), ..Self::default() }
    }

    /// The outcome of a Ctrl-C that came before the solve began.
    pub fn unread() -> Self {
        Self { stop: "still reading".to_owned(), ..Self::default() }
    }

    pub fn number(&self, key: &str) -> Option<f64> {
        self.details.get(key)?.as_f64()
    }

    /// The process's time outside the solve, nearly all of which is reading.
    pub fn seconds_outside(&self) -> f64 {
        (self.process_seconds - self.seconds).max(0.0)
    }

    pub fn proved(&self) -> bool {
        matches!(self.status, Status::Optimal | Status::Infeasible)
    }
}
