//! Notices a β that does not suit the unit of the distances.

use hyp_core::ndarray::Array2;
use hyp_models::Decay;

/// So many customers are looked at.
const SAMPLE: usize = 200;

/// The share of them that must show the fault.
const MOST: f64 = 0.9;

/// Utilities this far apart give one place a thousand times the other's pull, and this near, a tenth more at most.
const FAR_APART: f64 = 7.0;
const NEAR: f64 = 0.1;

/// Some of the customers, evenly spread.
pub fn sample(customers: usize) -> Vec<usize> {
    (0..customers).step_by(customers / SAMPLE + 1).collect()
}

/// Takes the sample's distances to all the sites and competitors. Power decay does not depend on the unit.
pub fn notice(decay: Decay, distances: &Array2<f64>) -> Option<String> {
    let Decay::Exponential(beta @ f64::MIN_POSITIVE..) = decay else { return None };
    let (mut steps, mut spans) = (Vec::new(), Vec::new());
    for row in distances.rows() {
        let mut row: Vec<f64> = row.iter().copied().filter(|distance| distance.is_finite()).collect();
        row.sort_by(f64::total_cmp);
        row.dedup();
        if let ([nearest, second, ..], Some(farthest)) = (&row[..], row.last()) {
            steps.push(second - nearest);
            spans.push(farthest - nearest);
        }
    }
    let most = |values: &[f64], holds: &dyn Fn(f64) -> bool| {
        values.iter().filter(|&&value| holds(beta * value)).count() as f64 > MOST * values.len() as f64
    };
    // Among many sites the nearest two are often close, so the typical step counts too.
    steps.sort_by(f64::total_cmp);
    let typical = *steps.get(steps.len() / 2)?;
    let effect = if most(&steps, &|step| step > FAR_APART) || beta * typical > 2.0 * FAR_APART {
        "customers go almost wholly to their nearest site"
    } else if most(&spans, &|span| span < NEAR) {
        "distance hardly matters, and every site pulls almost equally"
    } else {
        return None;
    };
    Some(format!(
        "with beta {beta} and these distances, {effect}; --beta must suit their unit: 1 a kilometre is 0.001 a metre"
    ))
}
