//! A named source of bytes: a file, standard input or memory.

use std::fmt;
use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

use encoding_rs::Encoding;

use crate::Error;
use crate::text::TextReader;

/// Something to read, with the name that errors call it by.
///
/// ```
/// let mut text = hyp_io::Input::from_bytes("menu.txt", b"\xff\xfet\0e\0a\0\r\0\n\0").into_text();
/// assert_eq!(text.read_all()?, "tea\n");
/// # Ok::<(), hyp_io::Error>(())
/// ```
pub struct Input {
    name: String,
    source: Box<dyn Read + Send>,
    length: Option<u64>,
    encoding: Option<&'static Encoding>,
}

impl Input {
    /// Opens a file, or standard input for `-`.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        if path == Path::new("-") {
            return Ok(Self::from_reader("standard input", io::stdin()));
        }
        let name = path.display().to_string();
        if path.is_dir() {
            return Err(Error::new("is a folder, not a file").in_file(name));
        }
        let file = File::open(path).map_err(|error| Error::from(error).in_file(&name))?;
        let length = file.metadata().ok().map(|metadata| metadata.len());
        Ok(Self { length, ..Self::from_reader(name, file) })
    }

    /// Reads from any source.
    pub fn from_reader(name: impl Into<String>, source: impl Read + Send + 'static) -> Self {
        Self { name: name.into(), source: Box::new(source), length: None, encoding: None }
    }

    /// Reads from memory.
    pub fn from_bytes(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self::sharing(name, bytes.into())
    }

    /// The same for bytes that are kept elsewhere too.
    pub fn sharing(name: impl Into<String>, bytes: impl AsRef<[u8]> + Send + 'static) -> Self {
        let length = Some(bytes.as_ref().len() as u64);
        Self { name: name.into(), source: Box::new(Cursor::new(bytes)), length, encoding: None }
    }

    /// Reads text in this encoding, such as `windows-1250`, instead of detecting one. A byte-order mark still wins.
    pub fn with_encoding(mut self, label: &str) -> Result<Self, Error> {
        let unknown = || Error::new(format_args!("unknown encoding {label:?}; try utf-8, utf-16 or windows-1252"));
        self.encoding = Some(Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(unknown)?);
        Ok(self)
    }

    /// The name for messages.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// For a format that is no text.
    pub(crate) fn into_bytes(self) -> Result<Vec<u8>, Error> {
        crate::text::read_whole(self.length, self.source)
    }

    /// The text, as UTF-8 with `\n` line ends, however it was saved.
    pub fn into_text(self) -> TextReader {
        TextReader::new(self.name, self.source, self.length, self.encoding)
    }
}

impl fmt::Debug for Input {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Input").field("name", &self.name).finish_non_exhaustive()
    }
}
