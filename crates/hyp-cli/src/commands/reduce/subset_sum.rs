//! `hyp reduce subset-sum`.

use std::time::Duration;

use hyp::questions::{Answer, nonzero_denominators};
use hyp::{Budget, Settings, Solution, Status};
use hyp_core::internal::Deadline;
use hyp_reductions::{SubsetSum, SubsetSumQuestion, SubsetSumReduction};
use serde_json::json;

use super::options::{Options, answer};
use crate::failure::Failure;

/// How long the two ratios get before condition (9), which decides far larger instances, takes over.
const FIRST_ATTEMPT: Duration = Duration::from_millis(250);
/// Up to this M, floats tell a hit from a miss by one, which differ by a relative 1/M².
const LARGEST_VISIBLE_M: f64 = 1e7;

/// Turn subset sum into two ratios (12) to (15)
#[derive(clap::Args)]
pub struct Args {
    /// The sum to reach
    #[arg(long, value_name = "K", allow_negative_numbers = true, value_parser = positive)]
    target: u64,

    /// The items, positive whole numbers
    #[arg(required = true, allow_negative_numbers = true, value_parser = positive)]
    items: Vec<u64>,

    /// What the two ratios are asked
    #[arg(long, value_enum, default_value_t = Question::Optimum)]
    question: Question,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Question {
    /// Theorem 3, (12): is the maximum -2/M?
    Optimum,
    /// Theorem 4, (14): is there a second optimum?
    Unique,
    /// Theorem 6, (13): is there a local maximiser without the last two items?
    Local,
    /// Theorem 7, (15): does anything beat the empty selection?
    Global,
}

fn positive(text: &str) -> Result<u64, &'static str> {
    text.parse().ok().filter(|&number| number > 0).ok_or("expected a positive whole number below the limit of 2^53")
}

enum Verdict {
    Yes(Vec<usize>),
    /// With the means of the proof.
    No(&'static str),
    Unknown,
}

pub fn run(args: &Args, options: &Options) -> Result<(), Failure> {
    let source = SubsetSum::new(args.items.iter().copied(), args.target)?;
    let reduction = source.reduce(match args.question {
        Question::Optimum => SubsetSumQuestion::Optimum,
        Question::Unique => SubsetSumQuestion::Uniqueness,
        Question::Local => SubsetSumQuestion::LocalMaximiser,
        Question::Global => SubsetSumQuestion::GlobalVerification,
    })?;
    if !options.solve {
        let difference = reduction.big_m().powi(-2);
        if difference < 2.0 * Settings::default().gap {
            options.notes.add(format_args!(
                "a yes and a no differ by a relative {difference:.0e} here, which --gap 0 tells apart"
            ));
        }
        return options.write_problem(&[], reduction.problem());
    }
    let mut session = options.solving().prepare(&[])?;
    let budget = session.settings.budget.clone();
    let has_second_attempt = options.method.is_none() && args.question != Question::Local;
    session.settings.budget = first_attempt(&budget, &reduction, args.question, has_second_attempt);
    let problem = reduction.witness_problem()?;
    let mut outcome = session.solve(&problem)?;
    let mut verdict = judge(&reduction, &outcome.best, args.question);
    if has_second_attempt && matches!(verdict, Verdict::Unknown) {
        verdict = by_condition_9(&source, &Deadline::resume(&budget, outcome.best.seconds()).share(1))?;
    }

    let (word, subset) = match &verdict {
        Verdict::Yes(subset) => ("yes", Some(subset.iter().map(|&item| args.items[item]).collect::<Vec<_>>())),
        Verdict::No(_) => ("no", None),
        Verdict::Unknown => ("unknown", None),
    };
    outcome.extra.extend([("answer".into(), json!(word)), ("subset".into(), json!(subset))]);
    let reason = explain(args, &verdict, &subset.unwrap_or_default());
    answer(&session, &outcome, &[("answer", format!("{word}: {reason}"))])
}

/// Ends the search at the first witness.
fn first_attempt(budget: &Budget, reduction: &SubsetSumReduction, question: Question, is_brief: bool) -> Budget {
    let (mut budget, big_m) = (budget.clone(), reduction.big_m());
    if question == Question::Local {
        budget = budget.with_target(f64::MIN);
    } else if big_m < LARGEST_VISIBLE_M {
        // Halfway between a hit and a miss by one.
        budget = budget.with_target(-2.0 * big_m / (big_m * big_m - 0.5));
    }
    if is_brief {
        let limit = budget.time_limit().map_or(FIRST_ATTEMPT, |limit| FIRST_ATTEMPT.min(limit / 2));
        budget = budget.with_time_limit(limit);
    }
    budget
}

/// A yes is checked in integers. A no needs a finished solve, which compares exactly since its gap is 0.
fn judge(reduction: &SubsetSumReduction, solution: &Solution, question: Question) -> Verdict {
    match (solution.selected().and_then(|selected| reduction.decode(selected)), solution.status()) {
        (Some(subset), _) => Verdict::Yes(subset),
        (None, Status::Infeasible) => Verdict::No("an exact solve"),
        (None, Status::Optimal) if question != Question::Local => Verdict::No("an exact solve"),
        (None, _) => Verdict::Unknown,
    }
}

fn by_condition_9(source: &SubsetSum, budget: &Budget) -> Result<Verdict, Failure> {
    Ok(match nonzero_denominators(&source.zero_denominator_problem()?, budget) {
        Answer::No(zero) => Verdict::Yes(zero.selected().to_vec()),
        Answer::Yes => Verdict::No("condition (9), in integers"),
        Answer::Unknown(_) => Verdict::Unknown,
    })
}

fn explain(args: &Args, verdict: &Verdict, subset: &[u64]) -> String {
    let terms = subset.iter().map(u64::to_string).collect::<Vec<_>>().join(" + ");
    let sum = if subset.is_empty() { "nothing".into() } else { format!("{terms} = {}", subset.iter().sum::<u64>()) };
    match (verdict, args.question == Question::Local, args.target) {
        (Verdict::Yes(_), false, _) => sum,
        (Verdict::Yes(_), true, target) => format!("{sum}, and one item more or less comes no closer to {target}"),
        (Verdict::No(means), false, target) => format!("no subset sums to {target}, proved by {means}"),
        (Verdict::No(means), true, _) => {
            format!("every local minimum uses one of the last two items, proved by {means}")
        }
        (Verdict::Unknown, ..) => "the search ended without finding a subset or ruling one out".into(),
    }
}
