//! What a till recorded, and each segment's part of it as choices among the products on offer.

use std::collections::HashMap;
use std::ops::Range;

use hyp_core::ProblemError;

use super::likelihood::Design;

/// Stands for buying nothing, whose utility is 0.
pub(super) const NOTHING: u32 = u32::MAX;

/// Units of a product that a segment bought in a period.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sale {
    /// An index among the till's periods.
    pub period: u32,
    /// An index among its products.
    pub product: u32,
    /// An index among its segments.
    pub segment: u32,
    /// 0 if it was on offer and did not sell, and below 0 for returns.
    pub units: f64,
}

impl Sale {
    /// A sale with these fields.
    pub fn new(period: u32, product: u32, segment: u32, units: f64) -> Self {
        Self { period, product, segment, units }
    }
}

/// Sales by period. A product with no sale in a period, not even one of 0 units, was not on offer then.
///
/// ```
/// use hyp_models::fit::{Sale, Scale, Till};
///
/// let names = |names: &[&str]| names.iter().map(|&name| name.to_owned()).collect();
/// let sales = vec![Sale::new(0, 0, 0, 30.0), Sale::new(0, 1, 0, 10.0)];
/// let till = Till::new(names(&["May"]), names(&["tea", "cocoa"]), names(&["all"]), sales)?;
/// let weights = &till.fit(&Scale::MarketShare(0.5))?.segments[0].weights;
/// assert!((weights[0] - 0.75).abs() < 1e-9 && (weights[1] - 0.25).abs() < 1e-9);
/// # Ok::<(), hyp_core::ProblemError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Till {
    pub(super) periods: Vec<String>,
    pub(super) products: Vec<String>,
    pub(super) segments: Vec<String>,
    /// By segment, period and product, each once.
    sales: Vec<Sale>,
    /// Each period's products, ascending.
    offers: Vec<Vec<u32>>,
    pub(super) notices: Vec<String>,
}

/// One segment's choices. Each group is a period, and each row a product on offer that the segment ever bought.
#[derive(Clone, Debug, Default)]
pub(super) struct Choices {
    /// The till's index of each product here.
    pub products: Vec<usize>,
    pub groups: Vec<Range<usize>>,
    /// Ascending within a group, so [`NOTHING`] comes last.
    pub columns: Vec<u32>,
    pub counts: Vec<f64>,
}

impl Design for Choices {
    fn apply(&self, parameters: &[f64], rows: &mut [f64]) {
        let utility = |column: u32| parameters.get(column as usize).copied().unwrap_or(0.0);
        rows.iter_mut().zip(&self.columns).for_each(|(row, &column)| *row = utility(column));
    }

    fn gather(&self, rows: &[f64], _: i32, parameters: &mut [f64]) {
        for (row, &column) in rows.iter().zip(&self.columns) {
            parameters.get_mut(column as usize).into_iter().for_each(|parameter| *parameter += row);
        }
    }
}

impl Till {
    /// Takes the names of the periods, the products and the segments. Sales with the same three add up.
    pub fn new(
        periods: Vec<String>,
        products: Vec<String>,
        segments: Vec<String>,
        mut sales: Vec<Sale>,
    ) -> Result<Self, ProblemError> {
        let is_known = |sale: &Sale| {
            [(sale.period, &periods), (sale.product, &products), (sale.segment, &segments)]
                .iter()
                .all(|(index, names)| (*index as usize) < names.len())
        };
        if let Some(at) = sales.iter().position(|sale| !is_known(sale) || !(-1e100..1e100).contains(&sale.units)) {
            return Err(ProblemError::new(
                format!("sales[{at}]"),
                "an index is out of range, or the units are no finite number",
            ));
        }
        let key = |sale: &Sale| (sale.segment, sale.period, sale.product);
        sales.sort_by_key(key);
        sales.dedup_by(|later, kept| {
            let repeats = key(later) == key(kept);
            kept.units += if repeats { later.units } else { 0.0 };
            repeats
        });
        let mut offers = vec![Vec::new(); periods.len()];
        sales.iter().for_each(|sale| offers[sale.period as usize].push(sale.product));
        for offer in &mut offers {
            offer.sort_unstable();
            offer.dedup();
        }
        let mut till = Self { periods, products, segments, sales, offers, notices: Vec::new() };
        till.note_gaps_and_returns();
        Ok(till)
    }

    fn note_gaps_and_returns(&mut self) {
        if let Some(sale) = self.sales.iter().find(|sale| sale.units < 0.0) {
            let (product, period) = (&self.products[sale.product as usize], &self.periods[sale.period as usize]);
            self.notices.push(format!(
                "returns outnumber sales, first for {product:?} in period {period:?}; such totals count as 0"
            ));
        }
        self.sales.iter_mut().for_each(|sale| sale.units = sale.units.max(0.0));
        let mut periods = self.sales.chunk_by(|one, other| (one.segment, one.period) == (other.segment, other.period));
        if let Some(own) = periods.find(|own| own.len() < self.offers[own[0].period as usize].len()) {
            let (segment, period) = (&self.segments[own[0].segment as usize], &self.periods[own[0].period as usize]);
            self.notices.push(format!(
                "in period {period:?}, {segment:?} has no row for a product that another segment has; such gaps count as 0 units, \
                 so give segments with different offers their own periods"
            ));
        }
    }

    /// With `visitors`, by segment and period, those who bought nothing are a row too.
    pub(super) fn choices(
        &self,
        segment: usize,
        visitors: Option<&HashMap<(u32, u32), f64>>,
    ) -> Result<Choices, ProblemError> {
        let first = |segment: usize| self.sales.partition_point(|sale| (sale.segment as usize) < segment);
        let (sales, mut choices) = (&self.sales[first(segment)..first(segment + 1)], Choices::default());
        let mut places = vec![NOTHING; self.products.len()];
        sales.iter().filter(|sale| sale.units > 0.0).for_each(|sale| places[sale.product as usize] = 0);
        for (product, place) in places.iter_mut().enumerate().filter(|(_, place)| **place == 0) {
            *place = choices.products.len() as u32;
            choices.products.push(product);
        }
        for own in sales.chunk_by(|one, other| one.period == other.period) {
            let (period, start, mut left) = (own[0].period, choices.counts.len(), own.iter().peekable());
            for &product in &self.offers[period as usize] {
                let units = left.next_if(|sale| sale.product == product).map_or(0.0, |sale| sale.units);
                if places[product as usize] != NOTHING {
                    choices.columns.push(places[product as usize]);
                    choices.counts.push(units);
                }
            }
            if let Some(visitors) = visitors {
                let bought: f64 = choices.counts[start..].iter().sum();
                let fault = |cause: String| {
                    ProblemError::new(
                        format!("{}period {:?}", self.place(segment), self.periods[period as usize]),
                        cause,
                    )
                };
                let count = *visitors
                    .get(&(segment as u32, period))
                    .ok_or_else(|| fault("it has sales, but no count of visitors".into()))?;
                if !(bought..1e100).contains(&count) {
                    return Err(fault(format!(
                        "{count} visitors cannot have bought {bought} units, since each buys one at most; give the market share instead"
                    )));
                }
                choices.columns.push(NOTHING);
                choices.counts.push(count - bought);
            }
            choices.groups.extend(Some(start..choices.counts.len()).filter(|group| !group.is_empty()));
        }
        Ok(choices)
    }

    /// Starts a message about a segment, if there are several.
    pub(super) fn place(&self, segment: usize) -> String {
        if self.segments.len() > 1 { format!("segment {:?}, ", self.segments[segment]) } else { String::new() }
    }
}
