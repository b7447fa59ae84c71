//! Progress on standard error: a live line on a terminal, and an occasional line in a log.

use std::io::{self, IsTerminal, Write};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

pub enum Display {
    Terminal(ProgressBar),
    /// A terminal that may know no escape codes, where indicatif draws nothing. Spaces erase the line.
    PlainTerminal {
        width: usize,
    },
    Log {
        latest: String,
    },
}

impl Display {
    pub fn new() -> Self {
        if !io::stderr().is_terminal() {
            return Self::Log { latest: String::new() };
        }
        let bar = ProgressStyle::with_template("{wide_msg}").map(|style| ProgressBar::no_length().with_style(style));
        bar.ok().filter(|bar| !bar.is_hidden()).map_or(Self::PlainTerminal { width: 0 }, Self::Terminal)
    }

    /// The time between two updates.
    pub fn tick(&self) -> Duration {
        if matches!(self, Self::Log { .. }) { Duration::from_secs(1) } else { Duration::from_millis(100) }
    }

    pub fn show(&mut self, elapsed: Duration, state: String) {
        let line = format!("{:5.1} s  {state}", elapsed.as_secs_f64());
        match self {
            Self::Terminal(bar) => bar.set_message(line),
            Self::PlainTerminal { width } => {
                *width = line.len().max(*width);
                emit(&format!("\r{line:width$}", width = *width));
            }
            Self::Log { latest } if *latest != state => {
                emit(&format!("{line}\n"));
                *latest = state;
            }
            Self::Log { .. } => {}
        }
    }

    pub fn clear(self) {
        match self {
            Self::Terminal(bar) => bar.finish_and_clear(),
            Self::PlainTerminal { width: width @ 1.. } => emit(&format!("\r{:width$}\r", "")),
            _ => {}
        }
    }
}

/// Progress that cannot be shown is no reason to stop.
fn emit(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}
