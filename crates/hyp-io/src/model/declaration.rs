//! The lines that say which variables there are, and of what kind.
//!
//! ```text
//! variables = ( "variables" | "binary" ) ( count | { name [ "," ] } )
//! domain    = name { "," name } ( "in" "{0, 1}" | "binary" )
//! ```

use winnow::Parser;
use winnow::combinator::{alt, eof, not, opt, peek, separated};
use winnow::token::one_of;

use super::draft::Draft;
use super::fault::{Parsed, Place};
use super::slips::AS_A_SUM;
use super::token::{blank, keyword, name, number, one_of_words, spaces, word};

/// What other formats write beside variables that are not binary.
const OTHER_KINDS: [&str; 13] = [
    "int",
    "integer",
    "integers",
    "gen",
    "general",
    "generals",
    "gin",
    "free",
    "continuous",
    "semi",
    "semis",
    "semi-continuous",
    "sos",
];

/// A count, or names up to the next keyword or heading.
pub(super) fn variables(text: &mut &str, draft: &mut Draft) -> Parsed<()> {
    spaces(text)?;
    let place = Place::of(text);
    if let Some(count) = opt(number).parse_next(text)? {
        return draft.variables.declare_count(count).map_err(|cause| place.fault(cause));
    }
    loop {
        let mut next = *text;
        let has_name = (blank, opt((',', blank)), not(keyword), peek(name)).parse_next(&mut next).is_ok();
        if !has_name || heading(&mut { next }, draft).is_some() {
            return Ok(());
        }
        *text = next;
        declare(text, draft)?;
    }
}

fn declare(text: &mut &str, draft: &mut Draft) -> Parsed<()> {
    let (place, name) = (Place::of(text), name(text)?);
    let outcome = match draft.has_objective() {
        true => draft.variables.confirm(&name, place),
        false => draft.variables.declare(&name, place),
    };
    outcome.map_err(|cause| place.fault(cause))
}

/// A section of an LP file, apart from those that begin with a keyword.
#[derive(PartialEq)]
enum Heading {
    Bounds,
    Binary,
    OtherKind,
}

/// These words are not reserved. They head a section where they stand alone on a line and name no variable.
fn heading(text: &mut &str, draft: &Draft) -> Option<Heading> {
    let length = text.bytes().take_while(|byte| byte.is_ascii_alphabetic() || *byte == b'-').count();
    let (title, mut rest) = text.split_at(length);
    let is_among = |titles: &[&str]| titles.iter().any(|known| known.eq_ignore_ascii_case(title));
    let heading = match () {
        () if !draft.has_objective() => return None,
        () if is_among(&["bounds", "bound"]) => Heading::Bounds,
        () if is_among(&["bin"]) => Heading::Binary,
        () if is_among(&OTHER_KINDS) => Heading::OtherKind,
        () => return None,
    };
    let is_alone = end_of_line(&mut { rest }).is_ok();
    (is_alone && !draft.variables.has(title)).then(|| {
        std::mem::swap(text, &mut rest);
        heading
    })
}

fn end_of_line(text: &mut &str) -> Parsed<()> {
    (spaces, alt((eof.void(), one_of(['\n', ';']).void()))).void().parse_next(text)
}

/// Reads a heading or a statement of some variables' kind if one is next, and says whether it was.
pub(super) fn kind(text: &mut &str, draft: &mut Draft) -> Parsed<bool> {
    let place = Place::of(text);
    let not_binary = || Err(place.fault(format!("every variable is 0 or 1; {AS_A_SUM}")));
    let mut line = *text;
    let is_other_kind = |word: &str| OTHER_KINDS.iter().any(|kind| kind.eq_ignore_ascii_case(word));
    let mut other_kind = word.verify(|word: &str| is_other_kind(word) && !draft.variables.has(word));
    let is_before = (other_kind.by_ref(), spaces, name).parse_peek(line).is_ok();
    if is_before || (name, spaces, other_kind, end_of_line).parse_next(&mut line).is_ok() {
        return not_binary();
    }
    match heading(text, draft) {
        Some(Heading::Bounds) => Ok(true),
        Some(Heading::Binary) => variables(text, draft).map(|()| true),
        // Some programs write every section, even an empty one.
        Some(Heading::OtherKind) => {
            let mut next = *text;
            blank(&mut next)?;
            let is_empty = next.is_empty() || keyword.parse_peek(next).is_ok() || heading(&mut next, draft).is_some();
            if is_empty { Ok(true) } else { not_binary() }
        }
        None => domain(text, draft),
    }
}

/// `a, b in {0, 1}`, or `a binary` as JuMP prints it.
fn domain(text: &mut &str, draft: &mut Draft) -> Parsed<bool> {
    let comma = || (spaces, ',', blank);
    let member = || (spaces, alt(('∈'.void(), one_of_words(&["in"]))), spaces).void();
    let binary = || (spaces, one_of_words(&["binary"]), peek(end_of_line)).void();
    let names = separated::<_, _, (), _, _, _, _>(1.., name, comma());
    if (names, alt((member(), binary()))).parse_peek(*text).is_err() {
        return Ok(false);
    }
    declare(text, draft)?;
    while opt(comma()).parse_next(text)?.is_some() {
        declare(text, draft)?;
    }
    if opt(binary()).parse_next(text)?.is_some() {
        return Ok(true);
    }
    member().parse_next(text)?;
    let place = Place::of(text);
    let mut pair = ('{', spaces, '0', spaces, one_of([',', ';']), spaces, '1', spaces, '}');
    let fault = |_| place.fault(format!("expected {{0, 1}}: every variable is 0 or 1; {AS_A_SUM}"));
    pair.parse_next(text).map(|_| true).map_err(fault)
}
