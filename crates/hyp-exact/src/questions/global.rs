//! Global verification and uniqueness, by an exact solve.

use hyp_core::{Budget, Choice, Problem, Rational, Solution, Stop, Violation};

use super::answer::Answer;
use crate::{Settings, solve, top};

/// A relative improvement that no rounding of an objective can fake.
const CLEAR_IMPROVEMENT: f64 = 1e-9;

/// How many optima a problem has.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Uniqueness {
    /// Proved: this selection beats every other.
    Unique(Choice),
    /// Proved: both are optimal, with exactly the same objective.
    Tied(Choice, Choice),
    /// Proved: no selection is feasible.
    Infeasible,
    /// The budget ended first, for this reason.
    Unknown(Stop),
}

/// Global verification: is no feasible selection strictly better than this one? The witness is a better one, and need
/// not be the best. A selection that is not feasible is an error.
pub fn global_optimum(problem: &Problem, selected: &[usize], budget: &Budget) -> Result<Answer<Choice>, Violation> {
    let given = problem.evaluate(selected)?;
    let margin = CLEAR_IMPROVEMENT * given.objective().abs() + f64::MIN_POSITIVE;
    let budget = budget.auxiliary().with_target(given.objective() + problem.sense().sign() * margin);
    let settings = Settings { start: Some(selected.to_vec()), ..exact_settings(budget) };
    let solution = solve(problem, &settings).expect("the gap is valid and the start is feasible");
    Ok(match solution.choice() {
        Some(best) if merit(problem, best) > merit(problem, &given) => Answer::No(best.clone()),
        _ if solution.stop() == Stop::Proved => Answer::Yes,
        _ => Answer::Unknown(solution.stop()),
    })
}

/// Is there exactly one optimal selection? The two best are found and compared exactly.
pub fn unique_optimum(problem: &Problem, budget: &Budget) -> Uniqueness {
    let ranked = top(problem, 2, &exact_settings(budget.auxiliary())).expect("the gap and the count are valid");
    if let Some(stop) = ranked.iter().map(Solution::stop).find(|&stop| stop != Stop::Proved) {
        return Uniqueness::Unknown(stop);
    }
    let mut choices = ranked.iter().filter_map(Solution::choice).cloned();
    match (choices.next(), choices.next()) {
        (None, _) => Uniqueness::Infeasible,
        (Some(best), Some(second)) if merit(problem, &best) == merit(problem, &second) => {
            Uniqueness::Tied(best, second)
        }
        (Some(best), _) => Uniqueness::Unique(best),
    }
}

fn exact_settings(budget: Budget) -> Settings {
    Settings { gap: 0.0, budget, ..Settings::default() }
}

/// The exact objective, signed so that larger is better.
fn merit(problem: &Problem, choice: &Choice) -> Option<Rational> {
    let objective = problem.evaluate_exact(choice.selected()).ok()?;
    Some(&objective * &Rational::from(problem.sense().sign() as i64))
}
