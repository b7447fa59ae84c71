//! The public sources' own files, found by name under one folder.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::{fmt, fs};

use anyhow::{Context, Result, ensure};
use walkdir::WalkDir;

/// A file that is not among the sources, and where it is published.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Missing {
    pub address: &'static str,
    pub file: String,
}

impl fmt::Display for Missing {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{} from {} is missing", self.file, self.address)
    }
}

impl std::error::Error for Missing {}

#[derive(Default)]
pub struct Sources(HashMap<String, PathBuf>);

impl Sources {
    /// Of several files with one name, the first in the order of their paths counts.
    pub fn under(folder: &Path) -> Result<Self> {
        let mut files = HashMap::new();
        let entries = WalkDir::new(folder).follow_links(true).sort_by_file_name().into_iter();
        for entry in entries.filter_entry(|entry| entry.file_name() != ".git") {
            let entry = entry.context("cannot read --sources")?;
            files.entry(entry.file_name().to_string_lossy().into_owned()).or_insert_with(|| entry.into_path());
        }
        Ok(Self(files))
    }

    /// Hands a file's text to `parse`, whose errors then name the file. An absent file is the error [`Missing`].
    pub fn read<T>(&self, address: &'static str, file: &str, parse: impl FnOnce(&str) -> Result<T>) -> Result<T> {
        let path = self.0.get(file).ok_or_else(|| Missing { address, file: file.to_owned() })?;
        let read = || parse(fs::read_to_string(path)?.trim_start_matches('\u{feff}'));
        read().with_context(|| path.display().to_string())
    }
}

/// Numbers between white space, taken from the front.
pub struct Numbers<'a>(Box<dyn Iterator<Item = (usize, &'a str)> + 'a>);

impl<'a> Numbers<'a> {
    pub fn new(text: &'a str) -> Self {
        let lines = (1..).zip(text.lines());
        Self(Box::new(lines.flat_map(|(line, words)| words.split_whitespace().map(move |word| (line, word)))))
    }

    pub fn one(&mut self) -> Result<f64> {
        let (line, word) = self.0.next().context("the file ends before all that its first numbers announce")?;
        finite(word).with_context(|| format!("line {line}"))
    }

    pub fn size(&mut self) -> Result<usize> {
        let value = self.one()?;
        ensure!(value >= 1.0 && value.fract() == 0.0, "expected a count at the start, found {value}");
        Ok(value as usize)
    }

    pub fn row(&mut self, length: usize) -> Result<Vec<f64>> {
        (0..length).map(|_| self.one()).collect()
    }

    pub fn rows(&mut self, count: usize, length: usize) -> Result<Vec<Vec<f64>>> {
        (0..count).map(|_| self.row(length)).collect()
    }
}

pub fn finite(word: &str) -> Result<f64> {
    word.parse().ok().filter(|value: &f64| value.is_finite()).with_context(|| format!("`{word:.40}` is not a number"))
}
