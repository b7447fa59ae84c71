//! The table of part-worths: a column per level, linear coefficients, and interactions.

use std::collections::BTreeMap;

use hyp_io::Error;
use hyp_io::mention::option;
use hyp_io::spelling::heading_key;
use hyp_models::Tastes;
use hyp_table::{Expected, Role, Schema, Table};

use super::design::{Design, PRICE};
use super::headings::{Form, Headings};
use super::{Coding, Conjoint};
use crate::assort::segments::{NO_PURCHASE, shares};

const RESPONDENT: Role = &[
    "respondent",
    "respondent id",
    "id",
    "name",
    "segment",
    "participant id",
    "sys_respnum",
    "respnum",
    "case id",
    "record",
];
const WEIGHT: Role = &["weight", "share", "segment size", "respondent weight", "class size"];
const FIT: Role = &["fit", "rlh", "root likelihood", "fit statistic"];

/// Zero-centred diffs are scaled so that a respondent's attributes have this range on average.
const DIFFS_RANGE: f64 = 100.0;

/// Each respondent's value of one level or pair of levels, if the table has it.
type Column = Option<Vec<f64>>;

pub fn schema(design: Option<&Design>) -> Schema {
    let schema = Schema::new("respondents", vec![RESPONDENT, NO_PURCHASE, WEIGHT, FIT]).with_summaries();
    design.into_iter().fold(schema, |schema, own| {
        schema.with_headings(Headings::new(own).keys()).with_groups(own.attributes.iter().map(|own| own.name.as_str()))
    })
}

/// What has one coefficient, and no worth for each level.
pub struct Linear {
    pub attributes: Vec<bool>,
    /// Whether a product's whole price has one.
    pub has_price: bool,
}

pub struct Study {
    pub model: hyp_models::Conjoint,
    pub table: Table,
    pub names: Vec<String>,
    pub linear: Linear,
}

pub fn read(table: &Table, design: &Design, options: &Conjoint) -> Result<Study, Error> {
    let headings = Headings::new(design);
    let mut levels = level_columns(table, design, &headings)?;
    let mut pairs = pair_columns(table, design, &headings)?;
    let (linear, price) = add_linear(table, design, &mut levels)?;
    let free = |role: Role| {
        let column =
            table.fitting(role).into_iter().find(|own| table.is_stated(role) || table.unclaimed().contains(own));
        column.inspect(|&column| table.claim(column, role[0]))
    };
    let none = free(NO_PURCHASE).map(|column| table.numbers(column, Expected::ANY)).transpose()?;
    let weights = free(WEIGHT).map(|column| shares(&table.silenced(), column)).transpose()?;
    let is_whole = |column| (0..table.len()).all(|row| table.text(row, column).parse::<u64>().is_ok());
    let is_id = |&column: &usize| {
        table.unclaimed().contains(&column) && table.is_key(column) && (is_whole(column) || !table.is_numeric(column))
    };
    let name_column = free(RESPONDENT).or(table.index_column()).or(Some(table.first_column()).filter(is_id));
    name_column.into_iter().chain(table.fitting(RESPONDENT)).for_each(|column| table.claim(column, RESPONDENT[0]));
    table.fitting(FIT).into_iter().for_each(|column| table.claim(column, FIT[0]));
    table.refuse_unused("hold numbers, which may be part-worths under another spelling", |column| {
        table.is_numeric(column)
    });
    complete(table, design, options.coding, &mut levels, &mut pairs)?;
    match none {
        None if options.rivals.is_none() => {
            return Err(table.header_fault(format_args!(
                "any line would win everyone; add a column none, or give {}",
                option("rivals")
            )));
        }
        None => table.note(
            table.header_fault("there is no column \"none\", so every respondent takes one of the line or a rival"),
        ),
        Some(_) => {}
    }
    let tastes = |row: usize| {
        let cells =
            |columns: &Vec<Column>| Vec::from_iter(columns.iter().map(|own| own.as_ref().map_or(0.0, |own| own[row])));
        let (price, mut levels) =
            (price.as_ref().map_or(0.0, |own| own[row]), Vec::from_iter(levels.iter().map(cells)));
        for (index, (worths, attribute)) in levels.iter_mut().zip(&design.attributes).enumerate() {
            worths
                .iter_mut()
                .zip(&attribute.prices)
                .for_each(|(worth, own)| *worth += price * (own + if index == 0 { design.base[0] } else { 0.0 }));
        }
        Tastes {
            weight: weights.as_ref().map_or(1.0, |own| own[row]),
            levels,
            pairs: pairs.values().map(cells).collect(),
            price,
            none: none.as_ref().map(|own| own[row]),
        }
    };
    let mut model = hyp_models::Conjoint::default();
    (model.levels, model.pairs) =
        (design.attributes.iter().map(|own| own.levels.len()).collect(), pairs.keys().copied().collect());
    model.respondents = (0..table.len()).map(tastes).collect();
    check_scale(table, &model.respondents)?;
    let names = name_column.map_or_else(
        || Ok((0..table.len()).map(|row| format!("row {}", table.row_number(row))).collect()),
        |column| table.names(column),
    )?;
    Ok(Study { model, table: table.clone(), names, linear })
}

fn level_columns(table: &Table, design: &Design, headings: &Headings) -> Result<Vec<Vec<Column>>, Error> {
    let roles = [RESPONDENT, NO_PURCHASE, WEIGHT, FIT];
    let is_stated =
        |column: &usize| roles.iter().any(|role| table.is_stated(role) && table.fitting(role).contains(column));
    let found = Vec::from_iter(
        table
            .headings()
            .filter(|own| !is_stated(&own.0))
            .filter_map(|(column, heading)| Some((column, headings.level(design, heading)?))),
    );
    let mut levels = Vec::from_iter(design.attributes.iter().map(|own| vec![None; own.levels.len()]));
    for &(column, ((attribute, level), form)) in &found {
        let (own, heading) = (&design.attributes[attribute], table.heading(column));
        let twins = Vec::from_iter(found.iter().filter(|other| other.1.0 == (attribute, level)).map(|other| other.0));
        // A level may itself be called `None` or `Weight`. The other levels' headings show which column is its own.
        if let Some(role) = roles
            .iter()
            .find(|role| form == Form::Bare && table.fitting(role).contains(&column) && !table.is_stated(role))
        {
            let siblings =
                Vec::from_iter(found.iter().filter(|other| other.1.0.0 == attribute && !twins.contains(&other.0)));
            let is_nearest = |&one: &usize| {
                twins.iter().min_by_key(|&&twin| siblings.iter().map(|other| other.0.abs_diff(twin)).min())
                    == Some(&one)
            };
            if siblings.iter().any(|other| other.1.1 != Form::Bare) || !is_nearest(&column) {
                continue;
            }
            if twins.len() == 1 {
                let (qualified, stating) = (format!("{}: {heading}", own.name), table.naming(role[0], &heading));
                table.doubt(table.header_fault(format_args!(
                    "{heading:?} may be a level or the {}; head it {qualified:?}, or give {stating}",
                    role[0]
                )));
            }
        }
        if levels[attribute][level].replace(table.numbers(column, Expected::ANY)?).is_some() {
            return Err(table.header_fault(format_args!(
                "{heading:?} is the second column for the level {:?} of {:?}",
                own.levels[level], own.name
            )));
        }
        table.claim(column, "level");
    }
    Ok(levels)
}

/// For each pair of attributes that interact, a column per pair of levels, with the second changing fastest.
fn pair_columns(
    table: &Table,
    design: &Design,
    headings: &Headings,
) -> Result<BTreeMap<[usize; 2], Vec<Column>>, Error> {
    let mut pairs = BTreeMap::new();
    for (column, [one, other]) in
        table.unclaimed().into_iter().filter_map(|own| Some((own, headings.pair(design, table.heading_text(own))?)))
    {
        let [rows, columns] = [one.0, other.0].map(|own| design.attributes[own].levels.len());
        let cell =
            &mut pairs.entry([one.0, other.0]).or_insert_with(|| vec![None; rows * columns])[one.1 * columns + other.1];
        if cell.replace(table.numbers(column, Expected::ANY)?).is_some() {
            return Err(table.header_fault(format_args!(
                "{:?} is the second column for its pair of levels",
                table.heading(column)
            )));
        }
        table.claim(column, "interaction");
    }
    Ok(pairs)
}

/// Fills in the attributes that have one coefficient, and returns that of the price.
fn add_linear(table: &Table, design: &Design, levels: &mut [Vec<Column>]) -> Result<(Linear, Column), Error> {
    let coefficient = |name: &str| {
        let is_own = |&column: &usize| {
            [name, hyp_io::spelling::without_unit(name)]
                .map(heading_key)
                .contains(&heading_key(table.heading_text(column)))
        };
        let column =
            table.unclaimed().into_iter().find(is_own).inspect(|&column| table.claim(column, "linear coefficient"));
        column.map(|column| table.numbers(column, Expected::ANY)).transpose()
    };
    let (mut linear, mut price) = (Linear { attributes: vec![false; levels.len()], has_price: false }, None);
    for ((columns, attribute), is_linear) in levels.iter_mut().zip(&design.attributes).zip(&mut linear.attributes) {
        let values = if attribute.is_price() {
            Some(&attribute.prices).filter(|own| own.iter().any(|&own| own != 0.0))
        } else {
            attribute.values.as_ref()
        };
        let Some(values) = values.filter(|_| columns.iter().all(Option::is_none)) else { continue };
        let Some(slopes) = coefficient(&attribute.name)? else { continue };
        // The price's coefficient is for the whole price, and is added later.
        let factor = if attribute.is_price() { 0.0 } else { 1.0 };
        *columns =
            values.iter().map(|value| Some(slopes.iter().map(|slope| factor * slope * value).collect())).collect();
        (*is_linear, price) = (true, attribute.is_price().then_some(slopes).or(price));
    }
    if !design.attributes.iter().any(|own| own.is_price())
        && design.attributes.iter().flat_map(|own| &own.prices).any(|&own| own != 0.0)
    {
        price = coefficient(PRICE[0])?;
    }
    linear.has_price = price.is_some();
    Ok((linear, price))
}

/// Gives the levels that have no column the worths that the coding says. Under dummy coding they stay empty, for 0.
fn complete(
    table: &Table,
    design: &Design,
    coding: Option<Coding>,
    levels: &mut [Vec<Column>],
    pairs: &mut BTreeMap<[usize; 2], Vec<Column>>,
) -> Result<(), Error> {
    let mut first_lacking = None;
    for (columns, attribute) in levels.iter_mut().zip(&design.attributes).filter(|(own, _)| own.len() > 1) {
        let lacking = attribute.levels.iter().zip(&*columns).filter(|own| own.1.is_none());
        match &Vec::from_iter(lacking.map(|(level, _)| format!("{}: {level}", attribute.name)))[..] {
            [_, .., heading] => return Err(table.lacks(heading)),
            own => first_lacking = first_lacking.or(own.first().cloned()),
        }
        fill(columns, &[Vec::from_iter(0..attribute.levels.len())], coding, table.len());
    }
    for (&[one, other], columns) in pairs {
        let ([one, other], width) =
            ([one, other].map(|own| &design.attributes[own]), design.attributes[other].levels.len());
        let name = |cell: usize| format!("{} x {}", one.levels[cell / width], other.levels[cell % width]);
        first_lacking = first_lacking.or(columns.iter().position(Option::is_none).map(name));
        let rows = (0..one.levels.len()).map(|row| Vec::from_iter(row * width..(row + 1) * width));
        let lines =
            Vec::from_iter(rows.chain((0..width).map(|column| Vec::from_iter((column..columns.len()).step_by(width)))));
        fill(columns, &lines, coding, table.len());
        if let Some(cell) = columns.iter().position(Option::is_none).filter(|_| coding == Some(Coding::Effects)) {
            return Err(table.lacks(&name(cell)));
        }
    }
    if let Some(heading) = first_lacking.filter(|_| coding.is_none()) {
        let [dummy, effects] = ["dummy", "effects"].map(|own| option("coding").is(own));
        table.doubt(table.header_fault(format_args!("there is no column {heading:?}; if that is worth 0, give {dummy}, and if minus the sum of the others, {effects}")));
    }
    Ok(())
}

/// Under effects coding, each of the `lines` of columns sums to 0.
fn fill(columns: &mut [Column], lines: &[Vec<usize>], coding: Option<Coding>, respondents: usize) {
    let lacks_one = |columns: &[Column], line: &Vec<usize>| {
        let mut lacking = line.iter().copied().filter(|&cell| columns[cell].is_none());
        lacking.next().filter(|_| lacking.next().is_none() && coding == Some(Coding::Effects))
    };
    while let Some((cell, line)) = lines.iter().find_map(|line| Some((lacks_one(columns, line)?, line))) {
        columns[cell] = Some(
            (0..respondents)
                .map(|row| -line.iter().filter_map(|&own| Some(columns[own].as_ref()?[row])).sum::<f64>())
                .collect(),
        );
    }
}

fn check_scale(table: &Table, respondents: &[Tastes]) -> Result<(), Error> {
    let range = |worths: &Vec<f64>| {
        worths.iter().copied().fold(f64::MIN, f64::max) - worths.iter().copied().fold(f64::MAX, f64::min)
    };
    let is_rescaled = |own: &&Tastes| {
        (own.levels.iter().map(range).sum::<f64>() / own.levels.len() as f64 / DIFFS_RANGE - 1.0).abs() < 0.1
    };
    match 2 * respondents.iter().filter(is_rescaled).count() > respondents.len() {
        true => Err(table.file_fault("its attributes have a range of 100 on average, as zero-centred diffs do; those have lost the scale that shares depend on, so export the raw utilities")),
        false => Ok(()),
    }
}
