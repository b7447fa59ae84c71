//! Whether a decision would change under other estimates.

use hyp::{Budget, Problem, Settings, Stop};
use hyp_core::internal::Deadline;

/// A selection within this share of the best counts as the best.
const TIE: f64 = 1e-8;

/// How a selection fares in another problem.
#[derive(Clone, Debug)]
pub(crate) struct Trial {
    /// What it loses, as a share of that problem's best objective. None if it breaks a floor there.
    pub loss: Option<f64>,
    /// The best that was found there.
    pub best: Vec<usize>,
    pub is_proved: bool,
}

impl Trial {
    pub fn is_unbeaten(&self) -> bool {
        self.loss == Some(0.0)
    }
}

/// Solves the problem of each of the `cases` that has one, for as long as the budget lasts.
pub(crate) fn trials<T: Copy>(
    chosen: &[usize],
    cases: &[T],
    problem_of: impl Fn(T, &Budget) -> Option<Problem>,
    settings: &Settings,
) -> Result<Vec<(T, Trial)>, hyp::Error> {
    let (deadline, mut settings, mut trials) = (Deadline::start(&settings.budget), settings.clone(), Vec::new());
    settings.start = Some(chosen.to_vec());
    for (index, &case) in cases.iter().enumerate().take_while(|_| !deadline.has_passed()) {
        let Some(problem) = problem_of(case, &deadline.share(1)) else { continue };
        let Ok(own) = problem.evaluate(chosen).map(|choice| choice.objective()) else {
            trials.push((case, Trial { loss: None, best: Vec::new(), is_proved: true }));
            continue;
        };
        settings.budget = deadline.share(cases.len() - index);
        let solution = hyp::solve(&problem, &settings)?;
        let best = solution.objective().unwrap_or(own);
        let loss = (best - own).abs() / best.abs().max(own.abs()).max(f64::MIN_POSITIVE);
        let (loss, best) = if loss > TIE { (loss, solution.selected().unwrap_or(chosen)) } else { (0.0, chosen) };
        trials
            .push((case, Trial { loss: Some(loss), best: best.to_vec(), is_proved: solution.stop() == Stop::Proved }));
    }
    Ok(trials)
}
