//! What was on offer in each store and period, at what price, and each segment's choices among it.

use std::collections::{BTreeMap, HashMap};

use hyp_core::ProblemError;
use hyp_core::internal::{Deadline, memory};

use super::likelihood::{Choices, NOTHING};
use super::till::{Gap, MissingRows, Till};
use crate::check::check_time;

/// The most products on offer, summed over the stores and periods.
const MAX_OFFERS: usize = 100_000_000;

/// A product's first and last period with a row in one store.
type Span = [u32; 2];

pub(super) struct Offers<'a> {
    till: &'a Till,
    missing: MissingRows,
    occasions: Vec<([u32; 2], Vec<u32>)>,
    /// For each store, the products that it may have carried, ascending.
    ranges: Vec<Vec<(u32, Option<Span>)>>,
    /// Each product's regular price, or NaN.
    pub regular_prices: Vec<f64>,
}

/// One segment's choices. Each group is a store and period, and each row a product on offer that the segment ever bought.
pub(super) struct Basket {
    pub choices: Choices,
    /// The till's index of each option.
    pub products: Vec<usize>,
    /// Each group's store.
    pub stores: Vec<u32>,
    /// The first product and period in which returns outnumber sales.
    pub returns: Option<Gap>,
}

/// What the rows of one store and period say of a product.
#[derive(Clone, Default)]
struct Entry {
    has_row: bool,
    is_out: bool,
    all_units: f64,
    own_units: f64,
    /// For each feature, the sum of its weighted values and of their weights.
    features: Vec<[f64; 2]>,
}

impl Till {
    /// A product with no row in a period of a store that may have carried it. With none, [`MissingRows`] makes no difference.
    pub fn first_gap(&self) -> Option<Gap> {
        let offers = Offers::unpriced(self, MissingRows::Zero);
        let mut seen = vec![usize::MAX; self.products.names.len()];
        offers.occasions.iter().enumerate().find_map(|(index, (occasion, rows))| {
            rows.iter().for_each(|&row| seen[self.products.of(row) as usize] = index);
            let (product, _) = offers.ranges[occasion[1] as usize].iter().find(|own| seen[own.0 as usize] != index)?;
            Some(Gap { product: self.products.names[*product as usize].clone(), place: self.occasion_name(*occasion) })
        })
    }
}

impl<'a> Offers<'a> {
    pub fn new(till: &'a Till, missing: MissingRows) -> Self {
        Self { regular_prices: regular_prices(till), ..Self::unpriced(till, missing) }
    }

    fn unpriced(till: &'a Till, missing: MissingRows) -> Self {
        let occasions = till.occasions();
        let mut by_store = vec![Vec::new(); till.stores.names.len()];
        occasions.iter().for_each(|(occasion, rows)| by_store[occasion[1] as usize].push((occasion[0], rows)));
        let range = |periods: Vec<(u32, &Vec<u32>)>| {
            let mut spans: Vec<Option<Span>> = vec![None; till.products.names.len()];
            for (period, row) in periods.iter().flat_map(|(period, rows)| rows.iter().map(move |&row| (*period, row))) {
                spans[till.products.of(row) as usize].get_or_insert([period; 2])[1] = period;
            }
            // One period cannot show what a store does not carry.
            let is_open = periods.len() == 1 && missing == MissingRows::Zero;
            (0..).zip(spans).filter(|(_, span)| span.is_some() || is_open).collect()
        };
        let ranges = by_store.into_iter().map(range).collect();
        Self { till, missing, occasions, ranges, regular_prices: Vec::new() }
    }

    fn is_offered(&self, entry: &Entry, span: Option<Span>, period: u32) -> bool {
        let is_listed = |[first, last]: Span| match period == first || period == last {
            true => entry.all_units == 0.0,
            false => (first..last).contains(&period),
        };
        !entry.is_out
            && match self.missing {
                MissingRows::Zero => true,
                MissingRows::Listed => span.is_some_and(is_listed),
                MissingRows::NotOffered => entry.has_row,
            }
    }

    /// The logarithm of the price over the regular one, if there are prices, and then the promotions.
    fn features(&self, row: u32) -> impl Iterator<Item = f64> {
        let regular = self.regular_prices[self.till.products.of(row) as usize];
        let price = self.till.prices.get(row as usize).map(|&price| libm::log((price / regular as f32).into()));
        price.into_iter().chain(self.till.promotions.iter().map(move |(_, own)| own[row as usize].into()))
    }

    fn enter(&self, rows: &[u32], segment: u32, entries: &mut [Entry]) {
        let till = self.till;
        for &row in rows {
            let (entry, units) = (&mut entries[till.products.of(row) as usize], till.units[row as usize]);
            entry.has_row = true;
            entry.is_out |= till.available.get(row as usize) == Some(&false);
            entry.all_units += units;
            entry.own_units += if till.segments.of(row) == segment { units } else { 0.0 };
            // The mean over the units, or over the rows if none sold.
            let weight = units.max(1e-9);
            for (sums, value) in entry.features.iter_mut().zip(self.features(row)).filter(|own| own.1.is_finite()) {
                *sums = [sums[0] + weight * value, sums[1] + weight];
            }
        }
    }

    /// With `visitors`, those who bought nothing are a row too.
    pub fn basket(
        &self,
        segment: u32,
        visitors: Option<&HashMap<[u32; 3], f64>>,
        deadline: &Deadline,
    ) -> Result<Basket, ProblemError> {
        let (till, features) = (self.till, self.features(0).count());
        let visitors_at = |[period, store]: [u32; 2]| visitors.map(|own| own.get(&[segment, period, store]).copied());
        let has_come = |(occasion, rows): &&([u32; 2], Vec<u32>)| {
            matches!(visitors_at(*occasion), Some(Some(_))) || rows.iter().any(|&row| till.segments.of(row) == segment)
        };
        let occasions: Vec<_> = self.occasions.iter().filter(has_come).collect();
        let length = |(occasion, rows): &&([u32; 2], Vec<u32>)| match self.missing {
            MissingRows::NotOffered => rows.len().min(self.ranges[occasion[1] as usize].len()) + 1,
            _ => self.ranges[occasion[1] as usize].len() + 1,
        };
        let mut choices = reserved(occasions.iter().map(length).sum(), features)?;
        let (mut stores, mut returns) = (Vec::new(), None);
        let mut entries =
            vec![Entry { features: vec![[0.0; 2]; features], ..Entry::default() }; till.products.names.len()];
        for (occasion @ [period, store], rows) in occasions {
            check_time(deadline)?;
            self.enter(rows, segment, &mut entries);
            let (start, mut bought) = (choices.counts.len(), 0.0);
            for &(product, span) in &self.ranges[*store as usize] {
                let entry = &mut entries[product as usize];
                if entry.own_units < 0.0 && returns.is_none() {
                    returns = Some(Gap {
                        product: till.products.names[product as usize].clone(),
                        place: till.occasion_name(*occasion),
                    });
                }
                bought += entry.own_units.max(0.0);
                if self.is_offered(entry, span, *period) {
                    let means =
                        entry.features.iter().map(|&[sum, weight]| if weight > 0.0 { sum / weight } else { 0.0 });
                    push(&mut choices, product, entry.own_units.max(0.0), means);
                }
                (entry.has_row, entry.is_out, entry.all_units, entry.own_units) = Default::default();
                entry.features.fill([0.0; 2]);
            }
            if let Some(count) = visitors_at(*occasion) {
                let fault = |cause: String| ProblemError::new(till.occasion_name(*occasion), cause);
                let count = count.ok_or_else(|| fault("it has sales, but no count of visitors".into()))?;
                if !(bought..1e100).contains(&count) {
                    let cause = "since each buys one at most; give the market share instead";
                    return Err(fault(format!("{count} visitors cannot have bought {bought} units, {cause}")));
                }
                push(&mut choices, NOTHING, count - bought, std::iter::repeat(0.0));
            }
            choices.groups.push(start..choices.counts.len());
            choices.clusters.push(*period);
            stores.push(*store);
        }
        let products = keep_what_sold(&mut choices, &mut stores, till.products.names.len());
        Ok(Basket { choices, products, stores, returns })
    }
}

fn reserved(rows: usize, features: usize) -> Result<Choices, ProblemError> {
    if rows > MAX_OFFERS {
        return Err(ProblemError::new(
            "sales",
            format!("the products, stores and periods make more than {MAX_OFFERS} offers"),
        ));
    }
    memory::ask_for(rows * (32 + 8 * features), "the fit").map_err(|cause| ProblemError::new("sales", cause))?;
    let (options, counts) = (Vec::with_capacity(rows), Vec::with_capacity(rows));
    Ok(Choices {
        options,
        counts,
        features: (0..features).map(|_| Vec::with_capacity(rows)).collect(),
        ..Choices::default()
    })
}

fn push(choices: &mut Choices, option: u32, count: f64, features: impl Iterator<Item = f64>) {
    choices.options.push(option);
    choices.counts.push(count);
    choices.features.iter_mut().zip(features).for_each(|(own, value)| own.push(value));
}

/// A product that never sold has the weight 0, and so no row. Returns the till's index of each option that is left.
fn keep_what_sold(choices: &mut Choices, stores: &mut Vec<u32>, products: usize) -> Vec<usize> {
    let mut has_sold = vec![false; products];
    for (&option, _) in choices.options.iter().zip(&choices.counts).filter(|own| *own.0 != NOTHING && *own.1 > 0.0) {
        has_sold[option as usize] = true;
    }
    let sold = Vec::from_iter((0..products).filter(|&product| has_sold[product]));
    let mut places = vec![None; products];
    sold.iter().zip(0..).for_each(|(&product, place)| places[product] = Some(place));
    let (mut next, mut kept) = (0, Vec::new());
    for (index, group) in choices.groups.iter().enumerate() {
        let start = next;
        for row in group.clone() {
            let Some(option) = places.get(choices.options[row] as usize).copied().unwrap_or(Some(NOTHING)) else {
                continue;
            };
            (choices.options[next], choices.counts[next]) = (option, choices.counts[row]);
            choices.features.iter_mut().for_each(|own| own[next] = own[row]);
            next += 1;
        }
        kept.extend((next > start).then_some((start..next, (choices.clusters[index], stores[index]))));
    }
    (choices.groups, (choices.clusters, *stores)) = kept.into_iter().unzip();
    choices.options.truncate(next);
    choices.features.iter_mut().chain([&mut choices.counts]).for_each(|own| own.truncate(next));
    choices.option_count = sold.len();
    sold
}

/// The median of a product's prices with no promotion, or of all if it was always on one. Each is given to the digits that it
/// was written with.
fn regular_prices(till: &Till) -> Vec<f64> {
    let mut counts = vec![BTreeMap::<(bool, u32), usize>::new(); till.products.names.len()];
    for (row, price) in (0..).zip(&till.prices).filter(|own| *own.1 > 0.0) {
        let is_promoted = till.promotions.iter().any(|(_, own)| own[row as usize] != 0.0);
        *counts[till.products.of(row) as usize].entry((is_promoted, price.to_bits())).or_default() += 1;
    }
    let median = |counts: &BTreeMap<(bool, u32), usize>| {
        let (&(is_promoted, _), _) = counts.first_key_value()?;
        let prices = || counts.iter().filter(|own| own.0.0 == is_promoted);
        let (half, mut below) = (prices().map(|own| own.1).sum::<usize>().div_ceil(2), 0);
        let ((_, bits), _) = prices().find(|(_, count)| {
            below += **count;
            below >= half
        })?;
        f32::from_bits(*bits).to_string().parse().ok()
    };
    counts.iter().map(|own| median(own).unwrap_or(f64::NAN)).collect()
}
