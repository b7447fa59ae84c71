//! The tables of a conjoint study, as an assortment of every allowed combination of levels.

use hyp_core::internal::figures::rounded;
use hyp_models::{Assortment, Conjoint, Measure, Segment};

use super::rules::{Candidates, Population};
use super::segments::{self, NO_PURCHASE};
use super::table::{Columns, Expected, Layout, Notices, Role, Table, plain};
use super::{AssortmentPlan, Rows, Rule, TableInput, assortment};
use crate::Error;
use crate::spelling::{NameIndex, heading_key, suggestion, tidy, value_key};

const ATTRIBUTE: Role = &["attribute"];
const LEVEL: Role = &["level"];
const PRICE: Role = &["price"];
const COST: Role = &["cost"];
const RESPONDENT: Role = &["respondent", "respondent id", "id", "name", "segment"];
const WEIGHT: Role = &["weight", "share"];

/// Studies are often exported with such rows.
const SUMMARIES: [&str; 5] = ["average", "mean", "median", "stddev", "standarddeviation"];

/// The files of a conjoint study.
#[must_use]
pub struct ConjointTables {
    part_worths: TableInput,
    levels: TableInput,
    forbidden: Option<TableInput>,
    rivals: Option<TableInput>,
}

impl ConjointTables {
    /// The part-worths have a row per respondent and a column per level, and may have `none` and `weight`. The levels have
    /// `attribute` and `level`, and may have `price` and `cost`.
    pub fn new(part_worths: impl Into<TableInput>, levels: impl Into<TableInput>) -> Self {
        Self { part_worths: part_worths.into(), levels: levels.into(), forbidden: None, rivals: None }
    }

    /// Each row holds levels that may not be combined, in one column per attribute. An empty cell is any level.
    pub fn with_forbidden(self, forbidden: impl Into<TableInput>) -> Self {
        Self { forbidden: Some(forbidden.into()), ..self }
    }

    /// Each row is a product that is on the market in any case, with one column per attribute.
    pub fn with_rivals(self, rivals: impl Into<TableInput>) -> Self {
        Self { rivals: Some(rivals.into()), ..self }
    }
}

/// How to read a conjoint study. Start from the default.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ConjointOptions {
    /// Asks for the most profit per respondent. The default is the greatest share.
    pub for_profit: bool,
    /// Added to the levels' prices.
    pub base_price: f64,
    /// Added to the levels' costs.
    pub base_cost: f64,
    /// The limits, on a table with a column per attribute and `total_price`, `unit_cost` and `margin`.
    pub rules: Vec<Rule>,
    /// Whether to ask for the frontier between profit and share.
    pub frontier: bool,
    /// Names the columns that have unusual headings.
    pub columns: Vec<(String, String)>,
}

struct Attribute {
    name: String,
    levels: Vec<String>,
    /// Each level's price and cost.
    amounts: Vec<[f64; 2]>,
}

/// Reads a study. The model's products are the allowed combinations, and its revenues their margins.
pub fn read_conjoint(tables: ConjointTables, options: &ConjointOptions) -> Result<AssortmentPlan, Error> {
    let notices = Notices::default();
    let level_layout = Layout::new("levels", vec![ATTRIBUTE, LEVEL, PRICE, COST]).with_totals_kept();
    let worth_layout = Layout::new("respondents", vec![RESPONDENT, NO_PURCHASE, WEIGHT]);
    let columns = Columns::new(&options.columns, &[&level_layout, &worth_layout])?;
    let levels = tables.levels.read(&level_layout, &columns, &notices)?;
    let attributes = attributes(&levels)?;
    let mut study = Conjoint::new(attributes.iter().map(|own| own.levels.len()));
    let read = |input: TableInput, subject| {
        let layout = Layout::new(subject, Vec::new())
            .with_totals_kept()
            .with_headings(attributes.iter().map(|own| own.name.as_str()));
        input.read(&layout, &columns, &notices)
    };
    if let Some(input) = tables.forbidden {
        study = patterns(&read(input, "combinations")?, &attributes, true)?.into_iter().fold(study, Conjoint::forbid);
    }
    if let Some(input) = tables.rivals {
        let rivals = patterns(&read(input, "rivals")?, &attributes, false)?;
        study = rivals.into_iter().fold(study, |study, rival| study.rival(rival.into_iter().flatten()));
    }
    let worths = tables.part_worths.read(&worth_layout, &columns, &notices)?;
    columns.check_found()?;
    let profiles = study
        .profiles(worths.len())
        .map_err(|error| levels.file_fault(format_args!("the levels are too many: {}", error.cause())))?;
    if profiles.is_empty() {
        return Err(levels.file_fault("every combination of the levels is forbidden"));
    }
    if (options.for_profit || options.frontier)
        && options.base_price == 0.0
        && attributes.iter().flat_map(|own| &own.amounts).all(|own| own[0] == 0.0)
    {
        return Err(levels.file_fault(
            "a profit needs prices: a column price, an attribute price whose levels are numbers, or --base-price",
        ));
    }
    let (products, names, margins) = products(&levels, &attributes, &profiles, options)?;
    let mut candidates = Candidates::new("product", &products, &names);
    candidates.population = Some(Population { table: &worths, role: RESPONDENT, whole: "of respondents buy" });
    let (goal, other) =
        if options.for_profit { (Measure::Yield, Measure::Share) } else { (Measure::Share, Measure::Yield) };
    let model = Assortment::builder(margins)
        .product_names(&names)
        .segments(respondents(&worths, &attributes, &study, &profiles)?)
        .limits(candidates.limits(&options.rules, &[])?)
        .goal(options.frontier.then_some(other).into_iter().fold(goal.into(), hyp_models::Goal::against));
    let model = model.build().map_err(|error| worths.file_fault(error))?;
    Ok(AssortmentPlan { is_line: true, ..AssortmentPlan::new(model, Rows::new(&products, Some(0)), notices.to_vec()) })
}

/// An empty attribute is the one above, as under a merged cell.
fn attributes(table: &Table) -> Result<Vec<Attribute>, Error> {
    let (attribute_column, level_column) = (table.required(ATTRIBUTE)?, table.required(LEVEL)?);
    let [prices, costs] = [PRICE, COST]
        .map(|role| table.column(role)?.map_or(Ok(vec![None; table.len()]), |own| table.optional_numbers(own)));
    let (prices, costs, mut attributes, mut last) = (prices?, costs?, Vec::<Attribute>::new(), "");
    for (row, level) in table.names(level_column)?.into_iter().enumerate() {
        last = Some(table.text(row, attribute_column)).filter(|text| !text.is_empty()).unwrap_or(last);
        if last.is_empty() {
            return Err(table.fault(row, attribute_column, "expected a name, found an empty cell"));
        }
        let index =
            attributes.iter().position(|own| value_key(&own.name) == value_key(last)).unwrap_or(attributes.len());
        attributes.extend((index == attributes.len()).then(|| Attribute {
            name: tidy(last),
            levels: Vec::new(),
            amounts: Vec::new(),
        }));
        let own = &mut attributes[index];
        if own.levels.iter().any(|known| value_key(known) == value_key(&level)) {
            return Err(table.fault(row, level_column, format_args!("{:?} has the level {level:?} twice", own.name)));
        }
        let stated =
            || table.subset(&[row]).numbers(level_column, Expected::ANY).ok().filter(|_| heading_key(last) == PRICE[0]);
        own.amounts.push([prices[row].or_else(|| stated()?.pop()).unwrap_or(0.0), costs[row].unwrap_or(0.0)]);
        own.levels.push(level);
    }
    Ok(attributes)
}

/// Each row's level of each attribute. With `has_gaps`, one that is left out is `None`.
fn patterns(table: &Table, attributes: &[Attribute], has_gaps: bool) -> Result<Vec<Vec<Option<usize>>>, Error> {
    let (mut rows, mut used) = (vec![Vec::new(); table.len()], Vec::new());
    for attribute in attributes {
        let column =
            if has_gaps { table.column(&[&attribute.name])? } else { Some(table.required(&[&attribute.name])?) };
        used.extend(column);
        for (row, levels) in rows.iter_mut().enumerate() {
            let cell = column
                .map(|column| (column, table.text(row, column)))
                .filter(|(_, text)| !(has_gaps && text.is_empty()));
            let unknown = |(column, text): (usize, &str)| {
                let advice = suggestion(text, attribute.levels.iter().map(String::as_str));
                table.fault(row, column, format_args!("{:?} has no level {text:?}{advice}", attribute.name))
            };
            levels.push(cell.map(|cell| attribute.find(cell.1).ok_or_else(|| unknown(cell))).transpose()?);
        }
    }
    // A misspelt heading would forbid far more than was meant. A column that holds no level is a remark.
    let holds_level = |column: usize| {
        (0..table.len()).any(|row| attributes.iter().any(|own| own.find(table.text(row, column)).is_some()))
    };
    match table.headings().find(|&(column, _)| has_gaps && !used.contains(&column) && holds_level(column)) {
        Some((_, heading)) => {
            let advice = suggestion(heading, attributes.iter().map(|own| own.name.as_str()));
            Err(table.header_fault(format_args!("there is no attribute {heading:?}{advice}")))
        }
        None => Ok(rows),
    }
}

impl Attribute {
    /// A spreadsheet may have written the level 2.50 as 2.5.
    fn find(&self, text: &str) -> Option<usize> {
        let number = |text: &str| text.replace(',', ".").parse::<f64>().ok();
        NameIndex::new(&self.levels)
            .find(text)
            .or_else(|| self.levels.iter().position(|own| number(own).is_some() && number(own) == number(text)))
    }

    /// Each level's column. One level may have none, and is then the reference, at 0.
    fn columns(&self, table: &Table, all: &[Self]) -> Result<Vec<Option<usize>>, Error> {
        let mut columns = Vec::new();
        for level in &self.levels {
            let owners =
                all.iter().filter(|own| own.levels.iter().any(|known| heading_key(known) == heading_key(level)));
            let joined = [" ", ":", "=", ".", "/"].map(|mark| format!("{}{mark}{level}", self.name));
            let headings = joined.iter().chain((owners.count() == 1).then_some(level));
            columns.push(headings.map(|heading| table.column(&[heading])).find_map(Result::transpose).transpose()?);
        }
        let lacking: Vec<&String> =
            self.levels.iter().zip(&columns).filter(|(_, column)| column.is_none()).map(|(level, _)| level).collect();
        let heading = |level: &String| format!("{}: {level}", self.name);
        match lacking[..] {
            [] => {}
            [level] => table.notify(table.header_fault(format_args!(
                "there is no column {:?}, so that level is the reference, at 0",
                heading(level)
            ))),
            [.., level] => return Err(table.header_fault(table.lacks(&heading(level)))),
        }
        Ok(columns)
    }
}

fn respondents(
    table: &Table,
    attributes: &[Attribute],
    study: &Conjoint,
    profiles: &[Vec<usize>],
) -> Result<Vec<Segment>, Error> {
    let numbers = |column: Option<usize>| column.map(|column| table.numbers(column, Expected::ANY)).transpose();
    let (mut worths, mut used) = (Vec::new(), Vec::new());
    for attribute in attributes {
        let columns = attribute.columns(table, attributes)?;
        used.extend(columns.iter().flatten().copied());
        worths.push(columns.into_iter().map(numbers).collect::<Result<Vec<_>, _>>()?);
    }
    // A level may itself be called `none` or `weight`.
    let own_column = |role: Role| {
        role.iter().filter_map(|heading| table.column(&[heading]).ok()?).find(|column| !used.contains(column))
    };
    let none = numbers(own_column(NO_PURCHASE))?;
    let weights = own_column(WEIGHT).map(|column| segments::shares(&table.silenced(), column)).transpose()?;
    let names = own_column(RESPONDENT).map(|column| table.names(column)).transpose()?;
    if let Some(row) = names.iter().flatten().position(|name| SUMMARIES.contains(&heading_key(name).as_str())) {
        let column = own_column(RESPONDENT).unwrap_or_default();
        return Err(table.fault(
            row,
            column,
            "this row looks like a summary, and would count as a respondent; remove or rename it",
        ));
    }
    if none.is_none() {
        table.notify(
            table.header_fault("there is no column \"none\", so every respondent takes one of the line or a rival"),
        );
    }
    let respondent = |row: usize| {
        let own: Vec<Vec<f64>> = worths
            .iter()
            .map(|levels| levels.iter().map(|own| own.as_ref().map_or(0.0, |own| own[row])).collect())
            .collect();
        let segment = study.respondent(
            profiles,
            weights.as_ref().map_or(1.0, |own| own[row]),
            &own,
            none.as_ref().map(|own| own[row]),
        );
        let name = names.as_ref().map_or_else(|| format!("row {}", table.row_number(row)), |names| names[row].clone());
        Ok(segment
            .map_err(|error| table.header_fault(format_args!("{}; add a column none, or --rivals", error.cause())))?
            .with_name(name))
    };
    (0..table.len()).map(respondent).collect()
}

/// The table of the combinations, with their names and margins.
fn products(
    levels: &Table,
    attributes: &[Attribute],
    profiles: &[Vec<usize>],
    options: &ConjointOptions,
) -> Result<(Table, Vec<String>, Vec<f64>), Error> {
    let headings = attributes.iter().map(|own| own.name.as_str());
    let mut records: Vec<Vec<String>> = vec![
        ["product"].into_iter().chain(headings).chain(["total_price", "unit_cost", "margin"]).map(Into::into).collect(),
    ];
    let (mut names, mut margins) = (Vec::new(), Vec::new());
    for profile in profiles {
        let chosen = || attributes.iter().zip(profile);
        let total = |index: usize, base: f64| chosen().fold(base, |sum, (own, &level)| sum + own.amounts[level][index]);
        let (price, cost) = (total(0, options.base_price), total(1, options.base_cost));
        let texts: Vec<String> = chosen().map(|(own, &level)| own.levels[level].clone()).collect();
        // Twelve digits leave out the rounding of the sums.
        let amounts = [price, cost, price - cost].map(|own| plain(rounded(own, 12)));
        names.push(texts.join(" / "));
        margins.push(price - cost);
        records.push([texts.join(" / ")].into_iter().chain(texts).chain(amounts).collect());
    }
    Ok((levels.derived(&assortment::layout(), records.into_iter())?, names, margins))
}
