//! The table of products, and the assortment that it makes with the other tables.

use hyp_models::fit::Fit;
use hyp_models::{Assortment, Chain, Limit, Segment, Store};

use super::rules::{Candidates, Population};
use super::segments::{self, Products, SEGMENT};
use super::table::{Columns, Expected, Layout, Notices, Role, Table, plain};
use super::{Fitted, Goals, Rows, Rule, SalesTables, TableInput, sales, stores};
use crate::Error;

pub(super) const PRODUCT: Role = &["product", "product name", "name", "sku", "item"];
pub(super) const ID: Role =
    &["id", "sku", "product id", "item id", "code", "ean", "upc", "gtin", "barcode", "item", "product"];
const REVENUE: Role = &["revenue"];

/// The files of an assortment.
#[must_use]
pub struct AssortmentTables {
    products: TableInput,
    preferences: Preferences,
    stores: Option<TableInput>,
}

enum Preferences {
    Segments(TableInput),
    Sales(SalesTables),
}

impl AssortmentTables {
    /// The products have `product` and `revenue`, and the segments `segment`, `share` and `no_purchase`. The preferences are in
    /// one column of the products per segment, or in one column of the segments per product.
    pub fn new(products: impl Into<TableInput>, segments: impl Into<TableInput>) -> Self {
        Self { products: products.into(), preferences: Preferences::Segments(segments.into()), stores: None }
    }

    /// The segments and their preferences are fitted to sales.
    pub fn from_sales(products: impl Into<TableInput>, sales: SalesTables) -> Self {
        Self { products: products.into(), preferences: Preferences::Sales(sales), stores: None }
    }

    /// Plans a shared range for several stores. They have `store`, one column of customers per segment, and optional limits
    /// such as `max_products`.
    pub fn with_stores(self, stores: impl Into<TableInput>) -> Self {
        Self { stores: Some(stores.into()), ..self }
    }
}

/// How to read the tables of an assortment. Start from the default.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct AssortmentOptions {
    /// The preferences, `no_purchase` included, are utilities instead of weights.
    pub utilities: bool,
    /// The limits. With stores, they are on the range.
    pub rules: Vec<Rule>,
    /// The limits on what each store offers.
    pub store_rules: Vec<Rule>,
    /// The goal and the scenarios.
    pub goals: Goals,
    /// Rows with one product name are its candidate prices, given in this column, and at most one is chosen.
    pub price_column: Option<String>,
    /// The column that marks the current assortment. The default is `current`, if there is one.
    pub current_column: Option<String>,
    /// Names the columns that have unusual headings: each a role such as `revenue` or `segments.name`, and a heading.
    pub columns: Vec<(String, String)>,
}

/// An assortment model, with what else its tables said.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AssortmentPlan {
    /// One product per row of the products table, and one named segment per row of the segments table.
    pub model: Assortment,
    /// The products marked as the current assortment.
    pub current: Option<Vec<usize>>,
    /// How many products there are. With a price column, that is fewer than the rows.
    pub products: usize,
    /// The rows of the products table.
    pub rows: Rows,
    /// What was assumed or left out.
    pub notices: Vec<String>,
    /// With stores, the model to solve.
    pub chain: Option<Chain>,
    /// With sales, their fit.
    pub fitted: Option<Fitted>,
    /// Whether the products are a conjoint study's combinations, and the segments its respondents.
    pub is_line: bool,
}

impl AssortmentPlan {
    pub(super) fn new(model: Assortment, rows: Rows, notices: Vec<String>) -> Self {
        let products = model.revenues().len();
        Self { model, current: None, products, rows, notices, chain: None, fitted: None, is_line: false }
    }
}

pub(super) fn layout() -> Layout {
    Layout::new("products", vec![PRODUCT, ID, REVENUE, &["current"], &["keep"], &["drop"]])
}

/// Reads products (`product`, `revenue`, a column per segment) and segments (`segment`, `share`, `no_purchase`).
pub fn read_assortment(
    products: impl Into<TableInput>,
    segments: impl Into<TableInput>,
    options: &AssortmentOptions,
) -> Result<AssortmentPlan, Error> {
    read_assortment_tables(AssortmentTables::new(products, segments), options)
}

/// Reads an assortment from any of its tables.
pub fn read_assortment_tables(tables: AssortmentTables, options: &AssortmentOptions) -> Result<AssortmentPlan, Error> {
    let notices = Notices::default();
    let mut layouts = vec![layout()];
    match tables.preferences {
        Preferences::Segments(_) => layouts.push(segments::layout()),
        Preferences::Sales(_) if !options.goals.scenarios.is_empty() => {
            return Err(Error::new("they need a table of segments").at("--scenarios"));
        }
        Preferences::Sales(_) => layouts.extend(sales::layouts()),
    }
    layouts.extend(tables.stores.is_some().then(stores::layout));
    if tables.stores.is_none() && !options.store_rules.is_empty() {
        return Err(Error::new("a limit on each store needs --stores"));
    }
    let columns = Columns::new(&options.columns, &layouts.iter().collect::<Vec<_>>())?;
    let products = tables.products.read(&layouts[0], &columns, &notices)?;
    let (table, fit) = match tables.preferences {
        Preferences::Segments(input) => (input.read(&layouts[1], &columns, &notices)?, None),
        Preferences::Sales(own) => sales::fit(own, &columns, &notices).map(|(fit, table)| (table, Some(fit)))?,
    };
    let reserved = [name_column(&products, options.price_column.is_some())?, products.required(REVENUE)?];
    let (mut candidates, mut limits) = candidates(&products, reserved[0], options)?;
    let (revenues, names) =
        (products.numbers(reserved[1], Expected::ANY)?, candidates.names[..products.len()].to_vec());
    let places = fit.as_ref().map(|fit| sales::places(fit, &products, &names)).unwrap_or_default();
    let may_lack_shares = tables.stores.is_some() || !options.goals.scenarios.is_empty();
    let mut segments = match &fit {
        Some(_) if places.iter().all(Option::is_none) => {
            return Err(products.file_fault(format_args!("{} has none of these products", table.file())));
        }
        Some(fit) => sales::segments(fit, &table, &places)?,
        None => segments::read(
            table,
            &Products { table: &products, names: &names, reserved },
            options.utilities,
            may_lack_shares,
        )?,
    };
    let own_segments = std::mem::take(&mut segments.segments);
    candidates.population = Some(Population { table: &segments.table, role: SEGMENT, whole: "of customers buy" });
    limits.splice(..0, candidates.limits(&options.goals.with_target(&options.rules), &segments.taken)?);
    let current = match &options.current_column {
        Some(heading) => Some(products.required(&[heading])?),
        None => products.column(&["current"])?.filter(|column| !segments.taken.contains(column)),
    };
    let current = current.map(|column| products.marked(column)).transpose()?;
    let stores = tables.stores.map(|input| {
        stores::read(&input.read(&stores::layout(), &columns, &notices)?, &segments, &candidates, &options.store_rules)
    });
    let stores: Option<Vec<Store>> = stores.transpose()?;
    columns.check_found()?;

    let mut builder = Assortment::builder(revenues)
        .product_names(names)
        .limits(limits)
        .goal(options.goals.resolve(&products, "share")?);
    for heading in &options.goals.scenarios {
        let column = segments.table.required(&[heading])?;
        builder = builder.scenario(segments.table.heading(column), segments::shares(&segments.table, column)?);
    }
    let build = move |segments: Vec<Segment>| {
        let model = builder.clone().segments(segments).build()?;
        let chain = stores.clone().map(|stores| Chain::new(model.clone(), stores)).transpose()?;
        Ok::<_, hyp_core::ProblemError>((model, chain))
    };
    let (model, chain) = build(own_segments).map_err(|error| products.file_fault(error))?;
    let fitted = fit.map(|fit| {
        Fitted::new(Fit::Sales(fit.clone()), move |seed| {
            let (model, chain) = build(sales::weighted(&fit, fit.redraw(seed).iter(), &places)).ok()?;
            Some(chain.as_ref().map_or(model.problem(), Chain::problem).clone())
        })
    });
    let count = Some(candidates.names.len() - products.len()).filter(|&shared| shared > 0).unwrap_or(products.len());
    let plan = AssortmentPlan::new(model, Rows::new(&products, Some(reserved[0])), notices.to_vec());
    Ok(AssortmentPlan { current, products: count, chain, fitted, ..plan })
}

/// With candidate prices, names repeat.
pub(super) fn name_column(table: &Table, has_prices: bool) -> Result<usize, Error> {
    let ids = table.every_column(ID);
    let column = table.labels(PRODUCT, &ids)?;
    Ok(if has_prices { column } else { table.naming_column(column, &ids) })
}

/// The products' names, and the limits that allow one price for each.
fn candidates<'a>(
    table: &'a Table,
    name_column: usize,
    options: &AssortmentOptions,
) -> Result<(Candidates<'a>, Vec<Limit>), Error> {
    let products = table.names(name_column)?;
    let Some(heading) = &options.price_column else {
        table.check_distinct(
            name_column,
            &products,
            "; if the rows are its candidate prices, use --one-price, and if not, add a column id",
        )?;
        return Ok((Candidates::new("product", table, &products), Vec::new()));
    };
    let prices = table.numbers(table.required(&[heading])?, Expected::ANY)?;
    let names: Vec<_> = products.iter().zip(prices).map(|(name, price)| format!("{name} @ {}", plain(price))).collect();
    table.check_distinct(name_column, &names, "")?;
    let (mut candidates, mut limits) = (Candidates::new("product", table, &names), Vec::new());
    for product in table.groups(name_column) {
        if product.rows.len() > 1 {
            let name = format!("one price for {}", product.value);
            limits.push(Limit::group(product.rows.iter().copied()).at_most(1.0).with_name(name));
        }
        candidates.names.push(product.value);
        candidates.rows.push(product.rows);
    }
    Ok((candidates, limits))
}
