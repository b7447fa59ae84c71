//! A fit's estimates and its quality, by itself and as part of a plan.

use hyp_models::fit::{Effect, Quality, SalesFit, SegmentFit, VisitFit};
use hyp_report::chart::{Axis, Lines, Series};
use hyp_report::number::{self, counted, share};
use hyp_report::{Chart, Listing};
use serde_json::{Value, json};

use crate::evaluation::Evaluation;

/// The 95% interval is this many standard errors to each side.
const INTERVAL: f64 = 1.96;

pub(crate) enum Fit {
    Visits(VisitFit),
    Sales(SalesFit),
}

impl Fit {
    fn quality(&self) -> &Quality {
        match self {
            Self::Visits(fit) => &fit.quality,
            Self::Sales(fit) => &fit.quality,
        }
    }

    pub fn market_share(&self) -> Option<f64> {
        if let Self::Sales(fit) = self { fit.market_share } else { None }
    }

    /// What a headline has to add.
    pub fn caveat(&self) -> &'static str {
        match self {
            Self::Sales(SalesFit { substitution_errors: Some((own, baseline)), .. }) if own >= baseline => {
                ", by a fit that predicts no better than no substitution"
            }
            _ => "",
        }
    }

    fn source(&self) -> String {
        match self {
            Self::Visits(own) => {
                format!("{} visits by {}", number::significant(own.totals.1, 9), counted(own.totals.0, "customer"))
            }
            Self::Sales(own) => {
                format!("{} units in {}", number::significant(own.totals.1, 9), counted(own.totals.0, "period"))
            }
        }
    }

    /// The fit as a result of its own.
    pub fn evaluation(&self) -> Evaluation {
        let mut out = Evaluation::default();
        out.list(self.summary());
        out.document.headline = match self {
            Self::Visits(fit) => {
                let [beta, exponent] = [fit.beta, fit.size_exponent].map(|own| number::significant(own, 4));
                format!("Use {} decay with beta {beta} and a size exponent of {exponent}", fit.shape.as_str())
            }
            Self::Sales(fit) => {
                out.list(weights(fit));
                format!(
                    "Weights for {} in {}{}",
                    counted(fit.products.len(), "product"),
                    counted(fit.segments.len(), "segment"),
                    self.caveat()
                )
            }
        };
        (out.document.subject, out.document.charts) = (format!("Fit · {}", self.source()), vec![self.chart()]);
        out.keys = self.keys().as_object().cloned().unwrap_or_default();
        out
    }

    /// The estimates, if they are few, and how well they meet the data.
    pub fn summary(&self) -> Listing {
        let mut rows = vec![["Data".to_owned(), self.source()]];
        let likelihood = ["Log-likelihood".to_owned(), number::fixed(self.quality().log_likelihood, 4)];
        let errors = |labels: [&str; 2], errors: Option<(f64, f64)>| {
            errors
                .map(|(own, baseline)| {
                    [[labels[0].to_owned(), share(own)], [format!("The same with {}", labels[1]), share(baseline)]]
                })
                .into_iter()
                .flatten()
        };
        let held_out = self.quality().held_out_error.zip(self.quality().baseline_error);
        match self {
            Self::Visits(fit) => {
                let estimates = [
                    ("Beta", fit.beta, Some(fit.beta_error)),
                    ("Size exponent", fit.size_exponent, fit.size_exponent_error),
                ];
                rows.push(["Decay".into(), fit.shape.as_str().into()]);
                rows.extend(
                    estimates
                        .map(|(name, value, error)| [name.to_owned(), estimate(value, error)])
                        .into_iter()
                        .chain([likelihood]),
                );
                if let Some((shape, likelihood)) = fit.other {
                    rows.push([format!("The same under {} decay", shape.as_str()), number::fixed(likelihood, 4)]);
                    rows.push(["The decay that fits better".into(), fit.better_shape().as_str().into()]);
                }
                rows.extend(errors(["Error on held-out customers", "an even split"], held_out));
            }
            Self::Sales(fit) => {
                rows.extend(
                    fit.segments
                        .iter()
                        .flat_map(|segment| effects(segment, fit.segments.len() > 1))
                        .chain([likelihood]),
                );
                let has_effects = held_out != fit.substitution_errors;
                rows.extend(errors(
                    ["Error on held-out periods", "no prices or promotions"],
                    held_out.filter(|_| has_effects),
                ));
                let label = if has_effects { "Error in forecasting their units" } else { "Error on held-out periods" };
                rows.extend(errors([label, "no substitution"], fit.substitution_errors));
            }
        }
        let caption =
            held_out.map_or("", |_| "An error is the sum of the absolute differences, as a share of the counts.");
        Listing::new("The fit", &["Fact", "Value"], 1, rows.into_iter()).with_caption(caption)
    }

    pub fn chart(&self) -> Chart {
        let pairs = &self.quality().pairs;
        let most = pairs.iter().fold(0.0, |most: f64, &[_, fitted]| most.max(fitted));
        let (unit, dot) = if let Self::Visits(_) = self {
            ("visits", "A customer and a site")
        } else {
            ("units", "A product in a period")
        };
        let series = [
            Series::guide("A perfect fit", [(0.0, 0.0), (most, most)]),
            Series::dots(dot, pairs.iter().map(|&[observed, fitted]| (fitted, observed))),
        ];
        let chart =
            Lines::new(Axis::linear(&format!("Fitted {unit}")), Axis::linear(&format!("Observed {unit}")), series);
        Chart::new(
            "Observed against fitted",
            "Counts scatter around the line by chance. A bend or a stray cloud is a misfit.",
            chart,
        )
    }

    pub fn keys(&self) -> Value {
        let mut keys = match self {
            Self::Visits(fit) => json!({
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
            Self::Sales(fit) => sales_keys(fit),
        };
        let Quality { log_likelihood, held_out_error, baseline_error, .. } = self.quality();
        (keys["log_likelihood"], keys["held_out_error"], keys["baseline_error"]) =
            (json!(log_likelihood), json!(held_out_error), json!(baseline_error));
        keys
    }
}

fn estimate(value: f64, error: Option<f64>) -> String {
    let error = error.map_or("held".into(), |error| format!("standard error {}", number::significant(error, 3)));
    format!("{} ({error})", number::significant(value, 6))
}

fn effects(segment: &SegmentFit, is_named: bool) -> impl Iterator<Item = [String; 2]> {
    let promotions = segment.promotions.iter().map(|own| (format!("Effect of {}", own.name), own));
    let suffix = if is_named { format!(", {}", segment.name) } else { String::new() };
    let all = segment.price.iter().map(|own| ("Price exponent".to_owned(), own)).chain(promotions);
    all.map(move |(label, own)| [label + &suffix, estimate(own.value, Some(own.error))])
}

fn sales_keys(fit: &SalesFit) -> Value {
    let segment = |own: &SegmentFit| {
        let promotions =
            |part: fn(&Effect) -> f64| Value::from_iter(own.promotions.iter().map(|own| (own.name.clone(), part(own))));
        json!({
            "name": own.name,
            "share": own.share,
            "weights": own.weights,
            "log_errors": own.log_errors,
            "price_exponent": own.price.as_ref().map(|own| own.value),
            "price_exponent_error": own.price.as_ref().map(|own| own.error),
            "promotions": promotions(|own| own.value),
            "promotion_errors": promotions(|own| own.error),
        })
    };
    let segments = Vec::from_iter(fit.segments.iter().map(segment));
    let mut keys = json!({
        "products": fit.products,
        "regular_prices": fit.regular_prices,
        "shrinkage": fit.shrinkage,
        "market_share": fit.market_share,
        "periods": fit.totals.0,
        "units": fit.totals.1,
        "substitution_errors": fit.substitution_errors,
    });
    for key in ["price_exponent", "price_exponent_error", "promotions", "promotion_errors"] {
        keys[key] = if let [only] = &segments[..] { only[key].clone() } else { Value::Null };
    }
    keys["segments"] = segments.into();
    keys
}

fn weights(fit: &SalesFit) -> Listing {
    let products = fit.products.len();
    let row = |index: usize| {
        let (segment, product) = (&fit.segments[index / products], index % products);
        let (weight, factor) = (segment.weights[product], (INTERVAL * segment.log_errors[product]).exp());
        let planned = fit.planned_weight(segment, product, None);
        let [weight, low, high, planned] =
            [weight, weight / factor, weight * factor, planned].map(|own| number::significant(own, 4));
        let interval = if factor.is_finite() { format!("{low} to {high}") } else { String::new() };
        [segment.name.clone(), fit.products[product].clone(), weight, interval, planned]
    };
    let header = ["Segment", "Product", "Weight", "95% interval", "In a plan"];
    let columns = if fit.shrinkage.iter().any(|&own| own > 0.0 && own != 1.0) { 5 } else { 4 };
    Listing::new("Preference weights", &header[..columns], 2, (0..products * fit.segments.len()).map(row))
        .with_caption("Buying nothing has the weight 1.")
}
