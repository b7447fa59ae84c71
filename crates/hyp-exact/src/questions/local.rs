//! Discrete local optima, section 2.3.

use hyp_core::{Budget, Choice, Monitor, Problem, Stop, Violation};

use super::answer::Answer;
use super::neighbourhood::{Move, Neighbourhood};

/// Is no feasible neighbour strictly better than this selection? The witness is a better neighbour. A selection that is
/// not feasible is an error.
///
/// A neighbour differs in one variable. When the cardinality is one fixed count, which no such change keeps, it swaps a
/// selected variable for another, as in the paper's Algorithm 3.
pub fn local_optimum(problem: &Problem, selected: &[usize], budget: &Budget) -> Result<Answer<Choice>, Violation> {
    let monitor = Monitor::new(problem, &budget.auxiliary());
    let given = problem.evaluate(selected)?;
    let selected = given.selected();
    // A worst case is no sum to screen by, and a product is not linear. So each of their neighbours is evaluated whole.
    let is_linear = problem.products().is_empty();
    let is_whole = problem.ratios().is_err() || !is_linear;
    let neighbourhood = is_linear.then(|| Neighbourhood::new(problem, problem.ratios().unwrap_or_default(), selected));
    for step in moves(problem, selected) {
        if let Some(stop) = monitor.should_stop() {
            return Ok(Answer::Unknown(stop));
        }
        if neighbourhood
            .as_ref()
            .is_none_or(|own| !own.clearly_breaks_a_constraint(step) && (is_whole || own.improves(step)))
        {
            let kept = selected.iter().copied().filter(|&variable| Some(variable) != step.dropped);
            let Ok(other) = problem.evaluate(&kept.chain(step.added).collect::<Vec<_>>()) else { continue };
            match is_whole.then(|| monitor.compare_exactly(&other, &given)) {
                Some(None) => return Ok(Answer::Unknown(monitor.should_stop().unwrap_or(Stop::Interrupted))),
                Some(Some(order)) if problem.sense().sign() * f64::from(order as i8) <= 0.0 => {}
                _ => return Ok(Answer::No(other)),
            }
        }
    }
    Ok(Answer::Yes)
}

/// The moves that keep the count within the cardinality range.
fn moves<'a>(problem: &Problem, selected: &'a [usize]) -> Box<dyn Iterator<Item = Move> + 'a> {
    let unselected: Vec<_> =
        (0..problem.variables()).filter(|variable| selected.binary_search(variable).is_err()).collect();
    let (least, most) = problem.cardinality().into_inner();
    let additions = unselected.into_iter().map(|variable| Move { dropped: None, added: Some(variable) });
    let drops = selected.iter().map(|&variable| Move { dropped: Some(variable), added: None });
    if least == most {
        return Box::new(
            additions.flat_map(move |Move { added, .. }| drops.clone().map(move |drop| Move { added, ..drop })),
        );
    }
    Box::new(additions.filter(move |_| selected.len() < most).chain(drops.filter(move |_| selected.len() > least)))
}
