//! Holds a result against its problem.

use std::collections::HashSet;

use hyp::{Budget, Problem, Rational, Settings, Status, Stop};
use hyp_io::Claim;

use super::findings::Findings;
use super::questions::gives;
use crate::figures::{number, percent, selection};
use hyp::Error;

/// How far a stated number may be from the exact one, relative to it: the default gap.
const TOLERANCE: f64 = 1e-9;
/// Reducing a fraction takes quadratic time, and past these nobody would read it.
const MOST_RATIOS_SHOWN: usize = 50;
const LONGEST_FRACTION_SHOWN: usize = 60;

/// A feasible selection and its exact objective.
struct Evaluated {
    selected: Vec<usize>,
    exact: Rational,
}

/// Verifies a bare selection, and returns it if it is feasible.
pub fn point(problem: &Problem, selected: Vec<usize>, findings: &mut Findings) -> Option<Vec<usize>> {
    let evaluated = evaluate(problem, selected).map_err(|fault| findings.fault(fault)).ok();
    evaluated.iter().for_each(|evaluated| show(problem, evaluated, findings));
    findings.say("point", if evaluated.is_some() { "feasible" } else { "not feasible" });
    evaluated.map(|evaluated| evaluated.selected)
}

/// Verifies a result, and returns its selection if that is feasible.
pub fn claim(
    problem: &Problem,
    claim: &Claim,
    budget: Budget,
    findings: &mut Findings,
) -> Result<Option<Vec<usize>>, Error> {
    let evaluated = examine(problem, claim, &mut |fault| findings.fault(fault));
    evaluated.iter().for_each(|evaluated| show(problem, evaluated, findings));
    examine_top(problem, claim.top(), findings);
    examine_sweep(problem, claim.sweep(), findings);
    let selected = evaluated.map(|evaluated| evaluated.selected);
    if findings.is_valid() {
        challenge(problem, claim, selected.clone(), budget, findings)?;
    }
    findings.say("result", if findings.is_valid() { "valid" } else { "wrong" });
    Ok(selected)
}

fn evaluate(problem: &Problem, selected: Vec<usize>) -> Result<Evaluated, String> {
    match problem.evaluate_exact(&selected) {
        Ok(exact) => Ok(Evaluated { selected, exact }),
        Err(violation) => Err(format!("the selection is not feasible: {violation}")),
    }
}

fn show(problem: &Problem, Evaluated { selected, exact }: &Evaluated, findings: &mut Findings) {
    let fraction = (problem.all_ratios().count() <= MOST_RATIOS_SHOWN).then(|| exact.to_string());
    let short = fraction.as_ref().filter(|fraction| fraction.len() <= LONGEST_FRACTION_SHOWN);
    let exactly = short.map(|fraction| format!(", exactly {fraction}")).unwrap_or_default();
    findings.say("selected", selection(problem, selected));
    findings.say("objective", format!("{}{exactly}", number(exact.to_f64())));
    findings.record("selected", selected.as_slice());
    findings.record("objective", exact.to_f64());
    findings.record("exact_objective", fraction);
    if let Some(values) = scenario_values(problem, selected) {
        findings.say("scenarios", values.iter().map(|&value| number(value)).collect::<Vec<_>>().join(", "));
        findings.record("scenario_values", values);
    }
}

fn scenario_values(problem: &Problem, selected: &[usize]) -> Option<Vec<f64>> {
    (!problem.scenarios().is_empty()).then(|| problem.objective_values(selected).ok()).flatten()
}

/// All that can be verified without a search.
fn examine(problem: &Problem, claim: &Claim, fault: &mut dyn FnMut(String)) -> Option<Evaluated> {
    let selected = claim.selection(problem).map_err(|error| fault(error.to_string())).ok()?;
    let needs_selection = claim.status().map(|status| matches!(status, Status::Optimal | Status::Feasible));
    // Some tools write an empty list for no selection.
    let selected = selected.filter(|selected| !selected.is_empty() || needs_selection != Some(false));
    if let Some(status) = claim.status().filter(|_| needs_selection != Some(selected.is_some())) {
        fault(format!(
            "the status is {status}, but there is {} selection",
            if selected.is_some() { "a" } else { "no" }
        ));
    } else if selected.is_none() && claim.objective().is_some() {
        fault("there is an objective, but no selection".into());
    }
    let evaluated = evaluate(problem, selected?).map_err(&mut *fault).ok()?;
    examine_numbers(problem, claim, evaluated.exact.to_f64(), fault);
    if let Some((stated, actual)) = claim.scenario_values().zip(scenario_values(problem, &evaluated.selected)) {
        let agrees = |(stated, actual): (&f64, &f64)| (stated - actual).abs() <= TOLERANCE * actual.abs();
        if stated.len() != actual.len() || !stated.iter().zip(&actual).all(agrees) {
            fault(format!("the scenarios' values are stated as {stated:?}, but they are {actual:?}"));
        }
    }
    Some(evaluated)
}

fn examine_numbers(problem: &Problem, claim: &Claim, objective: f64, fault: &mut dyn FnMut(String)) {
    let differs = |stated: f64, actual: f64, scale: f64| (stated - actual).abs() > TOLERANCE * scale;
    if let Some(stated) = claim.objective().filter(|&stated| differs(stated, objective, objective.abs())) {
        fault(format!("the objective is stated as {stated:?}, but it is {objective:?}"));
    }
    let Some(bound) = claim.bound() else { return };
    if beats(problem, objective, bound) {
        return fault(format!("the bound {bound:?} is on the wrong side of the objective {objective:?}"));
    }
    let gap = if bound == objective { 0.0 } else { (bound - objective).abs() / objective.abs() };
    if let Some(stated) = claim.gap().filter(|&stated| gap.is_finite() && differs(stated, gap, 1.0 + gap)) {
        fault(format!("the gap is stated as {stated:?}, but objective and bound make it {gap:?}"));
    }
}

fn beats(problem: &Problem, value: f64, other: f64) -> bool {
    problem.sense().sign() * (value - other) > TOLERANCE * value.abs().max(other.abs())
}

fn examine_top(problem: &Problem, entries: &[Claim], findings: &mut Findings) {
    let (mut seen, mut previous) = (HashSet::new(), None);
    for (index, entry) in entries.iter().enumerate() {
        let fault = &mut |text: String| findings.fault(format!("top[{index}]: {text}"));
        let Some(Evaluated { selected, exact }) = examine(problem, entry, fault) else { continue };
        if !seen.insert(selected) {
            fault("the selection is listed twice".into());
        }
        if previous.replace(exact.to_f64()).is_some_and(|previous| beats(problem, exact.to_f64(), previous)) {
            fault("it is better than the entry before it".into());
        }
    }
}

fn examine_sweep(problem: &Problem, entries: &[Claim], findings: &mut Findings) {
    for (index, entry) in entries.iter().enumerate() {
        let fault = &mut |text: String| findings.fault(format!("sweep[{index}]: {text}"));
        let size = examine(problem, entry, fault).map(|evaluated| evaluated.selected.len());
        if let Some((size, stated)) = size.zip(entry.cardinality()).filter(|(size, stated)| size != stated) {
            fault(format!("it selects {size} variables, not {stated}"));
        }
    }
}

/// A result carries no certificate for `optimal`, `infeasible` or its bound, so a fresh search tests them.
fn challenge(
    problem: &Problem,
    claim: &Claim,
    start: Option<Vec<usize>>,
    budget: Budget,
    findings: &mut Findings,
) -> Result<(), Error> {
    let own = start.as_deref().and_then(|selected| problem.evaluate(selected).ok()).map(|choice| choice.objective());
    let (subject, limit) = match (claim.status(), claim.bound()) {
        (Some(Status::Infeasible), _) => ("the status infeasible".into(), None),
        (Some(Status::Optimal), bound) => (optimality(own, bound), bound.or(own)),
        (_, Some(bound)) => (format!("the bound {}", number(bound)), Some(bound)),
        (_, None) => return Ok(()),
    };
    let mut settings = Settings::default();
    (settings.start, settings.budget) = (start, budget);
    let rival = hyp::solve(problem, &settings)?;
    let passes_limit = |value: f64| limit.is_none_or(|limit| beats(problem, value, limit));
    let (word, sentence) = if let Some(choice) = rival.choice().filter(|choice| passes_limit(choice.objective())) {
        findings.fault(format!("{subject} is false: {}", gives(problem, choice)));
        ("refuted", "refuted by a fresh search")
    } else if rival.stop() == Stop::Proved || rival.bound().is_some_and(|bound| !passes_limit(bound)) {
        ("confirmed", "confirmed by a fresh search")
    } else {
        ("open", "neither confirmed nor refuted within the time limit")
    };
    findings.say("proof", format!("{subject} is {sentence}"));
    findings.record("proof", word);
    Ok(())
}

/// `optimal` promises no more than the result's own bound says, since it may have been solved with a wide `--gap`.
fn optimality(objective: Option<f64>, bound: Option<f64>) -> String {
    match objective.zip(bound).map(|(objective, bound)| (bound - objective).abs() / objective.abs()) {
        Some(gap) if gap > 2.0 * TOLERANCE => format!("the status optimal, within a gap of {},", percent(gap)),
        _ => "the status optimal".into(),
    }
}
