//! A decision with all that explains it, in each form that it is read in.

mod keys;
mod solves;

use std::io::{self, Write};
use std::path::Path;

use hyp::{Frontier, Solution};
use hyp_io::planning::{Fitted, Frame};
use hyp_io::printable;
use hyp_models::{Alternative, Conflict, Stability, WhatIf};
use hyp_report::{AssortmentReport, ChainReport, Insights, LocationReport};
use serde_json::Value;

pub use solves::plan;

use crate::model::{Kind, Products, Sites, Stores};
use crate::{Error, Model, Outcome};

/// A decision, and what explains it.
#[derive(Clone, Debug)]
pub struct Plan {
    model: Model,
    outcome: Outcome,
    conflict: Option<Conflict>,
    reachable: Vec<Alternative>,
    frontier: Option<Frontier>,
    best_by_scenario: Vec<Alternative>,
    stability: Option<Stability>,
    what_if: Vec<WhatIf>,
}

/// The tables of a location plan that have a place on the map.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layer {
    /// The candidates, the own open sites and the competitors, with their demand before and after.
    Sites,
    /// The customers, with the share of each that is captured.
    Customers,
}

impl Layer {
    /// The name of its table.
    pub fn as_str(self) -> &'static str {
        if self == Self::Sites { "sites" } else { "customers" }
    }
}

impl Plan {
    /// The model that was planned.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The decision, and how far it is proved.
    pub fn solution(&self) -> &Solution {
        &self.outcome.best
    }

    /// The same with its lists, its notes and its JSON keys.
    pub fn outcome(&self) -> &Outcome {
        &self.outcome
    }

    /// For each product, the best found with it forced in or out. Empty if that was not asked for.
    pub fn what_if(&self) -> &[WhatIf] {
        &self.what_if
    }

    /// The frontier, if the goal has two measures.
    pub fn frontier(&self) -> Option<&Frontier> {
        self.frontier.as_ref()
    }

    /// `hyp-result/1` with the planning keys: what the command prints with `--json`.
    pub fn to_json(&self) -> Value {
        serde_json::to_value(&self.outcome).unwrap_or_default()
    }

    /// What the command prints.
    pub fn to_text(&self) -> String {
        let (mut out, problem) = (Vec::new(), self.model.problem());
        let findings = match &self.model.kind {
            Kind::Problem(_) => None,
            Kind::Products(own) => Some(self.products_report(own).to_text(printable)),
            Kind::Stores(own) => Some(self.stores_report(own).to_text(printable)),
            Kind::Sites(own) => Some(self.sites_report(own).to_text(printable)),
        };
        // Writing to memory cannot fail.
        let _ = match findings {
            None => self.outcome.write_summary(&mut out, problem),
            Some(text) => self.outcome.write_after(&text, &mut out, problem),
        };
        String::from_utf8_lossy(&out).into_owned()
    }

    /// The report, as one self-contained page.
    pub fn to_html(&self) -> String {
        let search = self.outcome.search();
        match &self.model.kind {
            Kind::Problem(problem) => hyp_report::solve_page(problem, &search),
            Kind::Products(own) => self.products_report(own).to_html(&search),
            Kind::Stores(own) => self.stores_report(own).to_html(&search),
            Kind::Sites(own) => self.sites_report(own).to_html(&search),
        }
    }

    /// Every table that this plan has, by name.
    pub fn tables(&self) -> Result<Vec<(&'static str, Frame)>, Error> {
        let own = match (&self.model.kind, self.solution().choice()) {
            (Kind::Products(own), Some(choice)) => own.tables(choice, &self.what_if)?,
            (Kind::Stores(own), Some(choice)) => own.tables(choice.selected())?,
            (Kind::Sites(own), _) => own.tables(self.selected())?,
            _ => Vec::new(),
        };
        Ok(own.into_iter().chain(self.common_tables()).collect())
    }

    /// Writes the chosen rows of the user's table of products or sites as CSV, with their results.
    pub fn write_chosen_rows(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut chosen = self.selected().to_vec();
        let (rows, results) = match &self.model.kind {
            Kind::Products(own) => (&own.rows, own.results(&chosen)),
            Kind::Sites(own) => (&own.rows, own.results(&chosen)),
            Kind::Stores(own) => {
                chosen = own.chain.range(&chosen);
                (&own.rows, own.results(self.selected(), &chosen))
            }
            Kind::Problem(_) => (&None, Ok(Vec::new())),
        };
        let rows = rows.as_ref().ok_or_else(|| io::Error::other("the model did not come from tables"))?;
        rows.write_csv(out, &chosen, &results.map_err(io::Error::other)?)
    }

    /// Writes a location plan's sites or customers for the file `name`: as GeoJSON if that ends in `.geojson` or `.json`,
    /// or else as CSV.
    pub fn write_layer(&self, layer: Layer, name: &Path, out: &mut dyn Write) -> io::Result<()> {
        let Kind::Sites(own) = &self.model.kind else {
            return Err(io::Error::other("only a location plan has places"));
        };
        let is_geojson =
            name.extension().is_some_and(|own| ["geojson", "json"].iter().any(|end| own.eq_ignore_ascii_case(end)));
        let tables = own.tables(self.selected()).map_err(io::Error::other)?;
        tables.iter().filter(|(name, _)| *name == layer.as_str()).try_for_each(|(_, frame)| match is_geojson {
            true => frame.write_geojson(out, own.points(layer).as_deref()),
            false => frame.write_csv(out),
        })
    }

    fn selected(&self) -> &[usize] {
        self.solution().selected().unwrap_or_default()
    }

    fn insights(&self) -> Insights<'_> {
        let mut insights = Insights::default();
        (insights.best_by_scenario, insights.reachable) = (&self.best_by_scenario, &self.reachable);
        (insights.frontier, insights.stability) = (self.frontier.as_ref(), self.stability.as_ref());
        insights.fit = self.model.fitted.as_ref().map(Fitted::fit);
        insights
    }

    fn products_report<'a>(&'a self, own: &'a Products) -> AssortmentReport<'a> {
        AssortmentReport::new(&own.model, self.solution())
            .with_product_count(own.count)
            .with_current(own.current.as_deref())
            .with_what_if(&self.what_if)
            .with_conflict(self.conflict.as_ref())
            .with_insights(self.insights())
            .with_line(own.is_line)
    }

    fn stores_report<'a>(&'a self, own: &'a Stores) -> ChainReport<'a> {
        ChainReport::new(&own.chain, self.solution())
            .with_conflict(self.conflict.as_ref())
            .with_insights(self.insights())
    }

    fn sites_report<'a>(&'a self, own: &'a Sites) -> LocationReport<'a> {
        let report = LocationReport::new(&own.model, self.solution())
            .with_map(own.map.as_ref())
            .with_conflict(self.conflict.as_ref())
            .with_insights(self.insights());
        own.assumptions.as_deref().into_iter().fold(report, LocationReport::with_assumptions)
    }
}
