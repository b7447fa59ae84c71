//! The nearest point of a polytope, by Hildreth's method: one row's price at a time.
//!
//! It only guides the search, so it need not be exact.

use hyp_structure::Row;

const TOLERANCE: f64 = 1e-4;
const MAX_SWEEPS: usize = 8;
const MAX_NEWTON_STEPS: usize = 30;

#[derive(Clone, Debug, Default)]
pub(crate) struct Projection {
    /// Kept from call to call as a warm start.
    prices: Vec<f64>,
}

impl Projection {
    /// The last of the rows counts the variables.
    pub fn reset(&mut self, rows: &[Row]) {
        self.prices.clear();
        self.prices.resize(rows.len(), 0.0);
    }

    pub fn is_count_binding(&self) -> bool {
        self.prices.last().is_some_and(|&price| price != 0.0)
    }

    /// Shifts `point` so that, clamped to the unit cube, it is the nearest point of the polytope.
    /// Variables with more `mobility` move further.
    pub fn project(&mut self, rows: &[Row], point: &mut [f64], mobility: &[f64]) {
        for (row, &price) in rows.iter().zip(&self.prices) {
            shift(row, price, point, mobility);
        }
        for _ in 0..MAX_SWEEPS {
            let mut has_converged = true;
            for (row, price) in rows.iter().zip(&mut self.prices) {
                let change = price_change(row, *price, point, mobility);
                shift(row, change, point, mobility);
                *price += change;
                has_converged &= change == 0.0;
            }
            if has_converged || rows.len() == 1 {
                break;
            }
        }
    }
}

fn shift(row: &Row, price: f64, point: &mut [f64], mobility: &[f64]) {
    if price != 0.0 {
        row.coefficients.iter().for_each(|&(place, coefficient)| point[place] -= price * mobility[place] * coefficient);
    }
}

/// The row's sum after a change of its price, and how fast it falls there.
fn response(row: &Row, change: f64, point: &[f64], mobility: &[f64]) -> (f64, f64) {
    row.coefficients.iter().fold((0.0, 0.0), |(sum, slope), &(place, coefficient)| {
        let speed = mobility[place] * coefficient;
        let x = point[place] - change * speed;
        let clamped = x.clamp(0.0, 1.0);
        (sum + coefficient * clamped, slope + if clamped == x { speed * coefficient } else { 0.0 })
    })
}

/// A positive price holds the sum at the upper limit, a negative one at the lower.
fn price_change(row: &Row, price: f64, point: &[f64], mobility: &[f64]) -> f64 {
    let (sum, slope) = response(row, 0.0, point, mobility);
    let side = if price == 0.0 { sum - sum.max(row.lower).min(row.upper) } else { price };
    let target = if side > 0.0 { row.upper } else { row.lower };
    if side == 0.0 || (sum - target).abs() < TOLERANCE {
        return 0.0;
    }
    let direction = (sum - target).signum();
    let saturation =
        |&(place, coefficient): &(usize, f64)| (point[place].abs() + 1.0) / (mobility[place] * coefficient.abs());
    let mut far = row.coefficients.iter().map(saturation).fold(0.0, f64::max);
    let is_releasing = direction * price < 0.0 && row.lower < row.upper;
    if is_releasing {
        far = price.abs();
        if direction * (response(row, -price, point, mobility).0 - target) >= 0.0 {
            return price_change_from_zero(row, price, point, mobility);
        }
    }
    let (mut near, mut distance, mut excess, mut slope) = (0.0, 0.0, (sum - target).abs(), slope);
    // The row's sum is piecewise linear in the price. Newton's steps find the target, within a bracket that they must not leave.
    for _ in 0..MAX_NEWTON_STEPS {
        let newton = distance + excess / slope;
        distance = if near < newton && newton < far { newton } else { near + 0.25 * (far - near) };
        let (sum, new_slope) = response(row, direction * distance, point, mobility);
        (excess, slope) = (direction * (sum - target), new_slope);
        if excess.abs() < TOLERANCE {
            break;
        }
        *(if excess > 0.0 { &mut near } else { &mut far }) = distance;
    }
    if distance.is_finite() { direction * distance } else { 0.0 }
}

/// The change for a row that no longer needs its price: back to zero, and on if the other limit then binds.
fn price_change_from_zero(row: &Row, price: f64, point: &[f64], mobility: &[f64]) -> f64 {
    let (sum, _) = response(row, -price, point, mobility);
    if (row.lower..=row.upper).contains(&sum) {
        return -price;
    }
    let mut released = point.to_vec();
    shift(row, -price, &mut released, mobility);
    price_change(row, 0.0, &released, mobility) - price
}
