//! A problem's size and range.

use hyp::{DenominatorRule, Problem, Sense};

use super::findings::Findings;
use crate::figures::{counted, number};

pub fn problem(problem: &Problem, findings: &mut Findings) {
    let (variables, ratios, constraints) =
        (problem.variables(), problem.objective().all_ratios().count(), problem.constraints().len());
    let (sense, verb) = if problem.sense() == Sense::Minimize { ("min", "minimise") } else { ("max", "maximise") };
    let rule = if problem.denominator_rule() == DenominatorRule::Nonzero { "nonzero" } else { "positive" };
    let ((fewest, most), nonzeros) = (problem.cardinality().into_inner(), problem.nonzeros());
    let (scenarios, limited) = (problem.scenarios().len(), problem.ratio_constraints().len());

    if let Some(name) = problem.name() {
        findings.say("problem", name);
    }
    let goal = if scenarios > 0 {
        format!("the worst of {} over", counted(scenarios, "scenario"))
    } else {
        format!("{} of", counted(ratios, "ratio"))
    };
    findings.say("goal", format!("{verb} {goal} {}", counted(variables, "variable")));
    if !problem.products().is_empty() {
        findings.say("products", problem.products().len().to_string());
        findings.record("products", problem.products().len());
    }
    findings.say("coefficients", format!("{nonzeros} nonzero{}", magnitudes(problem)));
    findings.say("cardinality", cardinality(fewest, most));
    findings.say(
        "constraints",
        if limited > 0 { format!("{constraints} linear, {limited} on ratios") } else { constraints.to_string() },
    );
    findings.say("denominators", format!("must be {rule}"));

    findings.record("name", problem.name());
    findings.record("sense", sense);
    findings.record("variables", variables);
    findings.record("ratios", ratios);
    findings.record("nonzeros", nonzeros);
    findings.record("cardinality", serde_json::json!({"min": fewest, "max": most}));
    findings.record("constraints", constraints);
    findings.record("denominators", rule);
    for (key, count) in [("scenarios", scenarios), ("ratio_constraints", limited)].into_iter().filter(|own| own.1 > 0) {
        findings.record(key, count);
    }
}

fn cardinality(fewest: usize, most: usize) -> String {
    match fewest.cmp(&most) {
        std::cmp::Ordering::Less => format!("{fewest} to {most}"),
        std::cmp::Ordering::Equal => format!("exactly {most}"),
        std::cmp::Ordering::Greater => format!("at least {fewest}, which is more than there are"),
    }
}

fn magnitudes(problem: &Problem) -> String {
    let rows = problem.all_ratios().flat_map(|ratio| [ratio.numerator(), ratio.denominator()]);
    let sizes = rows.flat_map(|row| row.terms()).map(|(_, value)| (value.abs(), value.abs()));
    let range = sizes.reduce(|(least, most), (size, _)| (least.min(size), most.max(size)));
    range.map(|(least, most)| format!(", of magnitude {} to {}", number(least), number(most))).unwrap_or_default()
}
