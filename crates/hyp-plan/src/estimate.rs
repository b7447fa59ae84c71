//! A fit by itself, in each form that it is read in.

use std::io::{self, Write};

use hyp_io::planning::{FittedSales, Frame};
use hyp_models::fit::{Fit, SegmentFit, VisitFit};
use hyp_report::FitReport;
use serde_json::{Map, Value, json};

/// A fit with its notes. What [`fit_visits`](crate::tables::fit_visits) and [`fit_sales`](crate::tables::fit_sales) return
/// converts to one.
#[derive(Clone, Debug)]
pub struct Estimate {
    fit: Fit,
    notes: Vec<String>,
    tables: Vec<(&'static str, Frame)>,
}

impl From<(VisitFit, Vec<String>)> for Estimate {
    fn from((fit, notes): (VisitFit, Vec<String>)) -> Self {
        Self { fit: Fit::Visits(fit), notes, tables: Vec::new() }
    }
}

impl From<FittedSales> for Estimate {
    fn from(own: FittedSales) -> Self {
        Self {
            fit: Fit::Sales(own.fit),
            notes: own.notices,
            tables: vec![("products", own.products), ("segments", own.segments)],
        }
    }
}

impl Estimate {
    /// The estimates and their quality.
    pub fn fit(&self) -> &Fit {
        &self.fit
    }

    /// What was assumed or left out.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// For sales, the `products` and `segments` that an assortment is read from.
    pub fn tables(&self) -> &[(&'static str, Frame)] {
        &self.tables
    }

    /// `hyp-fit/1`: what the command prints with `--json`.
    pub fn to_json(&self) -> Value {
        let mut keys = fit_keys(&self.fit);
        keys.insert("format".into(), "hyp-fit/1".into());
        keys.extend((!self.notes.is_empty()).then(|| ("notes".into(), json!(self.notes))));
        keys.into()
    }

    /// Writes that JSON.
    pub fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        hyp_io::write_json(out, &self.to_json())
    }

    /// What the command prints.
    pub fn to_text(&self) -> String {
        FitReport::new(&self.fit).to_text(hyp_io::printable)
    }

    /// The report, as one self-contained page.
    pub fn to_html(&self) -> String {
        FitReport::new(&self.fit).to_html(&self.notes)
    }
}

pub(crate) fn fit_keys(fit: &Fit) -> Map<String, Value> {
    let segment = |own: &SegmentFit| json!({ "name": own.name, "share": own.share, "weights": own.weights, "log_errors": own.log_errors });
    let own = match fit {
        Fit::Visits(fit) => json!({
            "decay": fit.shape.as_str(),
            "beta": fit.beta,
            "beta_error": fit.beta_error,
            "size_exponent": fit.size_exponent,
            "size_exponent_error": fit.size_exponent_error,
            "better_decay": fit.better_shape().as_str(),
            "other_log_likelihood": fit.other.map(|(_, likelihood)| likelihood),
            "customers": fit.totals.0,
            "visits": fit.totals.1,
        }),
        Fit::Sales(fit) => json!({
            "products": fit.products,
            "segments": Vec::from_iter(fit.segments.iter().map(segment)),
            "market_share": fit.market_share,
            "periods": fit.totals.0,
            "units": fit.totals.1,
        }),
        _ => Value::Null,
    };
    let (mut keys, quality) = (if let Value::Object(keys) = own { keys } else { Map::new() }, fit.quality());
    keys.insert("log_likelihood".into(), json!(quality.log_likelihood));
    keys.insert("held_out_error".into(), json!(quality.held_out_error));
    keys.insert("baseline_error".into(), json!(quality.baseline_error));
    keys
}
