//! The numbers and lists of `hyp/1`, each with an error that says what belongs there.

use std::fmt;
use std::marker::PhantomData;

use serde::de::value::SeqAccessDeserializer;
use serde::de::{Deserialize, Deserializer, Error, IgnoredAny, SeqAccess, Unexpected, Visitor};

use crate::limits::MAX_VARIABLES;

/// Implements `Deserialize` for a type by a visitor with the given methods.
macro_rules! visited {
    ($type:ty, $expected:literal, $($method:item)*) => {
        impl<'de> Deserialize<'de> for $type {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                struct Reader;
                impl<'de> Visitor<'de> for Reader {
                    type Value = $type;
                    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
                        out.write_str($expected)
                    }
                    fn visit_i64<E: Error>(self, value: i64) -> Result<$type, E> {
                        self.visit_f64(value as f64)
                    }
                    fn visit_u64<E: Error>(self, value: u64) -> Result<$type, E> {
                        self.visit_f64(value as f64)
                    }
                    $($method)*
                }
                deserializer.deserialize_any(Reader)
            }
        }
    };
}
pub(super) use visited;

pub(super) struct Number(pub f64);

visited! { Number, "a number",
    fn visit_f64<E: Error>(self, value: f64) -> Result<Number, E> {
        Ok(Number(value))
    }
}

/// A count or an index. `4.0` is one too, since many tools write every number that way.
pub(super) struct Whole(pub usize);

visited! { Whole, "a whole number, 0 or more",
    fn visit_f64<E: Error>(self, value: f64) -> Result<Whole, E> {
        whole(value).map(Whole)
    }
}

pub(super) fn whole<E: Error>(value: f64) -> Result<usize, E> {
    if value >= 0.0 && value.fract() == 0.0 {
        Ok(value as usize)
    } else {
        Err(E::custom(format_args!("{value} is out of range: expected a whole number, 0 or more")))
    }
}

pub(super) enum Variables {
    Count(usize),
    Names(Vec<String>),
}

visited! { Variables, "a count or a list of names",
    fn visit_f64<E: Error>(self, count: f64) -> Result<Variables, E> {
        if count > MAX_VARIABLES as f64 {
            return Err(E::custom(format_args!("{count} is above the limit of {MAX_VARIABLES} variables")));
        }
        whole(count).map(Variables::Count)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, names: A) -> Result<Variables, A::Error> {
        List::<String, MAX_VARIABLES>::deserialize(SeqAccessDeserializer::new(names)).map(|list| Variables::Names(list.0))
    }
}

/// An element of `coefficients`.
enum Entry {
    Value(f64),
    Pair(usize, f64),
}

visited! { Entry, "a number or an [index, value] pair",
    fn visit_f64<E: Error>(self, value: f64) -> Result<Entry, E> {
        Ok(Entry::Value(value))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut pair: A) -> Result<Entry, A::Error> {
        let Whole(index) = pair.next_element()?.ok_or_else(|| Error::invalid_length(0, &self))?;
        let Number(value) = pair.next_element()?.ok_or_else(|| Error::invalid_length(1, &self))?;
        match pair.next_element::<IgnoredAny>()? {
            None => Ok(Entry::Pair(index, value)),
            Some(_) => Err(Error::invalid_type(Unexpected::Other("a list of more than two"), &self)),
        }
    }
}

/// One of the two lists is empty.
#[derive(Default)]
pub(super) struct Coefficients {
    pub dense: Vec<f64>,
    pub sparse: Vec<(usize, f64)>,
}

visited! { Coefficients, "a list of one number per variable, or of [index, value] pairs",
    fn visit_seq<A: SeqAccess<'de>>(self, mut entries: A) -> Result<Coefficients, A::Error> {
        let Coefficients { mut dense, mut sparse } = Coefficients::default();
        while let Some(entry) = entries.next_element()? {
            match entry {
                Entry::Value(value) if sparse.is_empty() => push(&mut dense, value, MAX_VARIABLES)?,
                Entry::Pair(index, value) if dense.is_empty() => push(&mut sparse, (index, value), MAX_VARIABLES)?,
                _ => return Err(Error::custom("plain numbers and [index, value] pairs are mixed; use one or the other")),
            }
        }
        Ok(Coefficients { dense, sparse })
    }
}

/// A list that is refused as soon as it passes `LIMIT` elements.
pub(super) struct List<T, const LIMIT: usize>(pub Vec<T>);

impl<'de, T: Deserialize<'de>, const LIMIT: usize> Deserialize<'de> for List<T, LIMIT> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(ListVisitor(PhantomData))
    }
}

struct ListVisitor<T, const LIMIT: usize>(PhantomData<T>);

impl<'de, T: Deserialize<'de>, const LIMIT: usize> Visitor<'de> for ListVisitor<T, LIMIT> {
    type Value = List<T, LIMIT>;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a list")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut elements: A) -> Result<Self::Value, A::Error> {
        let mut list = Vec::new();
        while let Some(element) = elements.next_element()? {
            push(&mut list, element, LIMIT)?;
        }
        Ok(List(list))
    }
}

#[inline]
fn push<T, E: Error>(list: &mut Vec<T>, element: T, limit: usize) -> Result<(), E> {
    if list.len() == limit {
        return Err(E::custom(format_args!("the list is longer than the limit of {limit}")));
    }
    list.try_reserve(1).map_err(|_| E::custom("the list does not fit in memory"))?;
    list.push(element);
    Ok(())
}
