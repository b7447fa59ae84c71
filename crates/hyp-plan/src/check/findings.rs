//! What a check found, as lines for people and as JSON.

use hyp_io::printable;
use serde::{Serialize, Serializer};
use serde_json::{Map, Value};

/// What a check found. It serialises as `hyp-check/1`.
#[derive(Clone, Debug, Default)]
pub struct Findings {
    lines: Vec<(&'static str, String)>,
    keys: Map<String, Value>,
    faults: Vec<String>,
    notes: Vec<String>,
}

#[derive(Serialize)]
struct Json<'a> {
    format: &'static str,
    valid: bool,
    faults: &'a [String],
    #[serde(flatten)]
    keys: &'a Map<String, Value>,
}

impl Findings {
    pub(super) fn say(&mut self, label: &'static str, text: impl Into<String>) {
        self.lines.push((label, text.into()));
    }

    pub(super) fn record(&mut self, key: &str, value: impl Into<Value>) {
        self.keys.insert(key.into(), value.into());
    }

    /// Notes something that the result gets wrong.
    pub(super) fn fault(&mut self, text: impl Into<String>) {
        self.faults.push(text.into());
    }

    pub(super) fn note(&mut self, text: &str) {
        self.notes.push(text.into());
        self.record("notes", self.notes.clone());
    }

    /// Whether nothing was found wrong.
    pub fn is_valid(&self) -> bool {
        self.faults.is_empty()
    }

    /// What the result or the point gets wrong.
    pub fn faults(&self) -> &[String] {
        &self.faults
    }

    /// The notes that were given, and then the check's own.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// One line for each finding.
    pub fn to_text(&self) -> String {
        self.lines.iter().map(|(label, text)| format!("{label:<16}{}\n", printable(text))).collect()
    }
}

impl Serialize for Findings {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Json { format: "hyp-check/1", valid: self.is_valid(), faults: &self.faults, keys: &self.keys }
            .serialize(serializer)
    }
}
