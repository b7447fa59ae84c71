//! Which level, or which pair of levels, a column of part-worths is for.

use std::collections::HashMap;

use hyp_io::spelling::heading_key;

use super::design::Design;

/// What may stand between the two levels of an interaction.
const CROSSES: [&str; 6] = [" x ", " X ", "_x_", "×", "*", ":"];

/// An attribute and one of its levels.
pub type Level = (usize, usize);

/// The ways to write each level, by their keys. One that fits several levels means none.
pub struct Headings {
    /// With the attribute, or by the level's own name.
    named: [HashMap<String, Option<Level>>; 2],
    /// By position, as `B2` and `A2B1`.
    coded: HashMap<String, Level>,
}

/// Whether a heading names its attribute too.
#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Qualified,
    Bare,
    Coded,
}

impl Headings {
    pub fn new(design: &Design) -> Self {
        let mut own = Self { named: Default::default(), coded: HashMap::new() };
        for (index, attribute) in design.attributes.iter().enumerate() {
            for (at, level) in attribute.levels.iter().enumerate() {
                let name = &attribute.name;
                let joined = [" ", "=", ".", "/"]
                    .map(|mark| format!("{name}{mark}{level}"))
                    .into_iter()
                    .chain([format!("{name} ({level})"), format!("{name}[{level}]")]);
                for (form, heading) in joined.map(|heading| (0, heading)).chain([(1, level.clone())]) {
                    let meaning = own.named[form].entry(heading_key(&heading)).or_insert(Some((index, at)));
                    *meaning = meaning.filter(|&known| known == (index, at));
                }
                let letter = ('a'..='z').nth(index).map(|letter| format!("{letter}{}", at + 1));
                let codes = [format!("a{}b{}", index + 1, at + 1), format!("att{}lev{}", index + 1, at + 1)];
                own.coded.extend(codes.into_iter().chain(letter).map(|code| (code, (index, at))));
            }
        }
        own
    }

    /// All that show a header's row.
    pub fn keys(&self) -> impl Iterator<Item = &String> {
        self.named.iter().flat_map(HashMap::keys).chain(self.coded.keys())
    }

    pub fn level(&self, design: &Design, heading: &str) -> Option<(Level, Form)> {
        let key = heading_key(heading);
        let named = || {
            self.named
                .iter()
                .zip([Form::Qualified, Form::Bare])
                .find_map(|(own, form)| Some(((*own.get(&key)?)?, form)))
        };
        // In `B2: 500 g` the name decides, and the code only tells equal names apart.
        let after_code = || {
            let (code, name) =
                heading.split_once([':', ' ']).map(|(code, name)| (heading_key(code), heading_key(name)))?;
            let coded = self
                .coded
                .get(&code)
                .copied()
                .filter(|&(attribute, level)| heading_key(&design.attributes[attribute].levels[level]) == name);
            let is_code = code.starts_with(char::is_alphabetic) && code.ends_with(char::is_numeric) && code.len() <= 8;
            coded
                .or_else(|| self.named.iter().find_map(|own| *own.get(&name).filter(|_| is_code)?))
                .map(|level| (level, Form::Qualified))
        };
        // A dash between the two may look like a level's minus sign, so it is tried only now.
        let after_dash =
            || Some(((*self.named[0].get(&heading_key(&heading.replacen(" - ", " ", 1)))?)?, Form::Qualified));
        named().or_else(after_dash).or_else(after_code).or_else(|| Some((*self.coded.get(&key)?, Form::Coded)))
    }

    /// Levels of two attributes, the earlier first.
    pub fn pair(&self, design: &Design, heading: &str) -> Option<[Level; 2]> {
        let mut splits = CROSSES.iter().flat_map(|cross| {
            heading.match_indices(cross).map(|(at, cross)| [&heading[..at], &heading[at + cross.len()..]])
        });
        splits.find_map(|parts| {
            let [one, other] = parts.map(|part| self.level(design, part.trim()).map(|(level, _)| level));
            Some([one?.min(other?), one?.max(other?)]).filter(|[one, other]| one.0 != other.0)
        })
    }
}
