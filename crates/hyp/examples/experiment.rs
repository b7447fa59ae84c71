//! A small experiment of your own: each method on a few of the paper's problems, beside the printed optimum.
//!
//!     cargo run --release -p hyp --example experiment

use hyp::{Method, Settings};
use hyp_models::generate::PrintedRow;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("problem                       printed  method       status    objective  seconds");
    for row in PrintedRow::ALL.iter().step_by(20) {
        let (name, problem) = (row.family.name(row.seed), row.family.generate(row.seed)?);
        for method in [Method::Exact, Method::Grasp, Method::GraspPaper] {
            let mut settings = Settings::default();
            (settings.method, settings.restarts) = (method, Some(200));
            let solution = hyp::solve(&problem, &settings)?;
            let (status, objective) = (solution.status().as_str(), solution.objective().unwrap_or(f64::NAN));
            let (printed, seconds) = (row.minimum(), solution.seconds());
            println!("{name:<28}  {printed:>7.2}  {method:<11}  {status:<8}  {objective:>9.4}  {seconds:.4}");
        }
    }
    Ok(())
}
