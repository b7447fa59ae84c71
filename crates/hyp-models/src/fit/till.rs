//! What a till recorded.

use std::collections::HashMap;

use hyp_core::ProblemError;

use crate::check::{Check, check_length};

/// One way to sort a till's rows: the names of the kinds, and each row's index among them.
#[derive(Clone, Debug, Default)]
pub struct Kinds {
    /// The names.
    pub names: Vec<String>,
    /// One per row, or none if there is only one kind.
    pub rows: Vec<u32>,
}

impl Kinds {
    /// All rows are of one kind.
    pub fn single(name: &str) -> Self {
        Self { names: vec![name.to_owned()], rows: Vec::new() }
    }

    pub(super) fn of(&self, row: u32) -> u32 {
        self.rows.get(row as usize).copied().unwrap_or(0)
    }
}

/// What it means that a product has no row in a store and period.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MissingRows {
    /// It was on offer, and did not sell. But a store with several periods and no row for it at all did not carry it.
    Zero,
    /// It was on offer in a store from its first row to its last. Those two periods are left out if they have sales, since they
    /// were chosen for having them.
    Listed,
    /// It was not on offer.
    NotOffered,
}

/// What tells how many customers bought nothing.
#[derive(Clone, Debug, PartialEq)]
pub enum Scale {
    /// The share of each segment that buys when every product is on offer at its regular price, between 0 and 1.
    MarketShare(f64),
    /// The customers who came, by the indices of the segment, the period and the store. Each buys one unit at most.
    Visitors(HashMap<[u32; 3], f64>),
}

/// Rows of sales. Rows of the same period, store, segment and product add up.
///
/// ```
/// use hyp_core::Budget;
/// use hyp_models::fit::{Kinds, MissingRows, Scale, Till};
///
/// let products = Kinds { names: vec!["tea".into(), "cocoa".into()], rows: vec![0, 1] };
/// let till = Till::new(Kinds::single("May"), products, vec![30.0, 10.0]);
/// let fit = till.fit(&Scale::MarketShare(0.5), MissingRows::NotOffered, &Budget::unlimited())?;
/// assert!((fit.segments[0].weights[0] - 0.75).abs() < 1e-9);
/// # Ok::<(), hyp_core::ProblemError>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Till {
    /// In the order of time.
    pub periods: Kinds,
    /// What is on offer is judged for each store and period.
    pub stores: Kinds,
    /// Each is fitted by itself.
    pub segments: Kinds,
    /// The products.
    pub products: Kinds,
    /// 0 if it was on offer and did not sell, and below 0 for returns.
    pub units: Vec<f64>,
    /// Whether each row's product was on offer, or none if all were.
    pub available: Vec<bool>,
    /// Each row's price, and NaN where that is not known; or none.
    pub prices: Vec<f32>,
    /// Each kind of promotion, with its strength in each row.
    pub promotions: Vec<(String, Vec<f32>)>,
}

/// A product that has no row where it might have one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Gap {
    /// The product's name.
    pub product: String,
    /// That of the period or the segment.
    pub place: String,
}

impl Till {
    /// The sales of one store to one segment, with no prices.
    pub fn new(periods: Kinds, products: Kinds, units: Vec<f64>) -> Self {
        let (stores, segments, (available, prices, promotions)) =
            (Kinds::single(""), Kinds::single("all"), Default::default());
        Self { periods, stores, segments, products, units, available, prices, promotions }
    }

    pub(super) fn check(&self) -> Check {
        for kinds in [&self.periods, &self.stores, &self.segments, &self.products] {
            if kinds.rows.iter().chain([&0]).any(|&index| index as usize >= kinds.names.len()) {
                return Err(ProblemError::new("sales", "an index is out of range"));
            }
        }
        let kinds = [&self.periods, &self.stores, &self.segments, &self.products].map(|own| own.rows.len());
        let lengths = kinds.into_iter().chain([self.available.len(), self.prices.len()]).filter(|&length| length > 0);
        let mut lengths = lengths.chain(self.promotions.iter().map(|own| own.1.len()));
        lengths.try_for_each(|length| check_length("sales", length, self.units.len(), "row"))?;
        match self.units.iter().all(|units| (-1e100..1e100).contains(units)) {
            true => Ok(()),
            false => Err(ProblemError::new("sales", "the units are too large to add up")),
        }
    }

    /// The rows of each period and store, in that order.
    pub(super) fn occasions(&self) -> Vec<([u32; 2], Vec<u32>)> {
        let (mut rows, mut last) = (HashMap::<[u32; 2], Vec<u32>>::new(), 0);
        // Neighbouring rows are mostly of one occasion, which saves looking it up.
        let occasion = |row: u32| [self.periods.of(row), self.stores.of(row)];
        for end in (1..=self.units.len() as u32)
            .filter(|&end| end as usize == self.units.len() || occasion(end) != occasion(end - 1))
        {
            rows.entry(occasion(last)).or_default().extend(last..end);
            last = end;
        }
        let mut occasions = Vec::from_iter(rows);
        occasions.sort_unstable_by_key(|(occasion, _)| *occasion);
        occasions
    }

    /// Names a period, with its store if there are several.
    pub(super) fn occasion_name(&self, [period, store]: [u32; 2]) -> String {
        let store = (self.stores.names.len() > 1).then(|| format!(" in store {:?}", self.stores.names[store as usize]));
        format!("period {:?}{}", self.periods.names[period as usize], store.unwrap_or_default())
    }

    /// A product that some segment has no row for in any period.
    pub fn unknown_to_a_segment(&self) -> Option<Gap> {
        let products = self.products.names.len();
        let mut known = vec![Vec::new(); self.segments.names.len()];
        for row in 0..self.units.len() as u32 {
            let own = &mut known[self.segments.of(row) as usize];
            own.resize(products, false);
            own[self.products.of(row) as usize] = true;
        }
        let (segment, product) =
            known.iter().enumerate().find_map(|(index, own)| Some((index, own.iter().position(|own| !own)?)))?;
        Some(Gap { product: self.products.names[product].clone(), place: self.segments.names[segment].clone() })
    }
}
