//! From a study to the problem of a line: over every combination, or over a shortlist where those are too many.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use hyp::Budget;
use hyp_core::internal::Deadline;
use hyp_core::internal::figures::rounded;
use hyp_models::{Assortment, Goal, Limit, LineSearch, Measure};
use hyp_table::{Record, Table, plain};

use super::Conjoint;
use super::design::Design;
use super::explain::Lineup;
use super::worths::Study;
use crate::clock::Clock;
use crate::error::refused;
use crate::evaluation::Rows;
use crate::model::Posed;
use crate::rules::{Bound, Candidates, split};
use crate::{Error, Model, Stage};

/// With more combinations than the first, or more pairs of one and a respondent than the second, they are not listed.
const MOST_LISTED: f64 = 200_000.0;
const MOST_LISTED_PAIRS: f64 = 30_000_000.0;

/// What a listed pair takes in a problem.
const PAIR_BYTES: usize = 32;

/// The most products in a line that is searched for.
const MOST_SEARCHED: usize = 200;

type Profile = Vec<usize>;

pub struct Line {
    pub design: Design,
    pub study: Study,
    pub rivals: Vec<String>,
    products: usize,
    pub options: Conjoint,
    /// Those that the options name.
    named: Vec<Profile>,
}

impl Line {
    pub fn new(
        design: Design,
        study: Study,
        rivals: Vec<String>,
        products: usize,
        options: &Conjoint,
    ) -> Result<Self, hyp_io::Error> {
        let lists = [&options.limits.keep, &options.limits.drop, &options.limits.compare].into_iter().flatten();
        let named = lists
            .flat_map(|list| split(list, |name| design.profile(name).is_some()))
            .filter_map(|name| design.profile(name))
            .collect();
        let line = Self { design, study, rivals, products, options: options.clone(), named };
        if !line.is_listed() && products > MOST_SEARCHED {
            return Err(refused("products", format_args!("a design too large to list takes {MOST_SEARCHED} at most")));
        }
        // The limits wait for the combinations, but the respondents' columns that they use are accounted for now.
        let columns = options
            .limits
            .min_share_per
            .iter()
            .filter_map(|own| line.study.table.find(own.0.split(':').next()?).ok()?);
        columns.for_each(|column| line.study.table.claim(column, "limit"));
        Ok(line)
    }

    fn is_listed(&self) -> bool {
        let combinations = self.study.model.combinations();
        combinations <= MOST_LISTED && combinations * self.study.names.len() as f64 <= MOST_LISTED_PAIRS
    }

    pub fn into_model(self, record: Record) -> Model {
        let line = Arc::new(self);
        Model::new(record, move |clock| Arc::clone(&line).pose(clock))
    }

    fn pose(self: Arc<Self>, clock: &mut Clock) -> Result<Posed, Error> {
        let seed = clock.request.settings.seed;
        let (profiles, searched) = match self.is_listed() {
            true => (Vec::from_iter(self.study.model.profiles()), None),
            false => clock.run(Stage::Shortlist, |budget| self.shortlist(seed, budget)),
        };
        if profiles.is_empty() {
            return Err(self
                .design
                .table
                .file_fault("no combination of the levels was found that is not forbidden")
                .into());
        }
        let (model, table, compared) = clock.run(Stage::Build, |budget| self.build(&profiles, budget))?;
        let (start, bound) = searched.unzip();
        Ok(Posed {
            compared,
            start,
            ..Lineup { model, profiles, rows: Rows(table, Some(0)), bound, line: self }.pose()
        })
    }

    /// The products of some good lines and all that differ from the best one's in a level, so that a limit has a way to be met.
    /// It also returns that line, and a bound on all.
    fn shortlist(&self, seed: u64, budget: &Budget) -> (Vec<Profile>, Option<(Vec<usize>, f64)>) {
        let (design, is_for_profit) = (&self.design, self.options.is_for_profit());
        let margins = design.attributes.iter().enumerate().map(|(index, own)| {
            let base = if index > 0 {
                0.0
            } else if is_for_profit {
                design.base[0] - design.base[1]
            } else {
                1.0
            };
            own.prices
                .iter()
                .zip(&own.costs)
                .map(|(price, cost)| base + if is_for_profit { price - cost } else { 0.0 })
                .collect()
        });
        let size = self.options.market_size.filter(|_| is_for_profit);
        let fixed_cost =
            self.options.fixed_cost.zip(size).map_or(0.0, |(cost, size)| cost / size.max(f64::MIN_POSITIVE));
        let asked =
            LineSearch { products: self.products, margins: margins.collect(), fixed_cost, price: design.price, seed };
        let found = self.study.model.search(&asked, &Deadline::start(budget).share(2));
        let first = vec![0; design.attributes.len()];
        let mut pool = BTreeSet::from_iter(found.lines.iter().flatten().chain(&self.named).cloned());
        for (profile, attribute) in found.lines[0]
            .iter()
            .chain(found.lines[0].is_empty().then_some(&first))
            .flat_map(|own| std::iter::repeat(own).zip(0..first.len()))
        {
            pool.extend(
                (0..self.study.model.levels[attribute])
                    .map(|level| [&profile[..attribute], &[level], &profile[attribute + 1..]].concat()),
            );
        }
        let pool = Vec::from_iter(pool.into_iter().filter(|own| self.study.model.allows(own)));
        let start = (0..pool.len()).filter(|&index| found.lines[0].contains(&pool[index])).collect();
        (pool, Some((start, found.bound * size.unwrap_or(1.0))))
    }

    /// The model, the table of its products, and the user's own line.
    fn build(&self, profiles: &[Profile], budget: &Budget) -> Result<(Assortment, Table, Option<Vec<usize>>), Error> {
        let (design, study, options, deadline) = (&self.design, &self.study, &self.options, Deadline::start(budget));
        hyp_core::internal::memory::ask_for(PAIR_BYTES * profiles.len() * study.names.len(), "this study")
            .map_err(|cause| study.table.file_fault(cause))?;
        let (names, table) = (Vec::from_iter(profiles.iter().map(|own| design.name(own))), self.table(profiles)?);
        let candidates = Candidates {
            population: Some(&study.table),
            ..Candidates::new("product", &table, &names, "of respondents buy")
        };
        let mut builder =
            Assortment::builder(profiles.iter().map(|own| design.amounts(own)).map(|[price, cost]| price - cost))
                .product_names(&names)
                .limit(Bound::AtMost(self.products as f64).count("product"))
                .limits(candidates.limits(&options.limits)?)
                .limits(self.one_price(profiles));
        for (tastes, name) in study.model.respondents.iter().zip(&study.names) {
            builder = if deadline.has_passed() {
                return Err(Error::Stopped);
            } else {
                builder.segment(study.model.segment(tastes, profiles).with_name(name))
            };
        }
        let profit = options
            .market_size
            .zip(options.fixed_cost)
            .map_or(Measure::Yield, |(size, cost)| Measure::Profit(size, vec![cost; profiles.len()]));
        let (goal, other) = if options.is_for_profit() { (profit, Measure::Share) } else { (Measure::Share, profit) };
        let model =
            builder.goal(options.frontier.then_some(other).into_iter().fold(goal.into(), Goal::against)).build();
        Ok((model.map_err(Error::in_file(study.table.file()))?, table.clone(), candidates.compared(&options.limits)?))
    }

    fn table(&self, profiles: &[Profile]) -> Result<Table, hyp_io::Error> {
        let attributes = self.design.attributes.iter().map(|own| own.name.as_str());
        let record = |profile: &Profile| {
            let [price, cost] = self.design.amounts(profile);
            // Twelve digits leave out the rounding of the sums.
            let amounts = [price, cost, price - cost].map(|own| plain(rounded(own, 12)));
            [self.design.name(profile)].into_iter().chain(self.design.levels(profile)).chain(amounts).collect()
        };
        self.design.table.derived(
            &Vec::from_iter(["product"].into_iter().chain(attributes).chain(["total_price", "unit_cost", "margin"])),
            profiles.iter().map(record),
        )
    }

    fn one_price(&self, profiles: &[Profile]) -> Vec<Limit> {
        let Some(price) = self.design.price.filter(|_| self.products > 1) else { return Vec::new() };
        let mut designs = BTreeMap::<_, Vec<usize>>::new();
        profiles
            .iter()
            .enumerate()
            .for_each(|(index, own)| designs.entry((&own[..price], &own[price + 1..])).or_default().push(index));
        let limit = |twins: Vec<usize>| {
            let levels =
                self.design.levels(&profiles[twins[0]]).enumerate().filter(|own| own.0 != price).map(|own| own.1);
            let name = format!("one price for {}", Vec::from_iter(levels).join(super::design::JOINT));
            Limit::group(twins).at_most(1.0).with_name(name).in_family("one price for each design")
        };
        designs.into_values().filter(|own| own.len() > 1).map(limit).collect()
    }
}
