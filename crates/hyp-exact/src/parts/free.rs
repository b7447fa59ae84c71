//! Parts that nothing ties together. The largest is left to the main search.

use hyp_core::{Monitor, Stop};
use rayon::prelude::*;

use super::split::{GAP_SHARE, Part, is_counted, split};
use crate::domain::{Domain, Empty};
use crate::outcome::Subsolver;
use crate::parameters::{Parameters, Technique};
use crate::pool::Pool;

/// Each part is solved to a share of the gap, and the pool is told what that may have cost. One that is not done within
/// half of the time that is left stays free.
pub(crate) fn fix_all_but_largest(
    pool: &Pool<'_>,
    root: &mut Domain,
    parameters: Parameters,
    subsolve: Subsolver,
) -> Result<(), Empty> {
    let (monitor, gap) = (pool.monitor(), if parameters.has_exact_parts { 0.0 } else { GAP_SHARE * pool.gap() });
    let problem = monitor.problem();
    if is_counted(problem, root) {
        return Ok(());
    }
    let half = monitor.remaining().map(|remaining| remaining / 2);
    let budget = half.into_iter().fold(monitor.auxiliary_budget(), |budget, half| budget.with_time_limit(half));
    let clock = Monitor::new(problem, &budget);

    let mut parts = split(problem, root, false);
    parts.sort_by_key(|part| part.variables.len());
    let solve = |part: Part| {
        clock.should_stop().is_none().then_some(())?;
        let own = Monitor::new(&part.problem(problem, root)?, &clock.auxiliary_budget());
        Some((part.variables, subsolve(&own, gap, parameters.without(Technique::Parts))))
    };
    let solved: Vec<_> = parts.into_par_iter().filter_map(solve).collect();
    for (variables, outcome) in solved.into_iter().filter(|(_, outcome)| outcome.stop == Stop::Proved) {
        let selected = outcome.choices.first().ok_or(Empty)?.selected();
        pool.concede(outcome.regret(problem.sense()));
        for (index, &variable) in variables.iter().enumerate() {
            root.fix(variable, selected.binary_search(&index).is_ok())?;
        }
    }
    Ok(())
}
