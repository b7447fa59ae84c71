//! What each technique of the exact solver is worth: solves suites with all of them, and then without each in turn.

use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Parser;
use hyp::{Budget, Problem, Settings, Solution, Stop};
use hyp_exact::{Parameters, Technique};

/// Added to each time before two are compared, so that noise in the shortest does not decide the mean.
const SHIFT: f64 = 1e-3;

#[derive(Parser)]
struct Arguments {
    /// Folders of `hyp/1` files, or single files
    suites: Vec<PathBuf>,
    /// The techniques to switch off, one at a time [default: all]
    #[arg(long, value_delimiter = ',')]
    without: Option<Vec<String>>,
    /// How many instances of each suite, evenly spread
    #[arg(long, default_value_t = 6)]
    sample: usize,
    /// Seconds for a solve with all techniques. An instance that needs more is left out
    #[arg(long, default_value_t = 1.0)]
    time_limit: f64,
    /// A solve without a technique is stopped at this multiple of the time with it
    #[arg(long, default_value_t = 5.0)]
    patience: f64,
    /// Print each solve
    #[arg(long)]
    verbose: bool,
    /// Passed by Cargo
    #[arg(long, hide = true)]
    bench: bool,
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments = Arguments::parse();
    let is_wanted =
        |own: &&Technique| arguments.without.as_ref().is_none_or(|names| names.iter().any(|name| name == own.name()));
    let techniques: Vec<Technique> = Technique::ALL.iter().filter(is_wanted).copied().collect();
    for suite in &arguments.suites {
        // For each technique, the factor on each instance and whether it was stopped.
        let mut factors = vec![Vec::new(); techniques.len()];
        for path in sample(suite, arguments.sample)? {
            let problem: Problem = serde_json::from_slice(&fs::read(&path)?)?;
            let solve = |name: &str, parameters, seconds| {
                let solution = solve(&problem, parameters, seconds)?;
                if arguments.verbose {
                    describe(&path, name, &solution);
                }
                Ok::<_, hyp::Error>((solution.seconds() + SHIFT, solution.stop() == Stop::Proved))
            };
            let (first, true) = solve("all", Parameters::DEFAULT, arguments.time_limit)? else { continue };
            if techniques.is_empty() {
                continue;
            }
            // The first solve has warmed the caches.
            let seconds = first.min(solve("all", Parameters::DEFAULT, arguments.time_limit)?.0);
            for (technique, factors) in techniques.iter().zip(&mut factors) {
                let (own, is_proved) =
                    solve(technique.name(), Parameters::DEFAULT.without(*technique), arguments.patience * seconds)?;
                factors.push((own / seconds, !is_proved));
            }
        }
        for (technique, factors) in techniques.iter().zip(factors).filter(|(_, factors)| !factors.is_empty()) {
            let mean = (factors.iter().map(|own| own.0.ln()).sum::<f64>() / factors.len() as f64).exp();
            let (worst, stopped) =
                (factors.iter().map(|own| own.0).fold(0.0, f64::max), factors.iter().filter(|own| own.1).count());
            let (suite, name, count) = (name_of(suite), technique.name(), factors.len());
            println!("{suite:18} without {name:17} mean {mean:5.2}  worst {worst:5.2}  stopped {stopped} of {count}");
        }
    }
    Ok(())
}

fn sample(suite: &Path, count: usize) -> Result<Vec<PathBuf>, Box<dyn Error>> {
    if suite.is_file() {
        return Ok(vec![suite.to_owned()]);
    }
    let mut paths = fs::read_dir(suite)?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>, std::io::Error>>()?;
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "json"));
    paths.sort();
    let count = count.min(paths.len());
    Ok((0..count).map(|index| paths[(2 * index + 1) * paths.len() / (2 * count)].clone()).collect())
}

fn solve(problem: &Problem, parameters: Parameters, seconds: f64) -> Result<Solution, hyp::Error> {
    let mut settings = Settings::default();
    settings.parameters = parameters;
    settings.budget = Budget::default().with_time_limit(Duration::from_secs_f64(seconds));
    hyp::solve(problem, &settings)
}

fn name_of(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

fn describe(path: &Path, name: &str, solution: &Solution) {
    let [objective, bound, found] =
        [solution.objective(), solution.bound(), solution.seconds_to_best()].map(|own| own.unwrap_or(f64::NAN));
    let details: Vec<String> = solution.details().map(|(_, value)| format!("{value:.3?}")).collect();
    let (path, status, seconds) = (name_of(path), solution.status().as_str(), solution.seconds());
    println!(
        "{path:32} {name:10} {status:10} {seconds:.4} s  {objective:.9e} at {found:.3} s, bound {bound:.6e}  {}",
        details.join(" ")
    );
}
