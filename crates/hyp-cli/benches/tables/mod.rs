//! Tables that a benchmark invents.

use std::fs::{self, File};
use std::io::{BufWriter, Result, Write};

use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::Value;
use tempfile::TempDir;

pub type Random = Xoshiro256PlusPlus;

/// A folder to run in, and the source of its tables' numbers.
pub struct Scratch {
    pub folder: TempDir,
    pub random: Random,
}

impl Scratch {
    pub fn new(seed: u64) -> Result<Self> {
        Ok(Self { folder: tempfile::tempdir()?, random: Random::seed_from_u64(seed) })
    }

    pub fn table(
        &mut self,
        name: &str,
        header: &str,
        rows: usize,
        mut row: impl FnMut(usize, &mut Random) -> String,
    ) -> Result<()> {
        let mut out = BufWriter::new(File::create(self.folder.path().join(name))?);
        writeln!(out, "{header}")?;
        (0..rows).try_for_each(|index| writeln!(out, "{}", row(index, &mut self.random)))?;
        out.flush()
    }

    /// `customers.csv`, `sites.csv` and `competitors.csv` on a square of this `side`. The first so many sites are `open`. Each
    /// customer has a demand, and `scenarios` more that are headed from `d0` on.
    pub fn market(
        &mut self,
        [customers, sites, open, competitors]: [usize; 4],
        side: f64,
        scenarios: usize,
    ) -> Result<()> {
        let place = |random: &mut Random| {
            format!("{:.2},{:.2}", random.random_range(0.0..side), random.random_range(0.0..side))
        };
        let header = format!("name,x,y,demand{}", cells(scenarios, |at| format!("d{at}")));
        self.table("customers.csv", &header, customers, |row, random| {
            format!("c{row},{}{}", place(random), cells(scenarios + 1, |_| random.random_range(50..150)))
        })?;
        self.table("sites.csv", "name,x,y,open", sites + open, |row, random| {
            format!("s{row},{},{}", place(random), row < open)
        })?;
        self.table("competitors.csv", "name,x,y", competitors, |row, random| format!("k{row},{}", place(random)))
    }

    pub fn result(&self) -> Result<Value> {
        Ok(serde_json::from_slice(&fs::read(self.folder.path().join("result.json"))?)?)
    }
}

pub const LOCATE: &str = "locate --customers customers.csv --sites sites.csv --competitors competitors.csv";

/// So many cells, each after a comma.
pub fn cells<T: ToString>(count: usize, mut cell: impl FnMut(usize) -> T) -> String {
    (0..count).flat_map(|at| [",".to_owned(), cell(at).to_string()]).collect()
}

/// Whether the command line names this job, or none.
pub fn is_wanted(job: &str) -> bool {
    let named = Vec::from_iter(std::env::args().skip(1).filter(|own| !own.starts_with('-')));
    named.is_empty() || named.iter().any(|own| own == job)
}
