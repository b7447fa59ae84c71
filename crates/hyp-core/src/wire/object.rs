//! Objects with a fixed set of keys. Serde's derive would take a list for one, and could not suggest a key.

use std::fmt;
use std::marker::PhantomData;

use serde::de::{Deserialize, DeserializeSeed, Deserializer, Error, MapAccess, Visitor};

/// The values of an object's keys, gathered one at a time.
pub(super) trait Fields: Default {
    /// What the object stands for.
    type Value;
    /// Completes "expected ...".
    const EXPECTED: &'static str;
    const KEYS: &'static [&'static str];

    /// Reads the value of `key`, which is one of [`Self::KEYS`].
    fn read<'de, A: MapAccess<'de>>(&mut self, key: &str, map: &mut A) -> Result<(), A::Error>;

    fn finish<E: Error>(self) -> Result<Self::Value, E>;
}

/// Deserialises through `F`.
pub(super) struct Object<F: Fields>(pub F::Value);

impl<'de, F: Fields> Deserialize<'de> for Object<F> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(ObjectVisitor(PhantomData))
    }
}

struct ObjectVisitor<F>(PhantomData<F>);

impl<'de, F: Fields> Visitor<'de> for ObjectVisitor<F> {
    type Value = Object<F>;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(F::EXPECTED)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Object<F>, A::Error> {
        let (mut fields, mut seen) = (F::default(), 0_u32);
        while let Some(index) = map.next_key_seed(Word { kind: "key", known: F::KEYS })? {
            if seen & (1 << index) != 0 {
                return Err(Error::custom(format_args!("duplicate key {:?}", F::KEYS[index])));
            }
            seen |= 1 << index;
            fields.read(F::KEYS[index], &mut map)?;
        }
        fields.finish().map(Object)
    }
}

pub(super) fn required<T, E: Error>(value: Option<T>, key: &str) -> Result<T, E> {
    value.ok_or_else(|| E::custom(format_args!("the required key {key:?} is missing")))
}

/// Applies a builder's method if there is a value for it.
pub(super) fn with<B, T>(builder: B, value: Option<T>, set: impl FnOnce(B, T) -> B) -> B {
    match value {
        Some(value) => set(builder, value),
        None => builder,
    }
}

/// One of the `known` strings, read as its index.
pub(super) struct Word {
    pub kind: &'static str,
    pub known: &'static [&'static str],
}

impl Word {
    /// A known word that is only cut short or spelled out, as `maximize` for `max`, is nearer than any other.
    fn nearest(&self, word: &str) -> &'static str {
        let word: String = word.trim().chars().take(40).flat_map(char::to_lowercase).collect();
        let distance = |known: &&str| {
            let shares_start = !word.is_empty() && (known.starts_with(&word) || word.starts_with(known));
            (!shares_start, strsim::osa_distance(&word, known))
        };
        self.known.iter().copied().min_by_key(distance).unwrap_or_default()
    }
}

impl<'de> DeserializeSeed<'de> for Word {
    type Value = usize;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<usize, D::Error> {
        deserializer.deserialize_str(self)
    }
}

impl Visitor<'_> for Word {
    type Value = usize;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "one of {:?}", self.known)
    }

    fn visit_str<E: Error>(self, word: &str) -> Result<usize, E> {
        self.known.iter().position(|&known| known == word).ok_or_else(|| {
            let (kind, nearest, known) = (self.kind, self.nearest(word), self.known.join(", "));
            E::custom(format_args!("unknown {kind} {word:?}; did you mean {nearest:?}? (known here: {known})"))
        })
    }
}
