//! Where a table is: in a file, or in memory.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use bytes::Bytes;
use serde::{Deserialize, Serialize};

use crate::number::DecimalMark;

/// The longest file that is read.
pub(crate) const MAX_BYTES: usize = 1 << 30;

/// The files that go with a shapefile, by their extensions.
const COMPANIONS: [&str; 3] = ["dbf", "prj", "cpg"];

/// A CSV file, an `.xlsx` workbook, a GeoJSON layer or a shapefile, told apart by content. A path converts to one.
#[derive(Clone, Debug, Deserialize)]
#[serde(untagged)]
pub enum Source {
    /// `-` is standard input, and `plan.xlsx#Spring` is one sheet.
    Path(PathBuf),
    /// What has been read or made already.
    Memory(Contents),
}

/// A table's bytes. Start from the default.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Contents {
    /// What messages call it.
    pub name: String,
    /// The file.
    pub bytes: Bytes,
    /// The sheet of a workbook.
    pub sheet: Option<String>,
    /// The other files of a shapefile, by their extensions.
    pub companions: BTreeMap<String, Bytes>,
    /// Whether it is a data frame's CSV, which is UTF-8 with decimal points whatever the options say.
    pub is_frame: bool,
    /// For a frame whose column `geometry` is its own: its reference system, which is empty if it has none.
    pub system: Option<String>,
}

impl<P: Into<OsString>> From<P> for Source {
    fn from(path: P) -> Self {
        Self::Path(path.into().into())
    }
}

impl Source {
    /// A file's content, with the name that messages call it by.
    pub fn text(name: &str, content: impl Into<Vec<u8>>) -> Self {
        Self::Memory(Contents { name: name.to_owned(), bytes: content.into().into(), ..Contents::default() })
    }

    /// The files that it reads.
    pub fn files(&self) -> Vec<PathBuf> {
        let Self::Path(path) = self else { return Vec::new() };
        let file = split_sheet(path).0;
        [file.to_owned()].into_iter().chain(companions(file).map(|(_, path)| path)).collect()
    }

    /// What messages call it.
    pub fn name(&self) -> String {
        match self {
            Self::Path(path) if path == Path::new("-") => "standard input".to_owned(),
            Self::Path(path) => split_sheet(path).0.display().to_string(),
            Self::Memory(contents) => contents.name.clone(),
        }
    }

    pub(crate) fn decimal_mark(&self) -> Option<DecimalMark> {
        matches!(self, Self::Memory(Contents { is_frame: true, .. })).then_some(DecimalMark::Point)
    }

    /// Reads it into memory.
    pub fn load(&self) -> io::Result<Contents> {
        let (file, sheet) = match self {
            Self::Path(path) => split_sheet(path),
            Self::Memory(contents) => return Ok(contents.clone()),
        };
        let companions = companions(file).map(|(extension, path)| Ok((extension.to_owned(), whole(&path)?)));
        let (bytes, companions) = (whole(file)?, companions.collect::<io::Result<_>>()?);
        Ok(Contents { name: self.name(), bytes, sheet: sheet.map(Into::into), companions, ..Contents::default() })
    }
}

/// `plan.xlsx#Spring` is a sheet of `plan.xlsx`, unless a file has that whole name.
fn split_sheet(path: &Path) -> (&Path, Option<&str>) {
    let text = path.to_str().filter(|_| !path.exists()).unwrap_or_default();
    let mut splits = text.match_indices('#').map(|(at, _)| (Path::new(&text[..at]), Some(&text[at + 1..])));
    splits.find(|(file, _)| file.is_file()).unwrap_or((path, None))
}

fn companions(file: &Path) -> impl Iterator<Item = (&'static str, PathBuf)> {
    let is_shapefile = file.extension().is_some_and(|own| own.eq_ignore_ascii_case("shp"));
    COMPANIONS.into_iter().filter(move |_| is_shapefile).filter_map(|extension| {
        let spellings = [extension.to_owned(), extension.to_uppercase()].map(|own| file.with_extension(own));
        Some((extension, spellings.into_iter().find(|path| path.is_file())?))
    })
}

fn whole(path: &Path) -> io::Result<Bytes> {
    let too_long = || io::Error::other(format!("it is longer than the limit of {} MiB for a table", MAX_BYTES >> 20));
    let (source, length): (Box<dyn Read>, u64) = match path == Path::new("-") {
        true => (Box::new(io::stdin()), 0),
        false => File::open(path)
            .and_then(|file| Ok((file.metadata()?.len(), file)))
            .map(|own| (Box::new(own.1) as _, own.0))?,
    };
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(usize::try_from(length).ok().filter(|&own| own <= MAX_BYTES).ok_or_else(too_long)? + 1)?;
    source.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > MAX_BYTES { Err(too_long()) } else { Ok(bytes.into()) }
}
