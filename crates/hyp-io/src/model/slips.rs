//! Finds what is valid model text, but probably not what its writer meant.

use std::collections::{BTreeMap, HashMap, HashSet};

use hyp_core::Constraint;

use super::fault::Place;

pub(super) const AS_A_SUM: &str = "write an integer as a sum such as n1 + 2 n2 + 4 n4";

/// The most pairs of names whose spelling is compared, and the longest such name.
const MOST_COMPARISONS: usize = 1_000_000;
const LONGEST_NAME: usize = 60;

/// The most pairs of words around a hyphen that are kept.
const MOST_HYPHENS: usize = 100_000;

/// The part of a model in which a variable stands.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Part {
    Objective,
    LeftSide,
    RightSide,
}

/// How the variables are used.
#[derive(Default)]
pub(super) struct Usage {
    /// By variable and [`Part`].
    counts: Vec<[u32; 3]>,
    /// How often a variable runs into a hyphen and then this word or number, and where it first does.
    hyphens: BTreeMap<(usize, String), (u32, Place)>,
    /// The first text such as `x (1)`: its place, the variable and the digits.
    spaced_index: Option<(Place, usize, String)>,
    /// For each variable that stands next to another with only a gap between, the first such pair and its place.
    neighbours: BTreeMap<usize, (Place, usize, usize)>,
}

/// Where a slip is, and what it is.
type Slip = (Place, String);

impl Usage {
    /// Takes note of one use of a variable, and of the text after it.
    pub fn note(&mut self, variable: usize, place: Place, part: Part, rest: &str) {
        self.counts.resize(self.counts.len().max(variable + 1), [0; 3]);
        self.counts[variable][part as usize] += 1;
        if let Some(after) = rest.strip_prefix('-').filter(|_| self.hyphens.len() < MOST_HYPHENS) {
            let word = after.split(|character: char| !character.is_alphanumeric() && character != '_').next();
            if let Some(word) = word.filter(|word| !word.is_empty()) {
                self.hyphens.entry((variable, word.to_owned())).or_insert((0, place)).0 += 1;
            }
        }
        if let Some(inside) = rest.strip_prefix(" (").filter(|_| self.spaced_index.is_none()) {
            let (digits, after) = inside.split_at(inside.bytes().take_while(u8::is_ascii_digit).count());
            self.spaced_index = after.starts_with(')').then(|| (place, variable, digits.to_owned()));
        }
    }

    pub fn note_neighbours(&mut self, place: Place, one: usize, other: usize) {
        for variable in [one, other] {
            self.neighbours.entry(variable).or_insert((place, one, other));
        }
    }

    /// For a model with no declaration, so that each of the `names` is in some term. They first stand at `firsts`.
    pub fn first_slip(&self, names: &[&str], firsts: &[Place], constraints: &[Constraint]) -> Option<Slip> {
        let spaced = self.spaced_index.as_ref().map(|(place, variable, digits)| {
            (*place, format!("{} ({digits}) is a product; for an index, leave out the space", names[*variable]))
        });
        // Letters side by side are a product, as in mathematics. Words may be one name, or lack a sign.
        let words = || {
            let is_word = |name: &str| name.chars().take_while(|own| own.is_alphabetic()).count() > 1;
            let (_, &(place, one, other)) = self.neighbours.iter().find(|&(&variable, _)| is_word(names[variable]))?;
            let (one, other) = (names[one], names[other]);
            Some((
                place,
                format!(
                    "{one} {other} is a product of variables; write a `*` or a `+` between them, or one name in quotes"
                ),
            ))
        };
        let twins = || {
            let (one, other) = respellings(names).chain(self.misspellings(names)).next()?;
            let cause =
                format!("{:?} and {:?} are two variables; if one is meant, spell it one way", names[one], names[other]);
            Some((firsts[other], cause))
        };
        let unit = || {
            let variable = self.counts.iter().position(|&counts| counts == [0, 0, 1])?;
            let cause = format!(
                "{:?} is a variable that occurs only once, on the right of a constraint; write a number in full, with no unit",
                names[variable]
            );
            Some((firsts[variable], cause))
        };
        let integer = || {
            let (variable, limit) = constraints.iter().filter_map(integer_bound).find(|own| own.0 < names.len())?;
            let cause =
                format!("every variable is 0 or 1, but {:?} has the limit {limit}; {AS_A_SUM}", names[variable]);
            Some((firsts[variable], cause))
        };
        spaced.or_else(words).or_else(|| self.hyphenation(names)).or_else(twins).or_else(unit).or_else(integer)
    }

    fn total(&self, variable: usize) -> u32 {
        self.counts[variable].iter().sum()
    }

    /// Pairs of which one is rare, and a letter or two from the other.
    fn misspellings<'a>(&'a self, names: &'a [&str]) -> impl Iterator<Item = (usize, usize)> + 'a {
        let has_repeats = (0..names.len()).any(|variable| self.total(variable) > 1);
        let is_rare = move |own: usize| self.counts[own][0] == 0 || has_repeats && self.total(own) == 1;
        let rare = (0..names.len()).filter(move |&own| is_rare(own)).take(MOST_COMPARISONS / names.len().max(1) + 1);
        rare.filter_map(move |own| {
            let mut others = (0..names.len()).filter(|&other| other < own || other > own && !is_rare(other));
            Some((others.find(|&other| is_near(names[own], names[other]))?, own))
        })
    }

    /// A difference such as `t-shirt`, in which one side never stands alone.
    fn hyphenation(&self, names: &[&str]) -> Option<Slip> {
        let mut joined = HashMap::<&str, u32>::new();
        for ((variable, word), (count, _)) in &self.hyphens {
            [names[*variable], word].into_iter().for_each(|name| *joined.entry(name).or_default() += count);
        }
        let bound = (0..names.len()).filter(|&own| joined.get(names[own]) == Some(&self.total(own)));
        let bound: HashSet<&str> = bound.map(|own| names[own]).collect();
        let is_word = |text: &str| text.chars().filter(|character| character.is_alphabetic()).count() > 1;
        self.hyphens.iter().find_map(|((variable, word), &(_, place))| {
            let name = names[*variable];
            let is_slip = (is_word(name) || is_word(word)) && (bound.contains(name) || bound.contains(word.as_str()));
            is_slip.then(|| (place, format!("{name}-{word} is {name} minus {word}; for one name, write {name}_{word}")))
        })
    }
}

/// Pairs that differ only in letter case or punctuation, and a name that occurs both with an index and without.
fn respellings(names: &[&str]) -> impl Iterator<Item = (usize, usize)> {
    let key = |name: &str| {
        let letters: String = name.chars().filter(|own| own.is_alphabetic()).flat_map(char::to_lowercase).collect();
        format!("{letters} {}", numbers(name).collect::<Vec<_>>().join(" "))
    };
    let mut firsts = HashMap::new();
    let earlier: Vec<usize> = (0..names.len()).map(|own| *firsts.entry(key(names[own])).or_insert(own)).collect();
    earlier.into_iter().enumerate().filter_map(move |(own, earlier)| {
        let stem = || firsts.get(&key(names[own].split_once('(')?.0)).copied().filter(|&stem| stem != own);
        Some((if earlier == own { stem()? } else { earlier }, own))
    })
}

fn numbers(name: &str) -> impl Iterator<Item = &str> {
    name.split(|character: char| !character.is_numeric()).filter(|digits| !digits.is_empty())
}

/// A name without its last letter, and the `_` before that.
fn stem(name: &str) -> &str {
    name.strip_suffix(|_| true).unwrap_or(name).trim_end_matches('_')
}

/// Members of one family, such as `x1` and `x2`, `site_a` and `site_b`, or `x_tea` and `y_tea`, are not near.
fn is_near(one: &str, other: &str) -> bool {
    let length = one.len().max(other.len());
    let allowed = if length >= 6 { 2 } else { usize::from(length >= 3) };
    if length > LONGEST_NAME || one.len().abs_diff(other.len()) > allowed || !numbers(one).eq(numbers(other)) {
        return false;
    }
    let words = |name| str::split(name, |character: char| !character.is_alphabetic());
    let differ_in_a_mark = |(one, other): (&str, &str)| one != other && one.len().max(other.len()) < 3;
    let ends_in_a_mark = |name: &str| match name.as_bytes() {
        [.., before, last] => *before == b'_' || before.is_ascii_lowercase() && last.is_ascii_uppercase(),
        _ => false,
    };
    if words(one).zip(words(other)).any(differ_in_a_mark)
        || ends_in_a_mark(one) && ends_in_a_mark(other) && stem(one) == stem(other)
    {
        return false;
    }
    let (lower, other_lower) = (one.to_lowercase(), other.to_lowercase());
    (1..=allowed).contains(&strsim::osa_distance(&lower, &other_lower))
}

/// The variable and the limit, for a limit on one variable that only makes sense for an integer.
fn integer_bound(constraint: &Constraint) -> Option<(usize, f64)> {
    let mut terms = constraint.coefficients().terms();
    let (variable, sign) = terms.next().filter(|&(_, value)| value.abs() == 1.0 && terms.next().is_none())?;
    let mut limits = constraint.max().into_iter().chain(constraint.min()).map(|limit| sign * limit);
    limits.find(|limit| !(0.0..=1.0).contains(limit)).map(|limit| (variable, limit))
}
