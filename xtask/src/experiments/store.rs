//! An experiment's folder. Each cell is a file of its own, so jobs can share the folder and merging is copying.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::matrix::{Cell, Row};
use super::record::Record;
use crate::driver::{Hyp, Status};

const CELLS: &str = "cells";
const PROBLEMS: &str = "problems";

pub struct Store {
    folder: PathBuf,
}

impl Store {
    pub fn open(folder: PathBuf) -> Result<Self> {
        for part in [CELLS, PROBLEMS] {
            fs::create_dir_all(folder.join(part)).with_context(|| format!("cannot create {}", folder.display()))?;
        }
        Ok(Self { folder })
    }

    /// The row's problem file, drawn once, so that a resumed run solves the same problem.
    pub fn problem(&self, row: &Row, hyp: &Hyp) -> Result<PathBuf> {
        let path = self.folder.join(PROBLEMS).join(row.name() + ".json");
        if !path.exists() {
            hyp.generate(row.recipe(), &path)?;
        }
        Ok(path)
    }

    pub fn record(&self, cell: &Cell) -> Result<Option<Record>> {
        read(&self.folder.join(file(cell)))
    }

    pub fn save(&self, cell: &Cell, record: &Record) -> Result<()> {
        self.write(file(cell), &serde_json::to_vec_pretty(record)?).map(drop)
    }

    pub fn discard(&self, cell: &Cell) -> Result<()> {
        match fs::remove_file(self.folder.join(file(cell))) {
            Err(error) if error.kind() != io::ErrorKind::NotFound => Err(error.into()),
            _ => Ok(()),
        }
    }

    /// Copies in the cells of another experiment's folder that have no result here.
    pub fn merge(&self, other: &Path) -> Result<()> {
        let entries = fs::read_dir(other.join(CELLS));
        for entry in entries.with_context(|| format!("{} is not an experiment's folder", other.display()))? {
            let name = Path::new(CELLS).join(entry?.file_name());
            let wanted = name.extension().is_some_and(|extension| extension == "json")
                && read(&self.folder.join(&name))?.is_none_or(|record| record.result.status == Status::Refused);
            if wanted && read(&other.join(&name))?.is_some() {
                self.write(&name, &fs::read(other.join(&name))?)?;
            }
        }
        Ok(())
    }

    /// Writes a file whole or not at all, and returns its path.
    pub fn write(&self, name: impl AsRef<Path>, bytes: &[u8]) -> Result<PathBuf> {
        let path = self.folder.join(name);
        let write = || -> Result<()> {
            // A plainly created file gets the user's usual permissions; a temporary one would be private.
            let mut draft = tempfile::Builder::new().make_in(&self.folder, |path| fs::File::create_new(path))?;
            draft.write_all(bytes)?;
            draft.as_file().sync_all()?;
            draft.persist(&path)?;
            Ok(())
        };
        write().with_context(|| format!("cannot write {}", path.display()))?;
        Ok(path)
    }
}

fn file(cell: &Cell) -> PathBuf {
    Path::new(CELLS).join(cell.name() + ".json")
}

fn read(path: &Path) -> Result<Option<Record>> {
    let record = match fs::read(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
        bytes => bytes.map_err(Into::into).and_then(|bytes| Record::parse(&bytes)),
    };
    record.map(Some).with_context(|| format!("cannot read the saved cell {}", path.display()))
}

#[cfg(test)]
mod tests {
    use super::super::matrix::Matrix;
    use super::super::record::tests::sample;
    use super::*;

    #[test]
    fn merging_adds_missing_cells_and_keeps_those_present() {
        let top = tempfile::tempdir().unwrap();
        let [here, there] = ["here", "there"].map(|name| Store::open(top.path().join(name)).unwrap());
        let matrix = Matrix::load(None, false).unwrap();
        let cells = matrix.cells(matrix.rows().next().unwrap());
        let mut foreign = sample();
        foreign.host.name = "elsewhere".to_owned();
        here.save(&cells[0], &sample()).unwrap();
        cells[..2].iter().for_each(|cell| there.save(cell, &foreign).unwrap());

        here.merge(&there.folder).unwrap();

        let found: Vec<_> = cells[..3].iter().map(|cell| here.record(cell).unwrap()).collect();
        assert_eq!(found, [Some(sample()), Some(foreign), None]);
    }

    #[test]
    fn saved_cells_keep_their_file_names() {
        let matrix = Matrix::load(None, false).unwrap();
        let fourth = |matrix: &Matrix| file(&matrix.cells(matrix.rows().next().unwrap())[3]);
        assert_eq!(fourth(&matrix), Path::new("cells/paper-signed-20-10-10-535_milp-wu_t2_l2_s0.json"));
        assert_eq!(fourth(&matrix.former.unwrap()), Path::new("cells/signed-20-10-10-535_milp-wu_t2_l2_s0.json"));
    }
}
