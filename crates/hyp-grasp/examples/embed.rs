//! Embeds the heuristic in a program that has its own rayon pool. The data is invented.

use std::error::Error;
use std::ops::ControlFlow;
use std::time::Duration;

use hyp_grasp::hyp_core::{Affine, Budget, Problem, Ratio, Sense};
use hyp_grasp::{Settings, solve};

const PRODUCTS: usize = 200;

/// The expected revenue from one class of customers who choose by a logit model.
fn revenue(class: usize) -> Ratio {
    let appeal = |product: usize| ((product * 37 + class * class * 11) % 97) as f64 / 97.0;
    let price = |product: usize| 1.0 + (product % 23) as f64 / 10.0;
    Ratio::new(
        Affine::dense(0.0, (0..PRODUCTS).map(|product| price(product) * appeal(product))),
        Affine::dense(5.0, (0..PRODUCTS).map(appeal)),
    )
}

fn main() -> Result<(), Box<dyn Error>> {
    let problem = Problem::builder(Sense::Maximize, PRODUCTS).ratios((0..20).map(revenue)).at_most(10).build()?;
    let budget = Budget::default().with_time_limit(Duration::from_secs(1)).with_best_observer(|best, progress| {
        eprintln!("{:.4} s: {:.4} from {:?}", progress.seconds, best.objective(), best.selected());
        ControlFlow::Continue(())
    });
    let settings = Settings::default().with_seed(1).with_restarts(100).with_budget(budget);

    let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build()?;
    let solution = pool.install(|| solve(&problem, &settings))?;

    let choice = solution.choice().ok_or("nothing feasible was found")?;
    println!("revenue {:.4} from products {:?}", choice.objective(), choice.selected());
    Ok(())
}
