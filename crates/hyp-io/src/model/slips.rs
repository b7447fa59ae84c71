//! Finds what is valid model text, but probably not what its writer meant.

use std::collections::{BTreeMap, HashMap};

use hyp_core::Constraint;

pub(super) const AS_A_SUM: &str = "write an integer as a sum such as n1 + 2 n2 + 4 n4";

/// More notices of one kind would bury the others.
const MOST_OF_A_KIND: usize = 10;

/// The most pairs of names whose spelling is compared, and the longest such name.
const MOST_COMPARISONS: usize = 1_000_000;
const LONGEST_NAME: usize = 60;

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
    /// How often a variable runs into a hyphen and then this word or number.
    hyphens: BTreeMap<(usize, String), u32>,
    /// Texts such as `x (1)`.
    spaced_indices: Vec<String>,
}

impl Usage {
    /// Takes note of one use of a variable, and of the text after it.
    pub fn note(&mut self, (variable, name): (usize, &str), part: Part, rest: &str) {
        self.counts.resize(self.counts.len().max(variable + 1), [0; 3]);
        self.counts[variable][part as usize] += 1;
        if let Some(after) = rest.strip_prefix('-') {
            let word = after.split(|character: char| !character.is_alphanumeric() && character != '_').next();
            if let Some(word) = word.filter(|word| !word.is_empty()) {
                *self.hyphens.entry((variable, word.to_owned())).or_default() += 1;
            }
        }
        if let Some(inside) = rest.strip_prefix(" (").filter(|_| self.spaced_indices.len() < MOST_OF_A_KIND) {
            let (digits, after) = inside.split_at(inside.bytes().take_while(u8::is_ascii_digit).count());
            self.spaced_indices.extend(after.starts_with(')').then(|| format!("{name} ({digits})")));
        }
    }

    /// Notices about variables that no declaration vouches for.
    pub fn slips(mut self, names: &[String]) -> Vec<String> {
        self.counts.resize(names.len(), [0; 3]);
        let unused = (0..names.len()).filter_map(|variable| match self.counts[variable] {
            [0, 0, 0] => Some(format!("the variable {:?} is in no term of the model", names[variable])),
            [0, 0, 1] => Some(format!(
                "{:?} is taken as a variable, but occurs only once, on the right of a constraint; \
                 write a number in full, with no unit",
                names[variable]
            )),
            _ => None,
        });
        let twins = respellings(names).chain(self.misspellings(names)).map(|(one, other)| {
            format!("{:?} and {:?} are two variables; if one is meant, spell it one way", names[one], names[other])
        });
        let spaced = self.spaced_indices.iter();
        let spaced = spaced.map(|text| format!("{text} is read as a product; for an index, leave out the space"));
        let mut notices: Vec<String> = unused.take(MOST_OF_A_KIND).chain(twins.take(MOST_OF_A_KIND)).collect();
        notices.extend(self.hyphenations(names).take(MOST_OF_A_KIND).chain(spaced));
        notices
    }

    fn total(&self, variable: usize) -> u32 {
        self.counts[variable].iter().sum()
    }

    /// Pairs of which one is rare, and a letter or two from the other.
    fn misspellings<'a>(&'a self, names: &'a [String]) -> impl Iterator<Item = (usize, usize)> + 'a {
        let has_repeats = (0..names.len()).any(|variable| self.total(variable) > 1);
        let is_rare = move |own: usize| self.counts[own][0] == 0 || has_repeats && self.total(own) == 1;
        let rare = (0..names.len()).filter(move |&own| is_rare(own)).take(MOST_COMPARISONS / names.len().max(1) + 1);
        rare.filter_map(move |own| {
            let mut others = (0..names.len()).filter(|&other| other < own || other > own && !is_rare(other));
            Some((others.find(|&other| is_near(&names[own], &names[other]))?, own))
        })
    }

    /// Differences such as `t-shirt`, in which one side never stands alone.
    fn hyphenations<'a>(&'a self, names: &'a [String]) -> impl Iterator<Item = String> + 'a {
        let mut joined = HashMap::<&str, u32>::new();
        for ((variable, word), count) in &self.hyphens {
            [&names[*variable], word].into_iter().for_each(|name| *joined.entry(name).or_default() += count);
        }
        let bound = (0..names.len()).filter(|&own| joined.get(names[own].as_str()) == Some(&self.total(own)));
        let bound: Vec<&String> = bound.map(|own| &names[own]).take(MOST_OF_A_KIND * 10).collect();
        let is_word = |text: &str| text.chars().filter(|character| character.is_alphabetic()).count() > 1;
        let pairs = self.hyphens.keys().map(|(variable, word)| (&names[*variable], word));
        pairs
            .filter(move |(name, word)| {
                (is_word(name) || is_word(word)) && (bound.contains(name) || bound.contains(word))
            })
            .map(|(name, word)| {
                format!("{name}-{word} is read as {name} minus {word}; for one name, write {name}_{word}")
            })
    }
}

/// Pairs that differ only in letter case or punctuation, and a name that occurs both with an index and without.
fn respellings(names: &[String]) -> impl Iterator<Item = (usize, usize)> {
    let key = |name: &str| {
        let letters: String = name.chars().filter(|own| own.is_alphabetic()).flat_map(char::to_lowercase).collect();
        format!("{letters} {}", numbers(name).collect::<Vec<_>>().join(" "))
    };
    let mut firsts = HashMap::new();
    let earlier: Vec<usize> = (0..names.len()).map(|own| *firsts.entry(key(&names[own])).or_insert(own)).collect();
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

/// Notices about limits on one variable that only make sense for an integer.
pub(super) fn integer_bounds(constraints: &[Constraint], name: impl Fn(usize) -> String) -> Vec<String> {
    let notice = |constraint: &Constraint| {
        let mut terms = constraint.coefficients().terms();
        let (variable, sign) = terms.next().filter(|&(_, value)| value.abs() == 1.0 && terms.next().is_none())?;
        let mut limits = constraint.max().into_iter().chain(constraint.min()).map(|limit| sign * limit);
        let limit = limits.find(|limit| !(0.0..=1.0).contains(limit))?;
        Some(format!("every variable is 0 or 1, but {:?} has the limit {limit}; {AS_A_SUM}", name(variable)))
    };
    constraints.iter().filter_map(notice).take(MOST_OF_A_KIND).collect()
}
