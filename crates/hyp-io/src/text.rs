//! The one place where bytes become text.

use std::fmt;
use std::io::{self, BufRead, Read};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8};
use hyp_core::internal::memory;

use crate::Error;

/// Bytes decoded at a time, and the sample from which a code page is detected.
const CHUNK: usize = 1 << 18;
/// The most text that is held in memory at once. Readers that stream have no such limit.
const LARGEST_WHOLE_FILE: usize = 400 << 20;
/// Ctrl-Z, with which DOS tools end a file.
const END_OF_FILE_MARK: u8 = 0x1a;

/// A stream of UTF-8 with `\n` line ends and no byte-order mark.
///
/// A byte-order mark gives the encoding, or else the caller does, or else `chardetng` finds it.
/// Errors convert to [`Error`], and name the file and line.
pub struct TextReader {
    name: String,
    source: Box<dyn Read + Send>,
    length: Option<u64>,
    is_stated: bool,
    /// `None` while all has been ASCII, which needs no decoding.
    decoder: Option<Decoder>,
    text: Vec<u8>,
    consumed: usize,
    lines: usize,
    ended: bool,
    after_carriage_return: bool,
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
            is_stated: stated.is_some(),
            decoder: stated.map(Encoding::new_decoder),
            text: Vec::new(),
            consumed: 0,
            lines: 0,
            ended: false,
            after_carriage_return: false,
        }
    }

    /// The name for messages.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The rest of the text. More than 400 MiB are refused.
    pub fn read_all(&mut self) -> Result<String, Error> {
        self.read_up_to(LARGEST_WHOLE_FILE)
    }

    /// The rest of the text, unless it is longer than `limit` bytes.
    pub fn read_up_to(&mut self, limit: usize) -> Result<String, Error> {
        let text =
            read_up_to(limit, self.length, &mut *self).and_then(|bytes| String::from_utf8(bytes).map_err(Error::new));
        text.map_err(|error| error.in_file(&self.name))
    }

    /// Names the code page that the text so far was found to be in.
    pub fn notice(&self) -> Option<String> {
        let encoding = self.decoder.as_ref()?.encoding();
        let is_code_page = encoding.output_encoding() != UTF_8;
        (is_code_page && !self.is_stated)
            .then(|| format!("{} was read as {}", crate::printable(&self.name), encoding.name()))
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
        if self.decoder.is_none() && !bytes.is_ascii() {
            // The first telling byte may be the chunk's last.
            self.read_chunk(&mut bytes)?;
            let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
            detector.feed(&bytes, self.ended);
            // The detector weighs letters, and would take the pound sign before a price for a Polish one.
            let hint = bytes.windows(2).any(|pair| pair[0] == 0xa3 && pair[1].is_ascii_digit()).then_some(&b"uk"[..]);
            self.decoder = Some(detector.guess(hint, Utf8Detection::Allow).new_decoder());
        }
        let well_formed = self.decode(&mut bytes);
        self.unify_line_ends(&mut bytes);
        self.check(&bytes, well_formed)?;
        if self.ended && bytes.last() == Some(&END_OF_FILE_MARK) {
            bytes.pop();
        }
        self.lines += line_ends(&bytes);
        self.text = bytes;
        Ok(())
    }

    fn read_chunk(&mut self, bytes: &mut Vec<u8>) -> io::Result<()> {
        self.ended = self.ended || self.source.by_ref().take(CHUNK as u64).read_to_end(bytes)? < CHUNK;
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
            return at(zero, Error::new("holds a zero byte, so it is not plain text; unpack it, or save it as UTF-8"));
        }
        match self.decoder.as_ref().map(Decoder::encoding) {
            Some(encoding) if !well_formed => {
                let cause = format!("is not valid {}: the file is damaged or mixes encodings", encoding.name());
                at(text.len(), Error::new(cause))
            }
            _ => Ok(()),
        }
    }
}

/// Reads to the end, refusing a source that is too long before reading it where its `length` is known.
pub(crate) fn read_whole(length: Option<u64>, source: impl Read) -> Result<Vec<u8>, Error> {
    read_up_to(LARGEST_WHOLE_FILE, length, source)
}

fn read_up_to(limit: usize, length: Option<u64>, source: impl Read) -> Result<Vec<u8>, Error> {
    let too_long = || Error::new(format_args!("is longer than the limit of {} MiB for such a file", limit >> 20));
    let length = usize::try_from(length.unwrap_or(0)).ok().filter(|&own| own <= limit).ok_or_else(too_long)?;
    memory::ask_for(length, "its text").map_err(Error::new)?;
    let mut bytes = Vec::with_capacity(length + 1);
    source.take(limit as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > limit { Err(too_long()) } else { Ok(bytes) }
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
