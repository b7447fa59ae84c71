//! The routes through pip, each into an empty virtual environment.

use std::ffi::OsStr;

use anyhow::Result;

use super::sandbox::{PROBLEM_FILE, Sandbox, git_url};
use crate::python::{Environment, PACKAGE};
use crate::{wheel, workspace};

/// Takes the problem's file and the method.
const SCRIPT: &str = "
import importlib.resources, json, sys
import hypsolve

for name in ['py.typed', '_native.pyi', 'distributed/__init__.py']:
    assert (importlib.resources.files(hypsolve) / name).is_file(), name + ' was not installed'
print(json.dumps(hypsolve.solve(hypsolve.read(sys.argv[1]), method=sys.argv[2]).to_dict()))
";

pub fn install_from_path(sandbox: &Sandbox) -> Result<()> {
    install(sandbox, workspace::root().join(PACKAGE), "auto")
}

pub fn install_from_git(sandbox: &Sandbox) -> Result<()> {
    install(sandbox, format!("git+{}#subdirectory={PACKAGE}", git_url()), "auto")
}

pub fn install_wheel(sandbox: &Sandbox) -> Result<()> {
    install(sandbox, wheel::build()?, "milp")
}

fn install(sandbox: &Sandbox, source: impl AsRef<OsStr>, method: &str) -> Result<()> {
    let environment = Environment::create(&sandbox.path("environment"))?;
    sandbox.run(environment.pip_install().arg(source))?;
    sandbox.expect_answer(environment.command("python").args(["-I", "-c", SCRIPT, PROBLEM_FILE, method]))?;
    sandbox.expect_answer(environment.command("hyp").args(["solve", PROBLEM_FILE, "--json", "--method", method]))
}
