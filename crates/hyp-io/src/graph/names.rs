//! Numbers for the vertices, in the order of their first mention.

use std::collections::HashMap;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use crate::spelling::value_key;

/// Many short strings in one allocation.
#[derive(Clone, Debug, Default)]
pub(super) struct Names {
    text: String,
    ends: Vec<usize>,
}

impl Names {
    pub(super) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(super) fn get(&self, index: usize) -> &str {
        &self.text[index.checked_sub(1).map_or(0, |previous| self.ends[previous])..self.ends[index]]
    }

    pub(super) fn push(&mut self, name: &str) {
        self.text.push_str(name);
        self.ends.push(self.text.len());
    }

    /// Two names that differ only in letter case, letter width, spaces or a final full stop, if there are any.
    pub(super) fn lookalikes(&self) -> Option<[&str; 2]> {
        let key = |index| value_key(self.get(index));
        let words = (0..self.len()).filter(|&index| !self.get(index).bytes().all(|byte| byte.is_ascii_digit()));
        let hasher = BuildHasherDefault::<DefaultHasher>::default();
        let mut hashes: Vec<_> = words.map(|index| (hasher.hash_one(key(index)), index)).collect();
        hashes.sort_unstable();
        let pairs = hashes.windows(2).filter(|pair| pair[0].0 == pair[1].0).map(|pair| [pair[0].1, pair[1].1]);
        let first = pairs.filter(|&[first, second]| key(first) == key(second)).min()?;
        Some(first.map(|index| self.get(index)))
    }
}

/// Finds a vertex by name. Most files use small numbers, which index a table; a huge one is a name like any other.
#[derive(Default)]
pub(super) struct Numbering {
    pub(super) names: Names,
    by_number: Vec<u32>,
    by_name: HashMap<Box<str>, u32>,
}

impl Numbering {
    /// The table then takes 40 MB at most.
    const TABLE_DIGITS: usize = 7;
    const UNSEEN: u32 = u32::MAX;

    pub(super) fn vertex(&mut self, name: &str) -> u32 {
        let next = self.names.len() as u32;
        let vertex = match Self::small_number(name) {
            Some(number) => {
                if number >= self.by_number.len() {
                    self.by_number.resize(number + 1, Self::UNSEEN);
                }
                self.by_number[number] = self.by_number[number].min(next);
                self.by_number[number]
            }
            None => self.by_name.get(name).copied().unwrap_or_else(|| *self.by_name.entry(name.into()).or_insert(next)),
        };
        if vertex == next {
            self.names.push(name);
        }
        vertex
    }

    /// The vertices of many [small numbers](Self::small_number). Looking all up first lets the cache misses overlap.
    pub(super) fn vertices(&mut self, numbers: &[usize]) -> Vec<u32> {
        let known = |&number: &usize| self.by_number.get(number).copied().unwrap_or(Self::UNSEEN);
        let mut vertices: Vec<u32> = numbers.iter().map(known).collect();
        for (vertex, number) in vertices.iter_mut().zip(numbers).filter(|(vertex, _)| **vertex == Self::UNSEEN) {
            *vertex = self.vertex(&number.to_string());
        }
        vertices
    }

    /// Only the plain spelling counts, so that `007` and `7` stay two names.
    pub(super) fn small_number(name: &str) -> Option<usize> {
        let is_plain = name == "0" || (1..=Self::TABLE_DIGITS).contains(&name.len()) && !name.starts_with('0');
        let append = |number, byte: u8| byte.is_ascii_digit().then(|| 10 * number + usize::from(byte - b'0'));
        is_plain.then(|| name.bytes().try_fold(0, append))?
    }
}
