//! A fit of sales by itself, and the two tables of an assortment that it makes.

use std::sync::Arc;

use hyp_io::spelling::heading_key;
use hyp_models::fit::SalesFit;
use hyp_table::{Frame, Reading, Source};
use serde::Deserialize;

use super::{Fit, Observations, Sales, TillOptions};
use crate::assort::products::{self, PRODUCT, Products, REVENUE};
use crate::error::required;
use crate::{Error, Question};

/// Fit preference weights to what was sold while the range, the prices and the promotions changed
#[derive(Clone, Debug, Default, clap::Args, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct FitSales {
    /// The columns period, product and units, and optionally store, segment, available, price and promotions
    #[arg(value_name = "FILE", required = true)]
    pub sales: Option<Source>,

    /// How to read the sales.
    #[command(flatten)]
    #[serde(flatten)]
    pub till: TillOptions,

    /// A table of products, whose rows, columns and prices the fitted one keeps
    #[arg(long, value_name = "FILE")]
    pub products: Option<Source>,

    /// How to read the tables.
    #[command(flatten)]
    #[serde(flatten)]
    pub reading: Reading,
}

/// Each segment's weights for the rows of a table of products, which have these places in the fit and these prices.
pub(crate) fn planned_weights(fit: &SalesFit, places: &[Option<usize>], prices: &[Option<f64>]) -> Vec<Vec<f64>> {
    let weights = |segment| {
        places
            .iter()
            .zip(prices)
            .map(|(place, &price)| place.map_or(0.0, |own| fit.planned_weight(segment, own, price)))
            .collect()
    };
    fit.segments.iter().map(weights).collect()
}

impl Question for FitSales {
    type Read = Observations;

    fn read(&self) -> Result<Observations, Error> {
        let ([own, visitors], listing) = (Sales::schemas(), products::schema());
        let ((sales, listed), record) = self.reading.read(&[&own, &visitors, &listing], |reader| {
            let sales = Sales::read(reader, required("sales", &self.sales)?, &self.till)?;
            let products =
                reader.optional(&self.products, &listing)?.map(|table| Products::read(table, None)).transpose()?;
            let listed = |own: Products| {
                Ok::<_, hyp_io::Error>((
                    own.table.to_frame(Some(own.name_column)),
                    own.places(&sales)?,
                    own.prices(&sales)?,
                ))
            };
            let listed = products.map(listed).transpose()?;
            Ok((sales, listed))
        })?;
        if let Some(name) =
            sales.till.segments.names.iter().find(|name| [PRODUCT[0], REVENUE[0]].contains(&heading_key(name).as_str()))
        {
            return Err(hyp_io::Error::new(format_args!(
                "the segment {name:?} would head a column that is taken; rename it"
            ))
            .in_file(&sales.file)
            .into());
        }
        let fitting = move |budget: &hyp::Budget| {
            let (fit, notes) = sales.fit(budget)?;
            let count = fit.products.len();
            let (frame, places, prices) = listed
                .clone()
                .unwrap_or_else(|| (own_products(&fit), (0..count).map(Some).collect(), vec![None; count]));
            let columns = fit.segments.iter().zip(planned_weights(&fit, &places, &prices));
            let products = columns.fold(frame, |frame, (own, weights)| frame.with(&own.name, weights));
            let segments = Frame::default()
                .with("segment", fit.segments.iter().map(|own| own.name.as_str()))
                .with("share", fit.segments.iter().map(|own| own.share))
                .with("no_purchase", fit.segments.iter().map(|_| 1.0));
            let mut evaluation = Fit::Sales(fit).evaluation();
            evaluation.tables = vec![("products", products), ("segments", segments)];
            Ok((evaluation, notes))
        };
        Ok(Observations { fitting: Arc::new(fitting), record })
    }
}

/// The products' names and, if the sales have prices, the regular ones as the revenues.
fn own_products(fit: &SalesFit) -> Frame {
    let frame = Frame::default().with(PRODUCT[0], fit.products.iter().map(String::as_str));
    if fit.regular_prices.iter().any(|own| own.is_finite()) {
        frame.with(REVENUE[0], fit.regular_prices.iter().copied())
    } else {
        frame
    }
}
