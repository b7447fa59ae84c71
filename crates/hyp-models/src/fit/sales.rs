//! Preference weights from a till.
//!
//! Within a store and period, a product takes a part of the units in proportion to `v · (price / regular)^η · exp(Σ δ promotion)`.
//! That fixes the weights `v` up to a factor. A market share `s` with everything on offer fixes that: the weights sum to
//! `s/(1 − s)`, against 1 for buying nothing. Counts of visitors fix it too. See Vulcano, van Ryzin and Ratliff, "Estimating primary
//! demand for substitutable products from sales transaction data" (2012).

use hyp_core::internal::Deadline;
use hyp_core::{Budget, ProblemError};

use super::connection;
use super::forecast::{Forecasts, customers};
use super::likelihood::{Choices, Likelihood, NOTHING};
use super::offers::{Basket, Offers};
use super::quality::{Quality, thinned};
use super::till::{MissingRows, Scale, Till};
use super::uncertainty::uncertainty;
use crate::logit::log_sum_exp;

/// A product that sold fewer units is planned as if it had been on offer long enough to sell so many, and had sold no more. A
/// search for the best picks the luckiest estimates, and these have the most room for luck.
const ENOUGH_UNITS: f64 = 10.0;

/// A price or promotion whose spread is below this does not vary.
const FLAT: f64 = 1e-6;

/// A standard error that is so many times that of the feature alone shows that others move in step with it.
const IN_STEP: f64 = 1e3;

/// Fitted preference weights.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SalesFit {
    /// The till's products.
    pub products: Vec<String>,
    /// Each one's regular price, at which its weight holds, or NaN.
    pub regular_prices: Vec<f64>,
    /// The factor on each one's weight in a plan. All are 1 unless some product's data is thin.
    pub shrinkage: Vec<f64>,
    /// Those of its segments that bought anything.
    pub segments: Vec<SegmentFit>,
    /// The market share, unless visitors were counted.
    pub market_share: Option<f64>,
    /// The periods, and the units that were fitted.
    pub totals: (usize, f64),
    /// How well it meets the data. With prices or promotions, its baseline has none.
    pub quality: Quality,
    /// The errors in forecasting held-out units: with this fit, and with no substitution.
    pub substitution_errors: Option<(f64, f64)>,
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
    /// `η`, if prices varied.
    pub price: Option<Effect>,
    /// Each `δ` whose promotion varied.
    pub promotions: Vec<Effect>,
    /// Its customers who bought, and those who did not.
    customers: [f64; 2],
    /// Factors on the weights, and changes to `η`.
    draws: Vec<(Vec<f64>, f64)>,
}

/// What a price or a promotion does to a product's utility.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Effect {
    /// The promotion's name, or `price`.
    pub name: String,
    /// The estimate.
    pub value: f64,
    /// Its standard error.
    pub error: f64,
}

impl Till {
    /// Fits each segment by itself. If the budget runs out, that is an error unless only the held-out errors are left to do.
    pub fn fit(&self, scale: &Scale, missing: MissingRows, budget: &Budget) -> Result<SalesFit, ProblemError> {
        self.check()?;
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
        let (deadline, offers) = (Deadline::start(budget), Offers::new(self, missing));
        // Checking the fit must leave time to use it.
        let check_deadline = Deadline::start(&deadline.share(2));
        let mut fit = SalesFit {
            products: self.products.names.clone(),
            regular_prices: offers.regular_prices.clone(),
            shrinkage: vec![0.0; self.products.names.len()],
            segments: Vec::new(),
            market_share,
            totals: (self.periods.names.len(), 0.0),
            quality: Quality::default(),
            substitution_errors: None,
        };
        let mut forecasts = Some(Forecasts::default());
        for (segment, name) in (0..).zip(&self.segments.names) {
            let within = |error: ProblemError| match self.segments.names.len() {
                1 => error,
                _ => ProblemError::new(format!("segment {name:?}, {}", error.place()), error.cause()),
            };
            let mut basket = offers.basket(segment, visitors, &deadline).map_err(within)?;
            if basket.products.is_empty() {
                fit.quality.notes.push(format!("the segment {name:?} bought nothing, and is left out"));
                continue;
            }
            let names = (!self.prices.is_empty())
                .then_some("price")
                .into_iter()
                .chain(self.promotions.iter().map(|own| &own.0[..]));
            let effects = varying_features(&mut basket.choices, names);
            let parameters =
                fit.add_segment(name, &basket, effects, !self.prices.is_empty(), &deadline).map_err(within)?;
            let (likelihood, constants) = (Likelihood::of(&basket.choices, &check_deadline), basket.products.len());
            forecasts = forecasts.and_then(|mut own| {
                own.add(&basket, &likelihood, &parameters, |own| scaled(own, constants, market_share))
                    .ok()
                    .map(|()| own)
            });
        }
        if fit.segments.is_empty() {
            return Err(ProblemError::new("sales", "not one unit was sold in a period that counts"));
        }
        fit.finish(forecasts);
        Ok(fit)
    }
}

impl SalesFit {
    /// For now the shrinkage holds each product's units. Returns the parameters.
    fn add_segment(
        &mut self,
        name: &str,
        Basket { choices, products, returns, .. }: &Basket,
        mut effects: Vec<(usize, Effect)>,
        has_prices: bool,
        deadline: &Deadline,
    ) -> Result<Vec<f64>, ProblemError> {
        if let Some(cause) =
            connection::fault(choices, &Vec::from_iter(products.iter().map(|&own| &self.products[own])))
        {
            return Err(ProblemError::new("sales", cause));
        }
        if let Some(own) = returns.as_ref().filter(|_| !self.quality.notes.iter().any(|own| own.starts_with("returns")))
        {
            self.quality.notes.push(format!(
                "returns outnumber sales, first for {:?} in {}; such totals count as 0",
                own.product, own.place
            ));
        }
        let (likelihood, constants) = (Likelihood::of(choices, deadline), products.len());
        let (units, start) = first_guess(choices);
        let estimate = likelihood.maximise(start)?;
        let parameters = scaled(estimate.parameters.clone(), constants, self.market_share);
        let weights = Vec::from_iter(parameters[..constants].iter().copied().map(libm::exp));
        let total: f64 = weights.iter().sum();
        let parts = self.market_share.map(|_| Vec::from_iter(weights.iter().map(|weight| weight / total)));
        let spread = uncertainty(&likelihood, &estimate, parts.as_deref())?;
        for (index, (_, effect)) in (constants..).zip(&mut effects) {
            // Until now, the error was the feature's spread.
            let alone = 1.0 / (effect.error * units.iter().sum::<f64>().sqrt());
            if !(0.0..IN_STEP * alone).contains(&spread.plain_errors[index]) {
                let cause = "it moves in step with other columns, or foretells every sale, so its effect cannot be told; ignore it";
                return Err(ProblemError::new(format!("column {:?}", effect.name), cause));
            }
            (effect.value, effect.error) = (parameters[index], spread.errors[index]);
        }
        let price = effects.first().filter(|own| has_prices && own.0 == 0).map(|own| own.1.clone());
        let spread_out = |values: &[f64], otherwise: f64| {
            let mut all = vec![otherwise; self.products.len()];
            products.iter().zip(values).for_each(|(&product, &value)| all[product] = value);
            all
        };
        let draw = |changes: &Vec<f64>| {
            let drawn = scaled(
                parameters.iter().zip(changes).map(|(own, change)| own + change).collect(),
                constants,
                self.market_share,
            );
            let factors = Vec::from_iter(drawn.iter().zip(&parameters).map(|(drawn, own)| libm::exp(drawn - own)));
            (spread_out(&factors, 1.0), if price.is_some() { changes[constants] } else { 0.0 })
        };
        let (bought, mut buffer) = (units.iter().sum::<f64>(), Vec::new());
        let came: f64 =
            (0..choices.groups.len()).map(|group| customers(choices, &parameters, group, &mut buffer)).sum();
        let segment = SegmentFit {
            name: name.to_owned(),
            share: 0.0,
            weights: spread_out(&weights, 0.0),
            log_errors: spread_out(&spread.errors, f64::NAN),
            promotions: effects.into_iter().skip(usize::from(price.is_some())).map(|own| own.1).collect(),
            customers: [bought, came - bought],
            draws: spread.draws.iter().map(draw).collect(),
            price,
        };
        self.segments.push(segment);
        products.iter().zip(units).for_each(|(&product, units)| self.shrinkage[product] += units);
        let sold = (0..choices.counts.len()).filter(|&row| choices.options[row] != NOTHING);
        self.quality
            .pairs
            .extend(thinned(sold.map(|row| [choices.counts[row], estimate.expected[row]]), choices.counts.len()));
        self.quality.log_likelihood += estimate.value;
        self.totals.1 += bought;
        Ok(parameters)
    }

    fn finish(&mut self, forecasts: Option<Forecasts>) {
        self.share_out();
        let pairs = std::mem::take(&mut self.quality.pairs);
        self.quality.pairs = thinned(pairs.iter().copied(), pairs.len());
        self.substitution_errors = forecasts.and_then(|own| own.substitution.shares());
        let errors = forecasts.and_then(|own| own.effects.shares()).or(self.substitution_errors);
        (self.quality.held_out_error, self.quality.baseline_error) = errors.unzip();
        self.quality
            .notes
            .extend(forecasts.is_none().then(|| "there was no time to test the fit on held-out periods".to_owned()));
        self.shrinkage.iter_mut().for_each(|units| *units = (*units / ENOUGH_UNITS).min(1.0));
        let listed = |is_listed: fn(f64) -> bool| {
            let mut own = self.products.iter().zip(&self.shrinkage).filter(|own| is_listed(*own.1));
            own.next().map(|(first, _)| match own.count() {
                0 => format!("{first:?}"),
                more => format!("{first:?} and {more} more"),
            })
        };
        let unsold = listed(|own| own == 0.0)
            .map(|names| format!("the weight is 0 for {names}, which never sold in a period that counts"));
        let thin = listed(|own| own > 0.0 && own < 1.0)
            .map(|names| format!("a plan shrinks the weight of {names}, with under {ENOUGH_UNITS} units to go by"));
        self.quality.notes.extend(unsold.into_iter().chain(thin));
        self.hold_thin_to_the_mean();
    }

    /// A few units in a quiet period can make a weight of any size, which would also take the market share from the others.
    fn hold_thin_to_the_mean(&mut self) {
        let weights = Vec::from_iter(
            (0..self.products.len())
                .map(|product| self.segments.iter().map(|own| own.share * own.weights[product]).sum::<f64>()),
        );
        let known = Vec::from_iter(weights.iter().zip(&self.shrinkage).filter(|own| *own.1 == 1.0).map(|own| *own.0));
        let (mean, mut held) = (known.iter().sum::<f64>() / known.len() as f64, 0.0);
        for (&weight, factor) in weights.iter().zip(&mut self.shrinkage) {
            let part = if *factor < 1.0 && weight > mean { mean / weight } else { 1.0 };
            (*factor, held) = (*factor * part, held + weight * part);
        }
        let scale = self.market_share.map_or(1.0, |_| weights.iter().sum::<f64>() / held);
        self.shrinkage.iter_mut().for_each(|factor| *factor *= scale);
    }

    fn share_out(&mut self) {
        let all: f64 = self.segments.iter().flat_map(|own| own.customers).sum();
        self.segments.iter_mut().for_each(|own| own.share = (own.customers[0] + own.customers[1]) / all);
    }

    /// The same fit under another market share, if it has one.
    #[must_use]
    pub fn at_market_share(&self, share: f64) -> Self {
        let mut fit = self.clone();
        if let Some(before) = fit.market_share.as_mut().map(|own| std::mem::replace(own, share)) {
            let factor = share / (1.0 - share) * (1.0 - before) / before;
            for segment in &mut fit.segments {
                segment.weights.iter_mut().for_each(|weight| *weight *= factor);
                segment.customers[1] /= factor;
            }
            fit.share_out();
        }
        fit
    }

    /// The same fit as other periods might have given it. There are twenty such draws.
    pub fn drawn(&self, draw: usize) -> Option<Self> {
        let mut fit = self.clone();
        for segment in &mut fit.segments {
            let (factors, change) = segment.draws.get(draw)?;
            segment.weights.iter_mut().zip(factors).for_each(|(weight, factor)| *weight *= factor);
            segment.price.iter_mut().for_each(|own| own.value += change);
        }
        Some(fit)
    }

    /// The weight that a plan gives a product with no promotion, at a price or else at its regular one.
    pub fn planned_weight(&self, segment: &SegmentFit, product: usize, price: Option<f64>) -> f64 {
        let change = price.map(|price| price / self.regular_prices[product]).filter(|own| own.is_finite());
        let factor = change.zip(segment.price.as_ref()).map_or(1.0, |(change, effect)| libm::pow(change, effect.value));
        segment.weights[product] * self.shrinkage[product] * factor
    }
}

/// Drops the features that the constants and the groups explain, as when every product has one price. Each that is left comes
/// with its place among the `names`, and with its spread as its error.
fn varying_features<'a>(choices: &mut Choices, names: impl Iterator<Item = &'a str>) -> Vec<(usize, Effect)> {
    let (features, mut effects) = (std::mem::take(&mut choices.features), Vec::new());
    for (index, (feature, name)) in features.into_iter().zip(names).enumerate() {
        let (mut sums, option) = (vec![[0.0; 2]; choices.option_count + 1], |row: usize| {
            (choices.options[row] as usize).min(choices.option_count)
        });
        feature
            .iter()
            .enumerate()
            .for_each(|(row, value)| sums[option(row)] = [sums[option(row)][0] + value, sums[option(row)][1] + 1.0]);
        let centred = |row: usize| feature[row] - sums[option(row)][0] / sums[option(row)][1];
        let squares = |value: &dyn Fn(usize) -> f64| -> f64 {
            let within = |rows: &std::ops::Range<usize>| {
                let mean = rows.clone().map(value).sum::<f64>() / rows.len() as f64;
                rows.clone().map(|row| (value(row) - mean).powi(2)).sum::<f64>()
            };
            choices.groups.iter().map(within).sum()
        };
        let spread = (squares(&centred).min(squares(&|row| feature[row])) / feature.len() as f64).sqrt();
        if spread > FLAT {
            effects.push((index, Effect { name: name.to_owned(), value: 0.0, error: spread }));
            choices.features.push(feature);
        }
    }
    effects
}

/// Each product's units, and parameters from those over the units or the visitors of its periods.
fn first_guess(choices: &Choices) -> (Vec<f64>, Vec<f64>) {
    let (mut units, mut exposures) = (vec![0.0; choices.option_count], vec![0.0; choices.option_count]);
    for rows in &choices.groups {
        let counts = &choices.counts[rows.clone()];
        choices.gather(counts, rows.clone(), 1, &mut units);
        choices.gather(&vec![counts.iter().sum(); rows.len()], rows.clone(), 1, &mut exposures);
    }
    let constants = units.iter().zip(exposures).map(|(units, exposure)| libm::log(units / exposure));
    let start = constants.chain(choices.features.iter().map(|_| 0.0)).collect();
    (units, start)
}

/// Shifts the first so many parameters, the constants, until their weights have the market share.
fn scaled(mut parameters: Vec<f64>, constants: usize, market_share: Option<f64>) -> Vec<f64> {
    if let Some(share) = market_share {
        let shift = libm::log(share / (1.0 - share)) - log_sum_exp(parameters[..constants].iter().copied());
        parameters[..constants].iter_mut().for_each(|own| *own += shift);
    }
    parameters
}
