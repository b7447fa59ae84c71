//! What one run of the binary costs.

use std::fmt;
use std::io::Result;
use std::process::{Command, Stdio};
use std::time::Instant;

use wait4::Wait4;

/// Wall time and peak resident memory.
pub struct Usage {
    seconds: f64,
    megabytes: f64,
}

impl fmt::Display for Usage {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{:.2} s, {:.0} MB", self.seconds, self.megabytes)
    }
}

pub fn hyp() -> Command {
    Command::new(env!("CARGO_BIN_EXE_hyp"))
}

/// Runs a command that must succeed, and discards what it prints.
pub fn measure(command: &mut Command) -> Result<Usage> {
    let start = Instant::now();
    let usage = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn()?.wait4()?;
    assert!(usage.status.success(), "{command:?} failed");
    Ok(Usage { seconds: start.elapsed().as_secs_f64(), megabytes: usage.rusage.maxrss as f64 / 1e6 })
}
