//! GML as a flat stream of entries. Nesting is a counter, so no input can deepen the stack.

use crate::Error;

/// The deepest nesting of lists. Drawing attributes reach about five.
const DEEPEST: usize = 128;

/// One step through the file.
pub(super) enum Entry<'a> {
    /// `key [`
    Open(&'a str),
    /// `key value`, without the value's quotes.
    Pair(&'a str, &'a str),
    /// `]`
    Close,
}

pub(super) struct Entries<'a> {
    text: &'a str,
    rest: &'a str,
    /// The count of lists that are open.
    pub(super) depth: usize,
    /// Where the last entry began.
    pub(super) start: usize,
}

impl<'a> Entries<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { text, rest: text, depth: 0, start: 0 }
    }

    /// The next entry, or `None` at the end of the file.
    pub(super) fn next_entry(&mut self) -> Result<Option<Entry<'a>>, Error> {
        self.skip_blanks();
        self.start = self.text.len() - self.rest.len();
        match self.token()? {
            "" if self.depth == 0 => Ok(None),
            "" => Err(self.error("the file ends too early: it is truncated, or a [ is not closed")),
            "]" => {
                self.depth = self.depth.checked_sub(1).ok_or_else(|| self.error("this ] closes no list"))?;
                Ok(Some(Entry::Close))
            }
            key if key.starts_with(|first: char| first.is_alphabetic() || first == '_') => self.value(key).map(Some),
            other => Err(self.error(format_args!("expected a key, found {other}"))),
        }
    }

    fn value(&mut self, key: &'a str) -> Result<Entry<'a>, Error> {
        self.skip_blanks();
        match self.token()? {
            "[" if self.depth == DEEPEST => {
                Err(self.error(format_args!("lists are nested past the limit of {DEEPEST}")))
            }
            "[" => {
                self.depth += 1;
                Ok(Entry::Open(key))
            }
            "" | "]" => Err(self.error(format_args!("the key {key} has no value"))),
            value => Ok(Entry::Pair(key, value.trim_matches('"'))),
        }
    }

    /// An error at the last entry.
    pub(super) fn error(&self, cause: impl std::fmt::Display) -> Error {
        Error::new(cause).at_offset(self.text, self.start)
    }

    fn skip_blanks(&mut self) {
        self.rest = self.rest.trim_start();
        while self.rest.starts_with('#') {
            self.rest = self.rest.split_once('\n').map_or("", |(_, next)| next.trim_start());
        }
    }

    /// A bracket, a string with its quotes, or a word. Empty at the end of the file.
    fn token(&mut self) -> Result<&'a str, Error> {
        let length = match self.rest.chars().next() {
            Some('[' | ']') => 1,
            Some('"') => 2 + self.rest[1..].find('"').ok_or_else(|| self.error("a quote is not closed"))?,
            Some('“' | '”' | '„') => return Err(self.error("GML's quotes are plain double ones (\")")),
            _ => self
                .rest
                .find(|next: char| next.is_whitespace() || matches!(next, '[' | ']'))
                .unwrap_or(self.rest.len()),
        };
        let (token, rest) = self.rest.split_at(length);
        self.rest = rest;
        Ok(token)
    }
}
