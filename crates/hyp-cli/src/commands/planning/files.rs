//! The options for reading tables and for saving what was made of them.

use std::path::{Path, PathBuf};

use hyp_io::planning::{DecimalMark, TableInput, split_sheet};
use hyp_io::{Input, OutputFile};

use crate::console;
use crate::failure::Failure;

#[derive(clap::Args)]
#[command(next_help_heading = "Reading tables")]
pub struct TableOptions {
    /// Take a role from the column with this heading, as in demand=POP2000, or for one table as in times.site=name
    #[arg(long = "column", value_name = "ROLE=HEADING", value_parser = role_and_heading)]
    pub columns: Vec<(String, String)>,

    /// The mark before the decimals, for a number like 1.234 [default: told from the other cells]
    #[arg(long, value_name = "MARK")]
    decimal: Option<Decimal>,

    /// The encoding of text files, such as windows-1250 [default: detected]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
}

#[derive(clap::ValueEnum, Clone, Copy)]
enum Decimal {
    Point,
    Comma,
}

impl TableOptions {
    pub fn open(&self, path: &Path) -> Result<TableInput, Failure> {
        let (file, sheet) = split_sheet(path);
        let table = sheet.into_iter().fold(TableInput::from(self.input(file)?), TableInput::with_sheet);
        Ok(match self.decimal {
            Some(Decimal::Point) => table.with_decimal_mark(DecimalMark::Point),
            Some(Decimal::Comma) => table.with_decimal_mark(DecimalMark::Comma),
            None => table,
        })
    }

    pub fn optional(&self, path: &Option<PathBuf>) -> Result<Option<TableInput>, Failure> {
        path.as_deref().map(|path| self.open(path)).transpose()
    }

    pub fn input(&self, file: &Path) -> Result<Input, Failure> {
        Ok(self.encoding.as_deref().into_iter().try_fold(Input::open(file)?, Input::with_encoding)?)
    }
}

fn role_and_heading(text: &str) -> Result<(String, String), &'static str> {
    let pair = text.split_once('=').map(|(role, heading)| (role.trim().to_owned(), heading.trim().to_owned()));
    pair.filter(|(role, heading)| !role.is_empty() && !heading.is_empty())
        .ok_or("expected ROLE=HEADING, such as demand=POP2000")
}

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct SaveOptions {
    /// Save the chosen rows as CSV
    #[arg(long, value_name = "FILE")]
    pub(super) save_csv: Option<PathBuf>,

    /// Save the problem as hyp/1 JSON
    #[arg(long, value_name = "FILE")]
    pub(super) save_problem: Option<PathBuf>,
}

/// Checks each file to be saved against a command's inputs and its other outputs.
pub struct Outputs {
    pub inputs: Vec<PathBuf>,
    pub(super) taken: Vec<PathBuf>,
}

impl Outputs {
    pub fn new<'a>(tables: impl IntoIterator<Item = Option<&'a PathBuf>>) -> Self {
        Self {
            inputs: tables.into_iter().flatten().map(|path| split_sheet(path).0.to_owned()).collect(),
            taken: Vec::new(),
        }
    }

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
}
