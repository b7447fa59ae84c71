//! The grammar of a model's lines.
//!
//! ```text
//! model       = { name | declaration | denominators } objective [ "subject to" { constraint | declaration } ] [ "end" ]
//! objective   = ( "minimize" | "maximize" ) [ [ name ] "=" ] sum
//! constraint  = [ label ] sum relation sum [ relation sum ]
//! ```

use hyp_core::{DenominatorRule, Sense};
use winnow::Parser;
use winnow::ascii::Caseless;
use winnow::combinator::{alt, eof, opt, peek, preceded, repeat, terminated};
use winnow::token::one_of;

use super::draft::Draft;
use super::expression::{Setting, sum};
use super::fault::{Parsed, Place, expect, expected};
use super::token::{Keyword, blank, keyword, label, name, relation, sense_with_equals, spaces, subject_to};
use super::{declaration, worst_case};

/// Reads the whole text, and refuses what looks like a slip.
pub(super) fn model(text: &mut &str, draft: &mut Draft) -> Parsed<()> {
    statements(text, draft)?;
    draft.check_variables()
}

fn statements(text: &mut &str, draft: &mut Draft) -> Parsed<()> {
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
            Some(Keyword::Variables) => declaration::variables(text, draft)?,
            Some(Keyword::Denominators) => draft.rule = rule(text)?,
            Some(Keyword::Name) => draft.name = Some(preceded(spaces, expect("a name", name)).parse_next(text)?.into()),
            None if declaration::kind(text, draft)? => {}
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
    worst_case::check(&sum, sense).map_err(|cause| place.fault(cause))?;
    draft.objective = Some((sense, sum));
    Ok(())
}

fn rule(text: &mut &str) -> Parsed<DenominatorRule> {
    let positive = Caseless("positive").value(DenominatorRule::Positive);
    let nonzero = Caseless("nonzero").value(DenominatorRule::Nonzero);
    preceded(spaces, expect("`positive` or `nonzero`", alt((positive, nonzero)))).parse_next(text)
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
