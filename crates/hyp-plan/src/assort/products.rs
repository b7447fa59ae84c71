//! The table of products.

use hyp_io::Error;
use hyp_io::mention::option;
use hyp_io::spelling::{NameIndex, suggestion};
use hyp_models::Limit;
use hyp_table::{Expected, Role, Schema, Table, plain};

use crate::fit::Sales;
use crate::rules::{Candidates, DROP, KEEP};

pub const PRODUCT: Role = &["product", "product name", "name", "sku", "item"];
const ID: Role = &["id", "sku", "product id", "item id", "code", "ean", "upc", "gtin", "barcode", "item", "product"];
pub const REVENUE: Role = &["revenue"];
pub const CURRENT: Role = &["current"];
const PRICE: Role = &["price"];

/// So many names that the sales lack are searched for misspellings.
const MOST_COMPARED: usize = 200;

pub fn schema() -> Schema {
    Schema::new("products", vec![PRODUCT, ID, REVENUE, PRICE, CURRENT, KEEP, DROP])
}

pub struct Products {
    pub table: Table,
    pub name_column: usize,
    /// One per row. With candidate prices, these repeat.
    pub names: Vec<String>,
    /// The same with any candidate price, so that no two are equal.
    pub variables: Vec<String>,
    candidate_prices: Option<Vec<f64>>,
}

/// Takes the column that names the rows: that of the role, or else one that can only be names.
pub fn naming(table: &Table, role: Role, ids: &[usize]) -> Result<usize, Error> {
    let is_text =
        |&column: &usize| table.index_column() == Some(column) || !table.is_numeric(column) && table.is_key(column);
    let column = table.name_column(role)?.or(ids.first().copied()).or(Some(table.first_column()).filter(is_text));
    column.inspect(|&column| table.claim(column, role[0])).ok_or_else(|| table.lacks(role[0]))
}

impl Products {
    pub fn read(table: Table, price_heading: Option<&str>) -> Result<Self, Error> {
        let ids = table.fitting(ID);
        let column = naming(&table, PRODUCT, &ids)?;
        let name_column = if price_heading.is_some() { column } else { table.naming_column(column, &ids) };
        let names = table.names(name_column)?;
        let candidate_prices =
            price_heading.map(|heading| table.numbers(table.named(heading, PRICE[0])?, Expected::ANY)).transpose()?;
        let (variables, advice) = match &candidate_prices {
            Some(prices) => (
                names.iter().zip(prices).map(|(name, &price)| format!("{name} @ {}", plain(price))).collect(),
                String::new(),
            ),
            None => (
                names.clone(),
                format!(
                    "; if the rows are its candidate prices, use {}, and if not, add a column id",
                    option("one_price")
                ),
            ),
        };
        table.check_distinct(name_column, &variables, &advice)?;
        Ok(Self { table, name_column, names, variables, candidate_prices })
    }

    /// The rows to choose from, and the limits that allow one price for each product.
    pub fn candidates(&self) -> Result<(Candidates<'_>, Vec<Limit>), Error> {
        let (mut candidates, mut limits) =
            (Candidates::new("product", &self.table, &self.variables, "of customers buy"), Vec::new());
        for product in self
            .candidate_prices
            .as_ref()
            .map(|_| self.table.groups(self.name_column))
            .transpose()?
            .into_iter()
            .flatten()
        {
            let limit = Limit::group(product.rows.iter().copied())
                .at_most(1.0)
                .with_name(format!("one price for {}", product.value));
            limits.extend((product.rows.len() > 1).then(|| limit.in_family("one price for each product")));
            candidates.names.push(product.value);
            candidates.rows.push(product.rows);
        }
        Ok((candidates, limits))
    }

    /// The price at which each row is planned, where that is not the regular one.
    pub fn prices(&self, sales: &Sales) -> Result<Vec<Option<f64>>, Error> {
        let above_zero = Expected("a price above 0", |price| price.is_finite() && price > 0.0);
        match &self.candidate_prices {
            Some(prices) => match prices.iter().position(|&price| price <= 0.0) {
                Some(row) => Err(self.table.fault(row, self.name_column, "a fit can weigh only a price above 0")),
                None => Ok(prices.iter().copied().map(Some).collect()),
            },
            None if !sales.till.prices.is_empty() && self.table.has(PRICE) => {
                self.table.optional_numbers(self.table.required(PRICE)?, above_zero)
            }
            None => Ok(vec![None; self.table.len()]),
        }
    }

    /// Each row's index among the products of the sales. They are matched by names or by ids, whichever fit more.
    pub fn places(&self, sales: &Sales) -> Result<Vec<Option<usize>>, Error> {
        let (table, sold) = (&self.table, &sales.till.products.names);
        let index = NameIndex::new(sold);
        let places =
            |column: usize| (column, Vec::from_iter((0..table.len()).map(|row| index.find(table.text(row, column)))));
        let by_name = (self.name_column, self.names.iter().map(|name| index.find(name)).collect());
        let matches = table.fitting(ID).into_iter().rev().map(places).chain([by_name]);
        let (column, places) = matches.max_by_key(|(_, places)| places.iter().flatten().count()).unwrap_or_default();
        table.claim(column, ID[0]);
        let mut is_listed = vec![false; sold.len()];
        places.iter().flatten().for_each(|&place| is_listed[place] = true);
        let gone = Vec::from_iter(
            sold.iter().zip(is_listed).filter(|(_, is_listed)| !is_listed).map(|(name, _)| name.as_str()),
        );
        let new = Vec::from_iter((0..table.len()).filter(|&row| places[row].is_none()));
        if new.len() == table.len() {
            return Err(table.file_fault(format_args!(
                "{} has none of these products, but others such as {:?}",
                sales.file, gone[0]
            )));
        }
        if let Some((row, other)) =
            new.iter().take(MOST_COMPARED).find_map(|&row| Some((row, misspelling(table.text(row, column), &gone)?)))
        {
            let cause = format!(
                "the sales lack this product but have {other:?}; spell them alike or, if they differ, give that one a row too"
            );
            table.doubt(table.fault(row, column, cause));
        }
        let more = |count: usize| if count > 1 { format!(" and {} more", count - 1) } else { String::new() };
        if let Some(&row) = new.first() {
            table.note(table.file_fault(format_args!(
                "the weight is 0 for {:?}{}, for which the sales have no row",
                self.names[row],
                more(new.len())
            )));
        }
        if let Some(name) = gone.first() {
            table.note(table.file_fault(format_args!(
                "the sales also have {name:?}{}, which are fitted but not offered",
                more(gone.len())
            )));
        }
        Ok(places)
    }
}

/// A name with the same numbers, and nearly the same letters.
fn misspelling<'a>(name: &str, others: &[&'a str]) -> Option<&'a str> {
    let numbers = |text: &str| {
        Vec::from_iter(
            text.split(|own: char| !own.is_ascii_digit())
                .map(|run| run.trim_start_matches('0').to_owned())
                .filter(|run| !run.is_empty()),
        )
    };
    let letters = |text: &str| String::from_iter(text.chars().filter(|own| own.is_alphabetic()));
    let (own_numbers, own_letters) = (numbers(name), letters(name));
    let is_near = |other: &str| {
        other == own_letters
            || other.len().abs_diff(own_letters.len()) <= 1
                && other.len() > 4
                && !suggestion(&own_letters, [other].into_iter()).is_empty()
    };
    others.iter().copied().find(|other| numbers(other) == own_numbers && is_near(&letters(other)))
}
