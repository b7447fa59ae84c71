//! A program written against release 0.1, which builds the problem of `problem.json` and solves it.

use std::ops::ControlFlow;
use std::time::Duration;

use hyp::{Affine, Budget, CancelHandle, Constraint, DenominatorRule, Method, Problem, Ratio, Sense, Settings, Status};

pub fn main() -> Result<(), Box<dyn std::error::Error>> {
    let first = Ratio::new(Affine::sparse(1.0, [(0, 3.0), (3, -1.0)]), Affine::dense(1.0, [1.0, 2.0, -3.0, 4.0]));
    let problem = Problem::builder(Sense::Maximize, 4)
        .name("every key of release 0.1 (invented data)")
        .variable_names(["a", "b", "c", "d"])
        .ratio(first.with_weight(2.0).with_name("first"))
        .ratio(Ratio::new(Affine::dense(0.0, [0.0, 1.0, 5.0, 0.0]), Affine::from_constant(4.0)))
        .constraint(Constraint::dense([2.0, 1.0, 1.0, 3.0]).at_least(1.0).at_most(5.0).with_name("budget"))
        .at_least(1)
        .at_most(3)
        .denominator_rule(DenominatorRule::Nonzero)
        .build()?;
    assert_eq!(problem, serde_json::from_str(include_str!("problem.json"))?);

    let mut settings = Settings::default();
    settings.threads = Some(2);
    settings.seed = 7;
    settings.start = Some(vec![0]);
    settings.budget = Budget::default()
        .with_time_limit(Duration::from_secs(30))
        .with_cancel(CancelHandle::new())
        .with_observer(|_progress| ControlFlow::Continue(()));

    let solution = hyp::solve(&problem, &settings)?;
    assert_eq!((solution.status(), solution.objective()), (Status::Optimal, Some(9.5)));
    assert_eq!(problem.evaluate_exact(solution.selected().ok_or("no selection")?)?.to_string(), "19/2");
    assert_eq!(hyp::top(&problem, 2, &settings)?[1].selected(), Some(&[0][..]));
    assert_eq!(hyp::sweep(&problem, &settings)?.points().len(), 3);

    settings.method = Method::Grasp;
    settings.restarts = Some(20);
    assert_eq!(hyp::solve(&problem, &settings)?.selected(), Some(&[0, 1, 2][..]));
    Ok(())
}
