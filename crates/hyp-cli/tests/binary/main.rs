//! `hyp solve` and `hyp check`, run as a user runs them.

mod assort;
mod bad_input;
mod check;
mod checker;
mod compatibility;
mod densest;
mod export;
mod fit;
mod generate;
mod goals;
mod locate;
mod manual;
mod modelling;
mod notes;
mod output;
mod reduce;
mod solve;
mod stopping;

use std::io::Write;
use std::process::{Child, Command, Stdio};

use serde_json::Value;

/// The binary, in the folder of the test data.
fn hyp(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_hyp"));
    command.args(arguments).current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../../testdata")).env_remove("RUST_LOG");
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn start(command: &mut Command, input: impl ToString) -> Child {
    let mut child = command.spawn().unwrap();
    // A run that refuses its input may end before it has read all of it.
    let _ = child.stdin.take().unwrap().write_all(input.to_string().as_bytes());
    child
}

fn run(arguments: &[&str], input: impl ToString) -> Run {
    Run::of(start(&mut hyp(arguments), input))
}

#[derive(Debug)]
struct Run {
    code: Option<i32>,
    out: String,
    err: String,
}

impl Run {
    fn of(child: Child) -> Self {
        let output = child.wait_with_output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { code: output.status.code(), out, err }
    }

    #[track_caller]
    fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, Some(code), "{self:#?}");
        self
    }

    #[track_caller]
    fn complains(self, code: i32, message: &str) -> Self {
        assert!(self.err.contains(message), "{message:?} is not in {self:#?}");
        self.exits(code)
    }

    #[track_caller]
    fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("{self:#?}"))
    }
}
