//! A named source of bytes: a file, standard input or memory.

use std::fmt;
use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

use encoding_rs::Encoding;

use crate::{Error, TextReader};

/// The most that is held in memory at once. Readers that stream have no such limit.
pub(crate) const LARGEST_WHOLE_FILE: usize = 400 << 20;
const HEAD: u64 = 512;

/// Something to read, with the name that errors call it by.
///
/// ```
/// let mut text = hyp_io::Input::from_bytes("menu.txt", b"\xff\xfet\0e\0a\0\r\0\n\0").into_text();
/// assert_eq!(text.read_all()?, "tea\n");
/// # Ok::<(), hyp_io::Error>(())
/// ```
pub struct Input {
    name: String,
    head: Vec<u8>,
    rest: Box<dyn Read + Send>,
    length: Option<u64>,
    encoding: Option<&'static Encoding>,
}

impl Input {
    /// Opens a file, or standard input for `-`.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        if path == Path::new("-") {
            return Self::from_reader("standard input", io::stdin());
        }
        let name = path.display().to_string();
        if path.is_dir() {
            return Err(Error::new("is a folder, not a file").in_file(name));
        }
        let file = File::open(path).map_err(|error| Error::from(error).in_file(&name))?;
        let length = file.metadata().ok().map(|metadata| metadata.len());
        Ok(Self { length, ..Self::from_reader(name, file)? })
    }

    /// Reads from any source.
    pub fn from_reader(name: impl Into<String>, mut source: impl Read + Send + 'static) -> Result<Self, Error> {
        let (name, mut head) = (name.into(), Vec::new());
        source.by_ref().take(HEAD).read_to_end(&mut head).map_err(|error| Error::from(error).in_file(&name))?;
        // A terminal would wait for a second end of file if it were read again.
        let rest: Box<dyn Read + Send> =
            if (head.len() as u64) < HEAD { Box::new(io::empty()) } else { Box::new(source) };
        Ok(Self { name, head, rest, length: None, encoding: None })
    }

    /// Reads from memory.
    pub fn from_bytes(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self { name: name.into(), head: bytes.into(), rest: Box::new(io::empty()), length: None, encoding: None }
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

    /// Whether the bytes begin with `magic`, of at most 512 bytes.
    pub(crate) fn starts_with(&self, magic: &[u8]) -> bool {
        self.head.starts_with(magic)
    }

    /// All the bytes, undecoded. More than 400 MiB are refused.
    pub(crate) fn into_bytes(self) -> Result<Vec<u8>, Error> {
        let name = self.name.clone();
        read_whole(self.length, Cursor::new(self.head).chain(self.rest)).map_err(|error| error.in_file(name))
    }

    /// The text, as UTF-8 with `\n` line ends, however it was saved.
    pub fn into_text(self) -> TextReader {
        TextReader::new(self.name, Box::new(Cursor::new(self.head).chain(self.rest)), self.length, self.encoding)
    }
}

impl fmt::Debug for Input {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Input").field("name", &self.name).finish_non_exhaustive()
    }
}

/// Reads to the end, refusing a source that is too long before reading it where its `length` is known.
pub(crate) fn read_whole(length: Option<u64>, source: impl Read) -> Result<Vec<u8>, Error> {
    let limit = LARGEST_WHOLE_FILE as u64;
    let too_long = || Error::new(format_args!("is longer than the limit of {} MiB for such a file", limit >> 20));
    let length = length.unwrap_or(0);
    if length > limit {
        return Err(too_long());
    }
    let mut bytes = Vec::with_capacity(length as usize + 1);
    source.take(limit + 1).read_to_end(&mut bytes)?;
    if bytes.len() > LARGEST_WHOLE_FILE { Err(too_long()) } else { Ok(bytes) }
}
