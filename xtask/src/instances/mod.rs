//! Benchmark suites: folders of `hyp/1` files, each folder with a reference.csv.

pub mod heading;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use serde::Deserialize;

use crate::sense::Sense;

pub const REFERENCE: &str = "reference.csv";

/// The options that choose instances.
#[derive(clap::Args, Clone, Default)]
pub struct Selection {
    /// A folder of instances with a reference.csv, or a folder of such folders; may be repeated
    #[arg(long = "suite", value_name = "DIR")]
    pub suites: Vec<PathBuf>,
    /// Keep the instances whose name contains this; may be repeated
    #[arg(long, value_name = "TEXT")]
    filter: Vec<String>,
    /// Leave out the instances whose name contains this; may be repeated
    #[arg(long, value_name = "TEXT")]
    exclude: Vec<String>,
    /// Keep the instances with at least this many variables
    #[arg(long, value_name = "N", default_value_t = 0)]
    min_variables: usize,
    /// Keep at most this many instances of each suite, evenly spaced
    #[arg(long, value_name = "N")]
    sample: Option<usize>,
}

#[derive(Clone, Debug)]
pub struct Instance {
    pub suite: String,
    pub name: String,
    pub path: PathBuf,
    pub sense: Sense,
    pub variables: usize,
    /// The best objective known.
    pub reference: f64,
    /// Whether `reference` is known to be optimal.
    pub proved: bool,
}

#[derive(Deserialize)]
struct ReferenceRow {
    instance: String,
    value: f64,
    proved: String,
}

impl Selection {
    /// The chosen instances, suite by suite, in the order of each reference.csv.
    pub fn instances(&self) -> Result<Vec<Instance>> {
        ensure!(!self.suites.is_empty(), "give a folder of instances with --suite DIR");
        let mut instances = Vec::new();
        for folder in &self.suites {
            for suite in suites_in(folder)? {
                instances.extend(spaced(self.read(&suite)?, self.sample));
            }
        }
        ensure!(!instances.is_empty(), "no instance passes the filters");
        Ok(instances)
    }

    fn read(&self, folder: &Path) -> Result<Vec<Instance>> {
        let suite = folder.canonicalize()?.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let table = folder.join(REFERENCE);
        let mut instances = Vec::new();
        for row in csv::ReaderBuilder::new().trim(csv::Trim::All).from_path(&table)?.deserialize() {
            let ReferenceRow { instance: name, value, proved } = row.with_context(|| table.display().to_string())?;
            ensure!(value.is_finite(), "{}: the value of {name} is not a finite number", table.display());
            let proved = match proved.to_lowercase().as_str() {
                "yes" => true,
                "no" => false,
                other => bail!("{}: `proved` of {name} is `{other}`; expected yes or no", table.display()),
            };
            if self.admits(&name) {
                let path = folder.join(format!("{name}.json"));
                let (sense, variables) = heading::read(&path).with_context(|| path.display().to_string())?;
                let suite = suite.clone();
                instances.push(Instance { suite, name, path, sense, variables, reference: value, proved });
            }
        }
        instances.retain(|instance| instance.variables >= self.min_variables);
        Ok(instances)
    }

    fn admits(&self, name: &str) -> bool {
        let matches = |texts: &[String]| texts.iter().any(|text| name.contains(text));
        (self.filter.is_empty() || matches(&self.filter)) && !matches(&self.exclude)
    }
}

fn suites_in(folder: &Path) -> Result<Vec<PathBuf>> {
    if folder.join(REFERENCE).is_file() {
        return Ok(vec![folder.to_owned()]);
    }
    let entries = fs::read_dir(folder).with_context(|| format!("cannot read {}", folder.display()))?;
    let mut suites = entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    suites.retain(|suite| suite.join(REFERENCE).is_file());
    suites.sort();
    ensure!(!suites.is_empty(), "neither {} nor any folder in it has a {REFERENCE}", folder.display());
    Ok(suites)
}

/// At most `count` items, one from the middle of each equal stretch.
fn spaced<T: Clone>(items: Vec<T>, count: Option<usize>) -> Vec<T> {
    match count {
        Some(count) if count < items.len() => {
            (0..count).map(|index| items[(2 * index + 1) * items.len() / (2 * count)].clone()).collect()
        }
        _ => items,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn suites() -> tempfile::TempDir {
        let top = tempfile::tempdir().unwrap();
        let write = |name: &str, text: &str| fs::write(top.path().join("toy").join(name), text).unwrap();
        fs::create_dir(top.path().join("toy")).unwrap();
        write(REFERENCE, "instance,value,proved,published_value\nsmall,1.5,yes,\nlarge,-2,no,-2\n");
        write("small.json", r#"{"ratios": [{"sense": 0}], "variables": ["a", "b"], "sense": "min"}"#);
        write("large.json", r#"{"sense": "max", "variables": 300, "ratios": []}"#);
        top
    }

    #[test]
    fn reads_a_folder_of_suites() {
        let top = suites();
        let found = Selection { suites: vec![top.path().to_owned()], ..Selection::default() }.instances().unwrap();
        let facts: Vec<_> = found.iter().map(|i| (&*i.suite, i.sense, i.variables, i.reference, i.proved)).collect();
        assert_eq!(facts, [("toy", Sense::Min, 2, 1.5, true), ("toy", Sense::Max, 300, -2.0, false)]);
    }

    #[test]
    fn filters_by_name_and_size() {
        let top = suites();
        let names = |selection| -> Vec<_> {
            let selection = Selection { suites: vec![top.path().join("toy")], ..selection };
            selection.instances().unwrap().into_iter().map(|instance| instance.name).collect()
        };
        assert_eq!(names(Selection { filter: vec!["mal".into()], ..Selection::default() }), ["small"]);
        assert_eq!(names(Selection { exclude: vec!["mal".into()], ..Selection::default() }), ["large"]);
        assert_eq!(names(Selection { min_variables: 100, ..Selection::default() }), ["large"]);
    }

    #[test]
    fn samples_span_the_suite() {
        assert_eq!(spaced((0..9).collect(), Some(3)), [1, 4, 7]);
        assert_eq!(spaced(vec![0, 1], Some(3)), [0, 1]);
    }
}
