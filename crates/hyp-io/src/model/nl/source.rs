//! The letters and numbers of an `.nl` file, as text or in binary.

use std::fmt::Display;

use crate::Error;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Encoding {
    Text,
    Binary { is_big_endian: bool },
}

pub(super) struct Source<'a> {
    bytes: &'a [u8],
    offset: usize,
    pub encoding: Encoding,
}

impl<'a> Source<'a> {
    /// The header is always text.
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes: bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes), offset: 0, encoding: Encoding::Text }
    }

    pub fn fault(&self, cause: impl Display) -> Error {
        match self.encoding {
            Encoding::Text => {
                Error::new(cause).at_line(1 + memchr::memchr_iter(b'\n', &self.bytes[..self.offset]).count())
            }
            Encoding::Binary { .. } => Error::new(cause).at(format_args!("byte {}", self.offset)),
        }
    }

    fn rest(&self) -> &'a [u8] {
        &self.bytes[self.offset..]
    }

    /// The numbers on the rest of a line of the header.
    pub fn header_line(&mut self) -> Result<Vec<f64>, Error> {
        let length = memchr::memchr(b'\n', self.rest()).ok_or_else(|| self.fault("the header ends too early"))?;
        let line = String::from_utf8_lossy(&self.rest()[..length]);
        let numbers = line.split('#').next().unwrap_or_default().split_whitespace().map(str::parse);
        let numbers =
            numbers.collect::<Result<_, _>>().map_err(|_| self.fault("expected the numbers of an .nl header"))?;
        self.offset += length + 1;
        Ok(numbers)
    }

    fn skip_blanks(&mut self) {
        while self.encoding == Encoding::Text {
            self.offset = self.bytes.len() - self.rest().trim_ascii_start().len();
            let [b'#', comment @ ..] = self.rest() else { break };
            self.offset += 1 + memchr::memchr(b'\n', comment).unwrap_or(comment.len());
        }
    }

    /// `None` at the end of the file.
    pub fn letter(&mut self) -> Option<u8> {
        self.skip_blanks();
        self.rest().first().copied().inspect(|_| self.offset += 1)
    }

    fn word(&mut self) -> &'a [u8] {
        self.skip_blanks();
        let length = self.rest().iter().take_while(|byte| !byte.is_ascii_whitespace() && **byte != b'#').count();
        self.offset += length;
        &self.bytes[self.offset - length..self.offset]
    }

    fn take(&mut self, length: usize) -> Result<&'a [u8], Error> {
        self.rest()
            .get(..length)
            .inspect(|_| self.offset += length)
            .ok_or_else(|| self.fault("the file ends too early"))
    }

    /// A number that is stored in `N` bytes, which `decode` takes with the lowest first.
    pub fn number<const N: usize>(&mut self, decode: impl Fn([u8; N]) -> f64) -> Result<f64, Error> {
        let number = match self.encoding {
            Encoding::Text => match self.word() {
                [] => return Err(self.fault("the file ends too early")),
                word => str::from_utf8(word).ok().and_then(|word| word.parse().ok()),
            },
            Encoding::Binary { is_big_endian } => {
                let bytes = self.take(N)?;
                Some(decode(std::array::from_fn(|index| bytes[if is_big_endian { N - 1 - index } else { index }])))
            }
        };
        number.filter(|number| !number.is_nan()).ok_or_else(|| self.fault("expected a number"))
    }

    pub fn real(&mut self) -> Result<f64, Error> {
        self.number(f64::from_le_bytes)
    }

    pub fn integer(&mut self) -> Result<f64, Error> {
        self.number(|bytes| i32::from_le_bytes(bytes).into())
    }

    /// A whole number below `end`.
    pub fn index(&mut self, end: usize) -> Result<usize, Error> {
        let number = self.integer()?;
        let is_in_range = number >= 0.0 && number.fract() == 0.0 && number < end as f64;
        is_in_range.then_some(number as usize).ok_or_else(|| self.fault(format_args!("{number} is out of range here")))
    }

    /// The length of a list that follows. Each item takes a byte at least, so no count can ask for more memory than the file has.
    pub fn count(&mut self) -> Result<usize, Error> {
        self.index(self.rest().len() + 1)
    }

    pub fn name(&mut self) -> Result<&'a [u8], Error> {
        if self.encoding == Encoding::Text {
            Ok(self.word())
        } else {
            self.count().and_then(|length| self.take(length))
        }
    }
}
