//! A method with its formulation, written as one word: `grasp`, `milp:wu`, `milp:paired:3`.

use std::fmt;
use std::str::FromStr;

use anyhow::{Error, Result, bail};
use serde::{Deserialize, Serialize};

const NATIVE: [&str; 4] = ["auto", "grasp", "grasp-paper", "exact"];
const FORMULATIONS: [&str; 5] = ["wu", "bounds", "ratio", "paired", "strong"];

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(try_from = "String")]
pub struct Method(String);

impl Method {
    pub fn is_milp(&self) -> bool {
        self.0.starts_with("milp")
    }

    pub fn is_heuristic(&self) -> bool {
        self.0.starts_with("grasp")
    }

    /// The name without the prefix `milp:`, for narrow columns.
    pub fn label(&self) -> &str {
        self.0.strip_prefix("milp:").unwrap_or(&self.0)
    }

    pub(super) fn arguments(&self) -> Vec<String> {
        let flags = ["method", "formulation", "block"];
        flags.iter().zip(self.0.split(':')).map(|(flag, value)| format!("--{flag}={value}")).collect()
    }
}

impl FromStr for Method {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.split(':').collect::<Vec<_>>()[..] {
            [method] if method == "milp" || NATIVE.contains(&method) => {}
            ["milp", formulation] if FORMULATIONS.contains(&formulation) => {}
            ["milp", "paired", block] if block.parse::<u32>().is_ok() => {}
            _ => bail!(
                "unknown method `{text}`: expected {}, milp:{{{}}} or milp:paired:BLOCK",
                NATIVE.join(", "),
                FORMULATIONS.join(",")
            ),
        }
        Ok(Self(text.to_owned()))
    }
}

impl TryFrom<String> for Method {
    type Error = Error;

    fn try_from(text: String) -> Result<Self> {
        text.parse()
    }
}

impl fmt::Display for Method {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_part_becomes_a_flag() {
        let method: Method = "milp:paired:3".parse().unwrap();
        assert_eq!(method.arguments(), ["--method=milp", "--formulation=paired", "--block=3"]);
    }

    #[test]
    fn unknown_parts_are_errors() {
        for text in ["", "tabu", "grasp:wu", "milp:weak", "milp:wu:3", "milp:paired:x"] {
            assert!(text.parse::<Method>().is_err(), "{text}");
        }
    }
}
