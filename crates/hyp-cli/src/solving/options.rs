//! The command-line options of a solve.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::builder::{PossibleValuesParser, RangedU64ValueParser, TypedValueParser};
use hyp::{Budget, Formulation, Method, Settings};

use super::Session;
use crate::console::Notes;
use crate::failure::Failure;

/// Thirty years. A longer limit is none, and could overflow a clock.
const LONGEST_LIMIT: f64 = 1e9;
const MOST_LISTED: u64 = 1_000_000;

// The defaults are those of `Settings`, so that a command can see which options were given.
#[derive(clap::Args, Clone, Default)]
#[command(next_help_heading = "Solving")]
pub struct SolveOptions {
    /// How to solve; the two GRASP methods prove nothing [default: auto]
    #[arg(long, value_parser = PossibleValuesParser::new(Method::ALL.iter().map(|method| method.as_str()))
        .try_map(|name| name.parse::<Method>()))]
    pub method: Option<Method>,

    /// The linearisation for the method milp [default: strong]
    #[arg(long, value_name = "NAME", value_parser = PossibleValuesParser::new(Formulation::ALL.iter().map(|f| f.as_str()))
        .try_map(|name| name.parse::<Formulation>()))]
    pub formulation: Option<Formulation>,

    /// Variables per block in the formulation paired [default: 2]
    #[arg(long, value_name = "K")]
    pub block: Option<usize>,

    /// Stop after this long; inf for never [default: 60]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    pub time_limit: Option<f64>,

    /// Make this many GRASP restarts; the result is then the same on any number of threads
    #[arg(long, value_name = "N")]
    pub restarts: Option<u64>,

    /// Count as optimal within this relative gap; 0 compares exactly [default: 1e-9]
    #[arg(long, value_name = "FRACTION", allow_negative_numbers = true)]
    pub gap: Option<f64>,

    /// Stop at the first objective that is at least this good
    #[arg(long, value_name = "VALUE", allow_hyphen_values = true)]
    pub target: Option<f64>,

    /// Use this many threads [default: one per core]
    #[arg(long, value_name = "N")]
    pub threads: Option<usize>,

    /// The seed of all random choices [default: 0]
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,

    /// Start from the selection in this result, repaired if it no longer fits
    #[arg(long, value_name = "RESULT.json")]
    pub start: Option<PathBuf>,

    /// List the K best distinct solutions
    #[arg(long, value_name = "K", value_parser = RangedU64ValueParser::<usize>::new().range(1..=MOST_LISTED))]
    pub top: Option<usize>,

    /// Give the optimum for each number of selected variables
    #[arg(long, conflicts_with = "top")]
    pub sweep: bool,

    /// Print the result as hyp-result/1 JSON
    #[arg(long, help_heading = "Output")]
    pub json: bool,

    /// Save the result as hyp-result/1 JSON
    #[arg(long, short, value_name = "FILE", help_heading = "Output")]
    pub output: Option<PathBuf>,

    /// Save a report as one self-contained page
    #[arg(long, value_name = "FILE.html", help_heading = "Output")]
    pub report: Option<PathBuf>,

    /// Show no progress and no hints
    #[arg(long, short, help_heading = "Output")]
    pub quiet: bool,

    #[arg(skip)]
    pub notes: Notes,
}

impl SolveOptions {
    /// Reads the start and checks the output paths, which must be none of the command's `inputs`.
    pub fn prepare(&self, inputs: &[&Path]) -> Result<Session, Failure> {
        Session::new(self, self.settings(), inputs)
    }

    fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        settings.method = self.method.or(self.formulation.map(|_| Method::Milp)).unwrap_or(settings.method);
        settings.formulation = self.formulation.unwrap_or(settings.formulation);
        settings.block = self.block.unwrap_or(settings.block);
        settings.restarts = self.restarts;
        settings.gap = self.gap.unwrap_or(settings.gap);
        settings.threads = self.threads;
        settings.seed = self.seed.unwrap_or(settings.seed);
        settings.budget = self.target.into_iter().fold(budget(self.time_limit), Budget::with_target);
        self.mention_idle_options(&settings);
        settings
    }

    /// These are no errors, so that a script can give one set of options to every method.
    fn mention_idle_options(&self, settings: &Settings) {
        let is_milp = settings.method == Method::Milp;
        let is_paired = is_milp && settings.formulation == Formulation::Paired;
        let is_grasp = matches!(settings.method, Method::Grasp | Method::GraspPaper);
        for (is_idle, option, needs) in [
            (self.formulation.is_some() && !is_milp, "--formulation", "--method milp"),
            (self.block.is_some() && !is_paired, "--block", "--formulation paired"),
            (self.restarts.is_some() && !is_grasp, "--restarts", "--method grasp or grasp-paper"),
        ] {
            if is_idle && !self.quiet {
                self.notes.add(format_args!("{option} has no effect without {needs}"));
            }
        }
    }
}

/// Parses a time limit.
pub fn seconds(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|&seconds| seconds >= 0.0).ok_or("expected a number of seconds, 0 or more")
}

/// The budget for a time limit that [`seconds`] parsed.
pub fn budget(seconds: Option<f64>) -> Budget {
    match seconds {
        None => Budget::default(),
        Some(seconds) if seconds > LONGEST_LIMIT => Budget::unlimited(),
        Some(seconds) => Budget::unlimited().with_time_limit(Duration::from_secs_f64(seconds.abs())),
    }
}
