//! `hyp fit`. Its options are the fields of its two questions.

use std::io::Write;
use std::path::PathBuf;

use hyp_plan::{Face, FitSales, FitVisits, Observations, Question, Request, Watcher};

use crate::failure::Failure;
use crate::outputs::Outputs;
use crate::solving::{budget, seconds, showing, while_reading};
use crate::{console, load};

/// Estimate preferences from what customers did
#[derive(clap::Args)]
pub struct Args {
    #[command(subcommand)]
    data: Data,
}

#[derive(clap::Subcommand)]
enum Data {
    Visits(Box<Fitting<FitVisits>>),
    Sales(Box<SalesArgs>),
}

#[derive(clap::Args)]
#[command(about = super::about::<Q>(), allow_negative_numbers = true)]
struct Fitting<Q: Question> {
    #[command(flatten)]
    question: Q,

    /// Give up after this long [default: never]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, help_heading = "Fitting")]
    time_limit: Option<f64>,

    /// Use this many threads [default: one per core]
    #[arg(long, value_name = "N", help_heading = "Fitting")]
    threads: Option<usize>,

    /// Print the fit as hyp-fit/1 JSON
    #[arg(long, help_heading = "Output")]
    json: bool,

    /// Save the fit as hyp-fit/1 JSON
    #[arg(long, short, value_name = "FILE", help_heading = "Output")]
    output: Option<PathBuf>,

    /// Save a report as one self-contained page
    #[arg(long, value_name = "FILE.html", help_heading = "Output")]
    report: Option<PathBuf>,

    /// Show no progress
    #[arg(long, short, help_heading = "Output")]
    quiet: bool,
}

#[derive(clap::Args)]
struct SalesArgs {
    #[command(flatten)]
    fitting: Fitting<FitSales>,

    /// Save the products with their weights, for hyp assort --products
    #[arg(long, value_name = "FILE.csv", help_heading = "Output")]
    save_products: Option<PathBuf>,

    /// Save the segments, for hyp assort --segments
    #[arg(long, value_name = "FILE.csv", help_heading = "Output")]
    save_segments: Option<PathBuf>,
}

pub fn run(args: Args, inputs: Vec<PathBuf>) -> Result<(), Failure> {
    match args.data {
        Data::Visits(args) => args.run(inputs, &[]),
        Data::Sales(args) => args.fitting.run(
            inputs,
            &[
                ("--save-products", &args.save_products, "products"),
                ("--save-segments", &args.save_segments, "segments"),
            ],
        ),
    }
}

impl<Q: Question<Read = Observations>> Fitting<Q> {
    /// Each destination is tried even if another fails.
    fn run(&self, inputs: Vec<PathBuf>, tables: &[(&str, &Option<PathBuf>, &'static str)]) -> Result<(), Failure> {
        load::check_one_standard_input(inputs.iter().map(PathBuf::as_path))?;
        let mut outputs = Outputs { inputs, taken: Vec::new() };
        let (output, report, tables) = (
            outputs.prepare("--output", &self.output)?,
            outputs.prepare("--report", &self.report)?,
            outputs.for_tables(tables)?,
        );
        let mut request = Request::default();
        (request.settings.budget, request.settings.threads, request.face) =
            (budget(self.time_limit.or(Some(f64::INFINITY))), self.threads, Face::CommandLine);
        let (watcher, observations) = (Watcher::of(&mut request), while_reading(self.quiet, || self.question.read())?);
        let estimate = showing(self.quiet, || watcher.line(), || observations.fit(&request))?;
        estimate.notes().iter().for_each(console::notice);
        let json = |out: &mut dyn Write| hyp_io::write_json(out, &estimate.to_json());
        let saved = output.as_ref().map_or(Ok(()), |file| console::save(file, json));
        let printed = match self.json || saved.is_err() {
            true => console::print(json),
            false => console::print(|out| out.write_all(estimate.to_text().as_bytes())),
        };
        let page = |file| console::save(file, |out| out.write_all(estimate.to_html().as_bytes()));
        Failure::first_of([saved, printed, report.as_ref().map_or(Ok(()), page), tables.save(estimate.tables())])
    }
}
