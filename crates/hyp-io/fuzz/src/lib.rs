//! What the fuzz targets share. A target fails on a panic, a hang, runaway memory or an unsafe message.

use hyp_io::planning::{AssortmentOptions, Bound, Rule, read_assortment};
use hyp_io::{Error, Input, TextReader};

pub const PRODUCTS: &[u8] = include_bytes!("../../../../testdata/assort/products.csv");
pub const SEGMENTS: &[u8] = include_bytes!("../../../../testdata/assort/segments.csv");

pub fn input(bytes: &[u8]) -> Input {
    Input::from_bytes("fuzzed", bytes)
}

pub fn text(bytes: &[u8]) -> TextReader {
    input(bytes).into_text()
}

/// The value, after checking that an error gives a cause and is safe on a terminal.
pub fn accepted<T>(outcome: Result<T, Error>) -> Option<T> {
    let check = |error: Error| {
        assert!(!error.cause().is_empty(), "{error:?}");
        assert!(
            !error.to_string().contains(|character: char| character.is_control() && character != '\n'),
            "{error:?}"
        );
    };
    outcome.map_err(check).ok()
}

/// Reads an assortment plainly, and with the options that look at further columns.
pub fn assortment(products: &[u8], segments: &[u8]) {
    let mut elaborate = AssortmentOptions::default();
    elaborate.utilities = true;
    elaborate.rules =
        vec![Rule::Total("width".into(), Bound::AtMost(40.0)), Rule::PerValue("brand".into(), Bound::AtMost(1.0))];
    let mut priced = AssortmentOptions::default();
    priced.price_column = Some("price".into());
    for options in [AssortmentOptions::default(), elaborate, priced] {
        accepted(read_assortment(input(products), input(segments), &options));
    }
}
