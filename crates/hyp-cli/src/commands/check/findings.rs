//! What `hyp check` found, as lines for people and as JSON.

use std::io::{self, Write};

use hyp_io::printable;
use serde::Serialize;
use serde_json::{Map, Value};

use crate::failure::Failure;

#[derive(Default)]
pub struct Findings {
    lines: Vec<(&'static str, String)>,
    keys: Map<String, Value>,
    faults: Vec<String>,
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
    pub fn say(&mut self, label: &'static str, text: impl Into<String>) {
        self.lines.push((label, text.into()));
    }

    pub fn record(&mut self, key: &str, value: impl Into<Value>) {
        self.keys.insert(key.into(), value.into());
    }

    /// Notes something that the result gets wrong.
    pub fn fault(&mut self, text: impl Into<String>) {
        self.faults.push(text.into());
    }

    pub fn is_sound(&self) -> bool {
        self.faults.is_empty()
    }

    pub fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        self.lines.iter().try_for_each(|(label, text)| writeln!(out, "{label:<16}{}", printable(text)))
    }

    pub fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let json = Json { format: "hyp-check/1", valid: self.is_sound(), faults: &self.faults, keys: &self.keys };
        hyp_io::write_json(out, &json)
    }

    pub fn verdict(&self) -> Result<(), Failure> {
        Failure::first_of(self.faults.iter().map(|fault| Err(Failure::other(fault))))
    }
}
