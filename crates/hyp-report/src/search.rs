//! What every page says about the search behind its decision.

use hyp_core::{Detail, Progress, Solution, Status, Stop};

use crate::chart::{Axis, Lines, Series};
use crate::number;
use crate::page::Page;
use crate::ranking::add_ranking;
use crate::table::Table;

/// A solution, with whatever else was recorded on the way to it.
#[derive(Clone, Debug)]
pub struct Search<'a> {
    pub(crate) solution: &'a Solution,
    history: &'a [Progress],
    sweep: Vec<(usize, &'a Solution)>,
    top: &'a [Solution],
    notes: Vec<String>,
}

impl<'a> Search<'a> {
    /// A search of which only the result is known.
    pub fn new(solution: &'a Solution) -> Self {
        Self { solution, history: &[], sweep: Vec::new(), top: &[], notes: Vec::new() }
    }

    /// Adds what the observer saw, in order, for a chart of the best value and the bound over time.
    #[must_use]
    pub fn with_history(self, history: &'a [Progress]) -> Self {
        Self { history, ..self }
    }

    /// Adds the solution for each cardinality, ascending, for a chart of the value against the number selected.
    #[must_use]
    pub fn with_sweep(self, sweep: impl IntoIterator<Item = (usize, &'a Solution)>) -> Self {
        Self { sweep: sweep.into_iter().collect(), ..self }
    }

    /// Adds the best selections, best first, for a table of how each differs from the first.
    #[must_use]
    pub fn with_top(self, top: &'a [Solution]) -> Self {
        Self { top, ..self }
    }

    /// Adds a remark under the verdict.
    #[must_use]
    pub fn with_note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    /// The headline of a page that has no selection to show.
    pub(crate) fn failure(&self) -> &'static str {
        match self.solution.status() {
            Status::Infeasible => "No selection is feasible",
            _ => "No feasible selection was found",
        }
    }

    /// Says under the headline how far the result can be trusted, with the solver's notes.
    pub(crate) fn add_verdict(&self, page: &mut Page) {
        let solution = self.solution;
        let (time, stop) = (number::duration(solution.seconds()), reason(solution.stop()));
        match (solution.status(), solution.gap()) {
            (Status::Optimal, Some(gap)) if gap > 1e-8 => {
                page.paragraph(&format!("Proved in {time}: nothing is more than {} better.", number::percent(gap)));
            }
            (Status::Optimal, _) => page.paragraph(&format!("Proved optimal in {time}.")),
            (Status::Infeasible, _) => page.paragraph(&format!("Proved in {time}: every selection breaks a limit.")),
            (Status::Feasible, Some(gap)) => page.notice(&format!(
                "Not proved optimal: {stop} after {time}. Nothing is more than {} better.",
                number::percent(gap)
            )),
            (Status::Feasible, None) => page.notice(&format!("Not proved optimal: {stop} after {time}.")),
            _ => page.notice(&format!("One may still exist: {stop} after {time}.")),
        }
        solution.notes().iter().for_each(|note| page.notice(note));
        self.notes.iter().for_each(|note| page.paragraph(note));
    }

    /// Adds the closing sections. `value` names the objective, and `size` the number selected.
    pub(crate) fn add_sections(&self, page: &mut Page, value: &str, size: &str) {
        add_ranking(page, self.top, value);
        if let Some(chart) = self.sweep_chart(value, size) {
            let proved = self.sweep.iter().all(|(_, solution)| solution.stop() == Stop::Proved);
            let caption = if proved { "Each point is proved optimal." } else { "Not every point is proved optimal." };
            page.section("The best at each size", caption, chart);
        }
        if let Some(chart) = self.history_chart(value) {
            match self.solution.bound() {
                Some(_) => {
                    page.section("Best value and bound over time", "No feasible selection beats the bound.", chart)
                }
                None => page.section("Best value over time", "", chart),
            }
        }
        page.section("The search", "", self.facts());
    }

    fn sweep_chart(&self, value: &str, size: &str) -> Option<Lines> {
        let points = |read: fn(&Solution) -> Option<f64>| -> Vec<_> {
            self.sweep.iter().filter_map(|&(count, solution)| Some((count as f64, read(solution)?))).collect()
        };
        let open = self.sweep.iter().any(|(_, solution)| solution.stop() != Stop::Proved);
        let bounds = if open { points(Solution::bound) } else { Vec::new() };
        chart(Axis::whole(size), value, Series::line, points(Solution::objective), bounds)
    }

    fn history_chart(&self, value: &str) -> Option<Lines> {
        if self.history.is_empty() {
            return None;
        }
        let points = |read: fn(&Progress) -> Option<f64>, last: Option<f64>| -> Vec<_> {
            let seen = self.history.iter().filter_map(|progress| Some((progress.seconds, read(progress)?)));
            seen.chain(last.map(|last| (self.solution.seconds(), last))).collect()
        };
        let best = points(|progress| progress.objective, self.solution.objective());
        let bounds = points(|progress| progress.bound, self.solution.bound());
        chart(Axis::logarithmic("Time").written_as(number::duration), value, Series::steps, best, bounds)
    }

    fn facts(&self) -> Table {
        let solution = self.solution;
        let mut table = Table::new(["Fact", "Value"], 1);
        table.row(["method", solution.method()]);
        table.row(["status", solution.status().as_str()]);
        table.row(["seed", &solution.seed().to_string()]);
        if let Some(seconds) = solution.seconds_to_best() {
            table.row(["time to the best value", &number::duration(seconds)]);
        }
        table.row(["time in all", &number::duration(solution.seconds())]);
        for (key, detail) in solution.details() {
            if let (Some(stage), Detail::Number(seconds)) = (key.strip_suffix("_seconds"), detail) {
                table.row([format!("time in {}", stage.replace('_', " ")), number::duration(*seconds)]);
                continue;
            }
            let text = match detail {
                Detail::Count(count) => number::fixed(*count as f64, 0),
                Detail::Number(value) => number::significant(*value, 6),
                Detail::Text(text) => text.clone(),
                _ => continue,
            };
            table.row([key.replace('_', " "), text]);
        }
        table
    }
}

type Points = Vec<(f64, f64)>;

fn chart(across: Axis, value: &str, join: fn(&str, Points) -> Series, best: Points, bounds: Points) -> Option<Lines> {
    let named = [("Best found", best), ("Bound", bounds)].into_iter().filter(|(_, points)| !points.is_empty());
    let series: Vec<_> = named.map(|(name, points)| join(name, points)).collect();
    (!series.is_empty()).then(|| Lines::new(across, Axis::linear(value), series))
}

fn reason(stop: Stop) -> &'static str {
    match stop {
        Stop::TimeLimit => "the search reached its time limit",
        Stop::Restarts => "the search finished its restarts",
        Stop::Stalled => "the search stopped improving",
        Stop::Target => "the search reached its target",
        Stop::Interrupted => "the search was interrupted",
        Stop::Numerical => "the search met numerical trouble",
        _ => "the search ended",
    }
}
