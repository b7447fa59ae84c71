//! The latest stretch of a text that is being parsed, kept so that an error can show its spot.

use std::io::{self, BufRead, Read};

use crate::{Error, TextReader};

/// A text up to this long is parsed from memory, which is faster than streaming it.
const SPAN: usize = 8 << 20;
/// What stays when the window moves on: more than the parser buffers ahead.
const KEPT: usize = 1 << 16;

pub(super) struct Window<'a> {
    source: &'a mut TextReader,
    bytes: Vec<u8>,
    handed_out: usize,
    /// The line ends before the window, and the bytes since the last of them.
    lines_before: usize,
    columns_before: usize,
}

impl<'a> Window<'a> {
    pub fn new(source: &'a mut TextReader) -> Result<Self, Error> {
        let mut window = Self { source, bytes: Vec::new(), handed_out: 0, lines_before: 0, columns_before: 0 };
        while window.bytes.len() < SPAN && window.extend()? {}
        Ok(window)
    }

    /// The whole text if it fits, before any is read.
    pub fn whole(&self) -> Option<&[u8]> {
        (self.bytes.len() < SPAN).then_some(&self.bytes)
    }

    /// For a line and a column in bytes, both from 1: the column in characters, and the line before and from there.
    pub fn around(&self, line: usize, column: usize) -> (usize, String, String) {
        let index = line.checked_sub(1 + self.lines_before);
        let text = index.and_then(|index| self.bytes.split(|&byte| byte == b'\n').nth(index)).unwrap_or_default();
        let hidden = if index == Some(0) { self.columns_before } else { 0 };
        let mut at = column.saturating_sub(1 + hidden).min(text.len());
        while at > 0 && text.get(at).is_some_and(|byte| byte & 0xc0 == 0x80) {
            at -= 1;
        }
        let (before, after) = (String::from_utf8_lossy(&text[..at]), String::from_utf8_lossy(&text[at..]));
        (1 + hidden + before.chars().count(), before.into(), after.into())
    }

    fn extend(&mut self) -> io::Result<bool> {
        let chunk = self.source.fill_buf()?;
        let length = chunk.len();
        self.bytes.extend_from_slice(chunk);
        self.source.consume(length);
        Ok(length > 0)
    }

    fn forget_all_but_the_end(&mut self) {
        let count = self.bytes.len().saturating_sub(KEPT);
        let old = &self.bytes[..count];
        self.lines_before += memchr::memchr_iter(b'\n', old).count();
        self.columns_before = memchr::memrchr(b'\n', old).map_or(self.columns_before + count, |end| count - end - 1);
        self.bytes.drain(..count);
        self.handed_out -= count;
    }
}

impl Read for Window<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.handed_out == self.bytes.len() {
            self.forget_all_but_the_end();
            self.extend()?;
        }
        let count = (&self.bytes[self.handed_out..]).read(buffer)?;
        self.handed_out += count;
        Ok(count)
    }
}
