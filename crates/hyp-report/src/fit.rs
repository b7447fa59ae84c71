//! The report of a fit, and its part in a plan's.

use std::borrow::Cow;

use hyp_models::fit::{Fit, SalesFit, VisitFit};

use crate::chart::{Axis, Lines, Series};
use crate::findings::{Findings, Listing, share};
use crate::number::{self, counted};
use crate::page::Page;

/// The 95% interval is this many standard errors to each side.
const INTERVAL: f64 = 1.96;

/// A fit, explained as a page or as text.
#[derive(Clone, Debug)]
#[must_use]
pub struct FitReport<'a> {
    fit: &'a Fit,
}

impl<'a> FitReport<'a> {
    /// Explains a fit.
    pub fn new(fit: &'a Fit) -> Self {
        Self { fit }
    }

    /// The page, with `notes` under its headline.
    pub fn to_html(&self, notes: &[String]) -> String {
        let findings = self.findings();
        let mut page = Page::new(format!("Fit · {}", source(self.fit)), &findings.headline);
        notes.iter().for_each(|note| page.paragraph(note));
        findings.fill(&mut page, |page| add_chart(page, self.fit));
        page.to_html()
    }

    /// Plain text, in which every name has passed through `escape`.
    pub fn to_text(&self, escape: fn(&str) -> Cow<'_, str>) -> String {
        self.findings().to_text(escape)
    }

    fn findings(&self) -> Findings {
        let mut findings = Findings { listings: vec![summary(self.fit)], ..Findings::default() };
        match self.fit {
            Fit::Visits(fit) => {
                let [beta, exponent] = [fit.beta, fit.size_exponent].map(|own| number::significant(own, 4));
                findings.headline =
                    format!("Use {} decay with beta {beta} and a size exponent of {exponent}", fit.shape.as_str());
            }
            Fit::Sales(fit) => {
                findings.headline = format!(
                    "Weights for {} in {}",
                    counted(fit.products.len(), "product"),
                    counted(fit.segments.len(), "segment")
                );
                findings.listings.push(weights(fit));
            }
            _ => {}
        }
        findings
    }
}

fn source(fit: &Fit) -> String {
    match fit {
        Fit::Visits(own) => {
            format!("{} visits by {}", number::significant(own.totals.1, 9), counted(own.totals.0, "customer"))
        }
        Fit::Sales(own) => {
            format!("{} units in {}", number::significant(own.totals.1, 9), counted(own.totals.0, "period"))
        }
        _ => String::new(),
    }
}

/// The estimates, if they are few, and how well they meet the data.
pub(crate) fn summary(fit: &Fit) -> Listing {
    let (quality, mut rows) = (fit.quality(), vec![["Data".to_owned(), source(fit)]]);
    let (held_out, baseline) = match fit {
        Fit::Visits(own) => {
            rows.extend(estimates(own));
            ("customers", "an even split")
        }
        _ => ("periods", "no substitution"),
    };
    rows.push(["Log-likelihood".into(), number::fixed(quality.log_likelihood, 4)]);
    if let Fit::Visits(own @ VisitFit { other: Some((shape, likelihood)), .. }) = fit {
        rows.push([format!("The same under {} decay", shape.as_str()), number::fixed(*likelihood, 4)]);
        rows.push(["The decay that fits better".into(), own.better_shape().as_str().into()]);
    }
    rows.extend(quality.held_out_error.map(|error| [format!("Error on held-out {held_out}"), share(error)]));
    rows.extend(quality.baseline_error.map(|error| [format!("The same with {baseline}"), share(error)]));
    let caption = if quality.held_out_error.is_some() {
        "An error is the sum of the absolute differences, as a share of the counts."
    } else {
        ""
    };
    Listing::new("The fit", ["Fact", "Value"], 1, rows.into_iter()).with_caption(caption)
}

fn estimates(fit: &VisitFit) -> [[String; 2]; 3] {
    let estimate = |value: f64, error: Option<f64>| {
        let error = error.map_or("held".into(), |error| format!("standard error {}", number::significant(error, 3)));
        format!("{} ({error})", number::significant(value, 6))
    };
    [
        ["Decay".into(), fit.shape.as_str().into()],
        ["Beta".into(), estimate(fit.beta, Some(fit.beta_error))],
        ["Size exponent".into(), estimate(fit.size_exponent, fit.size_exponent_error)],
    ]
}

fn weights(fit: &SalesFit) -> Listing {
    let products = fit.products.len();
    let row = |index: usize| {
        let (segment, product) = (&fit.segments[index / products], index % products);
        let (weight, factor) = (segment.weights[product], (INTERVAL * segment.log_errors[product]).exp());
        let [weight, low, high] = [weight, weight / factor, weight * factor].map(|own| number::significant(own, 4));
        let interval = if factor.is_finite() { format!("{low} to {high}") } else { String::new() };
        [segment.name.clone(), fit.products[product].clone(), weight, interval]
    };
    Listing::new(
        "Preference weights",
        ["Segment", "Product", "Weight", "95% interval"],
        2,
        (0..products * fit.segments.len()).map(row),
    )
    .with_caption("Buying nothing has the weight 1.")
}

pub(crate) fn add_chart(page: &mut Page, fit: &Fit) {
    let pairs = &fit.quality().pairs;
    let most = pairs.iter().fold(0.0, |most: f64, &[_, fitted]| most.max(fitted));
    let (unit, dot) = if matches!(fit, Fit::Visits(_)) {
        ("visits", "A customer and a site")
    } else {
        ("units", "A product in a period")
    };
    let series = [
        Series::guide("A perfect fit", [(0.0, 0.0), (most, most)]),
        Series::dots(dot, pairs.iter().map(|&[observed, fitted]| (fitted, observed))),
    ];
    let chart = Lines::new(Axis::linear(&format!("Fitted {unit}")), Axis::linear(&format!("Observed {unit}")), series);
    page.section(
        "Observed against fitted",
        "Counts scatter around the line by chance. A bend or a stray cloud is a misfit.",
        chart,
    );
}
