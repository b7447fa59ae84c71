//! Fits a distance decay with this crate alone. The survey is invented.
//!
//!     cargo run -p hyp-models --example fit

use hyp_models::fit::{Trip, Visits};

const FLOOR_AREAS: [f64; 3] = [400.0, 1200.0, 2500.0];

/// For each district, the minutes to each shop and the visits to it.
const SURVEY: [[(f64, f64); 3]; 3] = [
    [(3.0, 31.0), (9.0, 22.0), (14.0, 17.0)],
    [(11.0, 3.0), (4.0, 48.0), (10.0, 29.0)],
    [(8.0, 5.0), (12.0, 6.0), (5.0, 64.0)],
];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let trips = SURVEY.iter().enumerate().flat_map(|(district, shops)| {
        shops.iter().zip(FLOOR_AREAS).map(move |(&(minutes, visits), area)| Trip::new(district, area, minutes, visits))
    });
    let fit = Visits::new(trips)?.fit(None, None)?;
    println!(
        "{} decay: beta {:.3} ± {:.3}, size exponent {:.2}",
        fit.shape.as_str(),
        fit.beta,
        fit.beta_error,
        fit.size_exponent
    );
    Ok(())
}
