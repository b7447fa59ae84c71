//! An empty folder outside the checkout, whose commands can use neither cmake, libclang nor a built HiGHS.

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::workspace;

/// Every route solves this. Its one optimum selects the second variable, for 1/10.
const PROBLEM: &str = "minimize (1 + x1) / (8 + x1 + 2 x2 - 3 x3 - 4 x4)\n";

/// The name of the file that holds [`PROBLEM`].
pub const PROBLEM_FILE: &str = "problem.hyp";

/// Whether a route works does not depend on optimisation, which is most of a build's time.
const UNOPTIMISED: [(&str, &str); 3] = [
    ("CARGO_PROFILE_RELEASE_OPT_LEVEL", "0"),
    ("CARGO_PROFILE_RELEASE_LTO", "off"),
    ("CARGO_PROFILE_RELEASE_CODEGEN_UNITS", "16"),
];

pub struct Sandbox(TempDir);

impl Sandbox {
    pub fn new() -> Result<Self> {
        let sandbox = Self(tempfile::Builder::new().prefix("hyp-install-").tempdir()?);
        ensure!(!sandbox.0.path().starts_with(workspace::root()), "the temporary folder lies inside the checkout");
        fs::write(sandbox.path(PROBLEM_FILE), PROBLEM)?;
        Ok(sandbox)
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn run(&self, command: &mut Command) -> Result<()> {
        workspace::run(self.confine(command))
    }

    /// Runs a command that must print the answer to [`PROBLEM`] as JSON.
    pub fn expect_answer(&self, command: &mut Command) -> Result<()> {
        let line = workspace::describe(command);
        let output = self.confine(command).stderr(Stdio::inherit()).output();
        let output = output.with_context(|| format!("cannot start `{line}`"))?;
        ensure!(output.status.success(), "`{line}` failed ({})", output.status);
        check_answer(&String::from_utf8_lossy(&output.stdout))
    }

    fn confine<'a>(&self, command: &'a mut Command) -> &'a mut Command {
        for tool in ["CMAKE", "LIBCLANG_PATH", "PKG_CONFIG"] {
            command.env(tool, self.path("absent"));
        }
        // The routes share the builds of other people's crates. Cargo builds hyp's anew for each source.
        command.env("CARGO_TARGET_DIR", workspace::target().join("installs"));
        command.envs(UNOPTIMISED).current_dir(self.0.path())
    }
}

/// The checkout as a git URL.
pub fn git_url() -> String {
    let path = workspace::root().to_string_lossy().replace('\\', "/").replace(' ', "%20");
    format!("file:///{}", path.trim_start_matches('/'))
}

fn check_answer(printed: &str) -> Result<()> {
    let answer: Value = serde_json::from_str(printed).with_context(|| format!("the answer is not JSON: {printed}"))?;
    ensure!(answer["objective"] == 0.1 && answer["selected"] == json!([1]), "the answer is wrong: {printed}");
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_optimum_passes() {
        assert!(check_answer(r#"{"objective": 0.1, "selected": [1]}"#).is_ok());
        for wrong in [r#"{"objective": 0.125, "selected": [1]}"#, r#"{"objective": 0.1, "selected": []}"#, "{}", ""] {
            assert!(check_answer(wrong).is_err(), "{wrong}");
        }
    }
}
