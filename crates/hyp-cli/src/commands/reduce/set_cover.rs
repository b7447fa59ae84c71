//! `hyp reduce set-cover`.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::path::PathBuf;

use hyp::Problem;
use hyp_reductions::{Error, SetCover};
use serde_json::json;

use super::options::{Options, answer, proof, resolving_gap};
use crate::failure::Failure;
use crate::solving::SolveOptions;
use crate::{figures, load};

/// Good covers come at once, and (10) is built to be hard to prove, so a full minute would rarely add anything.
const DEFAULT_SECONDS: f64 = 5.0;

/// Turn set cover into an unconstrained minimisation (10)
#[derive(clap::Args)]
pub struct Args {
    /// An instance in OR-Library's format; - for standard input
    file: PathBuf,

    /// Count the sets, as the paper does, instead of adding up the file's costs
    #[arg(long)]
    unit_costs: bool,

    /// Use one ratio per element, whose positive denominator excludes all but covers
    #[arg(long)]
    collapsed: bool,
}

pub fn run(args: &Args, options: &Options) -> Result<(), Failure> {
    let mut instance = load::text(&args.file, &options.notes, hyp_io::set_cover::read_set_cover)?;
    if args.unit_costs {
        instance = instance.with_unit_costs();
    } else if instance.costs().iter().any(|&cost| cost != 1) {
        options.notes.add("the file's column costs weight the sets; --unit-costs counts the sets instead");
    }
    let problem = construct(&instance, args.collapsed)?;
    if let Some(element) = instance.uncoverable_element() {
        options.notes.add(format_args!("row {} has no column, so no cover exists", element + 1));
    }
    if !options.solve {
        return options.write_problem(&[&args.file], &problem);
    }
    let gap = Some(resolving_gap(instance.costs().iter().sum::<u64>() as f64));
    let time_limit = options.time_limit.or(Some(DEFAULT_SECONDS));
    let mut session = SolveOptions { gap, time_limit, ..options.solving() }.prepare(&[&args.file])?;
    // A method that is named is there to be studied, so it gets no help.
    if options.method.is_none() {
        session.settings.start = greedy_cover(&instance);
    }
    // Where no cover exists, the collapsed form says so at once, while (10) would look for the best partial one.
    let problem = if instance.uncoverable_element().is_some() { construct(&instance, true)? } else { problem };
    let mut outcome = session.solve(&problem)?;

    let cover = outcome.best.selected().and_then(|selected| instance.decode(selected));
    let columns = cover.as_ref().map(|cover| cover.sets().iter().map(|set| set + 1).collect::<Vec<_>>());
    let cost = cover.map(|cover| cover.cost());
    outcome.extra.extend([("cover".into(), json!(columns)), ("cover_cost".into(), json!(cost))]);
    let lines = match columns.zip(cost) {
        Some((columns, cost)) => vec![
            ("cover", format!("{}, of cost {cost}", figures::counted(columns.len(), "set"))),
            ("columns", columns.iter().map(usize::to_string).collect::<Vec<_>>().join(", ")),
            proof(&outcome),
        ],
        None if instance.uncoverable_element().is_some() => vec![("cover", "none exists".into())],
        None => vec![("cover", "none found".into()), proof(&outcome)],
    };
    answer(&session, &outcome, &lines)
}

/// Chvátal's rule: the set with the least cost per element that it newly covers. `None` if there is no cover.
fn greedy_cover(instance: &SetCover) -> Option<Vec<usize>> {
    let (costs, holders): (_, Vec<_>) = (instance.costs(), instance.holders().collect());
    let mut members = vec![Vec::new(); costs.len()];
    for (element, sets) in holders.iter().enumerate() {
        sets.iter().for_each(|&set| members[set].push(element));
    }
    let mut gains: Vec<usize> = members.iter().map(Vec::len).collect();
    // Floats that are not negative sort like their bits.
    let entry = |set: usize, gain: usize| Reverse(((costs[set] as f64 / gain as f64).to_bits(), set, gain));
    let mut queue: BinaryHeap<_> = gains.iter().enumerate().map(|(set, &gain)| entry(set, gain)).collect();
    let (mut cover, mut is_covered) = (Vec::new(), vec![false; holders.len()]);
    while let Some(Reverse((_, set, gain))) = queue.pop() {
        if gains[set] != gain {
            queue.push(entry(set, gains[set]));
        } else if gain > 0 {
            cover.push(set);
            for &element in members[set].iter().filter(|&&element| !std::mem::replace(&mut is_covered[element], true)) {
                holders[element].iter().for_each(|&holder| gains[holder] -= 1);
            }
        }
    }
    instance.decode(&cover).map(|cover| cover.sets().to_vec())
}

/// Variables are named for their columns, which count from 1.
fn construct(instance: &SetCover, is_collapsed: bool) -> Result<Problem, Failure> {
    let problem = match if is_collapsed { instance.collapsed_problem() } else { instance.problem() } {
        Err(error @ Error::TooLarge { .. }) if !is_collapsed => {
            return Err(Failure::input(format_args!("{error}; --collapsed is far smaller")));
        }
        problem => problem?,
    };
    let names = (1..=problem.variables()).map(|column| format!("set{column}"));
    problem.to_builder().variable_names(names).build().map_err(Failure::input)
}
