//! Models in AMPL's `.nl` format, as Pyomo, AMPL and JuMP write them, and the `.sol` files that they read back.
//!
//! ```
//! use hyp_io::Input;
//! use hyp_io::nl::{Model, Names};
//!
//! // maximize n / (1 + n) for a whole number n from 0 to 3
//! let text = "g3 1 1 0\n1 0 1 0 0\n0 1\n0 0\n0 1 0\n0 0 0 1\n0 0 0 0 1\n0 0\n0 0\n0 0 0 0 0\nO0 1\no3\nv0\no0\nn1\nv0\nb\n0 0 3\n";
//! let model = Model::read(Input::from_bytes("model.nl", text), Names::default(), None)?;
//! assert_eq!(model.problem().evaluate(&[0, 1])?.objective(), 0.75);
//! assert_eq!(model.values(&[0, 1]), [3.0]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod continuous;
mod evaluation;
mod file;
mod names;
mod operators;
mod source;
mod translation;

use std::fmt;
use std::io::{self, Write};

use hyp_core::{Problem, Solution, Status, Stop};

use super::algebra::Sum;
use super::monomials::Monomials;
use crate::{Error, Input};
pub use names::Names;

/// A model, as a problem over 0-1 variables.
pub struct Model {
    problem: Problem,
    questions: Vec<Question>,
    /// Each of the model's variables in terms of the problem's.
    definitions: Vec<Sum>,
    monomials: Monomials,
    /// The variables that are not binary, with their names.
    others: Vec<(usize, String)>,
    options: Vec<f64>,
    rows: usize,
    objective: Option<usize>,
}

/// The model is the problem only if this one is infeasible, which takes a solver to tell.
#[derive(Debug)]
#[non_exhaustive]
pub struct Question {
    /// Its selections are those at which a constraint fails to define a continuous variable.
    pub problem: Problem,
    /// What to say if there is one.
    pub refusal: Error,
}

impl Model {
    /// Reads text or binary `.nl`. A model with several objectives needs one's number, counted from 1. With 0, it has none.
    pub fn read(input: Input, names: Names, objective: Option<usize>) -> Result<Self, Error> {
        let name = input.name().to_owned();
        let read = || {
            let file = file::parse(&input.into_bytes()?, &names)?;
            let objective = match (objective, file.objectives.len()) {
                (None, count @ (0 | 1)) => count.checked_sub(1),
                (Some(number), count) if number <= count => number.checked_sub(1),
                (_, count) => {
                    return Err(Error::new(format_args!(
                        "it has {count} objectives; keep one, or choose one with the option objno"
                    )));
                }
            };
            translation::translate(
                &file,
                &names.fitted(file.bounds.len(), file.rows.len(), file.objectives.len()),
                objective,
            )
        };
        read().map_err(|error| error.in_file(name))
    }

    /// A binary variable keeps its name. An integer `n` is its lower bound plus the selected ones of `n+1`, `n+2`, `n+4` and so on.
    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// Takes out the questions, all of which must be settled before the problem stands for the model.
    pub fn take_questions(&mut self) -> Vec<Question> {
        std::mem::take(&mut self.questions)
    }

    /// The value of each of the model's variables, for an ascending feasible selection.
    pub fn values(&self, selected: &[usize]) -> Vec<f64> {
        let is_true = |factor: &hyp_core::Literal| selected.binary_search(&factor.variable()).is_ok() == factor.value();
        let is_one = |index: usize| self.monomials.factors_of(index).iter().all(is_true);
        self.definitions.iter().map(|definition| definition.value(&is_one) + 0.0).collect()
    }

    /// The same for the variables that are not binary, with their names.
    pub fn other_values(&self, selected: &[usize]) -> Vec<(&str, f64)> {
        let values = self.values(selected);
        self.others.iter().map(|(variable, name)| (name.as_str(), values[*variable])).collect()
    }

    /// Writes the `.sol` file, with a message of one or more lines.
    pub fn write_solution(&self, out: &mut dyn Write, solution: &Solution, message: &str) -> io::Result<()> {
        // A blank line ends the message.
        for line in message.lines().filter(|line| !line.trim().is_empty()) {
            writeln!(out, "{}", crate::printable(line))?;
        }
        // A tolerance may follow the options. It counts as two more, and comes after the sizes.
        let has_tolerance = self.options.get(1) == Some(&3.0);
        let (options, tolerance) = self.options.split_at(self.options.len() - usize::from(has_tolerance));
        let values = solution.selected().map(|selected| self.values(selected)).unwrap_or_default();
        writeln!(out, "\nOptions\n{}", options.len() + 2 * tolerance.len())?;
        let sizes = [self.rows, 0, self.definitions.len(), values.len()].map(|size| size as f64);
        options.iter().chain(&sizes).try_for_each(|number| writeln!(out, "{number}"))?;
        tolerance.iter().chain(&values).try_for_each(|number| writeln!(out, "{number:?}"))?;
        writeln!(out, "objno {} {}", self.objective.unwrap_or(0), result_number(solution))
    }
}

/// AMPL's `solve_result_num`. The hundreds are solved, infeasible (2), limit (4) and failure (5).
fn result_number(solution: &Solution) -> u32 {
    match (solution.status(), solution.stop()) {
        (Status::Optimal, _) => 0,
        (Status::Infeasible, _) => 200,
        (Status::Feasible, Stop::Interrupted) => 401,
        (Status::Feasible, Stop::TimeLimit) => 402,
        (Status::Feasible, _) => 400,
        (_, Stop::Numerical) => 500,
        (_, Stop::Interrupted) => 471,
        (_, Stop::TimeLimit) => 472,
        _ => 470,
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Model").field("problem", &self.problem).finish_non_exhaustive()
    }
}
