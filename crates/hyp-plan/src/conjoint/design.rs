//! A study's attributes and levels, and the tables that name combinations of them.

use hyp_io::Error;
use hyp_io::mention::option;
use hyp_io::spelling::{NameIndex, heading_key, suggestion, tidy, value_key, without_unit};
use hyp_models::Rival;
use hyp_table::{Expected, Role, Schema, Table};

use super::Conjoint;
use super::worths::Linear;

const ATTRIBUTE: Role = &["attribute"];
const LEVEL: Role = &["level"];
pub const PRICE: Role = &["price"];
const COST: Role = &["cost"];
const NAME: Role = &["name", "rival", "product", "competitor"];

/// What joins the levels in a product's name.
pub const JOINT: &str = " / ";

pub fn schema() -> Schema {
    Schema::new("levels", vec![ATTRIBUTE, LEVEL, PRICE, COST]).without_totals()
}

pub struct Attribute {
    pub name: String,
    pub levels: Vec<String>,
    /// The levels as numbers, if they all are, perhaps before one unit.
    pub values: Option<Vec<f64>>,
    pub prices: Vec<f64>,
    pub costs: Vec<f64>,
}

pub struct Design {
    pub table: Table,
    pub attributes: Vec<Attribute>,
    /// The attribute that is the price.
    pub price: Option<usize>,
    /// What is added to a product's price and to its cost.
    pub base: [f64; 2],
}

impl Design {
    /// An empty attribute is the one above, as under a merged cell.
    pub fn read(table: Table, options: &Conjoint) -> Result<Self, Error> {
        let (attribute_column, level_column, mut groups) =
            (table.required(ATTRIBUTE)?, table.required(LEVEL)?, Vec::<(String, Vec<usize>)>::new());
        let mut last = "";
        for row in 0..table.len() {
            last = Some(table.text(row, attribute_column)).filter(|text| !text.is_empty()).unwrap_or(last);
            match groups.iter_mut().find(|own| value_key(&own.0) == value_key(last)) {
                _ if last.is_empty() => {
                    return Err(table.fault(row, attribute_column, "expected a name, found an empty cell"));
                }
                Some((_, rows)) => rows.push(row),
                None => groups.push((tidy(last), vec![row])),
            }
        }
        let needs_prices = options.is_for_profit() || options.frontier;
        let attribute =
            |(name, rows): (String, Vec<usize>)| Attribute::read(name, &table.subset(rows), level_column, needs_prices);
        let attributes = groups.into_iter().map(attribute).collect::<Result<Vec<_>, _>>()?;
        let base = [options.base_price, options.base_cost].map(Option::unwrap_or_default);
        if needs_prices && base[0] == 0.0 && attributes.iter().flat_map(|own| &own.prices).all(|&own| own == 0.0) {
            let cause = format!(
                "a profit needs prices: a column price, an attribute price whose levels are numbers, or {}",
                option("base_price")
            );
            return Err(table.file_fault(cause));
        }
        let mentions_price =
            |own: &Attribute| value_key(&own.name).split(|own: char| !own.is_alphabetic()).any(|word| word == PRICE[0]);
        let price = attributes.iter().position(Attribute::is_price).or(attributes.iter().position(mentions_price));
        Ok(Self { table, attributes, price, base })
    }

    /// That of a table with a column per attribute.
    pub fn schema(&self, subject: &'static str) -> Schema {
        Schema::new(subject, Vec::new()).without_totals().with_headings(self.attributes.iter().map(|own| &own.name))
    }

    pub fn levels<'a>(&'a self, profile: &'a [usize]) -> impl Iterator<Item = String> + 'a {
        self.attributes.iter().zip(profile).map(|(own, &level)| own.levels[level].clone())
    }

    pub fn name(&self, profile: &[usize]) -> String {
        Vec::from_iter(self.levels(profile)).join(JOINT)
    }

    /// The profile of this name.
    pub fn profile(&self, name: &str) -> Option<Vec<usize>> {
        let mut rest = format!("{}{}", value_key(name), JOINT);
        let mut level = |own: &Attribute| {
            let keys = own.levels.iter().map(|level| value_key(level) + JOINT).enumerate();
            let (level, key) = keys.filter(|(_, key)| rest.starts_with(key)).max_by_key(|(_, key)| key.len())?;
            rest.drain(..key.len());
            Some(level)
        };
        self.attributes.iter().map(&mut level).collect::<Option<_>>().filter(|_| rest.is_empty())
    }

    /// A profile's price and cost.
    pub fn amounts(&self, profile: &[usize]) -> [f64; 2] {
        self.attributes
            .iter()
            .zip(profile)
            .fold(self.base, |[price, cost], (own, &level)| [price + own.prices[level], cost + own.costs[level]])
    }

    /// Each row's level of each attribute, or `None` for any.
    pub fn forbidden(&self, table: &Table) -> Result<Vec<Vec<Option<usize>>>, Error> {
        let mut rows = vec![Vec::new(); table.len()];
        for attribute in &self.attributes {
            let column = table.find(&attribute.name)?.inspect(|&column| table.claim(column, "attribute"));
            for (row, levels) in rows.iter_mut().enumerate() {
                let cell = column.filter(|&column| !table.text(row, column).is_empty());
                levels.push(
                    cell.map(|column| {
                        attribute.find(table, row, column).ok_or_else(|| attribute.lacks(table, row, column, ""))
                    })
                    .transpose()?,
                );
            }
        }
        // A misspelt heading would forbid far more than was meant.
        let holds_level = |column| {
            (0..table.len()).any(|row| self.attributes.iter().any(|own| own.find(table, row, column).is_some()))
        };
        for heading in table.unused().into_iter().filter(|&own| holds_level(own)).map(|own| table.heading(own)) {
            let advice = suggestion(&heading, self.attributes.iter().map(|own| own.name.as_str()));
            table.doubt(table.header_fault(format_args!("there is no attribute {heading:?}{advice}")));
        }
        Ok(rows)
    }

    /// Each rival with its name.
    pub fn rivals(&self, table: &Table, linear: &Linear) -> Result<Vec<(String, Rival)>, Error> {
        let columns =
            self.attributes.iter().map(|own| table.named(&own.name, "attribute")).collect::<Result<Vec<_>, _>>()?;
        let price = crate::rules::free_column(table, PRICE)?;
        if let Some(column) = price.filter(|_| !linear.has_price) {
            let ignoring = option("ignore").is(format!("rivals.{}", table.heading(column)));
            table.doubt(table.header_fault(format_args!(
                "the study does not say what a price is worth, so a rival's cannot be weighed; give {ignoring}"
            )));
        }
        let (prices, name_column) = (
            price.map(|column| table.numbers(column, Expected::ANY)).transpose()?,
            crate::rules::free_column(table, NAME)?,
        );
        let rival = |row: usize| {
            let each = self.attributes.iter().zip(&columns).zip(&linear.attributes);
            let blends = each
                .map(|((own, &column), &is_linear)| own.blend(table, row, column, is_linear))
                .collect::<Result<Vec<_>, _>>()?;
            let usual: f64 = self
                .attributes
                .iter()
                .zip(&blends)
                .flat_map(|(own, blend)| blend.iter().map(|&(level, part)| part * own.prices[level]))
                .sum();
            let levels = || Vec::from_iter(columns.iter().map(|&column| table.text(row, column))).join(JOINT);
            let name = name_column.map_or_else(levels, |column| tidy(table.text(row, column)));
            Ok((name, Rival { blends, surcharge: prices.as_ref().map_or(0.0, |own| own[row] - usual - self.base[0]) }))
        };
        (0..table.len()).map(rival).collect()
    }
}

/// A cell as a number, with any unit after it.
fn quantity(table: &Table, row: usize, column: usize) -> Option<(f64, &str)> {
    let (text, plain) = (table.text(row, column), table.silenced().subset([row]).numbers(column, Expected::ANY));
    plain.ok().map(|own| (own[0], "")).or_else(|| {
        let (number, unit) = text.split_at(text.find(char::is_alphabetic)?);
        Some((number.trim().parse().ok()?, unit))
    })
}

impl Attribute {
    fn read(name: String, table: &Table, column: usize, needs_prices: bool) -> Result<Self, Error> {
        let levels = table.names(column)?;
        if let Some(row) =
            (0..levels.len()).find(|&row| levels[..row].iter().any(|known| value_key(known) == value_key(&levels[row])))
        {
            return Err(table.fault(row, column, format_args!("{name:?} has the level {:?} twice", levels[row])));
        }
        let amounts = |role: Role| {
            table.column(role)?.map_or(Ok(vec![None; levels.len()]), |own| table.optional_numbers(own, Expected::ANY))
        };
        let (prices, costs) = (amounts(PRICE)?, amounts(COST)?.into_iter().map(Option::unwrap_or_default).collect());
        let quantities: Option<Vec<_>> = (0..levels.len()).map(|row| quantity(table, row, column)).collect();
        let with_unit = quantities
            .filter(|own| own.iter().all(|(_, unit)| *unit == own[0].1))
            .map(|own| own.iter().map(|(value, _)| *value).collect());
        let values = table.silenced().numbers(column, Expected::ANY).ok().or(with_unit);
        let mut own =
            Self { name, levels, values, prices: prices.iter().map(|own| own.unwrap_or(0.0)).collect(), costs };
        if own.is_price() && prices.contains(&None) && (needs_prices || own.values.is_some()) {
            let stated = own.values.clone().map_or_else(
                || table.numbers(column, Expected("a price, here or in a column price", f64::is_finite)),
                Ok,
            )?;
            own.prices = prices.iter().zip(stated).map(|(given, stated)| given.unwrap_or(stated)).collect();
        }
        Ok(own)
    }

    pub fn is_price(&self) -> bool {
        heading_key(without_unit(&self.name)) == PRICE[0]
    }

    /// A spreadsheet may have written the level 2.50 as 2.5.
    fn find(&self, table: &Table, row: usize, column: usize) -> Option<usize> {
        NameIndex::new(&self.levels).find(table.text(row, column)).or_else(|| {
            let value = self.value(table, row, column)?;
            self.values.as_ref()?.iter().position(|&own| own == value)
        })
    }

    /// A cell as a number in the levels' own unit.
    fn value(&self, table: &Table, row: usize, column: usize) -> Option<f64> {
        quantity(table, row, column).filter(|(_, unit)| self.levels[0].ends_with(unit)).map(|(value, _)| value)
    }

    fn lacks(&self, table: &Table, row: usize, column: usize, otherwise: &str) -> Error {
        let (text, advice) =
            (table.text(row, column), suggestion(table.text(row, column), self.levels.iter().map(String::as_str)));
        table.fault(
            row,
            column,
            format_args!(
                "{:?} has no level {text:?}{}",
                self.name,
                if otherwise.is_empty() { &advice } else { otherwise }
            ),
        )
    }

    /// A level, or the two around a number. Only a linear attribute is known beyond its levels.
    fn blend(&self, table: &Table, row: usize, column: usize, is_linear: bool) -> Result<Vec<(usize, f64)>, Error> {
        if let Some(level) = self.find(table, row, column) {
            return Ok(vec![(level, 1.0)]);
        }
        let (values, value) = self
            .values
            .as_ref()
            .zip(self.value(table, row, column))
            .ok_or_else(|| self.lacks(table, row, column, ""))?;
        let mut order = Vec::from_iter(0..values.len());
        order.sort_by(|&one, &other| values[one].total_cmp(&values[other]));
        let around = order
            .windows(2)
            .find(|pair| (values[pair[0]]..values[pair[1]]).contains(&value))
            .map(|pair| [pair[0], pair[1]]);
        let ends =
            Some([order[0], order[order.len() - 1]]).filter(|&[low, high]| is_linear && values[low] < values[high]);
        let [low, high] = around
            .or(ends)
            .ok_or_else(|| self.lacks(table, row, column, ", and the study says nothing beyond its levels"))?;
        let part = (value - values[low]) / (values[high] - values[low]);
        Ok(vec![(low, 1.0 - part), (high, part)])
    }
}
