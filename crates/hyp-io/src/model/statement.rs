//! The grammar of a model's lines.
//!
//! ```text
//! model       = { name | variables | domain | denominators } objective [ "subject to" { constraint | domain } ] [ "end" ]
//! objective   = ( "minimize" | "maximize" ) [ [ name ] "=" ] sum
//! domain      = name { "," name } "in" "{0, 1}"
//! constraint  = [ label ] sum relation sum [ relation sum ]
//! ```

use hyp_core::{DenominatorRule, Problem, Sense};
use hyp_reductions::PolynomialRatio;
use winnow::Parser;
use winnow::ascii::Caseless;
use winnow::combinator::{alt, eof, not, opt, peek, preceded, repeat, separated, terminated};
use winnow::token::one_of;

use super::draft::Draft;
use super::expression::{Setting, sum};
use super::fault::{Parsed, Place, expect, expected};
use super::monomials::Monomials;
use super::slips::AS_A_SUM;
use super::token::{
    Keyword, blank, keyword, label, name, number, relation, sense_with_equals, spaces, subject_to, word,
};
use crate::Error;

/// What other formats write before variables that are not binary.
const OTHER_KINDS: [&str; 8] = ["int", "integer", "integers", "general", "generals", "gin", "free", "continuous"];

/// The problem, and notices about what looks like a slip.
pub(crate) fn parse(text: &str) -> Result<(Problem, Vec<String>), Error> {
    filled(Draft::default(), text)?.build()
}

/// The same for one ratio in which variables may be multiplied.
pub(crate) fn parse_polynomial(text: &str) -> Result<(PolynomialRatio, Vec<String>), Error> {
    let mut draft = Draft::default();
    draft.variables.monomials = Some(Monomials::default());
    filled(draft, text)?.build_polynomial()
}

fn filled(mut draft: Draft, text: &str) -> Result<Draft, Error> {
    if text.trim().is_empty() {
        return Err(Error::new("is empty"));
    }
    match model(&mut &*text, &mut draft).map_err(|fault| fault.into_inner()) {
        Ok(()) => Ok(draft),
        Err(Ok(fault)) => Err(fault.into_error(text)),
        Err(Err(_)) => Err(Error::new("ends too early")),
    }
}

fn model(text: &mut &str, draft: &mut Draft) -> Parsed<()> {
    let mut in_constraints = false;
    loop {
        preceded(blank, repeat::<_, _, (), _, _>(0.., (';', blank))).parse_next(text)?;
        let (rest, place) = (*text, Place::of(text));
        // Among the constraints, `max: x + y <= 1` is a constraint named max.
        let is_label = in_constraints && peek(label).parse_next(text).is_ok();
        let mut found = if is_label { None } else { opt(terminated(keyword, (spaces, opt(':')))).parse_next(text)? };
        if found.is_none() && !draft.has_objective() {
            found = opt(sense_with_equals).parse_next(text)?;
        }
        match found {
            Some(Keyword::Minimize) => objective(text, Sense::Minimize, place, draft)?,
            Some(Keyword::Maximize) => objective(text, Sense::Maximize, place, draft)?,
            Some(Keyword::Variables) => variables(text, draft)?,
            Some(Keyword::Denominators) => draft.rule = rule(text)?,
            Some(Keyword::Name) => draft.name = Some(preceded(spaces, expect("a name", name)).parse_next(text)?.into()),
            None if domain(text, draft)? => {}
            _ if !draft.has_objective() => return Err(expected("`minimize` or `maximize`", rest)),
            Some(Keyword::SubjectTo) => {
                in_constraints = true;
                continue;
            }
            Some(Keyword::End) => return preceded(blank, expect("nothing after `end`", eof.void())).parse_next(text),
            None if text.is_empty() => return Ok(()),
            None if in_constraints => constraint(text, draft)?,
            None => return Err(expected("`+`, `-` or `subject to`", rest)),
        }
        let ending = alt((eof.void(), one_of(['\n', ';']).void(), peek(subject_to)));
        preceded(spaces, expect("an operator or the end of the line", ending)).parse_next(text)?;
    }
}

fn objective(text: &mut &str, sense: Sense, place: Place, draft: &mut Draft) -> Parsed<()> {
    if draft.has_objective() {
        return Err(
            place.fault("a model has one objective, and this is its second; a variable of this name needs quotes")
        );
    }
    blank(text)?;
    if let Some(own_name) = opt(terminated(name, (spaces, '=', blank))).parse_next(text)? {
        draft.variables.objective_name = Some(own_name.into());
    }
    if draft.variables.count() > 0 {
        draft.variables.close();
    }
    let (place, sum) = (Place::of(text), sum(text, &mut draft.variables, Setting::OBJECTIVE)?);
    sum.cases.iter().try_for_each(|cases| cases.check(sense)).map_err(|cause| place.fault(cause))?;
    draft.objective = Some((sense, sum));
    Ok(())
}

fn rule(text: &mut &str) -> Parsed<DenominatorRule> {
    let positive = Caseless("positive").value(DenominatorRule::Positive);
    let nonzero = Caseless("nonzero").value(DenominatorRule::Nonzero);
    preceded(spaces, expect("`positive` or `nonzero`", alt((positive, nonzero)))).parse_next(text)
}

/// A count, or names up to the next keyword. After the objective, the names can only repeat or add to those in use.
fn variables(text: &mut &str, draft: &mut Draft) -> Parsed<()> {
    spaces(text)?;
    let place = Place::of(text);
    if let Some(count) = opt(number).parse_next(text)? {
        return draft.variables.declare_count(count).map_err(|cause| place.fault(cause));
    }
    let next_name = || (blank, opt((',', blank)), not(keyword), peek(name));
    while opt(next_name()).parse_next(text)?.is_some() {
        declare(text, draft)?;
    }
    Ok(())
}

fn declare(text: &mut &str, draft: &mut Draft) -> Parsed<()> {
    let (place, name) = (Place::of(text), name(text)?);
    let outcome =
        if draft.has_objective() { draft.variables.index(&name).map(drop) } else { draft.variables.declare(&name) };
    outcome.map_err(|cause| place.fault(cause))
}

/// Reads `a, b in {0, 1}` if that is next, and says whether it was.
fn domain(text: &mut &str, draft: &mut Draft) -> Parsed<bool> {
    let place = Place::of(text);
    let is_other_kind = |word: &str| OTHER_KINDS.contains(&word.to_lowercase().as_str()) && !draft.variables.has(word);
    if (word.verify(is_other_kind), blank, name).parse_peek(*text).is_ok() {
        return Err(place.fault(format!("every variable is 0 or 1; {AS_A_SUM}")));
    }
    let comma = || (spaces, ',', blank);
    let member =
        || (spaces, alt(('∈'.void(), word.verify(|word: &str| word.eq_ignore_ascii_case("in")).void())), spaces);
    if (separated::<_, _, (), _, _, _, _>(1.., name, comma()), member()).parse_peek(*text).is_err() {
        return Ok(false);
    }
    declare(text, draft)?;
    while opt(comma()).parse_next(text)?.is_some() {
        declare(text, draft)?;
    }
    member().parse_next(text)?;
    let (place, mut binary) =
        (Place::of(text), ('{', spaces, '0', spaces, one_of([',', ';']), spaces, '1', spaces, '}'));
    binary
        .parse_next(text)
        .map(|_| true)
        .map_err(|_| place.fault(format!("expected {{0, 1}}: every variable is 0 or 1; {AS_A_SUM}")))
}

fn constraint(text: &mut &str, draft: &mut Draft) -> Parsed<()> {
    let name = opt(label).parse_next(text)?;
    let place = Place::of(text);
    let left = sum(text, &mut draft.variables, Setting::LEFT_SIDE)?;
    spaces(text)?;
    let rest = *text;
    let first = (blank, relation, blank).parse_next(text).map_err(|_| expected("`<=`, `>=` or `=`", rest))?.1;
    let middle = sum(text, &mut draft.variables, Setting::RIGHT_SIDE)?;
    let added = match opt((spaces, relation, blank)).parse_next(text)? {
        None => draft.add_comparison(name, left, first, middle),
        Some(((), second, ())) => {
            let right = sum(text, &mut draft.variables, Setting::RIGHT_SIDE)?;
            draft.add_range(name, [left, middle, right], [first, second])
        }
    };
    added.map_err(|cause| place.fault(cause))
}
