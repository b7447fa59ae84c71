//! Suites for a run that names none, from `hyp generate`.

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result};

use crate::driver::{Hyp, Run};
use crate::workspace;

/// Each family is a suite.
const SHAPES: [(&str, [&str; 3]); 4] = [
    ("signed", ["-n 25 -m 2 -p 10", "-n 20 -m 10 -p 15", "-n 25 -m 10 -p 10"]),
    ("positive", ["-n 45 -m 2 -p 20", "-n 200 -m 2 -p 50", "-n 100 -m 5 -p 20"]),
    ("assortment", ["-n 50 -m 5 -p 10", "-n 200 -m 20 -p 20", "-n 100 -m 100 -p 20 -k 10"]),
    ("capture", ["-n 25 -m 100 -p 3", "-n 25 -m 400 -p 5", "-n 50 -m 800 -p 8"]),
];

/// Writes the suites and returns their folder. The reference values are GRASP's, and marked as not proved.
pub fn suites(hyp: &Hyp) -> Result<PathBuf> {
    let top = workspace::target().join("bench/generated");
    let grasp = Run { restarts: Some(20), ..Run::new("grasp".parse()?, 1, 10.0) };
    for (family, shapes) in SHAPES {
        let (folder, mut reference) = (top.join(family), "instance,value,proved\n".to_owned());
        fs::create_dir_all(&folder)?;
        for shape in shapes {
            let name = family.to_owned() + &shape.replace(' ', "");
            let path = folder.join(format!("{name}.json"));
            hyp.generate([family].into_iter().chain(shape.split(' ')), &path)?;
            let value =
                hyp.solve(&path, &grasp)?.objective.with_context(|| format!("no selection found for {name}"))?;
            reference += &format!("{name},{value},no\n");
        }
        fs::write(folder.join("reference.csv"), reference)?;
    }
    Ok(top)
}
