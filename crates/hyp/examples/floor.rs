//! The most revenue while 70% of customers buy, and then the whole trade-off. The data is invented.
//!
//!     cargo run -p hyp --example floor

use hyp::{Affine, Problem, Ratio, RatioConstraint, RatioSum, Sense, Settings};

const PRICES: [f64; 4] = [9.0, 6.0, 4.0, 1.5];
const SEGMENTS: [[f64; 4]; 2] = [[0.8, 0.6, 0.5, 0.2], [0.1, 0.4, 1.0, 2.5]];

/// The expected `value` of what a customer buys.
fn expected(value: impl Fn(usize) -> f64) -> RatioSum {
    RatioSum::new(SEGMENTS.map(|weights| {
        let earned = Affine::dense(0.0, (0..PRICES.len()).map(|product| value(product) * weights[product]));
        Ratio::new(earned, Affine::dense(1.0, weights)).with_weight(0.5)
    }))
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (revenue, buyers) = (expected(|product| PRICES[product]), expected(|_| 1.0));
    let free = Problem::builder(Sense::Maximize, PRICES.len()).objective(revenue).build()?;

    let floored = free.to_builder().ratio_constraint(RatioConstraint::from(buyers.clone()).at_least(0.7)).build()?;
    let solution = hyp::solve(&floored, &Settings::default())?;
    println!("{}: {:?}", solution.status(), solution.choice());

    for point in hyp::frontier(&free, (Sense::Maximize, &buyers.into()), 20, &Settings::default())?.points() {
        println!("revenue {:.3}, buyers {:.3}: {:?}", point.values[0], point.values[1], point.selected);
    }
    Ok(())
}
