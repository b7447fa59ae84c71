//! The smallest pieces of model text. None of them skips the space before or after it.

use std::borrow::Cow;

use winnow::Parser;
use winnow::ascii::{Caseless, digit0, digit1, space0};
use winnow::combinator::{alt, delimited, not, opt, preceded, repeat, separated, terminated};
use winnow::token::{any, none_of, one_of, take_till, take_while};

use super::fault::{Parsed, Place, expect};
use crate::json::json_string;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Keyword {
    Minimize,
    Maximize,
    SubjectTo,
    Variables,
    Denominators,
    Name,
    End,
}

const KEYWORDS: [(&str, Keyword); 16] = [
    ("minimize", Keyword::Minimize),
    ("minimise", Keyword::Minimize),
    ("min", Keyword::Minimize),
    ("maximize", Keyword::Maximize),
    ("maximise", Keyword::Maximize),
    ("max", Keyword::Maximize),
    ("subject", Keyword::SubjectTo),
    ("s.t.", Keyword::SubjectTo),
    ("s.t", Keyword::SubjectTo),
    ("st", Keyword::SubjectTo),
    ("variables", Keyword::Variables),
    ("binary", Keyword::Variables),
    ("binaries", Keyword::Variables),
    ("denominators", Keyword::Denominators),
    ("name", Keyword::Name),
    ("end", Keyword::End),
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Relation {
    AtMost,
    AtLeast,
    Equal,
}

/// Spaces and a comment, up to the end of the line.
pub(super) fn spaces(text: &mut &str) -> Parsed<()> {
    let is_space = |character: char| character != '\n' && (character.is_whitespace() || character == '\u{200b}');
    (take_while(0.., is_space), opt(('#', take_till(0.., '\n')))).void().parse_next(text)
}

/// Spaces, comments and line ends.
pub(super) fn blank(text: &mut &str) -> Parsed<()> {
    preceded(spaces, repeat(0.., ('\n', spaces))).parse_next(text)
}

/// A number without a sign.
pub(super) fn number(text: &mut &str) -> Parsed<f64> {
    let place = Place::of(text);
    let mantissa = alt(((digit1, opt(('.', digit0))).void(), ('.', digit1).void()));
    let exponent = (one_of(['e', 'E']), opt(one_of(['+', '-', '−'])), digit1);
    let digits: &str = (mantissa, opt(exponent)).take().parse_next(text)?;
    let value = digits.parse::<f64>().or_else(|_| digits.replace('−', "-").parse());
    value.ok().filter(|value| value.is_finite()).ok_or_else(|| place.fault("the number is too large to be finite"))
}

/// `+` as 1 or `-` as −1. Word processors turn the latter into a minus sign or a dash.
pub(super) fn sign(text: &mut &str) -> Parsed<f64> {
    alt(('+'.value(1.0), one_of(['-', '−', '–']).value(-1.0))).parse_next(text)
}

pub(super) fn relation(text: &mut &str) -> Parsed<Relation> {
    alt((
        alt(("<=", "=<", "≤")).value(Relation::AtMost),
        alt((">=", "=>", "≥")).value(Relation::AtLeast),
        alt(("==", "=")).value(Relation::Equal),
    ))
    .parse_next(text)
}

/// A name that needs no quotes, such as `x1`, `größe` or `open[2,3]`.
pub(super) fn word<'t>(text: &mut &'t str) -> Parsed<&'t str> {
    let start = one_of(|character: char| character.is_alphabetic() || character == '_');
    // Superscripts are numeric, but `x²` must not pass for a variable of its own.
    let inner = |character: char| character.is_alphabetic() || matches!(character, '0'..='9' | '₀'..='₉' | '_' | '.');
    let index = delimited('[', take_while(1.., move |character| inner(character) || character == ','), ']');
    (start, take_while(0.., inner), opt(index)).take().parse_next(text)
}

/// One of these words, in any letter case.
pub(super) fn one_of_words(words: &'static [&'static str]) -> impl FnMut(&mut &str) -> Parsed<()> {
    move |text| {
        word.verify(|own: &str| words.iter().any(|known| known.eq_ignore_ascii_case(own))).void().parse_next(text)
    }
}

/// A word with any indices, as in `y(1,2)`, or any text as a JSON string. Spaces among the indices are dropped.
pub(super) fn name<'t>(text: &mut &'t str) -> Parsed<Cow<'t, str>> {
    let index = || (space0, take_while(1.., |character: char| character.is_alphanumeric() || character == '_'), space0);
    let list = || separated::<_, _, (), _, _, _, _>(1.., index(), ',');
    let indices = repeat::<_, _, (), _, _>(0.., alt((('(', list(), ')'), ('[', list(), ']'))));
    let unspaced =
        |name: &'t str| if name.contains([' ', '\t']) { name.replace([' ', '\t'], "").into() } else { name.into() };
    alt(((word, indices).take().map(unspaced), quoted.map(Cow::Owned))).parse_next(text)
}

fn quoted(text: &mut &str) -> Parsed<String> {
    let place = Place::of(text);
    let content = repeat::<_, _, (), _, _>(0.., alt((('\\', any).void(), none_of(['"', '\n']).void())));
    let literal = ('"', content, expect("the closing `\"`", '"')).take().parse_next(text)?;
    serde_json::from_str(literal)
        .map_err(|_| place.fault("a quoted name takes the escapes of JSON, such as \\\\ and \\\""))
}

/// `name:`, before a ratio or a constraint.
pub(super) fn label(text: &mut &str) -> Parsed<String> {
    terminated(name, (spaces, ':', blank)).map(Cow::into_owned).parse_next(text)
}

/// A keyword in any letter case. One that is followed by `<=` or the like is a variable.
pub(super) fn keyword(text: &mut &str) -> Parsed<Keyword> {
    let (spelling, keyword) = word.verify_map(find_keyword).parse_next(text)?;
    if spelling == "subject" {
        (blank, one_of_words(&["to"])).parse_next(text)?;
    }
    not((spaces, relation)).parse_next(text)?;
    Ok(keyword)
}

/// `maximize =`, as in a spreadsheet.
pub(super) fn sense_with_equals(text: &mut &str) -> Parsed<Keyword> {
    let is_sense = |keyword: &Keyword| matches!(keyword, Keyword::Minimize | Keyword::Maximize);
    terminated(word.verify_map(find_keyword).map(|found| found.1).verify(is_sense), (spaces, '=')).parse_next(text)
}

/// `subject to`, which may follow the objective on its line.
pub(super) fn subject_to(text: &mut &str) -> Parsed<()> {
    alt(((Caseless("subject"), blank, Caseless("to")).void(), Caseless("s.t.").void())).parse_next(text)?;
    not(one_of(char::is_alphanumeric)).parse_next(text)
}

fn find_keyword(word: &str) -> Option<(&'static str, Keyword)> {
    KEYWORDS.into_iter().find(|(spelling, _)| spelling.eq_ignore_ascii_case(word))
}

/// Whether other tools write this word for a number that is not finite.
pub(super) fn is_not_finite(word: &str) -> bool {
    ["nan", "inf", "infinity"].iter().any(|spelling| spelling.eq_ignore_ascii_case(word))
}

/// Whether `name` reads back as itself without quotes, wherever it stands.
fn is_plain(name: &str) -> bool {
    let reserved = find_keyword(name).is_some() || is_not_finite(name) || name.to_lowercase().starts_with("s.t");
    !reserved && word.parse(name).is_ok() && subject_to.parse_peek(name).is_err()
}

/// A name as it is written.
pub(super) fn spelled(name: &str) -> Cow<'_, str> {
    if is_plain(name) { name.into() } else { json_string(name).into() }
}
