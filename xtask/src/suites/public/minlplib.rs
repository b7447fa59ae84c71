//! Two models of MINLPLib, from its Pyomo files, with their continuous variables replaced by what they stand for.

use anyhow::{Context, Result, ensure};
use hyp_core::{Affine, Constraint, Problem, ProblemBuilder, Ratio, Sense};

use crate::suites::forms::{count, run};
use crate::suites::sources::{Sources, finite};

const MINLPLIB: &str = "https://www.minlplib.org";

/// Minimises `Σ c_j / x_j`. The first row limits `Σ x_j`, and the next ones make each `x_j` one of a few cycle lengths.
pub fn stockcycle(sources: &Sources) -> Result<ProblemBuilder> {
    sources.read(MINLPLIB, "stockcycle.py", |text| {
        let model = Model::new(text);
        let (mut ratios, mut choices, mut lengths) = (Vec::new(), Vec::new(), Vec::new());
        for (item, cost) in model.objective()?.continuous.into_iter().enumerate() {
            let (first, own) = (lengths.len(), model.row(1 + item)?.binary);
            ratios.push(Ratio::new(Affine::from_constant(cost), run(0.0, first, &own)));
            choices.push(count(first..first + own.len()).exactly(1.0));
            lengths.extend(own);
        }
        let problem = Problem::builder(Sense::Minimize, lengths.len()).ratios(ratios);
        Ok(problem.constraint(Constraint::dense(lengths).at_most(model.row(0)?.limit)).constraints(choices))
    })
}

/// Service system design: each customer gets a server and each server at most one speed, for the least cost plus waiting.
///
/// The binary variables are the customers' servers and then the servers' speeds. Row `j` equates server `j`'s load with
/// its rates times its utilisation, so the mean length of its queue is `load / (rate − load)`.
pub fn queues(sources: &Sources, customers: &str, servers: &str) -> Result<ProblemBuilder> {
    sources.read(MINLPLIB, &format!("sssd{customers}-{servers}.py"), |text| {
        let model = Model::new(text);
        let Sum { binary: costs, continuous: waiting, .. } = model.objective()?;
        let (customers, servers) = (model.row(0)?.binary.len(), waiting.len());
        let mut problem = Problem::builder(Sense::Minimize, costs.len())
            .ratio(Ratio::linear(Affine::dense(0.0, costs)))
            .constraints((0..customers).map(|at| count(at * servers..(at + 1) * servers).exactly(1.0)));
        for (server, weight) in waiting.into_iter().enumerate() {
            let Sum { binary: loads, continuous: minus_rates, .. } = model.row(server)?;
            let first = customers * servers + server * minus_rates.len();
            let speeds = first..first + minus_rates.len();
            let load = || (server..).step_by(servers).zip(loads.iter().copied());
            let excess = || load().chain(speeds.clone().zip(minus_rates.iter().copied()));
            // `1 − Σ speeds` is added, so that a closed server, which has no load, has the denominator 1.
            let idle = excess().map(|(at, value)| (at, -value - f64::from(speeds.contains(&at))));
            problem = problem
                .ratio(Ratio::new(Affine::sparse(0.0, load()), Affine::sparse(1.0, idle)).with_weight(weight))
                .constraint(count(speeds.clone()).at_most(1.0))
                .constraint(Constraint::sparse(excess()).at_most(0.0));
        }
        Ok(problem)
    })
}

/// A file's text without white space, since its lines break anywhere.
struct Model(String);

/// The numbers before the variables of a sum, in their order, and the right side of its row.
#[derive(Default)]
struct Sum {
    binary: Vec<f64>,
    continuous: Vec<f64>,
    limit: f64,
}

impl Model {
    fn new(text: &str) -> Self {
        Self(text.split_whitespace().collect())
    }

    fn objective(&self) -> Result<Sum> {
        self.sum("Objective(expr=", 0).context("the objective")
    }

    fn row(&self, index: usize) -> Result<Sum> {
        self.sum("Constraint(expr=", index).with_context(|| format!("constraint {}", index + 1))
    }

    fn sum(&self, opening: &str, index: usize) -> Result<Sum> {
        let rest = self.0.split(opening).nth(index + 1).context("it is missing")?;
        let statement = rest.split([',', ')']).next().unwrap_or(rest);
        let (mut terms, limit) = statement.split_once(['<', '>', '=']).unwrap_or((statement, "0"));
        let mut sum = Sum { limit: finite(limit.trim_start_matches('='))?, ..Sum::default() };
        while let Some((before, after)) = terms.split_once("m.") {
            let coefficient = match before.trim_end_matches(['*', '/']) {
                "" | "+" => 1.0,
                "-" => -1.0,
                number => finite(number)?,
            };
            if after.starts_with('b') { &mut sum.binary } else { &mut sum.continuous }.push(coefficient);
            terms = after.trim_start_matches(char::is_alphanumeric);
        }
        ensure!(terms.is_empty(), "`{terms:.40}` is not a term");
        Ok(sum)
    }
}
