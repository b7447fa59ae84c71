//! The machine on which a cell ran.

use std::env::consts::{ARCH, OS};
use std::{fmt, fs, thread};

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Host {
    pub name: String,
    pub processor: String,
    pub cores: usize,
    pub system: String,
}

impl Host {
    pub fn this() -> Self {
        Self {
            name: gethostname::gethostname().to_string_lossy().into_owned(),
            processor: processor().unwrap_or_else(|| ARCH.to_owned()),
            cores: thread::available_parallelism().map_or(1, usize::from),
            system: format!("{OS} {ARCH}"),
        }
    }
}

fn processor() -> Option<String> {
    let description = fs::read_to_string("/proc/cpuinfo").ok()?;
    let (_, model) = description.lines().find(|line| line.starts_with("model name"))?.split_once(':')?;
    Some(model.trim().to_owned())
}

impl fmt::Display for Host {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{} ({}, {} cores, {})", self.name, self.processor, self.cores, self.system)
    }
}
