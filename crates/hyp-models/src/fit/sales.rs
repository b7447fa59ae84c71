//! Preference weights from a till.
//!
//! Within a period, a product takes its weight's part of the units sold, which fixes the weights up to a factor. A market
//! share `s` with everything on offer fixes that: the weights sum to `s/(1 − s)`, against 1 for buying nothing. Counts of
//! visitors fix it too. See Vulcano, van Ryzin and Ratliff, "Estimating primary demand for substitutable products from sales
//! transaction data" (2012).

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use hyp_core::ProblemError;
use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::information::{MOST_PRODUCTS, log_errors};
use super::likelihood::{Design, Likelihood, without_fold};
use super::till::{Choices, NOTHING, Till};
use super::{Errors, FOLDS, Quality, connection, normal, thinned};

/// Keeps a fit without some periods finite, at the weight of a thousandth of one sale.
const FOLD_RIDGE: f64 = 1e-3;

/// What tells how many customers bought nothing.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Scale {
    /// The share of each segment that buys when every product is on offer, between 0 and 1.
    MarketShare(f64),
    /// The customers who came, by the indices of the segment and the period. Each buys one unit at most.
    Visitors(HashMap<(u32, u32), f64>),
}

/// Fitted preference weights.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SalesFit {
    /// The till's products.
    pub products: Vec<String>,
    /// Those of its segments that bought anything.
    pub segments: Vec<SegmentFit>,
    /// The market share, unless visitors were counted.
    pub market_share: Option<f64>,
    /// The periods, and the units sold.
    pub totals: (usize, f64),
    /// How well it meets the data.
    pub quality: Quality,
}

/// One segment's weights, against 1 for buying nothing.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SegmentFit {
    /// Its name.
    pub name: String,
    /// Its part of all customers, those who bought nothing included.
    pub share: f64,
    /// One per product. It is 0 for one that the segment never bought.
    pub weights: Vec<f64>,
    /// The standard error of each weight's logarithm, and NaN where the weight is 0.
    pub log_errors: Vec<f64>,
    choices: Arc<Choices>,
}

impl SalesFit {
    /// Each segment's weights as other periods might have given them: they are fitted again, with each count moved by a
    /// random factor that has a Poisson count's variance.
    pub fn redraw(&self, seed: u64) -> Vec<Vec<f64>> {
        let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut moved = |&count: &f64| {
            let variance = libm::log1p(1.0 / count.max(1.0));
            if count > 0.0 { count * libm::exp(variance.sqrt() * normal(random) - 0.5 * variance) } else { 0.0 }
        };
        let refit = |own: &SegmentFit| {
            let (choices, counts) = (&*own.choices, &own.choices.counts.iter().map(&mut moved).collect::<Vec<_>>());
            let start = choices.products.iter().map(|&product| libm::log(own.weights[product])).collect();
            let estimate = Likelihood { design: choices, groups: &choices.groups, counts, ridge: 0.0 }.maximise(start);
            spread(choices, &weights(&estimate.parameters, self.market_share), self.products.len(), 0.0)
        };
        self.segments.iter().map(refit).collect()
    }
}

impl Till {
    /// Fits each segment by itself.
    pub fn fit(&self, scale: &Scale) -> Result<SalesFit, ProblemError> {
        let (market_share, visitors) = match scale {
            Scale::MarketShare(share) if *share > 0.0 && *share < 1.0 => (Some(*share), None),
            Scale::MarketShare(share) => {
                return Err(ProblemError::new(
                    "market_share",
                    format!("expected a share between 0 and 1, found {share}"),
                ));
            }
            Scale::Visitors(visitors) => (None, Some(visitors)),
        };
        let quality = Quality { notices: self.notices.clone(), ..Quality::default() };
        let mut fit = SalesFit {
            products: self.products.clone(),
            segments: Vec::new(),
            market_share,
            totals: (self.periods.len(), 0.0),
            quality,
        };
        let mut errors = Errors::default();
        for (segment, name) in self.segments.iter().enumerate() {
            let choices = self.choices(segment, visitors)?;
            if choices.products.is_empty() {
                fit.quality.notices.push(format!("the segment {name:?} bought nothing, and is left out"));
            } else if let Some(cause) = connection::fault(&choices, &self.products) {
                return Err(ProblemError::new(format!("{}sales", self.place(segment)), cause));
            } else {
                fit.add_segment(name, choices, &mut errors);
            }
        }
        let customers: f64 = fit.segments.iter().map(|own| own.share).sum();
        if fit.segments.is_empty() {
            return Err(ProblemError::new("sales", "not one unit was sold"));
        }
        fit.segments.iter_mut().for_each(|own| own.share /= customers);
        fit.quality.pairs = thinned(std::mem::take(&mut fit.quality.pairs));
        errors.report(&mut fit.quality);
        fit.add_notices();
        Ok(fit)
    }
}

impl SalesFit {
    /// For now its share is its number of customers.
    fn add_segment(&mut self, name: &str, choices: Choices, errors: &mut Errors) {
        let likelihood = Likelihood { design: &choices, groups: &choices.groups, counts: &choices.counts, ridge: 0.0 };
        let estimate = likelihood.maximise(first_guess(&choices));
        let (own, expected) = (weights(&estimate.parameters, self.market_share), likelihood.expected(&estimate));
        let total: f64 = own.iter().sum();
        let parts = self.market_share.map(|_| own.iter().map(|weight| weight / total).collect::<Vec<_>>());
        let log_errors = log_errors(&choices, &expected, parts.as_deref());
        let sold = (0..expected.len()).filter(|&row| choices.columns[row] != NOTHING);
        self.totals.1 += sold.clone().map(|row| choices.counts[row]).sum::<f64>();
        self.quality.pairs.extend(sold.map(|row| [choices.counts[row], expected[row]]));
        self.quality.log_likelihood += estimate.value;
        for fold in 0..if choices.groups.len() > 1 { FOLDS } else { 0 } {
            self.hold_out(&likelihood, &estimate.parameters, fold, errors);
        }
        self.segments.push(SegmentFit {
            name: name.to_owned(),
            share: choices.groups.iter().map(|group| customers(&choices, &own, group)).sum(),
            weights: spread(&choices, &own, self.products.len(), 0.0),
            log_errors: spread(&choices, &log_errors, self.products.len(), f64::NAN),
            choices: Arc::new(choices),
        });
    }

    /// Both models forecast each product's units from the period's offer, and from its visitors or else the mean traffic. With
    /// no substitution, a product sells at its usual rate whatever else is on offer.
    fn hold_out(&self, likelihood: &Likelihood<'_, Choices>, start: &[f64], fold: usize, errors: &mut Errors) {
        let (choices, counts) = (likelihood.design, &without_fold(likelihood.groups, likelihood.counts, fold));
        let trained = Likelihood { counts, ridge: FOLD_RIDGE, ..*likelihood }.maximise(start.to_vec());
        let own = weights(&trained.parameters, self.market_share);
        let (held, kept): (Vec<_>, Vec<_>) =
            choices.groups.iter().enumerate().partition(|(index, _)| index % FOLDS == fold);
        let mean = kept.iter().map(|(_, group)| customers(choices, &own, group)).sum::<f64>() / kept.len() as f64;
        let traffic =
            |group: &Range<usize>| if self.market_share.is_some() { mean } else { customers(choices, &own, group) };
        let (mut rows, mut units, mut exposures) =
            (vec![0.0; counts.len()], vec![0.0; own.len()], vec![0.0; own.len()]);
        kept.iter().for_each(|&(_, group)| rows[group.clone()].fill(traffic(group)));
        choices.gather(counts, 1, &mut units);
        choices.gather(&rows, 1, &mut exposures);
        for (_, group) in held {
            let (traffic, total) = (traffic(group), 1.0 + on_offer(choices, &own, group));
            // Neither model knows a product that only the held-out periods offer.
            for (row, product) in products(choices, group).filter(|&(_, product)| exposures[product] > 0.0) {
                errors.add(
                    choices.counts[row],
                    traffic * own[product] / total,
                    traffic * units[product] / exposures[product],
                );
            }
        }
    }

    fn add_notices(&mut self) {
        let is_unsold = |&product: &usize| self.segments.iter().all(|own| own.weights[product] == 0.0);
        let mut unsold = (0..self.products.len()).filter(is_unsold);
        if let Some(first) = unsold.next() {
            let others = Some(unsold.count()).filter(|&more| more > 0).map(|more| format!(", nor did {more} more"));
            let (name, others) = (&self.products[first], others.unwrap_or_default());
            self.quality
                .notices
                .push(format!("{name:?} never sold{others}, so the data cannot tell its weight from 0, which it gets"));
        }
        if self.segments.iter().any(|own| own.choices.products.len() > MOST_PRODUCTS) {
            let notice = format!(
                "with over {MOST_PRODUCTS} products, each standard error takes the other weights as known, and may be too small"
            );
            self.quality.notices.push(notice);
        }
    }
}

/// The logarithm of each product's units, over the units or the visitors of its periods.
fn first_guess(choices: &Choices) -> Vec<f64> {
    let (mut units, mut exposures, mut rows) =
        (vec![0.0; choices.products.len()], vec![0.0; choices.products.len()], choices.counts.clone());
    choices.gather(&rows, 1, &mut units);
    choices.groups.iter().for_each(|group| rows[group.clone()].fill(choices.counts[group.clone()].iter().sum()));
    choices.gather(&rows, 1, &mut exposures);
    units.iter().zip(exposures).map(|(units, exposure)| libm::log(units / exposure)).collect()
}

fn weights(utilities: &[f64], market_share: Option<f64>) -> Vec<f64> {
    let shift = market_share
        .map_or(0.0, |share| libm::log(share / (1.0 - share)) - crate::logit::log_sum_exp(utilities.iter().copied()));
    utilities.iter().map(|utility| libm::exp(utility + shift)).collect()
}

/// A period's rows of products, with each one's column.
fn products<'a>(choices: &'a Choices, group: &Range<usize>) -> impl Iterator<Item = (usize, usize)> + 'a {
    group.clone().filter(|&row| choices.columns[row] != NOTHING).map(|row| (row, choices.columns[row] as usize))
}

fn on_offer(choices: &Choices, weights: &[f64], group: &Range<usize>) -> f64 {
    products(choices, group).map(|(_, product)| weights[product]).sum()
}

/// Those who came in a period: as counted, or its units over the share that buys.
fn customers(choices: &Choices, weights: &[f64], group: &Range<usize>) -> f64 {
    let counted: f64 = choices.counts[group.clone()].iter().sum();
    if choices.columns[group.end - 1] == NOTHING {
        counted
    } else {
        counted * (1.0 + 1.0 / on_offer(choices, weights, group))
    }
}

/// One value for each of the till's products.
fn spread(choices: &Choices, values: &[f64], products: usize, otherwise: f64) -> Vec<f64> {
    let mut all = vec![otherwise; products];
    choices.products.iter().zip(values).for_each(|(&product, &value)| all[product] = value);
    all
}
