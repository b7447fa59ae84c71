//! The first keys of a `hyp/1` file.

use std::fmt;
use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use anyhow::{Result, bail};
use serde::de::{IgnoredAny, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};

use crate::sense::Sense;

/// Reads a problem's sense and number of variables and no further, since suites run to hundreds of megabytes.
pub fn read(path: &Path) -> Result<(Sense, usize)> {
    let mut heading = Heading::default();
    let parsed = serde_json::Deserializer::from_reader(BufReader::new(File::open(path)?)).deserialize_map(&mut heading);
    // The parser objects to the unread rest, which matters only if something is still missing.
    if let Some(found) = heading.sense.zip(heading.variables) {
        return Ok(found);
    }
    parsed?;
    bail!("`sense` or `variables` is missing")
}

#[derive(Default)]
struct Heading {
    sense: Option<Sense>,
    variables: Option<usize>,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Variables {
    Count(usize),
    Names(Vec<IgnoredAny>),
}

impl<'de> Visitor<'de> for &mut Heading {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a hyp/1 problem")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        while self.sense.is_none() || self.variables.is_none() {
            match map.next_key::<String>()?.as_deref() {
                Some("sense") => self.sense = Some(map.next_value()?),
                Some("variables") => {
                    self.variables = Some(match map.next_value()? {
                        Variables::Count(count) => count,
                        Variables::Names(names) => names.len(),
                    });
                }
                Some(_) => drop(map.next_value::<IgnoredAny>()?),
                None => break,
            }
        }
        Ok(())
    }
}
