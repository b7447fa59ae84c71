//! From what the tables said to the problem of a range.

use std::sync::Arc;

use hyp::ProblemError;
use hyp_io::mention::option;
use hyp_models::fit::SalesFit;
use hyp_models::{Assortment, AssortmentBuilder, Chain, Limit, Segment};
use hyp_table::Record;

use super::explain::Offer;
use super::stores::Stores;
use crate::clock::Clock;
use crate::error::refused;
use crate::fit::{Fit, Sales};
use crate::model::{Posed, Variation};
use crate::{Error, Model, Stage};

/// Planned prices that are typically so many times the regular ones, or so many times below, are in another unit.
const OTHER_UNIT: f64 = 4.0;

pub struct Range {
    /// With no segments and no limits yet.
    pub builder: AssortmentBuilder,
    pub limits: Vec<Limit>,
    pub preferences: Preferences,
    pub stores: Option<Stores>,
    pub compared: Option<Vec<usize>>,
    pub offer: Offer,
    /// Whether the rows are candidate prices.
    pub has_prices: bool,
    pub file: String,
}

pub enum Preferences {
    /// Each with its share.
    Given(Vec<(f64, Segment)>),
    /// With each row's product in the sales, and its price.
    Fitted { sales: Box<Sales>, places: Vec<Option<usize>>, prices: Vec<Option<f64>> },
}

impl Range {
    pub fn into_model(self, record: Record) -> Model {
        let range = Arc::new(self);
        Model::new(record, move |clock| Arc::clone(&range).pose(clock))
    }

    fn pose(self: Arc<Self>, clock: &mut Clock) -> Result<Posed, Error> {
        let (fit, notes) = match &self.preferences {
            Preferences::Given(_) => (None, Vec::new()),
            Preferences::Fitted { sales, places, prices } => {
                let (fit, notes) = clock.run(Stage::Fit, |budget| sales.fit(budget))?;
                self.check_prices(&fit, places, prices)?;
                (Some(fit), notes)
            }
        };
        let mut posed = clock.run(Stage::Build, |_| self.build(fit.as_ref(), &self.limits))?;
        if let Some(own) = self.compared.as_ref().filter(|_| self.stores.is_some()) {
            let others = (0..posed.leading).filter(|product| own.binary_search(product).is_err());
            let fixed =
                [Limit::group(own.iter().copied()).at_least(own.len() as f64), Limit::group(others).at_most(0.0)];
            posed.completion = Some(self.build(fit.as_ref(), &fixed)?.problem);
        }
        (posed.notes, posed.compared) = (notes, self.compared.clone());
        posed.fit = fit.map(|fit| {
            let own = Fit::Sales(fit.clone());
            let varied = move |variation, _: &hyp::Budget| {
                let other = match variation {
                    Variation::Draw(draw) => fit.drawn(draw)?,
                    Variation::MarketShare(share) => fit.at_market_share(share),
                };
                Some(self.build(Some(&other), &self.limits).ok()?.problem)
            };
            (own, Box::new(varied) as _)
        });
        Ok(posed)
    }

    fn check_prices(
        &self,
        fit: &SalesFit,
        places: &[Option<usize>],
        prices: &[Option<f64>],
    ) -> Result<(), hyp_io::Error> {
        let deters = fit.segments.iter().all(|own| own.price.as_ref().is_some_and(|effect| effect.value < 0.0));
        if self.has_prices && !deters {
            return Err(refused(
                "one_price",
                "the sales do not show that a higher price sells less, so they cannot choose among prices",
            ));
        }
        let changes =
            places.iter().zip(prices).filter_map(|(place, price)| Some((*price)? / fit.regular_prices[(*place)?]));
        let mut changes =
            Vec::from_iter(changes.filter(|own| own.is_finite() && fit.segments.iter().any(|own| own.price.is_some())));
        changes.sort_by(f64::total_cmp);
        match changes.get(changes.len() / 2).filter(|own| own.ln().abs() > OTHER_UNIT.ln()) {
            Some(change) => {
                let cause = format!(
                    "its prices are about {change:.2} times those of the sales; put both in one unit, or give {}",
                    option("ignore").is("products.price")
                );
                Err(hyp_io::Error::new(cause).in_file(&self.file))
            }
            None => Ok(()),
        }
    }

    fn segments(&self, fit: Option<&SalesFit>) -> Vec<(f64, Segment)> {
        match (&self.preferences, fit) {
            (Preferences::Fitted { places, prices, .. }, Some(fit)) => {
                let segments = fit.segments.iter().zip(crate::fit::planned_weights(fit, places, prices));
                segments
                    .map(|(own, weights)| {
                        (own.share, Segment::from_weights(own.share, 1.0, weights).with_name(&own.name))
                    })
                    .collect()
            }
            (Preferences::Given(segments), _) => segments.clone(),
            (Preferences::Fitted { .. }, None) => Vec::new(),
        }
    }

    fn build(&self, fit: Option<&SalesFit>, limits: &[Limit]) -> Result<Posed, Error> {
        let (shares, segments): (Vec<f64>, Vec<Segment>) = self.segments(fit).into_iter().unzip();
        let model = self
            .builder
            .clone()
            .segments(segments)
            .limits(limits.iter().cloned())
            .build()
            .map_err(Error::in_file(&self.file))?;
        let Some(stores) = &self.stores else { return Ok(self.offer.clone().of_assortment(model)) };
        let names = model.segments().iter().map(|own| own.name().unwrap_or_default().to_owned());
        let stocked = stores.of(&Vec::from_iter(names.zip(shares)));
        let fault = |error: ProblemError| Error::in_file(&stores.file)(error);
        Ok(self.offer.clone().of_chain(Chain::new(model, stocked).map_err(fault)?))
    }
}

impl From<Assortment> for Model {
    fn from(model: Assortment) -> Self {
        Self::new(Record::default(), move |_| Ok(Offer::default().of_assortment(model.clone())))
    }
}

impl From<Chain> for Model {
    fn from(chain: Chain) -> Self {
        Self::new(Record::default(), move |_| Ok(Offer::default().of_chain(chain.clone())))
    }
}
