//! `hyp solve`.

use std::io::Write;

use hyp_io::printable;
use serde_json::{Map, Value};

use crate::failure::Failure;
use crate::figures;
use crate::load::{self, ProblemFile};
use crate::solving::SolveOptions;

/// Solve a problem
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    file: ProblemFile,

    #[command(flatten)]
    options: SolveOptions,
}

pub fn run(args: Args) -> Result<(), Failure> {
    let session = args.options.prepare(&[&args.file.path])?;
    if !load::is_nl(&args.file.path) {
        return session.deliver_plan(&session.plan(&args.file.read(&args.options.notes)?.into(), |_| Ok(()))?);
    }
    let model = load::nl(&args.file.path, None)?;
    let plan = session.plan(&model.problem().clone().into(), |_| Ok(()))?;
    let values = plan.solution().selected().map(|selected| model.other_values(selected)).unwrap_or_default();
    let (mut outcome, named) =
        (plan.outcome().clone(), values.iter().map(|&(name, value)| (name.into(), value.into())));
    outcome.extra.extend((!values.is_empty()).then(|| ("values".into(), Value::Object(Map::from_iter(named)))));
    let text = |out: &mut dyn Write| {
        out.write_all(plan.to_text().as_bytes())?;
        values
            .iter()
            .try_for_each(|&(name, value)| writeln!(out, "value      {} = {}", printable(name), figures::number(value)))
    };
    session.deliver(&outcome, text, || plan.to_html())
}
