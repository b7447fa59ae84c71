//! The maximum-capture files of Haase and Müller (HM14) and those made from the OR-Library.

use hyp_core::ndarray::Array2;
use hyp_models::{Decay, Location, Utilities};

use super::rules::Candidates;
use super::table::{Columns, Layout, Notices, TableInput};
use super::{LocationOptions, LocationPlan, Rows, Rule};
use crate::{Error, Input};

/// Reads a file of numbers: `customers sites 1`, each customer's demand, each customer's value of the competitor, and
/// then for each site each customer's value of it. Values are distances with a minus sign.
///
/// A site's utility is `beta` times its value, and the competitor's `alpha · beta` times. Sites are named `site 1`,
/// `site 2` and so on. A second block after the first is left out, with a notice.
pub fn read_capture(input: Input, beta: f64, alpha: f64, rules: &[Rule]) -> Result<LocationPlan, Error> {
    let options =
        LocationOptions { decay: Decay::Exponential(beta), rules: rules.to_vec(), ..LocationOptions::default() };
    read_capture_with(input, alpha, &options)
}

/// The same with the β, the rules and the goals of `options`.
pub fn read_capture_with(input: Input, alpha: f64, options: &LocationOptions) -> Result<LocationPlan, Error> {
    if !options.goals.scenarios.is_empty() {
        return Err(Error::new("they need a table of customers").at("--scenarios"));
    }
    let file = input.name().to_owned();
    let text = input.into_text().read_all()?;
    let notices = Notices::default();
    let mut words = Words { text: &text, rest: &text };
    let block = words.block().map_err(|error| error.in_file(&file))?;
    if let Some(notice) = words.appendix().map_err(|error| error.in_file(&file))? {
        notices.add(notice.in_file(&file));
    }
    let (customers, sites) = (block.demand.len(), block.sites.len() / block.demand.len());
    let names: Vec<_> = (1..=sites).map(|site| format!("site {site}")).collect();
    let listing = TableInput::from(Input::from_bytes(&file, format!("site\n{}", names.join("\n"))));
    let table =
        listing.read(&Layout::new("sites", vec![&["site"]]).with_totals_kept(), &Columns::default(), &notices)?;
    let utilities = |beta: f64| {
        let own = Array2::from_shape_fn((customers, sites), |(row, site)| beta * block.sites[site * customers + row]);
        let rival = Array2::from_shape_fn((customers, 1), |(row, _)| beta * alpha * block.competitor[row]);
        [own, Array2::zeros((customers, 0)), rival].map(Utilities::from)
    };
    let betas = options.betas();
    let mut builder = Location::from_utilities(block.demand.iter().copied(), utilities(betas[0]))
        .limits(Candidates::new("site", &table, &names).limits(&options.goals.with_target(&options.rules), &[])?)
        .goal(options.goals.resolve(&table, "count")?)
        .site_names(names);
    for &beta in betas.iter().filter(|_| betas.len() > 1) {
        builder = builder.scenario(format!("beta {beta}"), block.demand.iter().copied(), utilities(beta));
    }
    Ok(LocationPlan {
        model: builder.build().map_err(|error| Error::new(error).in_file(&file))?,
        map: None,
        rows: Rows::new(&table, Some(0)),
        customers: None,
        assumptions: options.assumptions(&format!("the file's distance, times {alpha} for the competitor")),
        fitted: None,
        notices: notices.to_vec(),
    })
}

struct Block {
    demand: Vec<f64>,
    competitor: Vec<f64>,
    /// Site by site.
    sites: Vec<f64>,
}

struct Words<'a> {
    text: &'a str,
    rest: &'a str,
}

impl Words<'_> {
    fn block(&mut self) -> Result<Block, Error> {
        let is_count = |value: f64| value >= 1.0 && value.fract() == 0.0 && value <= 1e7;
        let customers = self.number("the number of customers, from 1 to 10000000", is_count)? as usize;
        let sites = self.number("the number of sites, from 1 to 10000000", is_count)? as usize;
        self.number("1, the number of competitors", |value| value == 1.0)?;
        // The lists grow only as the file bears the counts out.
        let demand = self.numbers(customers, "a demand of 0 or more", |value| value >= 0.0)?;
        let competitor = self.numbers(customers, "the competitor's value for a customer", |_| true)?;
        let sites = self.numbers(customers.saturating_mul(sites), "a site's value for a customer", |_| true)?;
        Ok(Block { demand, competitor, sites })
    }

    /// Anything but a further whole block means that the first one's counts were wrong.
    fn appendix(&mut self) -> Result<Option<Error>, Error> {
        let start = self.offset();
        if self.rest.is_empty() {
            return Ok(None);
        }
        if self.block().is_err() {
            let cause = "the file goes on after all that its first line announces, but not with a whole second block";
            return Err(Error::new(cause).at_offset(self.text, start));
        }
        let line = 1 + self.text[..start].matches('\n').count();
        Ok(Some(Error::new("a second block starts here; only the first is used").at_line(line)))
    }

    /// Where the next word starts.
    fn offset(&mut self) -> usize {
        self.rest = self.rest.trim_start();
        self.text.len() - self.rest.len()
    }

    fn numbers(&mut self, count: usize, expected: &str, admits: fn(f64) -> bool) -> Result<Vec<f64>, Error> {
        (0..count).map(|_| self.number(expected, admits)).collect()
    }

    fn number(&mut self, expected: &str, admits: fn(f64) -> bool) -> Result<f64, Error> {
        let start = self.offset();
        let (word, rest) = self.rest.split_at(self.rest.find(char::is_whitespace).unwrap_or(self.rest.len()));
        self.rest = rest;
        word.parse().ok().filter(|&value: &f64| value.is_finite() && admits(value)).ok_or_else(|| {
            let found = if word.is_empty() { "the end of the file".to_owned() } else { format!("{word:?}") };
            Error::new(format_args!("expected {expected}, found {found}")).at_offset(self.text, start)
        })
    }
}
