//! `hyp assort`, `hyp locate` and `hyp conjoint`. Their options are the fields of their questions.

use std::path::{Path, PathBuf};

use hyp_plan::{Extras, Locate, Model, Question};

use crate::console;
use crate::failure::Failure;
use crate::outputs::{Outputs, save_frame};
use crate::solving::SolveOptions;

#[derive(clap::Args)]
#[command(about = super::about::<Q>(), allow_negative_numbers = true)]
pub struct Args<Q: Question> {
    #[command(flatten)]
    question: Q,

    #[command(flatten)]
    extras: Extras,

    #[command(flatten)]
    options: SolveOptions,

    /// Save the rows that the decision is about as CSV, with their results
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    save_csv: Option<PathBuf>,

    /// Save the problem as hyp/1 JSON
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    save_problem: Option<PathBuf>,
}

#[derive(clap::Args)]
pub struct LocateArgs {
    #[command(flatten)]
    plan: Args<Locate>,

    /// Save every site with its demand before and after: as GeoJSON if the name ends in .geojson or .json, or else as CSV
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    save_sites: Option<PathBuf>,

    /// The same for the customers, with the share of each that is captured
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    save_customers: Option<PathBuf>,
}

impl LocateArgs {
    pub fn run(&self, inputs: Vec<PathBuf>) -> Result<(), Failure> {
        self.plan.run(
            inputs,
            &[("--save-sites", &self.save_sites, "sites"), ("--save-customers", &self.save_customers, "customers")],
        )
    }
}

impl<Q: Question<Read = Model>> Args<Q> {
    /// The options and the output paths are checked before any table is read.
    pub fn run(
        &self,
        mut inputs: Vec<PathBuf>,
        tables: &[(&str, &Option<PathBuf>, &'static str)],
    ) -> Result<(), Failure> {
        let mut session = self.options.prepare(&Vec::from_iter(inputs.iter().map(PathBuf::as_path)))?;
        session.extras = self.extras;
        inputs.extend(self.options.start.clone());
        let mut outputs = Outputs {
            inputs,
            taken: [&self.options.output, &self.options.report].into_iter().flatten().cloned().collect(),
        };
        let (rows, problem) =
            (outputs.prepare("--save-csv", &self.save_csv)?, outputs.prepare("--save-problem", &self.save_problem)?);
        let tables = outputs.for_tables(tables)?;
        let model = crate::solving::while_reading(self.options.quiet, || self.question.read())?;
        let plan = session.plan(&model, |own| {
            problem.iter().try_for_each(|file| console::save(file, |out| hyp_io::write_json(out, own)))
        })?;
        let saved = rows
            .as_ref()
            .zip(plan.rows())
            .map_or(Ok(()), |(file, frame)| save_frame(file, frame, Path::new("rows.csv")));
        Failure::first_of([session.deliver_plan(&plan), saved, tables.save(plan.tables())])
    }
}
