//! One planning command, from the checks of its files to their writing.

use std::io::Write;
use std::path::PathBuf;
use std::time::Duration;

use hyp_io::OutputFile;
use hyp_plan::{Model, Plan};

use super::files::{Outputs, SaveOptions};
use crate::console;
use crate::failure::Failure;
use crate::solving::{Session, SolveOptions, budget};

pub struct Run {
    session: Session,
    /// For a command's further files.
    pub outputs: Outputs,
    rows_file: Option<OutputFile>,
    problem_file: Option<OutputFile>,
}

impl Run {
    /// Checks the options and the output paths before any table is read.
    pub fn prepare<'a>(
        options: &SolveOptions,
        save: &SaveOptions,
        tables: impl IntoIterator<Item = Option<&'a PathBuf>>,
    ) -> Result<Self, Failure> {
        let mut outputs = Outputs::new(tables);
        let session = options.prepare(&Vec::from_iter(outputs.inputs.iter().map(PathBuf::as_path)))?;
        outputs.inputs.extend(options.start.clone());
        outputs.taken.extend([&options.output, &options.report].into_iter().flatten().cloned());
        let mut prepare = |flag, path: &Option<PathBuf>| outputs.prepare(flag, path);
        let (rows_file, problem_file) =
            (prepare("--save-csv", &save.save_csv)?, prepare("--save-problem", &save.save_problem)?);
        Ok(Self { session, outputs, rows_file, problem_file })
    }

    /// `points` is for a frontier, and `what_if` in seconds.
    pub fn plan(&self, model: impl Into<Model>, points: Option<u32>, what_if: Option<f64>) -> Result<Plan, Failure> {
        let model = model.into();
        self.problem_file
            .iter()
            .try_for_each(|file| console::save(file, |out| hyp_io::write_json(out, model.problem())))?;
        self.session.plan(model, |request| {
            request.frontier_points = points.map_or(request.frontier_points, |points| points as usize);
            request.what_if = what_if.map(|seconds| budget(Some(seconds)).time_limit().unwrap_or(Duration::MAX));
        })
    }

    /// Prints and saves everything. Each destination is tried even if another fails.
    pub fn deliver(&self, plan: &Plan) -> Result<(), Failure> {
        let rows = |out: &mut dyn Write| plan.write_chosen_rows(out);
        let saved = self.rows_file.as_ref().map_or(Ok(()), |file| console::save(file, rows));
        Failure::first_of([self.session.deliver_plan(plan), saved])
    }
}
