//! `cargo xtask bench-python`: what a call from Python adds, and what a second Dask worker gains.

use anyhow::Result;

use crate::python::Environment;
use crate::{wheel, workspace};

/// Measures the wheel, which is installed apart so that the tests never see it.
pub fn run() -> Result<()> {
    let (environment, installed) = (Environment::for_development()?, tempfile::tempdir()?);
    workspace::run(
        environment.pip_install().args(["--no-deps", "--target"]).arg(installed.path()).arg(wheel::build()?),
    )?;
    for script in ["benchmarks/call.py", "benchmarks/workers.py"] {
        workspace::run(environment.command("python").arg(script).env("PYTHONPATH", installed.path()))?;
    }
    Ok(())
}
