//! Plans against enumeration, and fits against the truth that their data was drawn from.

mod conflict;
mod fits;
mod goals;
mod lines;
mod networks;
mod ranges;
mod reading;
mod what_if;

use std::fmt::Debug;

use hyp_plan::{Face, Model, Observations, Plan, Question, Request};
use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::Value;

type Random = Xoshiro256PlusPlus;

fn seeded(seed: u64) -> Random {
    Random::seed_from_u64(seed)
}

fn subsets(count: usize) -> impl Iterator<Item = Vec<usize>> {
    (0..1_usize << count).map(move |bits| (0..count).filter(|index| bits >> index & 1 == 1).collect())
}

fn close(one: f64, other: f64) -> bool {
    (one - other).abs() <= 1e-8 * one.abs().max(other.abs()).max(1e-3)
}

/// Each a name and its content.
type Files<'a> = &'a [(&'a str, &'a dyn AsRef<[u8]>)];

/// Reads a question from a command line, in which `~` is a space within a word and each file goes by its name.
fn ask<Q: Question, T>(
    line: &str,
    files: Files<'_>,
    then: impl FnOnce(Q::Read) -> Result<T, hyp_plan::Error>,
) -> Result<T, String> {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, content)| std::fs::write(folder.path().join(name), content).unwrap());
    let prefix = format!("{}{}", folder.path().display(), std::path::MAIN_SEPARATOR);
    let is_file = |word: &str| files.iter().any(|own| word.split('#').next() == Some(own.0));
    let words = line
        .split_whitespace()
        .map(|word| if is_file(word) { format!("{prefix}{word}") } else { word.replace('~', " ") });
    let matches = Q::augment_args(clap::Command::new("hyp").no_binary_name(true)).try_get_matches_from(words).unwrap();
    Q::from_arg_matches(&matches)
        .unwrap()
        .read()
        .and_then(then)
        .map_err(|error| error.message(Face::CommandLine).replace(&prefix, ""))
}

fn planned<Q: Question<Read = Model>>(line: &str, files: Files<'_>) -> Result<Plan, String> {
    let mut request = Request::default();
    request.extras.what_if = Some(0.0);
    ask::<Q, _>(line, files, |model| hyp_plan::plan(model, &request))
}

fn fitted<Q: Question<Read = Observations>>(line: &str, files: Files<'_>) -> Result<Value, String> {
    ask::<Q, _>(line, files, |own| Ok(own.fit(&Request::default())?.to_json()))
}

fn objective(plan: &Plan) -> f64 {
    plan.solution().objective().unwrap()
}

fn notes(plan: &Plan) -> String {
    plan.outcome().notes.join("\n")
}

#[track_caller]
fn assert_refused(result: Result<impl Debug, String>, expected: &str) {
    let message = result.map(|_| ()).unwrap_err();
    assert!(message.contains(expected), "{message:?} lacks {expected:?}");
}
