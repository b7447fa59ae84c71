//! The grammar of expressions.
//!
//! ```text
//! sum     = term { sign term }
//! term    = { sign } [ label ] factor { "*" factor | "/" factor | name | group }
//! factor  = { sign } ( number | name | group | cases )
//! group   = "(" sum ")"
//! cases   = ( "min" | "max" ) "(" [ label ] sum { "," [ label ] sum } ")"
//! ```

use hyp_core::limits::{MAX_RATIOS, MAX_VARIABLES};
use winnow::Parser;
use winnow::combinator::{alt, not, opt, peek, preceded, repeat, terminated};
use winnow::token::one_of;

use super::algebra::{Cases, Factor, Product, Sum};
use super::fault::{Parsed, Place, expect, expected};
use super::slips::Part;
use super::token::{blank, is_not_finite, label, name, number, sign, spaces, subject_to, word};
use super::variables::Variables;

/// Each level of parentheses takes stack.
const DEEPEST: usize = 100;

/// The most terms of one sum, before like ones are added up.
const MOST_TERMS: usize = 2 * MAX_VARIABLES;

const MOST_SCENARIOS: usize = 1_000_000;

/// Without this list, `min(a, b)` would pass for an indexed name.
const FUNCTIONS: [&str; 12] =
    ["min", "max", "sum", "sumproduct", "abs", "sqrt", "exp", "log", "ln", "pow", "if", "average"];

/// Where an expression stands.
#[derive(Clone, Copy)]
pub(super) struct Setting {
    depth: usize,
    /// Whether a line that begins with an operator continues the expression.
    continues: bool,
    /// Whether terms may have names.
    labelled: bool,
    part: Part,
}

impl Setting {
    pub const OBJECTIVE: Self = Self { depth: 0, continues: true, labelled: true, part: Part::Objective };
    pub const LEFT_SIDE: Self = Self { depth: 0, continues: true, labelled: false, part: Part::LeftSide };
    /// After `<=`, a line that begins with `-` is the next constraint.
    pub const RIGHT_SIDE: Self = Self { depth: 0, continues: false, labelled: false, part: Part::RightSide };

    /// For what stands in parentheses. A sum there may name its ratios.
    fn inside(self, place: Place) -> Parsed<Self> {
        if self.depth == DEEPEST {
            return Err(place.fault(format!("parentheses are nested past the limit of {DEEPEST}")));
        }
        Ok(Self { depth: self.depth + 1, continues: true, labelled: true, part: self.part })
    }

    fn gap(self) -> fn(&mut &str) -> Parsed<()> {
        if self.continues { blank } else { spaces }
    }
}

pub(super) fn sum(text: &mut &str, variables: &mut Variables, setting: Setting) -> Parsed<Sum> {
    let mut sum = Sum::default();
    loop {
        let leading = signs(text)?;
        let name = if setting.labelled { opt(label).parse_next(text)? } else { None };
        let place = Place::of(text);
        let product = product(text, leading, variables, setting)?;
        variables.ratios += usize::from(product.is_ratio());
        sum.add(product, name, variables.count()).map_err(|cause| place.fault(cause))?;
        // A few bytes of text make a hundred in memory, so the limits cannot wait for the end.
        if variables.ratios > MAX_RATIOS {
            return Err(place.fault(format!("there are more ratios than the limit of {MAX_RATIOS}")));
        }
        if sum.linear.terms.len() > MOST_TERMS {
            return Err(place.fault(format!("this sum has more terms than the limit of {MOST_TERMS}")));
        }
        if opt((setting.gap(), peek(sign))).parse_next(text)?.is_none() {
            return Ok(sum);
        }
    }
}

fn signs(text: &mut &str) -> Parsed<f64> {
    repeat(0.., terminated(sign, blank)).fold(|| 1.0, |product, sign| product * sign).parse_next(text)
}

#[derive(Clone, Copy)]
enum Operator {
    Times,
    /// It stands for times.
    Gap,
    Over,
}

fn product(text: &mut &str, sign: f64, variables: &mut Variables, setting: Setting) -> Parsed<Product> {
    let mut product = Product::new(sign);
    let (mut next, mut last) = (Some(Operator::Times), None);
    while let Some(operator) = next {
        product.negate_if(signs(text)?);
        let place = Place::of(text);
        let factor = factor(text, variables, setting)?;
        let variable = if let Factor::Variable(variable) = factor { Some(variable) } else { None };
        if let (Operator::Gap, Some(one), Some(other)) = (operator, std::mem::replace(&mut last, variable), variable) {
            variables.note_neighbours(place, one, other);
        }
        match operator {
            Operator::Times | Operator::Gap => product.multiply(factor, &mut variables.monomials),
            Operator::Over => product.divide(factor),
        }
        .map_err(|cause| place.fault(cause))?;
        next = next_operator(text, setting)?;
    }
    Ok(product)
}

/// An operator, or the gap in `2 x` and `2 (x + y)` that stands for one.
fn next_operator(text: &mut &str, setting: Setting) -> Parsed<Option<Operator>> {
    let written = alt((one_of(['*', '×', '·']).value(Operator::Times), one_of(['/', '÷']).value(Operator::Over)));
    let starts_factor = one_of(|character: char| character.is_alphabetic() || matches!(character, '_' | '"' | '('));
    let implied = (spaces, peek(starts_factor), not(subject_to)).value(Operator::Gap);
    opt(alt((implied, preceded(setting.gap(), terminated(written, blank))))).parse_next(text)
}

fn factor(text: &mut &str, variables: &mut Variables, setting: Setting) -> Parsed<Factor> {
    let (rest, place) = (*text, Place::of(text));
    if let Some(value) = opt(number).parse_next(text)? {
        return Ok(Factor::Number(value));
    }
    if opt('(').parse_next(text)?.is_some() {
        let setting = setting.inside(place)?;
        blank(text)?;
        let inner = sum(text, variables, setting)?;
        closing_parenthesis(text)?;
        return Ok(Factor::Group(inner));
    }
    let is_function =
        |word: &&str| FUNCTIONS.iter().any(|known| known.eq_ignore_ascii_case(word)) && !variables.has(word);
    let function = opt(terminated(word.verify(is_function), (spaces, '('))).parse_next(text)?;
    if let Some(function) = function {
        let is_least = function.eq_ignore_ascii_case("min");
        let cause = match is_least || function.eq_ignore_ascii_case("max") {
            true if setting.part == Part::Objective => {
                let cases = Cases { is_least, scenarios: scenarios(text, variables, setting.inside(place)?)? };
                return Ok(Factor::Group(Sum { cases: Some(cases), ..Sum::default() }));
            }
            true => "is only for the objective; write one constraint for each of its sums",
            false => "is not supported: only sums of ratios of polynomials can be solved",
        };
        return Err(place.fault(format!("{function}() {cause}")));
    }
    let mut name = expect("a number, a variable or `(`", preceded(not(subject_to), name)).parse_next(text)?;
    // With `a` declared, `a(3)` is a product.
    if let Some((stem, _)) =
        name.split_once('(').filter(|(stem, _)| rest.starts_with(stem) && variables.prefers(stem, &name))
    {
        (name, *text) = (rest[..stem.len()].into(), &rest[stem.len()..]);
    }
    if is_not_finite(&name) && !rest.starts_with('"') {
        return Err(
            place.fault(format!("{name} is not a finite number; every variable is 0 or 1, and needs no bounds"))
        );
    }
    variables.in_term(&name, place, setting.part, text).map(Factor::Variable).map_err(|cause| place.fault(cause))
}

/// The sums of `min(` or `max(`, and the closing parenthesis.
fn scenarios(text: &mut &str, variables: &mut Variables, setting: Setting) -> Parsed<Vec<(Option<String>, Sum)>> {
    let mut scenarios = Vec::new();
    loop {
        let (name, place) = (preceded(blank, opt(label)).parse_next(text)?, Place::of(text));
        let (own, written) = (|text: &mut &str| sum(text, variables, setting)).with_taken().parse_next(text)?;
        if own.cases.is_some() {
            return Err(place.fault("min() and max() cannot be nested; list all scenarios in one"));
        }
        if scenarios.len() == MOST_SCENARIOS {
            return Err(place.fault(format!("there are more scenarios than the limit of {MOST_SCENARIOS}")));
        }
        scenarios.push((name, own));
        let is_digit = |character: char| character.is_ascii_digit();
        let ends_in_number = written
            .rsplit(|own: char| !own.is_alphanumeric() && own != '_')
            .next()
            .is_some_and(|last| !last.is_empty() && last.chars().all(is_digit));
        if ends_in_number && text.strip_prefix(',').is_some_and(|rest| rest.starts_with(is_digit)) {
            return Err(
                Place::of(text).fault("write decimals with a point, and a space after a comma between scenarios")
            );
        }
        if opt((blank, ',')).parse_next(text)?.is_none() {
            return closing_parenthesis(text).map(|()| scenarios);
        }
    }
}

/// If it is missing, the caret goes on the line of the expression and not on a later one.
fn closing_parenthesis(text: &mut &str) -> Parsed<()> {
    spaces(text)?;
    let rest = *text;
    (blank, ')').void().parse_next(text).map_err(|_| expected("an operator or `)`", rest))
}
