//! The grammar of a model's lines.
//!
//! ```text
//! model       = { name | variables | denominators } objective [ "subject to" { constraint } ] [ "end" ]
//! objective   = ( "minimize" | "maximize" ) sum
//! constraint  = [ label ] sum relation sum [ relation sum ]
//! ```

use hyp_core::{DenominatorRule, Problem, Sense};
use winnow::Parser;
use winnow::ascii::Caseless;
use winnow::combinator::{alt, eof, not, opt, peek, preceded, repeat, terminated};
use winnow::token::one_of;

use super::algebra::Linear;
use super::draft::Draft;
use super::expression::{Setting, sum};
use super::fault::{Parsed, Place, expect, expected};
use super::token::{Keyword, blank, keyword, label, name, number, relation, spaces, subject_to};
use crate::Error;

pub(crate) fn parse(text: &str) -> Result<Problem, Error> {
    if text.trim().is_empty() {
        return Err(Error::new("is empty"));
    }
    let mut draft = Draft::default();
    match model(&mut &*text, &mut draft).map_err(|fault| fault.into_inner()) {
        Ok(()) => draft.build(),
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
        let found = if is_label { None } else { opt(terminated(keyword, (spaces, opt(':')))).parse_next(text)? };
        match found {
            Some(Keyword::Minimize) => objective(text, Sense::Minimize, place, draft)?,
            Some(Keyword::Maximize) => objective(text, Sense::Maximize, place, draft)?,
            Some(Keyword::Variables) => variables(text, draft)?,
            Some(Keyword::Denominators) => draft.rule = rule(text)?,
            Some(Keyword::Name) => draft.name = Some(preceded(spaces, expect("a name", name)).parse_next(text)?.into()),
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
    if draft.variables.count() > 0 {
        draft.variables.close();
    }
    draft.objective = Some((sense, sum(text, &mut draft.variables, Setting::OBJECTIVE)?));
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
        let (place, name) = (Place::of(text), name(text)?);
        let outcome =
            if draft.has_objective() { draft.variables.index(&name).map(drop) } else { draft.variables.declare(&name) };
        outcome.map_err(|cause| place.fault(cause))?;
    }
    Ok(())
}

fn constraint(text: &mut &str, draft: &mut Draft) -> Parsed<()> {
    let name = opt(label).parse_next(text)?;
    let place = Place::of(text);
    let left = side(text, draft, Setting::LEFT_SIDE)?;
    spaces(text)?;
    let rest = *text;
    let first = (blank, relation, blank).parse_next(text).map_err(|_| expected("`<=`, `>=` or `=`", rest))?.1;
    let middle = side(text, draft, Setting::RIGHT_SIDE)?;
    let added = match opt((spaces, relation, blank)).parse_next(text)? {
        None => draft.add_comparison(name, left, first, middle),
        Some(((), second, ())) => {
            let right = side(text, draft, Setting::RIGHT_SIDE)?;
            draft.add_range(name, [left, middle, right], [first, second])
        }
    };
    added.map_err(|cause| place.fault(cause))
}

fn side(text: &mut &str, draft: &mut Draft, setting: Setting) -> Parsed<Linear> {
    let place = Place::of(text);
    let linear = sum(text, &mut draft.variables, setting)?.into_linear();
    linear.ok_or_else(|| place.fault("a constraint must be linear; multiply both sides by the denominator"))
}
