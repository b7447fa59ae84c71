//! Preferences from what customers did.

mod explain;
mod sales;
mod till;
mod visits;

use std::sync::Arc;

use hyp::Budget;
use hyp_table::{Frame, Record};
use serde_json::Value;

pub(crate) use explain::Fit;
pub use sales::FitSales;
pub(crate) use sales::planned_weights;
pub(crate) use till::Sales;
pub use till::{MissingSales, TillOptions};
pub(crate) use visits::Survey;
pub use visits::{FitVisits, MissingVisits};

use crate::clock::Clock;
use crate::evaluation::Evaluation;
use crate::{Error, Request, Stage};

/// A fit's evaluation, and its notes.
type Fitting = dyn Fn(&Budget) -> Result<(Evaluation, Vec<String>), Error> + Send + Sync;

/// What [`FitSales`] or [`FitVisits`] has read.
#[derive(Clone)]
pub struct Observations {
    fitting: Arc<Fitting>,
    record: Record,
}

impl Observations {
    /// Fits them within the request's time limit and threads.
    pub fn fit(&self, request: &Request) -> Result<Estimate, Error> {
        let (mut evaluation, notes) = request.settings.run(|| Clock::start(request).run(Stage::Fit, &*self.fitting))?;
        let notes = Vec::from_iter(self.record.notes.iter().chain(&notes).map(|note| request.face.spell(note)));
        evaluation.account_for(&self.record.accounts);
        evaluation.key("format", "hyp-fit/1");
        evaluation.keys.extend((!notes.is_empty()).then(|| ("notes".to_owned(), notes.clone().into())));
        Ok(Estimate { evaluation, notes })
    }
}

/// A fit by itself, in each form that it is read in.
#[derive(Clone, Debug)]
pub struct Estimate {
    evaluation: Evaluation,
    notes: Vec<String>,
}

impl Estimate {
    /// What was done in reading and fitting.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// For sales, the `products` and `segments` that an assortment is read from.
    pub fn tables(&self) -> &[(&'static str, Frame)] {
        &self.evaluation.tables
    }

    /// `hyp-fit/1`: what the command prints with `--json`.
    pub fn to_json(&self) -> Value {
        self.evaluation.keys.clone().into()
    }

    /// What the command prints.
    pub fn to_text(&self) -> String {
        self.evaluation.document.to_text()
    }

    /// The report, as one self-contained page.
    pub fn to_html(&self) -> String {
        self.evaluation.document.to_html(&self.notes)
    }
}

/// Puts a fit's notes down to its file.
fn notes_in(file: &str, notes: &[String]) -> Vec<String> {
    notes.iter().map(|note| hyp_io::Error::new(note).in_file(file).to_string()).collect()
}
