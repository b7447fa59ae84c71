//! Drives the `hyp` binary, one process per run, so that runs share no state and each has its own peak memory.

mod method;
mod outcome;
pub mod process;

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};

pub use method::Method;
pub use outcome::{Outcome, Status};

use crate::build;

/// The exit code with which `hyp` declines an input or an option.
const REFUSED: i32 = 2;

/// The exit code of `hyp` after Ctrl-C.
const INTERRUPTED: i32 = 130;

/// How long a run may go on past its time limit, reading included, before it counts as hung.
const PATIENCE: Duration = Duration::from_secs(120);

/// The option that chooses between building `hyp` and using one that exists.
#[derive(clap::Args)]
pub struct Binary {
    /// Run this hyp binary and build nothing
    #[arg(long = "binary", value_name = "PATH")]
    path: Option<PathBuf>,
}

impl Binary {
    /// The given binary, or else a fresh build, with HiGHS if `highs` is set.
    pub fn get(&self, highs: bool) -> Result<Hyp> {
        Ok(Hyp { path: self.path.clone().map_or_else(|| build::binary(highs), Ok)? })
    }
}

/// The options of one `hyp solve`.
#[derive(Clone, Debug)]
pub struct Run {
    pub method: Method,
    pub threads: usize,
    pub time_limit: f64,
    pub seed: u64,
    pub gap: Option<f64>,
    pub restarts: Option<u64>,
    /// Stop at the first solution that is at least this good.
    pub target: Option<f64>,
    /// Send Ctrl-C this long after the process starts.
    pub interrupt: Option<Duration>,
}

impl Run {
    pub fn new(method: Method, threads: usize, time_limit: f64) -> Self {
        Self { method, threads, time_limit, seed: 0, gap: None, restarts: None, target: None, interrupt: None }
    }

    fn arguments(&self) -> Vec<String> {
        let mut arguments = self.method.arguments();
        arguments.push(format!("--threads={}", self.threads));
        arguments.push(format!("--time-limit={}", self.time_limit));
        arguments.push(format!("--seed={}", self.seed));
        arguments.extend(self.gap.map(|gap| format!("--gap={gap}")));
        arguments.extend(self.restarts.map(|restarts| format!("--restarts={restarts}")));
        arguments.extend(self.target.map(|target| format!("--target={target}")));
        arguments
    }
}

/// A `hyp` binary.
pub struct Hyp {
    pub path: PathBuf,
}

impl Hyp {
    /// Solves `problem`. A refusal is an outcome; a crash, a hang or a stray interrupt is an error.
    pub fn solve(&self, problem: &Path, run: &Run) -> Result<Outcome> {
        let mut command = Command::new(&self.path);
        command.arg("solve").arg(problem).args(["--json", "--quiet"]).args(run.arguments());
        let context = || format!("{} on {}", run.method, problem.display());
        let deadline = Duration::try_from_secs_f64(run.time_limit).unwrap_or(Duration::MAX).saturating_add(PATIENCE);
        let finished = match run.interrupt {
            Some(after) => process::interrupt(&mut command, after, deadline),
            None => process::measure(&mut command, deadline),
        };
        let finished = finished.with_context(context)?;
        let result = || serde_json::from_slice(&finished.stdout).context("unreadable result").with_context(context);
        let outcome = match finished.status.code() {
            Some(0) => result()?,
            Some(INTERRUPTED) if run.interrupt.is_some() && finished.stdout.is_empty() => Outcome::unread(),
            Some(INTERRUPTED) if run.interrupt.is_some() => result()?,
            Some(REFUSED) => Outcome::refused(finished.stderr.trim()),
            _ => bail!("{} failed ({}): {}", context(), finished.status, finished.stderr.trim()),
        };
        Ok(Outcome { process_seconds: finished.seconds, peak_megabytes: finished.peak_megabytes, ..outcome })
    }

    /// Writes the problem that `hyp generate` draws from the arguments `recipe` to `path`.
    pub fn generate(&self, recipe: impl IntoIterator<Item = impl Into<OsString>>, path: &Path) -> Result<()> {
        let recipe = recipe.into_iter().map(Into::into);
        self.output(["generate".into()].into_iter().chain(recipe).chain(["--output".into(), path.into()])).map(drop)
    }

    /// Runs any other command of `hyp` and returns its standard output.
    pub fn output(&self, arguments: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Result<String> {
        let mut command = Command::new(&self.path);
        let output = command.args(arguments).output().with_context(|| format!("cannot run {}", self.path.display()))?;
        let message = String::from_utf8_lossy(&output.stderr);
        ensure!(output.status.success(), "`{}` failed: {}", crate::workspace::describe(&command), message.trim());
        Ok(String::from_utf8(output.stdout)?)
    }
}

/// Parses a time limit.
pub fn positive_seconds(text: &str) -> Result<f64> {
    text.parse().ok().filter(|seconds: &f64| seconds.is_finite() && *seconds > 0.0).context("expected seconds above 0")
}
