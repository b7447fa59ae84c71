//! The Python side of the peers, in xtask/peers.

use std::env::{self, consts::EXE_SUFFIX};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result, bail};

use super::entrant::Entrant;
use crate::driver::{Hyp, Outcome, Status, process};
use crate::{setup, workspace};

/// It brings SCIP and NumPy with it.
const PYSCIPOPT: &str = "pyscipopt==6.3.0";

/// The other solvers that must read what `hyp export` writes. PuLP brings COIN-OR's own build of CBC.
const READERS: [&str; 3] = ["highspy==1.16.1", "pulp==3.3.2", "swiglpk==5.0.13"];

/// How long a peer may take beyond its limit, to read and build its model and to notice the time.
const PATIENCE: Duration = Duration::from_secs(30);

pub struct Scripts {
    python_path: OsString,
}

impl Scripts {
    /// Installs what the scripts import, under target/tools.
    pub fn install() -> Result<Self> {
        Ok(Self { python_path: env::join_paths([folder(), setup::python_package(PYSCIPOPT)?])? })
    }

    /// Runs a peer on a `hyp/1` file, which `hyp` exports if the peer takes a linear model.
    pub fn run(&self, hyp: &Hyp, peer: Entrant, problem: &Path, time_limit: f64, gap: f64) -> Result<Outcome> {
        if peer != Entrant::ScipMilp {
            return self.run_on(peer, problem, time_limit, gap);
        }
        let folder = tempfile::tempdir()?;
        let model = folder.path().join("strong.mps");
        // The peer's objective is compared with the others', so it keeps its sense and its unit.
        let [export, objsense, allow_wide, output] =
            ["export", "--objsense", "--allow-wide", "--output"].map(Path::new);
        match hyp.output([export, problem, objsense, allow_wide, output, &model]) {
            Ok(_) => self.run_on(peer, &model, time_limit, gap),
            Err(refusal) => Ok(Outcome { status: Status::Refused, stop: refusal.to_string(), ..Outcome::default() }),
        }
    }

    /// A peer that hangs or is ended by a signal has found nothing; a fault in the script is an error.
    fn run_on(&self, peer: Entrant, file: &Path, time_limit: f64, gap: f64) -> Result<Outcome> {
        let mut command = self.python();
        command.arg(folder().join("main.py")).arg(peer.name()).arg(file);
        command.args([format!("--time-limit={time_limit}"), format!("--gap={gap}")]);
        let deadline = Duration::try_from_secs_f64(time_limit).unwrap_or(Duration::MAX).saturating_add(PATIENCE);
        let nothing = |stop| Outcome { status: Status::Unknown, stop, seconds: time_limit, ..Outcome::default() };
        let finished = match process::measure(&mut command, deadline) {
            Ok(finished) => finished,
            Err(error) => return Ok(nothing(error.to_string())),
        };
        match finished.status.code() {
            Some(0) => {
                // SCIP's LP solver may print warnings first.
                let last_line = finished.stdout.trim_ascii_end().rsplit(|&byte| byte == b'\n').next();
                serde_json::from_slice(last_line.unwrap_or_default()).context("unreadable answer")
            }
            Some(_) => bail!("{}", finished.stderr.trim()),
            None => Ok(nothing(finished.status.to_string())),
        }
    }

    fn python(&self) -> Command {
        let mut python = setup::python();
        python.env("PYTHONPATH", &self.python_path).env("PYTHONDONTWRITEBYTECODE", "1");
        python
    }
}

/// Tests the peers, and that four solvers find the optimum of what `hyp export` writes. It runs `cargo test`'s binary.
pub fn test() -> Result<()> {
    let mut folders: Vec<PathBuf> = env::split_paths(&Scripts::install()?.python_path).collect();
    for package in READERS {
        folders.push(setup::python_package(package)?);
    }
    let mut python = Scripts { python_path: env::join_paths(folders)? }.python();
    python.args(["-m", "unittest", "discover", "--start-directory"]).arg(folder().join("tests"));
    workspace::run(python.env("HYP", workspace::target().join(format!("debug/hyp{EXE_SUFFIX}"))))
}

fn folder() -> PathBuf {
    workspace::root().join("xtask/peers")
}
