//! A finished cell as it is stored: `hyp-experiment-cell/1`. Later releases must keep reading it.

use std::fs;
use std::path::Path;

use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};

use super::host::Host;
use super::matrix::Cell;
use crate::driver::{Method, Outcome};
use crate::instances::heading;
use crate::sense::Sense;

const FORMAT: &str = "hyp-experiment-cell/1";

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Record {
    format: String,
    pub instance: String,
    /// The CRC-32 of the problem's file, which shows whether two cells solved the same draw.
    pub checksum: u32,
    pub sense: Sense,
    pub method: Method,
    pub threads: usize,
    pub time_limit: f64,
    pub restarts: Option<u64>,
    pub seed: u64,
    pub host: Host,
    pub version: String,
    pub result: Outcome,
}

impl Record {
    pub fn new(cell: &Cell, problem: &Path, result: Outcome, host: &Host, version: &str) -> Result<Self> {
        Ok(Self {
            format: FORMAT.to_owned(),
            instance: cell.row.name(),
            checksum: crc32fast::hash(&fs::read(problem)?),
            sense: heading::read(problem)?.0,
            method: cell.run.method.clone(),
            threads: cell.run.threads,
            time_limit: cell.run.time_limit,
            restarts: cell.run.restarts,
            seed: cell.run.seed,
            host: host.clone(),
            version: version.to_owned(),
            result,
        })
    }

    /// Unknown keys are ignored, so that the format can grow; another `format` is an error.
    pub fn parse(bytes: &[u8]) -> Result<Self> {
        let value: serde_json::Value = serde_json::from_slice(bytes)?;
        ensure!(value["format"] == FORMAT, "its format is {}, and this release reads \"{FORMAT}\"", value["format"]);
        Ok(serde_json::from_value(value)?)
    }
}

#[cfg(test)]
pub mod tests {
    use super::*;
    use crate::driver::Status;

    /// Never edit this file: it stands for the cells that users have saved.
    const FIRST_RELEASE: &str = include_str!("../../../testdata/experiment-cell-1.json");

    pub fn sample() -> Record {
        Record::parse(FIRST_RELEASE.as_bytes()).unwrap()
    }

    #[test]
    fn a_stored_cell_of_the_first_release_opens_and_survives_a_rewrite() {
        let record = sample();
        assert_eq!((record.method.to_string().as_str(), record.sense), ("milp:paired", Sense::Min));
        assert_eq!(record.result.status, Status::Optimal);
        assert!(record.result.number("lp_bound") < record.result.objective);
        assert_eq!(Record::parse(&serde_json::to_vec(&record).unwrap()).unwrap(), record);
    }

    #[test]
    fn new_keys_pass_and_a_new_format_does_not() {
        assert!(Record::parse(FIRST_RELEASE.replacen('{', "{\"added\": 1,", 1).as_bytes()).is_ok());
        let error = Record::parse(FIRST_RELEASE.replace("cell/1", "cell/2").as_bytes()).unwrap_err();
        assert!(error.to_string().contains("hyp-experiment-cell/2"));
    }
}
