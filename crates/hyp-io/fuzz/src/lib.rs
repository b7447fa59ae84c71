//! What the fuzz targets share. A target fails on a panic, a hang, runaway memory or an unsafe message.

use hyp_io::{Input, TextReader};
use hyp_plan::tables::{Pair, Source};
use hyp_plan::{Assort, Model, Prepared, Question, Request};

pub const PRODUCTS: &[u8] = include_bytes!("../../../../testdata/assort/products.csv");
pub const SEGMENTS: &[u8] = include_bytes!("../../../../testdata/assort/segments.csv");

pub fn input(bytes: &[u8]) -> Input {
    Input::from_bytes("fuzzed", bytes)
}

pub fn text(bytes: &[u8]) -> TextReader {
    input(bytes).into_text()
}

/// The value, after checking that an error gives a cause and is safe on a terminal.
pub fn accepted<T>(outcome: Result<T, impl ToString>) -> Option<T> {
    let is_safe =
        |message: String| !message.is_empty() && !message.contains(|own: char| own.is_control() && own != '\n');
    outcome.map_err(|error| assert!(is_safe(error.to_string()), "{:?}", error.to_string())).ok()
}

pub fn table(bytes: &[u8]) -> Option<Source> {
    Some(Source::text("fuzzed", bytes))
}

/// Reads a question, and fits and builds its model.
pub fn pose(question: &impl Question<Read = Model>) {
    accepted(question.read().and_then(|model| Prepared::new(&model, &Request::default())));
}

/// Reads an assortment plainly, and with the options that look at further columns.
pub fn assortment(products: &[u8], segments: &[u8]) {
    let mut plain = Assort::default();
    (plain.products, plain.segments) = (table(products), table(segments));
    let (mut elaborate, mut priced) = (plain.clone(), plain.clone());
    (elaborate.utilities, priced.one_price) = (true, Some("price".into()));
    (elaborate.limits.max, elaborate.limits.max_per) =
        (vec![Pair("width".into(), 40.0)], vec![Pair("brand".into(), 1)]);
    [plain, elaborate, priced].iter().for_each(pose);
}
