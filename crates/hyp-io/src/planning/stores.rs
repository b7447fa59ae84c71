//! The table of stores under a shared range.

use hyp_models::{Limit, Store};

use super::rules::Candidates;
use super::segments::Segments;
use super::table::{Expected, Layout, Role, Table};
use super::{Bound, Rule};
use crate::Error;
use crate::spelling::heading_key;

const STORE: Role = &["store", "store name", "name", "shop", "branch", "store id", "id"];
const CUSTOMERS: Role = &["customers", "visitors", "size"];

pub fn layout() -> Layout {
    Layout::new("stores", vec![STORE, CUSTOMERS])
}

/// `rules` hold in each store.
pub fn read(
    table: &Table,
    segments: &Segments,
    products: &Candidates<'_>,
    rules: &[Rule],
) -> Result<Vec<Store>, Error> {
    let (names, customers) = (table.distinct_names(table.labels(STORE, &[])?)?, customers(table, segments)?);
    let mut rules = vec![rules.to_vec(); names.len()];
    for (column, heading) in table.headings() {
        let Some(subject) = limited(heading) else { continue };
        let filled: Vec<usize> = (0..table.len()).filter(|&row| !table.text(row, column).is_empty()).collect();
        for (&row, most) in filled.iter().zip(table.subset(&filled).numbers(column, Expected::NON_NEGATIVE)?) {
            rules[row].push(match heading_key(subject).as_str() {
                "products" => Rule::Count(Bound::AtMost(most)),
                _ => Rule::Total(subject.to_owned(), Bound::AtMost(most)),
            });
        }
    }
    let store = |((name, customers), rules): ((String, Vec<f64>), Vec<Rule>)| {
        let limits = rules.iter().map(|rule| products.limits_of(rule)).collect::<Result<Vec<_>, _>>()?;
        let named = |limit: Limit| {
            let own = format!("{} in {name}", limit.name().unwrap_or_default());
            limit.with_name(own)
        };
        Ok(Store::new(&name, customers).limits(limits.into_iter().flatten().map(named)))
    };
    names.into_iter().zip(customers).zip(rules).map(store).collect()
}

/// What a heading such as `max_products` or `Max width` limits.
fn limited(heading: &str) -> Option<&str> {
    let (word, subject) = heading.split_once([' ', '_', '-'])?;
    word.eq_ignore_ascii_case("max").then_some(subject.trim())
}

/// Each store's customers by segment: from a column per segment, or else from the segments' shares.
fn customers(table: &Table, segments: &Segments) -> Result<Vec<Vec<f64>>, Error> {
    let sizes = table.column(CUSTOMERS)?.map(|column| table.numbers(column, Expected::NON_NEGATIVE)).transpose()?;
    let mut mixes = vec![segments.shares.clone(); table.len()];
    if segments.names.iter().any(|name| table.column(&[name]) != Ok(None)) {
        for (segment, name) in segments.names.iter().enumerate() {
            let counts = table.numbers(table.required(&[name])?, Expected::NON_NEGATIVE)?;
            mixes.iter_mut().zip(counts).for_each(|(mix, count)| mix[segment] = count);
        }
    } else {
        table.notify(table.header_fault("there is no column per segment, so each store has the segments' own shares"));
    }
    for (mix, size) in mixes.iter_mut().zip(sizes.into_iter().flatten()) {
        let total = mix.iter().sum::<f64>().max(f64::MIN_POSITIVE);
        mix.iter_mut().for_each(|count| *count = *count / total * size);
    }
    Ok(mixes)
}
