//! The one place where bytes become text.

mod detect;

use std::fmt;
use std::io::{self, BufRead, Read};

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::Error;
use crate::input::read_whole;

/// Bytes decoded at a time, and the sample from which a code page is detected.
const CHUNK: usize = 1 << 18;
/// Ctrl-Z, with which DOS tools end a file.
const END_OF_FILE_MARK: u8 = 0x1a;

/// A stream of UTF-8 with `\n` line ends and no byte-order mark.
///
/// It reads UTF-8, UTF-16 and the legacy code pages, with any kind of line end. A code page cannot be known for sure,
/// so its choice is reported by [`notice`](Self::notice). Errors convert to [`Error`], and name the file and line.
pub struct TextReader {
    name: String,
    source: Box<dyn Read + Send>,
    length: Option<u64>,
    /// The encoding that the caller named.
    stated: Option<&'static Encoding>,
    /// `None` while all has been ASCII, which every candidate reads alike.
    decoder: Option<Decoder>,
    guessed: Option<&'static Encoding>,
    text: Vec<u8>,
    consumed: usize,
    lines: usize,
    started: bool,
    ended: bool,
    after_carriage_return: bool,
    /// What a reader had to say about the content.
    remarks: Vec<String>,
}

impl TextReader {
    pub(crate) fn new(
        name: String,
        source: Box<dyn Read + Send>,
        length: Option<u64>,
        stated: Option<&'static Encoding>,
    ) -> Self {
        Self {
            name,
            source,
            length,
            stated,
            decoder: None,
            guessed: None,
            text: Vec::new(),
            consumed: 0,
            lines: 0,
            started: false,
            ended: false,
            after_carriage_return: false,
            remarks: Vec::new(),
        }
    }

    /// The name for messages.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The rest of the text. More than 400 MiB are refused.
    pub fn read_all(&mut self) -> Result<String, Error> {
        let text = read_whole(self.length, &mut *self).and_then(|bytes| String::from_utf8(bytes).map_err(Error::new));
        text.map_err(|error| error.in_file(&self.name))
    }

    /// What to tell the user if a code page had to be guessed for the text read so far.
    pub fn notice(&self) -> Option<String> {
        let (name, encoding) = (crate::printable(&self.name), self.guessed?.name());
        Some(format!("{name} is not UTF-8 and was read as {encoding}; if names look wrong, save it as UTF-8"))
    }

    /// All that the user should be told: the [`notice`](Self::notice), and what looked like a slip in a model.
    pub fn notices(&self) -> Vec<String> {
        let remarks =
            self.remarks.iter().map(|remark| crate::printable(&format!("{}: {remark}", self.name)).into_owned());
        self.notice().into_iter().chain(remarks).collect()
    }

    /// Whether the name or the first character says JSON.
    pub(crate) fn is_json(&mut self) -> Result<bool, Error> {
        Ok(self.name.to_lowercase().ends_with(".json")
            || matches!(self.fill_buf()?.trim_ascii_start(), [b'{' | b'[', ..]))
    }

    fn refill(&mut self) -> Result<(), Error> {
        let mut bytes = std::mem::take(&mut self.text);
        bytes.clear();
        self.consumed = 0;
        self.read_chunk(&mut bytes)?;
        let first = !std::mem::replace(&mut self.started, true);
        if first {
            self.recognise_start(&mut bytes)?;
        }
        if self.decoder.is_none() && !bytes.is_ascii() {
            // The first telling byte may be the chunk's last.
            self.read_chunk(&mut bytes)?;
            let encoding = detect::eight_bit(&bytes, self.ended);
            self.guessed = (encoding != UTF_8).then_some(encoding);
            self.decoder = Some(encoding.new_decoder_without_bom_handling());
        }
        let well_formed = self.decode(&mut bytes);
        self.unify_line_ends(&mut bytes);
        self.check(&bytes, well_formed)?;
        if self.ended && bytes.last() == Some(&END_OF_FILE_MARK) {
            bytes.pop();
        }
        // Saving a marked file again as "UTF-8 with BOM" doubles the mark.
        while first && bytes.starts_with("\u{feff}".as_bytes()) {
            bytes.drain(..3);
        }
        self.lines += line_ends(&bytes);
        self.text = bytes;
        Ok(())
    }

    fn read_chunk(&mut self, bytes: &mut Vec<u8>) -> io::Result<()> {
        self.ended = self.ended || self.source.by_ref().take(CHUNK as u64).read_to_end(bytes)? < CHUNK;
        Ok(())
    }

    fn recognise_start(&mut self, bytes: &mut Vec<u8>) -> Result<(), Error> {
        const NOT_TEXT: [(&[u8], &str); 6] = [
            (b"\xff\xfe\0\0", "is UTF-32; save it as UTF-8"),
            (b"\0\0\xfe\xff", "is UTF-32; save it as UTF-8"),
            (b"\x1f\x8b", "is compressed with gzip; unpack it first"),
            (b"PK\x03\x04", "is a zip archive or a workbook, not text"),
            (b"\xd0\xcf\x11\xe0", "is an Office document, not text"),
            (b"{\\rtf", "is rich text; save it as plain text"),
        ];
        if let Some((_, cause)) = NOT_TEXT.iter().find(|(magic, _)| bytes.starts_with(magic)) {
            return Err(Error::new(cause));
        }
        let marked = Encoding::for_bom(bytes).map(|(encoding, length)| {
            bytes.drain(..length);
            encoding
        });
        let encoding = marked.or(self.stated).or_else(|| detect::unmarked_utf16(bytes));
        self.decoder = encoding.map(Encoding::new_decoder_without_bom_handling);
        Ok(())
    }

    /// Turns `bytes` into UTF-8, up to the first malformed sequence if there is one.
    fn decode(&mut self, bytes: &mut Vec<u8>) -> bool {
        let Some(decoder) = &mut self.decoder else { return true };
        let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len()).unwrap_or_default();
        let mut text = String::with_capacity(room);
        let (outcome, _) = decoder.decode_to_string_without_replacement(bytes, &mut text, self.ended);
        *bytes = text.into_bytes();
        outcome == DecoderResult::InputEmpty
    }

    fn unify_line_ends(&mut self, bytes: &mut Vec<u8>) {
        if !self.after_carriage_return && memchr::memchr(b'\r', bytes).is_none() {
            return;
        }
        bytes.retain_mut(|byte| {
            let second_half = std::mem::replace(&mut self.after_carriage_return, *byte == b'\r') && *byte == b'\n';
            if *byte == b'\r' {
                *byte = b'\n';
            }
            !second_half
        });
    }

    fn check(&self, text: &[u8], well_formed: bool) -> Result<(), Error> {
        let at = |end: usize, error: Error| Err(error.at_line(1 + self.lines + line_ends(&text[..end])));
        if let Some(zero) = memchr::memchr(0, text) {
            return at(zero, Error::new("holds a zero byte, so it is not a text file"));
        }
        match self.decoder.as_ref().map(Decoder::encoding) {
            Some(encoding) if !well_formed && (encoding == UTF_16LE || encoding == UTF_16BE) => {
                at(text.len(), Error::new("is not valid UTF-16: the file is damaged or cut short"))
            }
            Some(encoding) if !well_formed => {
                let cause = format!("is not valid {}: the file is damaged or mixes encodings", encoding.name());
                at(text.len(), Error::new(cause))
            }
            _ => Ok(()),
        }
    }
}

fn line_ends(text: &[u8]) -> usize {
    memchr::memchr_iter(b'\n', text).count()
}

impl fmt::Debug for TextReader {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("TextReader").field("name", &self.name).finish_non_exhaustive()
    }
}

impl BufRead for TextReader {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.consumed == self.text.len() && !self.ended {
            self.refill().map_err(|error| io::Error::new(io::ErrorKind::InvalidData, error.in_file(&self.name)))?;
        }
        Ok(&self.text[self.consumed..])
    }

    fn consume(&mut self, amount: usize) {
        self.consumed = (self.consumed + amount).min(self.text.len());
    }
}

impl Read for TextReader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}
