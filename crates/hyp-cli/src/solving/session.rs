//! One command's solves, from the checks before them to the files after them.

use std::io::{self, Write};
use std::path::Path;

use hyp::{Problem, Settings};
use hyp_io::{Claim, Error, OutputFile};
use hyp_plan::{Listing, Model, Plan, Request};

use super::progress::Watcher;
use super::{Outcome, SolveOptions};
use crate::failure::Failure;
use crate::{console, interrupt, load};

pub struct Session {
    /// A command may adjust these before it solves.
    pub settings: Settings,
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
        Ok(Self { settings, options: options.clone(), start: start.map(load::claim).transpose()?, output, report })
    }

    /// Solves as the options say.
    pub fn solve(&self, problem: &Problem) -> Result<Outcome, Failure> {
        self.run(self.request(), self.start(problem)?, |request| hyp_plan::search(problem, request))
    }

    /// Solves and explains.
    pub fn plan(&self, model: Model, adjust: impl FnOnce(&mut Request)) -> Result<Plan, Failure> {
        let mut request = self.request();
        adjust(&mut request);
        model.notices(&request).iter().for_each(console::notice);
        let start = self.start(model.problem())?;
        let plan = self.run(request, start, |request| hyp_plan::plan(model, request))?;
        plan.outcome().notes[console::notices().len()..].iter().for_each(console::notice);
        Ok(plan)
    }

    fn request(&self) -> Request {
        let mut request = Request::from(self.settings.clone());
        request.listing =
            self.options.top.map_or(if self.options.sweep { Listing::Sweep } else { Listing::Best }, Listing::Top);
        request
    }

    /// Shows progress. From here on, Ctrl-C ends a solve and not the program.
    fn run<T>(
        &self,
        mut request: Request,
        start: Option<Vec<usize>>,
        work: impl FnOnce(&Request) -> Result<T, hyp::Error>,
    ) -> Result<T, Failure> {
        (request.settings.start, request.notes) = (start.or(request.settings.start), console::notices());
        let watcher = Watcher::of(&mut request);
        interrupt::defer();
        Ok(if self.options.quiet { work(&request) } else { watcher.showing(|| work(&request)) }?)
    }

    fn start(&self, problem: &Problem) -> Result<Option<Vec<usize>>, Error> {
        let (Some(claim), Some(path)) = (&self.start, &self.options.start) else { return Ok(None) };
        let (selected, gone) = claim.start(problem).map_err(|error| error.in_file(path.display()))?;
        if selected.is_none() {
            console::notice(format_args!("{} holds no selection to start from", path.display()));
        }
        if let [first, rest @ ..] = &gone[..] {
            let more = if rest.is_empty() { String::new() } else { format!(" and {} more", rest.len()) };
            console::notice(format_args!("the start goes without {first:?}{more}, which the problem does not have"));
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
