//! The error of every reader: which file, where in it, and why.

use std::fmt::{self, Display};

use unicode_width::UnicodeWidthStr;

use crate::mention::Face;
use crate::printable;

/// Characters of a long line shown on either side of the caret.
const CONTEXT: usize = 50;
/// Characters of a cause that are shown. A cause may quote the input, which can be of any length.
const LONGEST_CAUSE: usize = 1800;

/// Input that cannot be used. It displays as `file: place: cause`, safe to print on a terminal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Parts>);

#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Parts {
    file: Option<String>,
    place: Option<String>,
    cause: String,
    excerpt: Option<String>,
    /// Other faults, to be mended at the same time.
    further: Vec<Error>,
}

impl Error {
    /// An error with a cause and no place yet.
    pub fn new(cause: impl Display) -> Self {
        Self(Box::new(Parts { cause: shortened(cause.to_string()), ..Parts::default() }))
    }

    /// Names the file, unless one is named already.
    #[must_use]
    pub fn in_file(mut self, name: impl Display) -> Self {
        self.0.file.get_or_insert_with(|| name.to_string());
        self
    }

    /// Names the place, such as `row 3, column "revenue"`.
    #[must_use]
    pub fn at(mut self, place: impl Display) -> Self {
        self.0.place = Some(shortened(place.to_string()));
        self
    }

    /// Names the line, counted from 1.
    #[must_use]
    pub fn at_line(self, line: usize) -> Self {
        self.at(format_args!("line {line}"))
    }

    /// Names the line and column of a byte offset into `text`, and shows that line with a caret.
    #[must_use]
    pub fn at_offset(self, text: &str, offset: usize) -> Self {
        let boundary = (0..=offset.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0);
        let (before, after) = text.split_at(boundary);
        let line = 1 + memchr::memchr_iter(b'\n', before.as_bytes()).count();
        let before = before.rsplit('\n').next().unwrap_or("");
        self.at(format_args!("line {line}, column {}", 1 + before.chars().count())).with_excerpt(before, after)
    }

    /// Shows a line with a caret between its two parts.
    pub(crate) fn with_excerpt(mut self, before: &str, after: &str) -> Self {
        self.0.excerpt = Some(excerpt(before, after.split('\n').next().unwrap_or("")));
        self
    }

    /// Adds another fault, on a line of its own.
    #[must_use]
    pub fn and(mut self, other: Self) -> Self {
        self.0.further.push(other);
        self
    }

    /// The name of the file, if known.
    pub fn file(&self) -> Option<&str> {
        self.0.file.as_deref()
    }

    /// The place in the file, if the fault has one.
    pub fn place(&self) -> Option<&str> {
        self.0.place.as_deref()
    }

    /// What is wrong.
    pub fn cause(&self) -> &str {
        &self.0.cause
    }

    /// The message, with the options that it [mentions](crate::mention) as this face spells them.
    pub fn message(&self, face: Face) -> String {
        let parts = [self.file(), self.place(), Some(self.cause())].into_iter().flatten();
        let line = Vec::from_iter(parts.map(|part| printable(&face.spell(part)).into_owned())).join(": ");
        let below = self.0.excerpt.iter().cloned().chain(self.0.further.iter().map(|other| other.message(face)));
        below.fold(line, |above, below| format!("{above}\n{below}"))
    }
}

impl Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.message(Face::Program))
    }
}

impl std::error::Error for Error {}

/// Recovers the `Error` that a [`TextReader`](crate::TextReader) passed through `std::io`.
impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        error.downcast::<Self>().unwrap_or_else(|error| Self::new(format_args!("cannot be read: {error}")))
    }
}

/// Drops the middle of an overlong message, since its end often says what was expected.
fn shortened(text: String) -> String {
    if text.chars().nth(LONGEST_CAUSE).is_none() {
        return text;
    }
    format!("{}...{}", first(&text, LONGEST_CAUSE / 4), last(&text, LONGEST_CAUSE / 4))
}

fn excerpt(before: &str, after: &str) -> String {
    let shown = |part: &str| printable(&part.replace('\t', " ")).into_owned();
    let dots = |part: &str, whole: &str| if part.len() < whole.len() { "..." } else { "" };
    let (left, right) = (last(before, CONTEXT), first(after, CONTEXT));
    let lead = format!("  {}{}", dots(left, before), shown(left));
    format!("{lead}{}{}\n{}^", shown(right), dots(right, after), " ".repeat(lead.width()))
}

fn first(text: &str, count: usize) -> &str {
    text.char_indices().nth(count).map_or(text, |(end, _)| &text[..end])
}

fn last(text: &str, count: usize) -> &str {
    text.char_indices().nth_back(count - 1).map_or(text, |(start, _)| &text[start..])
}
