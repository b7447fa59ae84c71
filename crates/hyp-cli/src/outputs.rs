//! The files that a command saves.

use std::path::{Path, PathBuf};

use hyp_io::OutputFile;
use hyp_plan::tables::Frame;

use crate::console;
use crate::failure::Failure;

/// Checks each file to be saved against a command's inputs and its other outputs.
pub struct Outputs {
    pub inputs: Vec<PathBuf>,
    pub taken: Vec<PathBuf>,
}

impl Outputs {
    pub fn prepare(&mut self, flag: &str, path: &Option<PathBuf>) -> Result<Option<OutputFile>, Failure> {
        let Some(path) = path else { return Ok(None) };
        let file = console::prepare(path, &Vec::from_iter(self.inputs.iter().map(PathBuf::as_path)))?;
        if file.is_standard_output() {
            return Err(Failure::input(format_args!("{flag} needs a file: standard output is for the result")));
        }
        if self.taken.iter().any(|other| file.replaces(other)) {
            return Err(Failure::input(format_args!("{flag} and another option both write {}", path.display())));
        }
        self.taken.push(path.clone());
        Ok(Some(file))
    }

    /// Takes each option's flag and path, and the name of the table that it saves.
    pub fn for_tables(&mut self, options: &[(&str, &Option<PathBuf>, &'static str)]) -> Result<TableFiles, Failure> {
        let files = options.iter().map(|&(flag, path, name)| Ok(self.prepare(flag, path)?.map(|file| (name, file))));
        files.filter_map(Result::transpose).collect::<Result<_, _>>().map(TableFiles)
    }
}

pub struct TableFiles(Vec<(&'static str, OutputFile)>);

impl TableFiles {
    /// Each is tried even if another fails.
    pub fn save(&self, tables: &[(&str, Frame)]) -> Result<(), Failure> {
        let save = |(name, file): &(&str, OutputFile)| {
            Some(save_frame(file, &tables.iter().find(|own| own.0 == *name)?.1, file.path()))
        };
        Failure::first_of(self.0.iter().filter_map(save))
    }
}

/// `name` decides the format.
pub fn save_frame(file: &OutputFile, frame: &Frame, name: &Path) -> Result<(), Failure> {
    console::save(file, |out| frame.write(name, out))
}
