//! `hyp export`.

use std::path::{Path, PathBuf};

use clap::ValueEnum;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use hyp::memory::{self, Work};
use hyp_core::Problem;
use hyp_milp::{Error, ExportFormat, ExportSettings, Formulation, Model, Settings};

use crate::console;
use crate::failure::Failure;
use crate::load::ProblemFile;

/// Write a problem as a MILP for another solver, or convert it between JSON and model text
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    file: ProblemFile,

    /// Where to write: a .lp, .mps, .hyp or .json file, or - for standard output
    #[arg(long, short, value_name = "FILE", default_value = "-")]
    output: PathBuf,

    /// The format to write [default: the output's extension, or lp on standard output]
    #[arg(long, value_name = "FORMAT", ignore_case = true)]
    format: Option<Format>,

    /// The linearisation, for lp and mps [default: strong]
    #[arg(long, value_name = "NAME", value_parser = PossibleValuesParser::new(Formulation::ALL.iter().map(|f| f.as_str()))
        .try_map(|name| name.parse::<Formulation>()))]
    formulation: Option<Formulation>,

    /// Variables per block in the formulation paired [default: 2]
    #[arg(long, value_name = "K")]
    block: Option<usize>,

    /// Write a maximisation as the minimisation of its negative [default: in mps, and not in lp]
    #[arg(long)]
    negate: bool,

    /// Keep a maximisation in mps, by an OBJSENSE section, which CBC ignores and GLPK refuses
    #[arg(long, conflicts_with = "negate")]
    objsense: bool,

    /// Write a model as it is, even if its numbers are beyond solvers' tolerances
    #[arg(long)]
    allow_wide: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    Lp,
    Mps,
    Hyp,
    Json,
}

pub fn run(args: Args) -> Result<(), Failure> {
    let format = args.format.map_or_else(|| format_of(&args.output), Ok)?;
    let is_linear = matches!(format, Format::Lp | Format::Mps);
    let shapes_model =
        args.formulation.is_some() || args.block.is_some() || args.negate || args.objsense || args.allow_wide;
    if !is_linear && shapes_model {
        return Err(Failure::input(
            "--formulation, --block, --negate, --objsense and --allow-wide apply to lp and mps only; \
             hyp and json hold the ratios themselves",
        ));
    }
    if args.block.is_some() && args.formulation != Some(Formulation::Paired) {
        return Err(Failure::input("--block needs --formulation paired"));
    }
    let output = console::prepare(&args.output, &[&args.file.path])?;
    let problem = args.file.read(&console::Notes::default())?;
    match format {
        Format::Lp | Format::Mps => {
            memory::check(&problem, Work::Rewrite)?;
            let settings = ExportSettings {
                format: if format == Format::Lp { ExportFormat::Lp } else { ExportFormat::Mps },
                negate: (args.negate || args.objsense).then_some(args.negate),
                allow_wide: args.allow_wide,
            };
            let export = linearise(&problem, &args)?.export(settings).map_err(|error| match error {
                Error::TooWide(_) => Failure::input(format_args!(
                    "{error}; use `hyp solve`, or give --allow-wide and test a solver's answer with `hyp check`"
                )),
                _ => Failure::input(error),
            })?;
            export.notes().into_iter().for_each(console::notice);
            console::save(&output, |out| write!(out, "{export}"))
        }
        Format::Hyp => console::save(&output, |out| hyp_io::write_model(out, &problem)),
        Format::Json => console::save(&output, |out| hyp_io::write_json(out, &problem)),
    }
}

fn format_of(output: &Path) -> Result<Format, Failure> {
    if output == Path::new("-") {
        return Ok(Format::Lp);
    }
    let known = output.extension().and_then(|extension| Format::from_str(extension.to_str()?, true).ok());
    known.ok_or_else(|| {
        Failure::input(format_args!("{}: end the name in .lp, .mps, .hyp or .json, or give --format", output.display()))
    })
}

fn linearise(problem: &Problem, args: &Args) -> Result<Model, Failure> {
    let settings = Settings::default().with_formulation(args.formulation.unwrap_or_default());
    let settings = args.block.into_iter().fold(settings, Settings::with_block);
    Model::new(problem, &settings).map_err(Failure::input)
}
