//! The `products` of `hyp/1`: lists of factors, each an index or `{"not": index}`.

use std::fmt;

use serde::de::value::MapAccessDeserializer;
use serde::de::{Deserialize, Deserializer, Error, MapAccess, SeqAccess, Visitor};
use serde::ser::{Serialize, Serializer};

use super::object::{Fields, Object, required};
use super::values::{List, Whole, visited, whole};
use crate::limits::{MAX_FACTORS, MAX_VARIABLES};
use crate::{Literal, Products};

struct Factor(Literal);

visited! { Factor, "a variable's index, or {\"not\": index} for 1 minus that variable",
    fn visit_f64<E: Error>(self, index: f64) -> Result<Factor, E> {
        whole(index).map(|variable| Factor(variable.into()))
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Factor, A::Error> {
        Object::<Complement>::deserialize(MapAccessDeserializer::new(map)).map(|own| Factor(own.0))
    }
}

impl Serialize for Factor {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let variable = self.0.variable();
        if self.0.value() { variable.serialize(serializer) } else { serializer.collect_map([("not", variable)]) }
    }
}

#[derive(Default)]
struct Complement(Option<Whole>);

impl Fields for Complement {
    type Value = Literal;
    const EXPECTED: &str = "an object with \"not\"";
    const KEYS: &[&str] = &["not"];

    fn read<'de, A: MapAccess<'de>>(&mut self, _: &str, map: &mut A) -> Result<(), A::Error> {
        map.next_value().map(|index| self.0 = Some(index))
    }

    fn finish<E: Error>(self) -> Result<Literal, E> {
        Ok(Literal::new(required(self.0, "not")?.0, false))
    }
}

pub(super) struct ProductList<T>(pub T);

visited! { ProductList<Products>, "a list of products, each a list of its factors",
    fn visit_seq<A: SeqAccess<'de>>(self, mut lists: A) -> Result<ProductList<Products>, A::Error> {
        let mut products = Products::default();
        while let Some(List::<Factor, MAX_VARIABLES>(factors)) = lists.next_element()? {
            if products.len() == MAX_VARIABLES || products.total_factors() + factors.len() > MAX_FACTORS {
                let cause = format_args!("the limits are {MAX_VARIABLES} products and {MAX_FACTORS} factors");
                return Err(Error::custom(cause));
            }
            products.push(factors.into_iter().map(|factor| factor.0));
        }
        Ok(ProductList(products))
    }
}

impl Serialize for ProductList<&Products> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.iter().map(|factors| Vec::from_iter(factors.iter().copied().map(Factor))))
    }
}
