//! The trade-off between two objectives.

use hyp_core::{Objective, Problem, Sense};
use hyp_models::Frontier;

use crate::solve::dispatch;
use crate::{Error, Settings};

/// Up to `most_points` selections that no other beats both on the problem's objective and on `other`, from the best by the
/// first to the best by the second. All solves share one budget.
///
/// ```
/// use hyp::{Affine, Problem, Ratio, RatioSum, Sense, Settings};
///
/// let captured = Ratio::new(Affine::dense(0.0, [3.0, 1.0]), Affine::dense(1.0, [3.0, 1.0]));
/// let problem = Problem::builder(Sense::Maximize, 2).ratio(captured).build()?;
/// let cost = RatioSum::new([Ratio::linear(Affine::dense(0.0, [2.0, 5.0]))]);
///
/// let frontier = hyp::frontier(&problem, (Sense::Minimize, &cost.into()), 20, &Settings::default())?;
/// let values: Vec<_> = frontier.points().iter().map(|point| point.values).collect();
/// assert_eq!(values, [[0.8, 7.0], [0.75, 2.0], [0.0, 0.0]]);
/// assert!(frontier.is_complete());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn frontier(
    problem: &Problem,
    other: (Sense, &Objective),
    most_points: usize,
    settings: &Settings,
) -> Result<Frontier, Error> {
    settings.run(|| {
        hyp_models::frontier(problem, other, most_points, &settings.budget, |problem, start, budget| {
            dispatch(problem, &Settings { start: start.map(<[usize]>::to_vec), budget, ..settings.clone() })
        })
    })
}
