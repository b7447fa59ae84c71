//! The table of stores under a shared range.

use hyp_io::Error;
use hyp_io::spelling::heading_key;
use hyp_models::{Limit, Store};
use hyp_table::{Expected, Pair, Role, Schema, Table};

use super::Assort;
use super::products::naming;
use super::segments::{Segments, headed};
use crate::rules::{Bound, Candidates};

const STORE: Role = &["store", "store name", "name", "shop", "branch", "store id", "id"];
const CUSTOMERS: Role = &["customers", "visitors", "footfall", "traffic", "size"];

pub fn schema() -> Schema {
    Schema::new("stores", vec![STORE, CUSTOMERS])
}

/// The stores, whose mix of customers may wait for a fit.
pub struct Stores {
    names: Vec<String>,
    sizes: Option<Vec<f64>>,
    /// Each segment's name, and its customers in each store.
    mixes: Option<Vec<(String, Vec<f64>)>>,
    limits: Vec<Vec<Limit>>,
    pub file: String,
}

pub fn read(table: &Table, segments: &Segments, products: &Candidates<'_>, options: &Assort) -> Result<Stores, Error> {
    let names = table.distinct_names(naming(table, STORE, &[])?)?;
    table.fitting(STORE).into_iter().for_each(|column| table.claim(column, STORE[0]));
    let has_mixes = segments.names.iter().any(|name| table.find(name) != Ok(None));
    let mixes = has_mixes.then(|| headed(table, &segments.names, "segment")).transpose()?.map(|columns| {
        segments
            .names
            .iter()
            .zip(columns)
            .map(|(name, column)| Ok((name.clone(), table.numbers(column, Expected::NON_NEGATIVE)?)))
            .collect()
    });
    let mixes: Option<Vec<_>> = Option::<Result<_, Error>>::transpose(mixes)?;
    let sizes = crate::rules::free_column(table, CUSTOMERS)?
        .map(|column| table.numbers(column, Expected::NON_NEGATIVE))
        .transpose()?;
    if !has_mixes {
        table.note(table.header_fault("there is no column per segment, so each store has the segments' own shares"));
    }
    let mut shared = Vec::from_iter(options.max_per_store.map(|most| Bound::AtMost(most.into()).count("product")));
    for Pair(heading, most) in &options.store_max {
        shared.push(products.total(heading, Bound::AtMost(*most))?);
    }
    let in_store = |limit: &Limit, family: &str, store: &str| {
        limit.clone().with_name(format!("{} in {store}", limit.name().unwrap_or_default())).in_family(family)
    };
    let own = |store: &String| {
        Vec::from_iter(
            shared
                .iter()
                .map(|limit| in_store(limit, &format!("{} in each store", limit.name().unwrap_or_default()), store)),
        )
    };
    let mut limits = Vec::from_iter(names.iter().map(own));
    for column in table.unused() {
        let Some((bound, subject)) = limited(table.heading_text(column), products.table) else { continue };
        table.claim(column, "limit");
        let (total, family) = (
            subject.map(|heading| products.total(&heading, bound(0.0))).transpose()?,
            format!("each store's {}", table.heading(column)),
        );
        for (row, value) in table.optional_numbers(column, Expected::NON_NEGATIVE)?.into_iter().enumerate() {
            let limit = value
                .map(bound)
                .map(|bound| total.as_ref().map_or_else(|| bound.count("product"), |total| rebounded(total, bound)));
            limits[row].extend(limit.map(|limit| in_store(&limit, &family, &names[row])));
        }
    }
    table.refuse_unused("hold numbers, which may be customers or limits", |column| table.is_numeric(column));
    Ok(Stores { names, sizes, mixes, limits, file: table.file().to_owned() })
}

/// The same total, whose name ends in its bound of 0, under another.
fn rebounded(total: &Limit, bound: Bound) -> Limit {
    let subject = total.name().and_then(|name| name.rsplit_once(" at ")).map_or("", |(subject, _)| subject);
    bound.on(total.clone()).with_name(format!("{subject} {bound}"))
}

type Limited = (fn(f64) -> Bound, Option<String>);

/// What a heading such as `max_products` or `Max. width` limits: the count, or the total of a column of the products.
fn limited(heading: &str, products: &Table) -> Option<Limited> {
    let (key, [most, least]) = (heading_key(heading), [Bound::AtMost, Bound::AtLeast]);
    [("maximum", most), ("max", most), ("minimum", least), ("min", least)].into_iter().find_map(|(word, bound)| {
        match key.strip_prefix(word)? {
            "products" => Some((bound, None)),
            subject => Some((bound, Some(products.heading(products.find(subject).ok()??)))),
        }
    })
}

impl Stores {
    /// For segments with these names and shares.
    pub fn of(&self, segments: &[(String, f64)]) -> Vec<Store> {
        let store = |row: usize| {
            let own = |name: &String| self.mixes.as_ref()?.iter().find(|mix| mix.0 == *name).map(|mix| mix.1[row]);
            let mix = Vec::from_iter(segments.iter().map(|(name, share)| own(name).unwrap_or(*share)));
            let total = mix.iter().sum::<f64>().max(f64::MIN_POSITIVE);
            let counts =
                mix.into_iter().map(|count| self.sizes.as_ref().map_or(count, |sizes| count / total * sizes[row]));
            Store::new(&self.names[row], counts).limits(self.limits[row].iter().cloned())
        };
        (0..self.names.len()).map(store).collect()
    }
}
