//! A planner's tables and options, from dictionaries whose types the Python side has checked.

use std::collections::HashMap;
use std::path::PathBuf;

use hyp_io::Input;
use hyp_io::planning::{self as io, Bound, DecimalMark, FixedCost, Rule, TableInput, parse_share};
use hyp_models::fit::DecayShape;
use hyp_models::{Condensing, Decay, Surface};
use pyo3::prelude::*;

use crate::plan::{Estimate, Model};
use crate::pool::Pool;
use crate::{bad_input, files};

/// A name and a frame's CSV, or a file.
#[derive(FromPyObject)]
enum Source {
    Text(String, Vec<u8>),
    File(PathBuf),
}

/// The tables by their roles, and how to read them.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Tables {
    sources: HashMap<String, Source>,
    columns: Vec<(String, String)>,
    decimal: Option<String>,
    encoding: Option<String>,
}

impl Tables {
    fn optional(&mut self, role: &str) -> PyResult<Option<TableInput>> {
        let mark = word("decimal", &self.decimal, [("point", DecimalMark::Point), ("comma", DecimalMark::Comma)])?;
        Ok(match self.sources.remove(role) {
            None => None,
            Some(Source::Text(name, text)) => {
                Some(TableInput::from(Input::from_bytes(name, text)).with_decimal_mark(DecimalMark::Point))
            }
            Some(Source::File(path)) => {
                let (path, sheet) = io::split_sheet(&path);
                let input = self.encoding.as_deref().into_iter().try_fold(files::input(path)?, Input::with_encoding);
                let table = sheet.into_iter().fold(TableInput::from(input.map_err(bad_input)?), TableInput::with_sheet);
                Some(mark.into_iter().fold(table, TableInput::with_decimal_mark))
            }
        })
    }

    fn required(&mut self, role: &str) -> PyResult<TableInput> {
        self.optional(role)?.ok_or_else(|| bad_input(format_args!("{role}: this table is needed")))
    }

    /// Adds a table, if it was given.
    fn add<T>(&mut self, role: &str, tables: T, with: fn(T, TableInput) -> T) -> PyResult<T> {
        Ok(self.optional(role)?.into_iter().fold(tables, with))
    }

    fn sales(&mut self, market_share: Option<String>) -> PyResult<io::SalesTables> {
        let share = market_share.map(|text| share("market_share", &text)).transpose()?;
        let sales =
            share.into_iter().fold(io::SalesTables::new(self.required("sales")?), io::SalesTables::with_market_share);
        self.add("visitors", sales, io::SalesTables::with_visitors)
    }
}

/// Each a keyword, its column or name, and its number as text.
type Rules = Vec<(String, String, String)>;

fn rules(given: Rules) -> PyResult<Vec<Rule>> {
    let rule = |(keyword, subject, value): (String, String, String)| {
        let number = || value.parse::<f64>().map_err(bad_input);
        Ok(match keyword.as_str() {
            "at_most" => Rule::Count(Bound::AtMost(number()?)),
            "at_least" => Rule::Count(Bound::AtLeast(number()?)),
            "exactly" => Rule::Count(Bound::Exactly(number()?)),
            "max" => Rule::Total(subject, Bound::AtMost(number()?)),
            "min" => Rule::Total(subject, Bound::AtLeast(number()?)),
            "max_per" => Rule::PerValue(subject, Bound::AtMost(number()?)),
            "min_per" => Rule::PerValue(subject, Bound::AtLeast(number()?)),
            "min_share" => Rule::Share(share(&keyword, &value)?),
            "min_share_per" => Rule::SharePer(subject, share(&keyword, &value)?),
            "keep" => Rule::Keep(subject),
            "drop" => Rule::Drop(subject),
            _ => return Err(bad_input(format_args!("{keyword:?} is not a limit"))),
        })
    };
    given.into_iter().map(rule).collect()
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Goals {
    target_share: Option<String>,
    cost: Option<String>,
    fixed_cost: Option<f64>,
    fixed_cost_column: Option<String>,
    unit_value: Option<f64>,
    scenarios: Vec<String>,
    frontier: Option<Vec<String>>,
}

impl Goals {
    fn parse(self) -> PyResult<io::Goals> {
        let mut goals = io::Goals::default();
        goals.target_share = self.target_share.map(|text| share("target_share", &text)).transpose()?;
        goals.fixed_cost = self.fixed_cost.map(FixedCost::Each).or(self.fixed_cost_column.map(FixedCost::Column));
        (goals.cost, goals.unit_value, goals.scenarios, goals.frontier) =
            (self.cost, self.unit_value, self.scenarios, self.frontier);
        Ok(goals)
    }
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct AssortmentOptions {
    rules: Rules,
    store_rules: Rules,
    goals: Goals,
    utilities: bool,
    one_price: Option<String>,
    current: Option<String>,
    market_share: Option<String>,
}

#[pyfunction]
pub fn read_assortment(python: Python<'_>, mut tables: Tables, given: AssortmentOptions) -> PyResult<Model> {
    let products = tables.required("products")?;
    let own = match tables.optional("segments")? {
        Some(segments) => io::AssortmentTables::new(products, segments),
        None => io::AssortmentTables::from_sales(products, tables.sales(given.market_share)?),
    };
    let (own, mut options) =
        (tables.add("stores", own, io::AssortmentTables::with_stores)?, io::AssortmentOptions::default());
    (options.rules, options.store_rules, options.goals) =
        (rules(given.rules)?, rules(given.store_rules)?, given.goals.parse()?);
    (options.utilities, options.price_column, options.current_column) =
        (given.utilities, given.one_price, given.current);
    options.columns = tables.columns;
    read(python, || io::read_assortment_tables(own, &options)).map(Model)
}

/// How a site's pull falls, for a plan or a fit.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Pull {
    decay: Option<String>,
    size_exponent: Option<f64>,
    min_distance: f64,
    coordinates: Option<String>,
}

impl Pull {
    fn parse(self, columns: Vec<(String, String)>) -> PyResult<io::VisitOptions> {
        let mut options = io::VisitOptions::default();
        options.shape =
            word("decay", &self.decay, [("exponential", DecayShape::Exponential), ("power", DecayShape::Power)])?;
        options.coordinates =
            word("coordinates", &self.coordinates, [("degrees", Surface::Earth), ("plane", Surface::Plane)])?;
        (options.size_exponent, options.min_distance, options.columns) =
            (self.size_exponent, self.min_distance, columns);
        Ok(options)
    }
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct LocationOptions {
    rules: Rules,
    goals: Goals,
    pull: Pull,
    betas: Vec<f64>,
    missing_trips: Option<String>,
    max_pulls: Option<usize>,
}

#[pyfunction]
pub fn read_location(python: Python<'_>, mut tables: Tables, given: LocationOptions) -> PyResult<Model> {
    let own = io::LocationTables::new(
        tables.required("customers")?,
        tables.required("sites")?,
        tables.required("competitors")?,
    );
    let own = tables.add("travel_times", own, io::LocationTables::with_travel_times)?;
    let own = tables.add("visits", own, io::LocationTables::with_visits)?;
    let (pull, mut options) = (given.pull.parse(tables.columns)?, io::LocationOptions::default());
    if pull.shape == Some(DecayShape::Power) {
        options.decay = Decay::Power(2.0);
    }
    (options.rules, options.goals, options.betas) = (rules(given.rules)?, given.goals.parse()?, given.betas);
    (options.size_exponent, options.holds_size_exponent) =
        (pull.size_exponent.unwrap_or(1.0), pull.size_exponent.is_some());
    (options.fitted_shape, options.min_distance) = (pull.shape, pull.min_distance);
    (options.coordinates, options.columns) = (pull.coordinates, pull.columns);
    let meanings = [("error", io::MissingTrips::Refused), ("unreachable", io::MissingTrips::Unreachable)];
    options.missing_trips = word("missing_trips", &given.missing_trips, meanings)?.unwrap_or(options.missing_trips);
    options.condensing = given.max_pulls.map_or(Condensing::IfLarge, Condensing::To);
    read(python, || io::read_location(own, &options)).map(Model)
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct ConjointOptions {
    rules: Rules,
    goal: Option<String>,
    base_price: f64,
    base_cost: f64,
    frontier: bool,
}

#[pyfunction]
pub fn read_conjoint(python: Python<'_>, mut tables: Tables, given: ConjointOptions) -> PyResult<Model> {
    let own = io::ConjointTables::new(tables.required("part_worths")?, tables.required("levels")?);
    let own = tables.add("forbidden", own, io::ConjointTables::with_forbidden)?;
    let (own, mut options) =
        (tables.add("rivals", own, io::ConjointTables::with_rivals)?, io::ConjointOptions::default());
    options.for_profit = word("goal", &given.goal, [("share", false), ("profit", true)])?.unwrap_or(false);
    (options.base_price, options.base_cost, options.frontier) = (given.base_price, given.base_cost, given.frontier);
    (options.rules, options.columns) = (rules(given.rules)?, tables.columns);
    read(python, || io::read_conjoint(own, &options)).map(Model)
}

#[pyfunction]
pub fn fit_visits(python: Python<'_>, mut tables: Tables, pull: Pull) -> PyResult<Estimate> {
    let own = io::VisitTables::new(tables.required("visits")?, tables.required("sites")?);
    let own = tables.add("customers", own, io::VisitTables::with_customers)?;
    let (own, options) =
        (tables.add("competitors", own, io::VisitTables::with_competitors)?, pull.parse(tables.columns)?);
    read(python, || io::fit_visits(own, &options)).map(Estimate)
}

#[pyfunction]
pub fn fit_sales(python: Python<'_>, mut tables: Tables, market_share: Option<String>) -> PyResult<Estimate> {
    let (own, products) = (tables.sales(market_share)?, tables.optional("products")?);
    read(python, || io::fit_sales(own, products, &tables.columns)).map(Estimate)
}

fn read<T: Into<U> + Send, U>(
    python: Python<'_>,
    work: impl FnOnce() -> Result<T, hyp_io::Error> + Send,
) -> PyResult<U> {
    let pool = Pool::take(None)?;
    let value = python.detach(|| pool.install(work));
    pool.keep_for_next_solve();
    value.map(Into::into).map_err(bad_input)
}

fn share(place: &str, text: &str) -> PyResult<f64> {
    parse_share(text).map_err(|cause| bad_input(format_args!("{place}: {cause}, found {text}")))
}

fn word<T: Copy>(place: &str, given: &Option<String>, [first, second]: [(&str, T); 2]) -> PyResult<Option<T>> {
    let meaning = |given: &String| {
        let fault = || bad_input(format_args!("{place}: expected {:?} or {:?}, found {given:?}", first.0, second.0));
        [first, second].into_iter().find(|(word, _)| word == given).map(|(_, meaning)| meaning).ok_or_else(fault)
    };
    given.as_ref().map(meaning).transpose()
}
