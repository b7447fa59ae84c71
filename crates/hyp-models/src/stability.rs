//! Whether a decision would change within a fit's uncertainty.

use hyp_core::internal::Deadline;
use hyp_core::{Budget, Problem, Solution, Stop};

/// A selection within this share of a draw's best counts as the best.
const TIE: f64 = 1e-8;

/// How a selection fares in problems whose parameters are drawn from a fit.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Stability {
    /// The draws that were solved.
    pub draws: usize,
    /// Those in which nothing better was found.
    pub unbeaten: usize,
    /// Those in which the selection breaks a floor.
    pub infeasible: usize,
    /// The most that it lost in a draw, as a share of that draw's best objective.
    pub greatest_loss: f64,
    /// Whether every draw's best is proved.
    pub is_proved: bool,
}

/// Solves up to `draws` problems that `redraw` makes from a seed. `solve` gets `chosen` as a start where that is feasible, and
/// its share of `budget`.
pub fn stability<E>(
    chosen: &[usize],
    draws: usize,
    mut redraw: impl FnMut(u64) -> Option<Problem>,
    budget: &Budget,
    mut solve: impl FnMut(&Problem, Option<&[usize]>, Budget) -> Result<Solution, E>,
) -> Result<Stability, E> {
    let (deadline, mut found) = (Deadline::start(budget), Stability { is_proved: true, ..Stability::default() });
    for seed in (0..draws).take_while(|_| !deadline.has_passed()) {
        let Some(problem) = redraw(seed as u64) else { continue };
        found.draws += 1;
        let Ok(own) = problem.evaluate(chosen) else {
            found.infeasible += 1;
            continue;
        };
        let solution = solve(&problem, Some(chosen), deadline.share(draws - seed))?;
        let best = solution.objective().unwrap_or(own.objective());
        let loss = (best - own.objective()).abs() / best.abs().max(own.objective().abs()).max(f64::MIN_POSITIVE);
        found.unbeaten += usize::from(loss <= TIE);
        found.greatest_loss = found.greatest_loss.max(if loss > TIE { loss } else { 0.0 });
        found.is_proved &= solution.stop() == Stop::Proved;
    }
    Ok(found)
}
