//! A planner's questions, made from an instance that maximises revenue or captured demand.

use std::fmt::Write;

use anyhow::{Context, Result, ensure};
use hyp_core::{Affine, Objective, Problem, Ratio, RatioConstraint, RatioSum, Sense};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

const SCENARIOS: usize = 5;

/// Gives a problem's best selection.
pub type Solve<'a> = &'a dyn Fn(&Problem) -> Result<Vec<usize>>;

fn with_objective(problem: &Problem, objective: impl Into<Objective>) -> Result<Problem> {
    Ok(problem.to_builder().objective(objective).build()?)
}

/// The share of customers who buy.
fn buyers(problem: &Problem) -> Result<RatioSum> {
    let total: f64 = problem.ratios()?.iter().map(Ratio::weight).sum();
    let share = |own: &Ratio| {
        Ratio::new(Affine::sparse(0.0, own.denominator().terms()), own.denominator().clone())
            .with_weight(own.weight() / total)
    };
    Ok(RatioSum::new(problem.ratios()?.iter().map(share)))
}

pub fn with_floor(problem: &Problem, share: f64) -> Result<Problem> {
    Ok(problem.to_builder().ratio_constraint(RatioConstraint::from(buyers(problem)?).at_least(share)).build()?)
}

/// A floor on the buyers, halfway between the optimum's share and the greatest.
pub fn floor(problem: &Problem, solve: Solve) -> Result<Problem> {
    let shares = with_objective(problem, buyers(problem)?)?;
    let [own, greatest] = [shares.evaluate(&solve(problem)?)?, shares.evaluate(&solve(&shares)?)?];
    with_floor(problem, own.objective().midpoint(greatest.objective()))
}

/// The worst of several sets of segment shares, each uniform over all that sum to 1.
pub fn worst_case(problem: &Problem) -> Result<Problem> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(0);
    let ratios = problem.ratios()?;
    let scenario = |_| {
        let sizes: Vec<f64> = ratios.iter().map(|_| -(1.0 - random.random::<f64>()).ln()).collect();
        let total: f64 = sizes.iter().sum();
        RatioSum::new(ratios.iter().zip(&sizes).map(|(own, size)| own.clone().with_weight(size / total)))
    };
    with_objective(problem, Objective::worst_of((0..SCENARIOS).map(scenario)))
}

/// The fewest sites that reach a demand halfway between the instance's optimum and the best with one site less.
pub fn target(problem: &Problem, solve: Solve) -> Result<Problem> {
    let (best, sites) = (problem.evaluate(&solve(problem)?)?, problem.variables());
    let fewer = problem.to_builder().at_least(0).at_most(best.selected().len().saturating_sub(1)).build()?;
    let level = best.objective().midpoint(fewer.evaluate(&solve(&fewer)?)?.objective());
    let reach = RatioConstraint::new(problem.ratios()?.iter().cloned()).at_least(level);
    let builder = Problem::builder(Sense::Minimize, sites).ratio(Ratio::linear(Affine::dense(0.0, vec![1.0; sites])));
    Ok(builder.constraints(problem.constraints().iter().cloned()).ratio_constraint(reach).build()?)
}

/// The products and the segments of an assortment, as CSV.
pub fn tables(problem: &Problem) -> Result<[String; 2]> {
    ensure!(problem.constraints().is_empty(), "a frontier needs an assortment with no limit but its count");
    let (mut products, mut segments) = ("product,revenue".to_owned(), "segment,share,no_purchase".to_owned());
    for (index, own) in problem.ratios()?.iter().enumerate() {
        write!(products, ",s{index}")?;
        write!(segments, "\ns{index},{},{}", own.weight(), own.denominator().constant())?;
    }
    for product in 0..problem.variables() {
        let weights = problem
            .ratios()?
            .iter()
            .map(|own| (own.numerator().coefficient(product), own.denominator().coefficient(product)));
        let mut revenues = weights.clone().filter(|(_, weight)| *weight > 0.0).map(|(earned, weight)| earned / weight);
        let revenue = revenues.next().context("a product that nobody buys")?;
        ensure!(revenues.all(|own| (own - revenue).abs() <= 1e-9 * revenue), "the segments pay different prices");
        write!(products, "\np{product},{revenue}")?;
        weights.into_iter().try_for_each(|(_, weight)| write!(products, ",{weight}"))?;
    }
    Ok([products, segments])
}
