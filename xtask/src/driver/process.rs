//! Runs one process and measures it.

use std::io::{Read, Seek};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc;
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail};
use wait4::Wait4;

pub struct Finished {
    pub status: ExitStatus,
    pub stdout: Vec<u8>,
    pub stderr: String,
    pub seconds: f64,
    pub peak_megabytes: f64,
}

/// Runs `command` to its end, or kills it after `deadline`.
pub fn measure(command: &mut Command, deadline: Duration) -> Result<Finished> {
    watch(command, None, deadline)
}

/// Like [`measure`], and sends Ctrl-C if the process still runs this long `after` its start.
pub fn interrupt(command: &mut Command, after: Duration, deadline: Duration) -> Result<Finished> {
    watch(command, Some(after), deadline)
}

fn watch(command: &mut Command, interrupt: Option<Duration>, deadline: Duration) -> Result<Finished> {
    let mut messages = tempfile::tempfile()?;
    command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(messages.try_clone()?);
    let start = Instant::now();
    let mut child = command.spawn().with_context(|| format!("cannot run {}", command.get_program().display()))?;
    let mut pipe = child.stdout.take().expect("standard output is piped");
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        let mut stdout = Vec::new();
        sender.send(pipe.read_to_end(&mut stdout).map(|_| stdout))
    });
    let early = interrupt.and_then(|time| receiver.recv_timeout(time.saturating_sub(start.elapsed())).ok());
    if interrupt.is_some() && early.is_none() {
        send_interrupt(&mut child)?;
    }
    let Some(stdout) = early.or_else(|| receiver.recv_timeout(deadline).ok()) else {
        child.kill()?;
        child.wait()?;
        bail!("still running after {:.0} s, so it was killed", deadline.as_secs_f64());
    };
    let usage = child.wait4()?;
    let seconds = start.elapsed().as_secs_f64();
    let mut stderr = Vec::new();
    messages.rewind()?;
    messages.read_to_end(&mut stderr)?;
    Ok(Finished {
        status: usage.status,
        stdout: stdout?,
        stderr: String::from_utf8_lossy(&stderr).into_owned(),
        seconds,
        peak_megabytes: usage.rusage.maxrss as f64 / 1e6,
    })
}

#[cfg(unix)]
fn send_interrupt(child: &mut Child) -> Result<()> {
    use nix::sys::signal::{Signal, kill};
    Ok(kill(nix::unistd::Pid::from_raw(child.id().try_into()?), Signal::SIGINT)?)
}

#[cfg(not(unix))]
fn send_interrupt(child: &mut Child) -> Result<()> {
    child.kill()?;
    bail!("Ctrl-C can be sent to one process only on Unix")
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn collects_both_streams_and_the_exit_code() {
        let mut command = Command::new("sh");
        command.args(["-c", "echo result; echo message >&2; exit 2"]);
        let finished = measure(&mut command, Duration::MAX).unwrap();
        assert_eq!(finished.status.code(), Some(2));
        assert_eq!((finished.stdout.as_slice(), finished.stderr.as_str()), (&b"result\n"[..], "message\n"));
        assert!(finished.peak_megabytes > 0.1);
    }

    #[test]
    fn kills_a_process_that_hangs() {
        let error = measure(Command::new("sleep").arg("600"), Duration::from_millis(10)).err().unwrap();
        assert!(error.to_string().contains("killed"));
    }
}
