//! One command's solves, from the checks before them to the files after them.

use std::io::{self, Write};
use std::path::Path;

use hyp::{Problem, Settings};
use hyp_io::{Claim, Error, OutputFile};
use hyp_plan::{Extras, Face, Listing, Model, Plan, Prepared, Request, Watcher};

use super::{Outcome, SolveOptions, showing};
use crate::failure::Failure;
use crate::{console, interrupt, load};

pub struct Session {
    /// A command may adjust these before it solves.
    pub settings: Settings,
    pub extras: Extras,
    options: SolveOptions,
    start: Option<Claim>,
    output: Option<OutputFile>,
    report: Option<OutputFile>,
}

impl Session {
    pub(super) fn new(options: &SolveOptions, mut settings: Settings, inputs: &[&Path]) -> Result<Self, Failure> {
        let start = options.start.as_deref();
        load::check_one_standard_input(inputs.iter().copied().chain(start))?;
        // The result may replace the start, which is how a run is continued.
        let output = options.output.as_deref().map(|path| console::prepare(path, inputs)).transpose()?;
        let sources: Vec<_> = inputs.iter().copied().chain(start).collect();
        let report = options.report.as_deref().map(|path| console::prepare(path, &sources)).transpose()?;
        if output.as_ref().zip(report.as_ref()).is_some_and(|(output, report)| output.replaces(report.path())) {
            return Err(Failure::input("--output and --report name the same file"));
        }
        let prints = |file: &Option<OutputFile>| file.as_ref().is_some_and(OutputFile::is_standard_output);
        if prints(&report) && (prints(&output) || options.json) {
            return Err(Failure::input("the report and the JSON result cannot both go to standard output"));
        }
        settings.budget = settings.budget.with_cancel(interrupt::cancel_handle());
        let start = start.map(|path| load::claim(path, &options.notes)).transpose()?;
        Ok(Self { settings, extras: Extras::default(), options: options.clone(), start, output, report })
    }

    /// Solves as the options say.
    pub fn solve(&self, problem: &Problem) -> Result<Outcome, Failure> {
        let (mut request, watcher) = self.request();
        self.begin(&mut request, problem)?;
        interrupt::defer();
        Ok(showing(self.options.quiet, || watcher.line(), || hyp_plan::search(problem, &request))?)
    }

    /// Solves and explains. `on_problem` sees the problem once nothing has been refused.
    pub fn plan(
        &self,
        model: &Model,
        on_problem: impl FnOnce(&Problem) -> Result<(), Failure>,
    ) -> Result<Plan, Failure> {
        let ((mut request, watcher), SolveOptions { quiet, notes, .. }) = (self.request(), &self.options);
        let prepared = showing(*quiet, || watcher.line(), || Prepared::new(model, &request))?;
        prepared.notes().iter().for_each(|note| notes.add(note));
        self.begin(&mut request, prepared.problem())?;
        on_problem(prepared.problem())?;
        interrupt::defer();
        let plan = showing(*quiet, || watcher.line(), || prepared.solve(&request))?;
        plan.outcome().notes[request.notes.len()..].iter().for_each(console::notice);
        Ok(plan)
    }

    fn request(&self) -> (Request, Watcher) {
        let mut request = Request::from(self.settings.clone());
        request.listing =
            self.options.top.map_or(if self.options.sweep { Listing::Sweep } else { Listing::Best }, Listing::Top);
        (request.extras, request.face) = (self.extras, Face::CommandLine);
        let watcher = Watcher::of(&mut request);
        (request, watcher)
    }

    /// Gives a request its start and its notes.
    fn begin(&self, request: &mut Request, problem: &Problem) -> Result<(), Error> {
        request.settings.start = self.start(problem)?.or(request.settings.start.take());
        request.notes = self.options.notes.to_vec();
        Ok(())
    }

    fn start(&self, problem: &Problem) -> Result<Option<Vec<usize>>, Error> {
        let (Some(claim), Some(path)) = (&self.start, &self.options.start) else { return Ok(None) };
        let (selected, gone) = claim.start(problem).map_err(|error| error.in_file(path.display()))?;
        if selected.is_none() {
            self.options.notes.add(format_args!("{} holds no selection to start from", path.display()));
        }
        if let [first, rest @ ..] = &gone[..] {
            let more = if rest.is_empty() { String::new() } else { format!(" and {} more", rest.len()) };
            self.options
                .notes
                .add(format_args!("the start goes without {first:?}{more}, which the problem does not have"));
        }
        Ok(selected)
    }

    pub fn deliver_plan(&self, plan: &Plan) -> Result<(), Failure> {
        self.deliver(plan.outcome(), |out| out.write_all(plan.to_text().as_bytes()), || plan.to_html())
    }

    /// Saves and prints the result. Each destination is tried even if another fails, so that nothing is lost.
    pub fn deliver(
        &self,
        outcome: &Outcome,
        text: impl FnOnce(&mut dyn Write) -> io::Result<()>,
        page: impl FnOnce() -> String,
    ) -> Result<(), Failure> {
        let json = |out: &mut dyn Write| hyp_io::write_json(out, outcome);
        let saved = self.output.as_ref().map_or(Ok(()), |file| console::save(file, json));
        let taken = [&self.output, &self.report].into_iter().flatten().any(OutputFile::is_standard_output);
        let printed = match (taken, self.options.json || saved.is_err()) {
            (true, _) => Ok(()),
            (false, true) => console::print(json),
            (false, false) => console::print(text),
        };
        let stored = self.output.is_some() && saved.is_ok();
        if !stored && (printed.is_err() || taken && saved.is_err()) {
            // Standard error is the last place left.
            let _ = json(&mut io::BufWriter::new(io::stderr()));
        }
        let report = |file| console::save(file, |out| out.write_all(page().as_bytes()));
        Failure::first_of([saved, printed, self.report.as_ref().map_or(Ok(()), report)])
    }
}
