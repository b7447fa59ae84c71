//! Reads the files that several commands take.

use std::path::{Path, PathBuf};

use hyp::{Budget, Problem, Settings, Status};
use hyp_core::internal::Deadline;
use hyp_io::{Claim, Error, Input, TextReader, nl};

use crate::console::Notes;
use crate::failure::Failure;

/// The arguments of a command that takes a problem.
#[derive(clap::Args)]
pub struct ProblemFile {
    /// A problem as hyp/1 JSON, .hyp text or .nl; - for standard input
    #[arg(value_name = "FILE")]
    pub path: PathBuf,

    /// The encoding of FILE, such as windows-1250 [default: detected]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
}

impl ProblemFile {
    pub fn read(&self, notes: &Notes) -> Result<Problem, Failure> {
        if is_nl(&self.path) {
            return problem(&self.path, notes);
        }
        let input = self.encoding.as_deref().into_iter().try_fold(Input::open(&self.path)?, Input::with_encoding)?;
        decode(input, notes, hyp_io::read_problem)
    }
}

/// A problem as `hyp/1`, model text or `.nl`, from a file or `-`.
pub fn problem(path: &Path, notes: &Notes) -> Result<Problem, Failure> {
    if is_nl(path) { Ok(nl(path, None)?.problem().clone()) } else { text(path, notes, hyp_io::read_problem) }
}

pub fn is_nl(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("nl"))
}

/// A model in `.nl`, once it is proved that its constraints define its continuous variables.
pub fn nl(path: &Path, objective: Option<usize>) -> Result<nl::Model, Failure> {
    let _span = tracing::info_span!("read", file = %path.display()).entered();
    let mut model = nl::Model::read(Input::open(path)?, nl::Names::beside(path)?, objective)?;
    let (mut settings, deadline) = (Settings::default(), Deadline::start(&Budget::default()));
    for question in model.take_questions() {
        settings.budget = deadline.share(1);
        if hyp::solve(&question.problem, &settings)?.status() != Status::Infeasible {
            return Err(question.refusal.in_file(path.display()).into());
        }
    }
    Ok(model)
}

/// A result, from a file or `-`.
pub fn claim(path: &Path, notes: &Notes) -> Result<Claim, Failure> {
    text(path, notes, Claim::read)
}

/// Any text file, with a note of any encoding but UTF-8.
pub fn text<T>(
    path: &Path,
    notes: &Notes,
    read: impl FnOnce(&mut TextReader) -> Result<T, Error>,
) -> Result<T, Failure> {
    decode(Input::open(path)?, notes, read)
}

fn decode<T>(
    input: Input,
    notes: &Notes,
    read: impl FnOnce(&mut TextReader) -> Result<T, Error>,
) -> Result<T, Failure> {
    let _span = tracing::info_span!("read", file = input.name()).entered();
    let mut text = input.into_text();
    let value = read(&mut text);
    text.notice().into_iter().for_each(|own| notes.add(own));
    Ok(value?)
}

pub fn check_one_standard_input<'a>(paths: impl IntoIterator<Item = &'a Path>) -> Result<(), Failure> {
    match paths.into_iter().filter(|&path| path == Path::new("-")).count() {
        0 | 1 => Ok(()),
        _ => Err(Failure::input("only one file can be `-`, standard input")),
    }
}
