//! `cargo xtask setup`: fetches missing tools under `target/tools`, without root, and builds HiGHS there once.
//!
//! Cargo would compile HiGHS anew for every profile. One static library that `highs-sys` discovers through
//! pkg-config serves the tests, the lints, the release binary and the Python wheel alike.

mod build_tools;
mod highs_library;
mod pip;
mod zig;

use std::ffi::OsString;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

use crate::workspace;
pub use pip::{python, python_package};
pub use zig::Zig;

/// Environment variables, by name.
pub type Environment = Vec<(&'static str, OsString)>;

#[derive(clap::Args)]
pub struct Options {}

/// Prints the variables in a form that a shell can `eval`.
pub fn run(_options: &Options) -> Result<()> {
    print!("{}", shell_script(&highs_environment()?));
    Ok(())
}

/// Fetches what is missing, and returns the variables to set for any cargo command with the feature `highs`.
pub fn highs_environment() -> Result<Environment> {
    highs_environment_by(None)
}

/// The same for a HiGHS that `zig` compiles, if one is given.
pub fn highs_environment_by(zig: Option<&Zig>) -> Result<Environment> {
    let mut environment = build_tools::libclang()?;
    environment.extend(build_tools::pkg_config()?);
    environment.push(("PKG_CONFIG_PATH", highs_library::pkg_config_folder(zig)?.into()));
    // Unlike the usual linkers, Zig does not fall back on a static library by itself.
    environment.extend(zig.map(|_| ("HIGHS_STATIC", "1".into())));
    Ok(environment)
}

fn shell_script(environment: &Environment) -> String {
    let quoted = |value: &OsString| value.to_string_lossy().replace('\'', r"'\''");
    environment.iter().map(|(name, value)| format!("export {name}='{}'\n", quoted(value))).collect()
}

/// The folder that holds everything fetched or built by the set-up.
pub fn tools() -> Result<PathBuf> {
    let folder = workspace::target().join("tools");
    fs::create_dir_all(&folder).with_context(|| format!("cannot create {}", folder.display()))?;
    Ok(folder.canonicalize()?)
}

/// Fills `target/tools/NAME` unless an earlier call finished doing so. An interrupted call starts afresh.
pub fn install_once(name: &str, install: impl FnOnce(&Path) -> Result<()>) -> Result<PathBuf> {
    let folder = tools()?.join(name);
    let finished = folder.join(".finished");
    // The shards of an experiment may all start at once.
    let lock = File::create(tools()?.join(format!(".{name}.lock")))?;
    lock.lock()?;
    if !finished.exists() {
        if folder.exists() {
            fs::remove_dir_all(&folder)?;
        }
        install(&folder)?;
        File::create(finished)?;
    }
    Ok(folder)
}

/// Runs `command` and returns what it printed. Its messages are shown only if it fails.
pub fn output_of(command: &mut Command) -> Result<String> {
    let program = command.get_program().to_string_lossy().into_owned();
    let output = command.stdin(Stdio::null()).output().with_context(|| format!("cannot run {program}"))?;
    let (printed, messages) = (String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr));
    ensure!(output.status.success(), "{program} failed ({}):\n{printed}{messages}", output.status);
    Ok(printed.trim().to_owned())
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_shell_reads_back_awkward_paths() {
        let script = shell_script(&vec![("FOLDER", "/a b/it's $HOME".into())]) + "echo \"$FOLDER\"";
        assert_eq!(output_of(Command::new("sh").args(["-c", &script])).unwrap(), "/a b/it's $HOME");
    }
}
