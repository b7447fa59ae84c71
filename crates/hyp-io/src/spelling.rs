//! When two spellings mean the same.

use std::collections::HashMap;

use unicode_normalization::UnicodeNormalization;

/// A name as it is shown: accents composed, and no-break spaces made plain.
pub fn tidy(text: &str) -> String {
    if text.is_ascii() {
        return text.to_owned();
    }
    text.nfc().map(|character| if matches!(character, '\u{a0}' | '\u{202f}') { ' ' } else { character }).collect()
}

/// What is left of a value without letter case, letter width, repeated spaces and a final full stop.
pub fn value_key(text: &str) -> String {
    let folded =
        if text.is_ascii() { text.to_ascii_lowercase() } else { text.nfkc().flat_map(char::to_lowercase).collect() };
    folded.trim_end_matches('.').split_whitespace().collect::<Vec<_>>().join(" ")
}

/// What is left of a heading: `No purchase`, `no_purchase` and `NO-PURCHASE` are one. Signs, ranges and decimals stay, so
/// `-10%` is not `10%`, nor `1-2` `12`, nor `A-` `A`.
pub fn heading_key(text: &str) -> String {
    let letters: Vec<char> = value_key(text).chars().collect();
    let is_at = |index: usize, test: fn(char) -> bool| letters.get(index).copied().is_some_and(test);
    let is_kept = |&index: &usize| {
        let [before, after] = [index.wrapping_sub(1), index + 1];
        match letters[index] {
            ' ' | '_' | ':' => false,
            '-' => !(is_at(before, char::is_alphabetic) && is_at(after, char::is_alphanumeric)),
            '.' => is_at(after, char::is_numeric) && !is_at(before, char::is_alphabetic),
            _ => true,
        }
    };
    (0..letters.len()).filter(is_kept).map(|index| letters[index]).collect()
}

/// A heading without a unit in brackets at its end, as in `Revenue (€)`.
pub fn without_unit(text: &str) -> &str {
    match text.rfind(['(', '[']) {
        Some(start) if start > 0 && text.ends_with([')', ']']) => &text[..start],
        _ => text.trim_end_matches(['%', '€', '$', '£', ':']),
    }
}

/// Ends a message with the nearest of the `known` names, if one is near.
pub fn suggestion<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> String {
    let key = value_key(name);
    let likeness = |other: &str| strsim::jaro_winkler(&key, &value_key(other));
    let scored = known.filter(|other| other.len().max(name.len()) < 200).map(|other| (likeness(other), other));
    let nearest = scored.filter(|&(likeness, _)| likeness > 0.85).max_by(|a, b| a.0.total_cmp(&b.0));
    nearest.map(|(_, other)| format!("; did you mean {other:?}?")).unwrap_or_default()
}

/// Finds names as they are written, or else by their [`value_key`] if only one name has it.
pub struct NameIndex<'a> {
    exact: HashMap<&'a str, usize>,
    loose: HashMap<String, Option<usize>>,
}

impl<'a> NameIndex<'a> {
    /// Indexes names by their positions.
    pub fn new(names: impl IntoIterator<Item = &'a String>) -> Self {
        let mut index = Self { exact: HashMap::new(), loose: HashMap::new() };
        for (position, name) in names.into_iter().enumerate() {
            index.exact.insert(name, position);
            index.loose.entry(value_key(name)).and_modify(|found| *found = None).or_insert(Some(position));
        }
        index
    }

    /// The position of a name.
    pub fn find(&self, name: &str) -> Option<usize> {
        self.exact.get(name).copied().or_else(|| *self.loose.get(&value_key(name))?)
    }
}
