//! Python packages, each in a folder of its own so that nothing outside `target/` changes.

use std::env;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result};

use super::{install_once, output_of};

/// The Python interpreter: `$PYTHON`, or else the system's usual name for it.
pub fn python() -> Command {
    Command::new(env::var_os("PYTHON").unwrap_or_else(|| if cfg!(windows) { "python" } else { "python3" }.into()))
}

/// Installs `NAME` or `NAME==VERSION` with its dependencies, once, and returns the folder to put on `PYTHONPATH`.
pub fn python_package(name: &str) -> Result<PathBuf> {
    install_once(&name.replace("==", "-"), |folder| {
        eprintln!("Fetching {name} with pip into {}", folder.display());
        output_of(python().args(["-m", "pip", "install", "--quiet", "--target"]).arg(folder).arg(name))
            .with_context(|| format!("cannot fetch {name}; this needs Python 3 with pip"))?;
        Ok(())
    })
}
