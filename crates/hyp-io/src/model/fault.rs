//! The parser's error.

use winnow::error::{ErrMode, ParserError};
use winnow::{ModalResult, Parser};

use crate::Error;

pub(super) type Parsed<T> = ModalResult<T, Fault>;

/// A place in the text, as the number of bytes left after it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Place(usize);

impl Place {
    pub fn of(rest: &str) -> Self {
        Self(rest.len())
    }

    /// Ends the parse with this cause.
    pub fn fault(self, cause: impl Into<String>) -> ErrMode<Fault> {
        ErrMode::Cut(Fault { place: self, cause: cause.into() })
    }
}

/// The cause is empty while the parser is only trying alternatives.
#[derive(Debug)]
pub(super) struct Fault {
    place: Place,
    cause: String,
}

impl Fault {
    pub fn into_error(self, text: &str) -> Error {
        Error::new(self.cause).at_offset(text, text.len() - self.place.0)
    }
}

impl ParserError<&str> for Fault {
    type Inner = Self;

    fn from_input(rest: &&str) -> Self {
        Self { place: Place::of(rest), cause: String::new() }
    }

    fn into_inner(self) -> Result<Self, Self> {
        Ok(self)
    }
}

/// Runs a parser that must succeed here.
pub(super) fn expect<'t, T>(
    what: &'static str,
    mut parser: impl Parser<&'t str, T, ErrMode<Fault>>,
) -> impl Parser<&'t str, T, ErrMode<Fault>> {
    move |text: &mut &'t str| {
        let rest = *text;
        parser.parse_next(text).map_err(|fault| match fault {
            ErrMode::Cut(_) => fault,
            _ => expected(what, rest),
        })
    }
}

pub(super) fn expected(what: &str, rest: &str) -> ErrMode<Fault> {
    let word: String = rest.chars().take_while(|character| character.is_alphanumeric()).take(30).collect();
    let found = match rest.chars().next() {
        None => "the end of the file".into(),
        Some('\n') => "the end of the line".into(),
        Some(',') if rest[1..].starts_with(|next: char| next.is_ascii_digit()) => {
            "a comma; write numbers as in 1234.5".into()
        }
        Some(',') => "a comma; give each constraint a line of its own, with no list of variables".into(),
        Some('^' | '²') => "a power; only sums of ratios of linear terms can be solved".into(),
        Some(sign @ ('<' | '>')) if !rest[1..].starts_with('=') => format!("`{sign}`; write `{sign}=`"),
        Some(other) if word.is_empty() => format!("`{other}`"),
        Some(_) => format!("`{word}`"),
    };
    Place::of(rest).fault(format!("expected {what}, found {found}"))
}
