//! What it costs to overrule the chosen selection on one variable.

use std::sync::Arc;

use hyp_core::internal::Deadline;
use hyp_core::{Choice, Constraint, Problem, ProblemError, Stop};

use crate::solve::solve_part;
use crate::{Error, Settings};

/// The best selection found when one variable is forced to the opposite of its chosen value.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct WhatIf {
    choice: Option<Arc<Choice>>,
    is_proved: bool,
}

impl WhatIf {
    /// The best such selection found, if any was.
    pub fn choice(&self) -> Option<&Choice> {
        self.choice.as_deref()
    }

    /// With a choice, whether it is proved optimal. With none, whether it is proved that the limits allow none.
    pub fn is_proved(&self) -> bool {
        self.is_proved
    }
}

/// For each variable, solves `problem` again with that variable forced out of `chosen`, or into it.
///
/// All solves share one budget. Variables that it did not reach have an unproved answer, or none.
pub fn what_if(problem: &Problem, chosen: &[usize], settings: &Settings) -> Result<Vec<WhatIf>, Error> {
    settings.run(|| forced_in_turn(problem, chosen, settings))
}

fn forced_in_turn(problem: &Problem, chosen: &[usize], settings: &Settings) -> Result<Vec<WhatIf>, Error> {
    let deadline = Deadline::start(&settings.budget);
    let mut answers = Answers::new(problem, chosen)?;
    // The chosen variables go first, since people ask about them first.
    let mut pending: Vec<usize> = (0..problem.variables()).collect();
    pending.sort_by_key(|&variable| !answers.is_chosen[variable]);
    // A second round gives the time that easy solves left over to those that ran out of theirs.
    for _ in 0..2 {
        let round = std::mem::take(&mut pending);
        for (done, &variable) in round.iter().enumerate() {
            if deadline.has_passed() {
                return Ok(answers.best);
            }
            answers.try_flipping_only(variable, chosen);
            let forced = answers.forced(variable)?;
            let start = answers.best[variable].choice().map(Choice::selected);
            let solution = solve_part(&forced, start, deadline.share(round.len() - done), settings)?;
            if let Some(choice) = solution.choice() {
                answers.offer(choice.clone());
            }
            answers.best[variable].is_proved = solution.stop() == Stop::Proved;
            if solution.stop() == Stop::TimeLimit {
                pending.push(variable);
            }
        }
    }
    Ok(answers.best)
}

struct Answers<'a> {
    problem: &'a Problem,
    is_chosen: Vec<bool>,
    best: Vec<WhatIf>,
}

impl<'a> Answers<'a> {
    fn new(problem: &'a Problem, chosen: &[usize]) -> Result<Self, ProblemError> {
        if let Some(index) = chosen.iter().find(|&&index| index >= problem.variables()) {
            return Err(ProblemError::new("chosen", format!("there is no variable {index}")));
        }
        let is_chosen = membership(chosen, problem.variables());
        Ok(Self { problem, is_chosen, best: vec![WhatIf::default(); problem.variables()] })
    }

    fn forced(&self, variable: usize) -> Result<Problem, ProblemError> {
        let value = if self.is_chosen[variable] { 0.0 } else { 1.0 };
        self.problem.to_builder().constraint(Constraint::sparse([(variable, 1.0)]).exactly(value)).build()
    }

    fn try_flipping_only(&mut self, variable: usize, chosen: &[usize]) {
        let mut selected: Vec<usize> = chosen.iter().copied().filter(|&other| other != variable).collect();
        selected.extend((!self.is_chosen[variable]).then_some(variable));
        if let Ok(choice) = self.problem.evaluate(&selected) {
            self.offer(choice);
        }
    }

    /// A feasible selection is an answer for every variable on which it differs from the chosen one.
    fn offer(&mut self, choice: Choice) {
        let is_selected = membership(choice.selected(), self.best.len());
        let choice = Arc::new(choice);
        let is_worse = |known: &Choice| self.problem.sense().prefers(choice.objective(), known.objective());
        for (variable, best) in self.best.iter_mut().enumerate() {
            if is_selected[variable] != self.is_chosen[variable] && best.choice().is_none_or(is_worse) {
                best.choice = Some(Arc::clone(&choice));
            }
        }
    }
}

fn membership(selected: &[usize], count: usize) -> Vec<bool> {
    let mut is_selected = vec![false; count];
    selected.iter().for_each(|&index| is_selected[index] = true);
    is_selected
}
