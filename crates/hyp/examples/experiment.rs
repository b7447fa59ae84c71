//! A small experiment of your own: each method on problems drawn by the recipe of the paper's Table 2.
//!
//!     cargo run --release -p hyp --example experiment

use hyp::{Method, Settings};
use hyp_models::generate::Uniform;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("seed  method       status    objective  seconds");
    for seed in 1..=3 {
        let problem = Uniform::positive(40, 2, 10).generate(seed)?;
        for method in [Method::Exact, Method::Grasp, Method::GraspPaper] {
            let mut settings = Settings::default();
            (settings.method, settings.restarts) = (method, Some(200));
            let solution = hyp::solve(&problem, &settings)?;
            let (status, objective) = (solution.status().as_str(), solution.objective().unwrap_or(f64::NAN));
            println!("{seed:>4}  {:<11}  {status:<8}  {objective:>9.6}  {:.4}", method.as_str(), solution.seconds());
        }
    }
    Ok(())
}
