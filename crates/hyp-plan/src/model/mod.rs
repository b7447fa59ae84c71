//! What can be planned, and what each kind of model says of a selection.

mod chain;
mod products;
mod sites;

use hyp::Problem;
use hyp_io::planning::{AssortmentPlan, Fitted, Frame, LocationPlan, Rows};
use hyp_models::{Assortment, Chain, Limit, Location, Measure, Measures};

pub(crate) use chain::Stores;
pub(crate) use products::Products;
pub(crate) use sites::Sites;

use crate::{Listing, Request};

/// A problem, an assortment, a chain of stores or a location model, with whatever its tables said. Each converts to one.
#[derive(Clone, Debug)]
pub struct Model {
    pub(crate) kind: Kind,
    pub(crate) fitted: Option<Fitted>,
    notices: Vec<String>,
}

#[derive(Clone, Debug)]
pub(crate) enum Kind {
    Problem(Problem),
    Products(Box<Products>),
    Stores(Box<Stores>),
    Sites(Box<Sites>),
}

impl Model {
    fn new(kind: Kind) -> Self {
        Self { kind, fitted: None, notices: Vec::new() }
    }

    /// The problem that is solved.
    pub fn problem(&self) -> &Problem {
        match &self.kind {
            Kind::Problem(problem) => problem,
            Kind::Products(own) => own.model.problem(),
            Kind::Stores(own) => own.chain.problem(),
            Kind::Sites(own) => own.model.problem(),
        }
    }

    /// What was assumed or left out in reading it.
    pub fn reading_notices(&self) -> &[String] {
        &self.notices
    }

    /// The same, and what looks like a slip in the request.
    pub fn notices(&self, request: &Request) -> Vec<String> {
        let is_plain = self.measures().is_some_and(|own| *own.goal() == Measure::Yield.into());
        let is_open_ended = matches!(self.kind, Kind::Sites(_))
            && is_plain
            && self.limits().is_empty()
            && request.listing != Listing::Sweep;
        let remark =
            is_open_ended.then(|| "with no limit, every site is worth opening; see --open and --budget".to_owned());
        self.notices.iter().cloned().chain(remark).collect()
    }

    pub(crate) fn limits(&self) -> &[Limit] {
        match &self.kind {
            Kind::Problem(_) => &[],
            Kind::Products(own) => own.model.limits(),
            Kind::Stores(own) => own.chain.limits(),
            Kind::Sites(own) => own.model.limits(),
        }
    }

    pub(crate) fn measures(&self) -> Option<&Measures> {
        match &self.kind {
            Kind::Products(own) => Some(own.model.measures()),
            Kind::Sites(own) => Some(own.model.measures()),
            Kind::Problem(_) | Kind::Stores(_) => None,
        }
    }

    /// The model, if its problem is a smaller stand-in.
    pub(crate) fn condensed(&self) -> Option<&Location> {
        if let Kind::Sites(own) = &self.kind { Some(&own.model).filter(|model| model.is_condensed()) } else { None }
    }

    /// A measure's name in JSON and in tables.
    pub(crate) fn key<'a>(&self, measure: &'a Measure) -> &'a str {
        match (measure, &self.kind) {
            (Measure::Share, _) => "share",
            (Measure::Profit(..), _) => "profit",
            (Measure::Count, _) => "count",
            (Measure::Cost(name, _), _) => name,
            (_, Kind::Sites(_)) => "demand",
            (_, Kind::Products(own)) if own.is_line => "profit",
            _ => "revenue",
        }
    }
}

impl From<Problem> for Model {
    fn from(problem: Problem) -> Self {
        Self::new(Kind::Problem(problem))
    }
}

impl From<Assortment> for Model {
    fn from(model: Assortment) -> Self {
        let count = model.revenues().len();
        Self::new(Kind::Products(Box::new(Products { model, count, current: None, rows: None, is_line: false })))
    }
}

impl From<Chain> for Model {
    fn from(chain: Chain) -> Self {
        Self::new(Kind::Stores(Box::new(Stores { chain, rows: None })))
    }
}

impl From<Location> for Model {
    fn from(model: Location) -> Self {
        Self::new(Kind::Sites(Box::new(Sites { model, map: None, rows: None, customers: None, assumptions: None })))
    }
}

impl From<AssortmentPlan> for Model {
    fn from(read: AssortmentPlan) -> Self {
        let AssortmentPlan { model, current, products, rows, notices, chain, fitted, is_line, .. } = read;
        let kind = match chain {
            Some(chain) => Kind::Stores(Box::new(Stores { chain, rows: Some(rows) })),
            None => Kind::Products(Box::new(Products { model, count: products, current, rows: Some(rows), is_line })),
        };
        Self { kind, fitted, notices }
    }
}

impl From<LocationPlan> for Model {
    fn from(read: LocationPlan) -> Self {
        let LocationPlan { model, map, rows, notices, customers, assumptions, fitted, .. } = read;
        let sites = Sites { model, map, rows: Some(rows), customers, assumptions: Some(assumptions) };
        Self { kind: Kind::Sites(Box::new(sites)), fitted, notices }
    }
}

/// A variable's name, or else its index.
pub(crate) fn name(problem: &Problem, variable: usize) -> String {
    problem.variable_names().map_or_else(|| variable.to_string(), |names| names[variable].clone())
}

pub(crate) fn names(problem: &Problem, variables: &[usize]) -> Vec<String> {
    variables.iter().map(|&variable| name(problem, variable)).collect()
}

/// Whether each of so many variables is selected.
fn flags(count: usize, selected: &[usize]) -> impl Iterator<Item = bool> {
    (0..count).map(|variable| selected.binary_search(&variable).is_ok())
}

/// The user's own rows, or else one column of names.
fn own_rows(rows: Option<&Rows>, heading: &str, names: impl Iterator<Item = String>) -> Frame {
    match rows {
        Some(rows) => rows.to_frame(&Vec::from_iter(0..rows.count())),
        None => Frame::default().with(heading, names),
    }
}

/// Each a heading, and one number per chosen product or site.
pub(crate) type Results = Vec<(&'static str, Vec<f64>)>;
