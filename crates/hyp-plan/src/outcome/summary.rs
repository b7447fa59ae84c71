//! A result as people read it.

use std::io::{Result, Write};

use hyp::{Problem, Solution, Status, Stop};
use hyp_io::printable;

use super::Outcome;
use crate::figures;

impl Outcome {
    /// The whole result, in the problem's own terms.
    pub fn write_summary(&self, out: &mut dyn Write, problem: &Problem) -> Result<()> {
        if let Some(name) = problem.name() {
            writeln!(out, "problem    {}", printable(name))?;
        }
        if let Some(choice) = self.best.choice() {
            let (selected, count) = (choice.selected(), problem.variables());
            let indexed = problem.variable_names().is_none() && !selected.is_empty();
            let key = if indexed { ", by index from 0" } else { "" };
            writeln!(out, "objective  {}", figures::number(choice.objective()))?;
            writeln!(out, "selected   {} ({} of {count}{key})", figures::selection(problem, selected), selected.len())?;
        }
        for (index, scenario) in self.best.scenarios().iter().enumerate() {
            let name = scenario.name.as_ref().map_or_else(|| index.to_string().into(), |name| printable(name));
            writeln!(out, "scenario   {name}: {}", figures::number(scenario.value))?;
        }
        self.write_status(out)?;
        self.write_lists(out, problem)
    }

    /// The objective and the status, without the selection.
    pub fn write_verdict(&self, out: &mut dyn Write) -> Result<()> {
        self.best.objective().map_or(Ok(()), |value| writeln!(out, "objective  {}", figures::number(value)))?;
        self.write_status(out)
    }

    /// A model's own findings, and then the status and the lists.
    pub(crate) fn write_after(&self, findings: &str, out: &mut dyn Write, problem: &Problem) -> Result<()> {
        writeln!(out, "{findings}")?;
        self.write_status(out)?;
        self.write_lists(out, problem)
    }

    /// How far the best solution can be trusted, with the solver's notes.
    fn write_status(&self, out: &mut dyn Write) -> Result<()> {
        let best = &self.best;
        let (method, time) = (best.method(), figures::duration(best.seconds()));
        match best.status() {
            Status::Optimal | Status::Infeasible => {
                writeln!(out, "status     {}, proved by {method} in {time}", best.status())?
            }
            status => writeln!(out, "status     {status}: {method} {} after {time}", ending(best.stop()))?,
        }
        if let Some(bound) = best.bound() {
            let gap = best.gap().map(|gap| format!(" (gap {})", figures::percent(gap))).unwrap_or_default();
            writeln!(out, "bound      {}{gap}", figures::number(bound))?;
        }
        best.notes().iter().try_for_each(|note| writeln!(out, "note       {}", printable(note)))
    }

    /// The table of `--top` or `--sweep`, if one was asked for.
    fn write_lists(&self, out: &mut dyn Write, problem: &Problem) -> Result<()> {
        write_table(out, problem, "rank", (1..).zip(self.top.iter().flatten()))?;
        write_table(out, problem, "size", self.sweep.iter().flatten().map(|(count, solution)| (*count, solution)))
    }
}

fn ending(stop: Stop) -> &'static str {
    match stop {
        Stop::TimeLimit => "reached the time limit",
        Stop::Restarts => "finished its restarts",
        Stop::Stalled => "stopped improving",
        Stop::Target => "reached the target",
        Stop::Interrupted => "was interrupted",
        Stop::Numerical => "met numerical trouble",
        _ => "stopped",
    }
}

fn write_table<'a>(
    out: &mut dyn Write,
    problem: &Problem,
    heading: &str,
    rows: impl Iterator<Item = (usize, &'a Solution)>,
) -> Result<()> {
    for (position, (key, solution)) in rows.enumerate() {
        if position == 0 {
            writeln!(out, "\n{heading:>6}  {:<18}  {:<10}  selected", "objective", "status")?;
        }
        let selected = solution.selected().map_or("-".into(), |selected| figures::selection(problem, selected));
        writeln!(
            out,
            "{key:>6}  {:<18}  {:<10}  {selected}",
            figures::optional(solution.objective()),
            solution.status()
        )?;
    }
    Ok(())
}
