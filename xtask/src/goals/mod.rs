//! `cargo xtask goals`: floors, worst cases, targets and frontiers on a suite's instances, beside SCIP.

mod questions;

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use hyp_core::Problem;
use serde_json::Value;

use crate::driver::{self, Binary, Hyp, Outcome, Run};
use crate::instances::Selection;
use crate::peers::{Entrant, Scripts};
use crate::sense::{DEFAULT_GAP, HIT_TOLERANCE};
use crate::terminal::{self, short};

const RIVALS: [Entrant; 2] = [Entrant::ScipNonlinear, Entrant::ScipMilp];

#[derive(clap::Args)]
pub struct Options {
    /// What to ask of each instance
    question: Question,
    #[command(flatten)]
    selection: Selection,
    /// Keep the instances that may select at least this many variables
    #[arg(long, value_name = "N", default_value_t = 0)]
    min_selected: usize,
    /// Run SCIP too, on this many instances, evenly spaced
    #[arg(long, value_name = "N", default_value_t = 0)]
    scip: usize,
    /// Seconds for each run
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = driver::positive_seconds)]
    time_limit: f64,
    /// Threads for hyp
    #[arg(long, value_name = "N", default_value_t = 2)]
    threads: usize,
    #[command(flatten)]
    binary: Binary,
}

#[derive(clap::ValueEnum, Clone, Copy)]
enum Question {
    /// The most revenue while a share of customers buy, halfway between the optimum's and the greatest
    Floor,
    /// The best worst revenue over five sets of segment shares
    WorstCase,
    /// The fewest sites for a demand that needs just the instance's number
    Target,
    /// Twenty points between revenue and customers who buy, through `hyp assort`
    Frontier,
}

/// hyp's answer, and the problems that SCIP must solve to give it too, each with hyp's value.
struct Answer {
    seconds: f64,
    is_proved: bool,
    parts: Vec<(Problem, f64)>,
}

struct Bench<'a> {
    options: &'a Options,
    hyp: Hyp,
    folder: &'a Path,
}

pub fn run(options: &Options) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let bench = Bench { options, hyp: options.binary.get(false)?, folder: folder.path() };
    let scripts = (options.scip > 0).then(Scripts::install).transpose()?;
    let mut problems = Vec::new();
    for instance in options.selection.instances()? {
        let problem: Problem = serde_json::from_slice(&fs::read(&instance.path)?).context(instance.name.clone())?;
        problems.extend((*problem.cardinality().end() >= options.min_selected).then_some((instance.name, problem)));
    }
    let (mut rows, mut times, mut proved) = (Vec::new(), Vec::new(), 0);
    for (index, (name, problem)) in problems.iter().enumerate() {
        let answer = bench.answer(problem).context(name.clone())?;
        let mut row =
            vec![name.clone(), format!("{} s{}", short(answer.seconds), if answer.is_proved { "" } else { ", open" })];
        let is_sampled = (index * options.scip + problems.len() / 2) % problems.len() < options.scip;
        for rival in RIVALS {
            row.push(
                scripts
                    .as_ref()
                    .filter(|_| is_sampled)
                    .map_or(Ok(String::new()), |scripts| bench.rival(scripts, rival, &answer))
                    .context(name.clone())?,
            );
        }
        rows.push(row);
        times.push(answer.seconds);
        proved += usize::from(answer.is_proved);
    }
    println!("{}", terminal::table(&["instance", "hyp", RIVALS[0].name(), RIVALS[1].name()], 1, rows));
    let (mean, worst) =
        (times.iter().sum::<f64>() / times.len() as f64, crate::statistics::largest(times.iter().copied()));
    println!("hyp proved {proved} of {}, in {} s on average and {} s at worst", times.len(), short(mean), short(worst));
    Ok(())
}

impl Bench<'_> {
    fn saved(&self, problem: &Problem) -> Result<PathBuf> {
        let path = self.folder.join("problem.json");
        fs::write(&path, serde_json::to_vec(problem)?)?;
        Ok(path)
    }

    fn solve(&self, problem: &Problem) -> Result<Outcome> {
        self.hyp.solve(&self.saved(problem)?, &Run::new("auto".parse()?, self.options.threads, self.options.time_limit))
    }

    fn answer(&self, problem: &Problem) -> Result<Answer> {
        let best = |problem: &Problem| self.solve(problem)?.selected.context("no selection was found");
        let asked = match self.options.question {
            Question::Floor => questions::floor(problem, &best)?,
            Question::WorstCase => questions::worst_case(problem)?,
            Question::Target => questions::target(problem, &best)?,
            Question::Frontier => return self.frontier(problem),
        };
        let outcome = self.solve(&asked)?;
        let value = asked.evaluate(outcome.selected.as_deref().context("no selection was found")?)?.objective();
        Ok(Answer { seconds: outcome.seconds, is_proved: outcome.proved(), parts: vec![(asked, value)] })
    }

    /// Its time is the whole command's.
    fn frontier(&self, problem: &Problem) -> Result<Answer> {
        let mut arguments = vec!["assort".to_owned(), "--frontier".into(), "--json".into()];
        for (name, text) in ["products", "segments"].into_iter().zip(questions::tables(problem)?) {
            fs::write(self.folder.join(name), text)?;
            arguments.push(format!("--{name}={}", self.folder.join(name).display()));
        }
        let ((fewest, most), Options { threads, time_limit, .. }) = (problem.cardinality().into_inner(), self.options);
        arguments.extend(
            format!("--min-products={fewest} --max-products={most} --threads={threads} --time-limit={time_limit}")
                .split(' ')
                .map(Into::into),
        );
        let started = Instant::now();
        let (result, seconds) = (self.hyp.output(arguments)?, started.elapsed().as_secs_f64());
        let frontier = &serde_json::from_str::<Value>(&result)?["frontier"];
        let points = frontier["points"].as_array().context("no frontier")?;
        let part = |point: &Value| {
            let selected: Vec<usize> = serde_json::from_value(point["selected"].clone())?;
            let asked = questions::with_floor(problem, point["measures"]["share"].as_f64().context("no share")?)?;
            let value = asked.evaluate(&selected)?.objective();
            Ok((asked, value))
        };
        let is_proved =
            points.iter().all(|point| point["proved"] == true) && (points.len() >= 20 || frontier["complete"] == true);
        Ok(Answer { seconds, is_proved, parts: points.iter().map(part).collect::<Result<_>>()? })
    }

    /// How far a rival gets through the parts within one time limit.
    fn rival(&self, scripts: &Scripts, rival: Entrant, answer: &Answer) -> Result<String> {
        let mut spent = 0.0;
        for (done, (problem, value)) in answer.parts.iter().enumerate() {
            let outcome = scripts.run(
                &self.hyp,
                rival,
                &self.saved(problem)?,
                (self.options.time_limit - spent).max(0.0),
                DEFAULT_GAP,
            )?;
            let distance = |other: f64| problem.sense().sign() * (other - value) / value.abs();
            let own = outcome
                .selected
                .as_deref()
                .and_then(|selected| problem.evaluate(selected).ok())
                .map(|own| distance(own.objective()));
            ensure!(
                !answer.is_proved || own.is_none_or(|own| own <= HIT_TOLERANCE),
                "{rival} beats what hyp called optimal"
            );
            spent += outcome.seconds;
            if !outcome.proved() || own.is_none_or(|own| own < -HIT_TOLERANCE) {
                let percent = |own: Option<f64>| own.map_or("none".into(), |own| format!("{:+.2}%", 100.0 * own));
                let state = if outcome.proved() { "wrong" } else { "open" };
                let (value, bound) = (percent(own), percent(outcome.bound.map(distance)));
                return Ok(format!("{done} of {} proved; {state}, value {value}, bound {bound}", answer.parts.len()));
            }
        }
        Ok(format!("{} s", short(spent)))
    }
}
