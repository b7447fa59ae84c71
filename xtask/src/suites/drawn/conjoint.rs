//! A product line from the part-worths of a conjoint study.

use hyp_core::ProblemBuilder;

use super::Draws;
use super::shop::between;
use crate::suites::forms::{logit, most};

const SEGMENTS: usize = 4;
const RIVALS: usize = 4;

/// One variable for each combination of `levels`. The last attribute is a price from 55 to 100, and `scale` sharpens the choices.
pub fn conjoint(
    levels: &[usize],
    respondents: usize,
    scale: f64,
    for_profit: bool,
    mut draws: Draws,
) -> ProblemBuilder {
    let (&prices, attributes) = levels.split_last().expect("splitting a name gives at least one part");
    let parts: usize = attributes.iter().sum();
    let designs = |values: &[f64], per_price: f64| totals(attributes, values, prices, per_price);

    let savings = draws.list(parts, |draws| -draws.uniform(0.0, 12.0));
    let mut margins = designs(&savings, 1.0);
    if !for_profit {
        margins.fill(1.0);
    }
    let population = draws.around(&vec![0.0; parts], 0.5);
    let segments = draws.list(SEGMENTS, |draws| draws.around(&population, 0.6));
    let rivals = draws.list(RIVALS, |draws| draws.index(margins.len()));
    let ratios = draws.list(respondents, |draws| {
        let segment = draws.index(SEGMENTS);
        let (worths, sensitivity) = (draws.around(&segments[segment], 0.6), draws.normal(-2.8, 0.5).exp());
        // A plain product at a price of 75 is as good as buying nothing.
        let attraction = |utility: &f64| (scale * (utility + 75.0 * sensitivity)).exp();
        let attractions: Vec<_> = designs(&worths, -sensitivity).iter().map(attraction).collect();
        let elsewhere = 1.0 + rivals.iter().map(|&rival| attractions[rival]).sum::<f64>();
        logit(0, &attractions, &margins, elsewhere).with_weight(1.0 / respondents as f64)
    });
    most(margins.len(), ratios)
}

/// For each design, the sum of its levels' `values` and of `per_price` times its price.
fn totals(attributes: &[usize], mut values: &[f64], prices: usize, per_price: f64) -> Vec<f64> {
    let extend =
        |sums: Vec<f64>, own: &[f64]| sums.iter().flat_map(|sum| own.iter().map(move |own| sum + own)).collect();
    let mut sums = vec![0.0];
    for &levels in attributes {
        let own;
        (own, values) = values.split_at(levels);
        sums = extend(sums, own);
    }
    extend(sums, &Vec::from_iter((0..prices).map(|step| per_price * between(55.0, 100.0, step, prices))))
}
