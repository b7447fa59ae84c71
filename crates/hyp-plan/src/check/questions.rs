//! Puts the questions of [`hyp::questions`], and words their answers.

use hyp::questions::{self, Answer, BadDenominator, Uniqueness};
use hyp::{Budget, Choice, Problem, Stop};
use serde_json::{Value, json};

use super::findings::Findings;
use crate::figures::{number, selection};
use hyp::Error;

/// An answer's word, the sentence that follows it, and its witness as a JSON object.
struct Reply(&'static str, String, Value);

impl Reply {
    fn to<W>(answer: Answer<W>, yes: &str, no: impl FnOnce(W) -> (String, Value)) -> Self {
        match answer {
            Answer::Yes => Self("yes", yes.into(), json!({})),
            Answer::No(witness) => {
                let (sentence, witness) = no(witness);
                Self("no", sentence, witness)
            }
            Answer::Unknown(stop) => Self::unknown(stop),
        }
    }

    fn unknown(stop: Stop) -> Self {
        Self("unknown", "not decided within the time limit".into(), json!({"stop": stop.as_str()}))
    }

    fn add(self, label: &'static str, key: &str, findings: &mut Findings) {
        let Self(word, sentence, mut witness) = self;
        witness["answer"] = word.into();
        findings.say(label, format!("{word}: {sentence}"));
        findings.record(key, witness);
    }
}

pub fn conditions(problem: &Problem, budget: &Budget, findings: &mut Findings) {
    let witness = |bad: BadDenominator| {
        let (label, value) = (problem.ratio_label(bad.ratio()), bad.value().to_f64());
        let point = selection(problem, bad.selected());
        let sentence = format!("the denominator of {label} is {} on selecting {point}", number(value));
        (sentence, json!({"ratio": bad.ratio(), "selected": bad.selected(), "denominator": value}))
    };
    Reply::to(questions::positive_denominators(problem), "every denominator is positive at every point", witness).add(
        "condition (8)",
        "positive_denominators",
        findings,
    );
    Reply::to(questions::nonzero_denominators(problem, budget), "no denominator is zero at any point", witness).add(
        "condition (9)",
        "nonzero_denominators",
        findings,
    );
}

pub fn local(problem: &Problem, selected: &[usize], budget: &Budget, findings: &mut Findings) -> Result<(), Error> {
    let answer = questions::local_optimum(problem, selected, budget).map_err(Error::Start)?;
    let reply = Reply::to(answer, "no feasible neighbour is better", |choice| better(problem, &choice));
    reply.add("local optimum", "local_optimum", findings);
    Ok(())
}

pub fn global(problem: &Problem, selected: &[usize], budget: &Budget, findings: &mut Findings) -> Result<(), Error> {
    let answer = questions::global_optimum(problem, selected, budget).map_err(Error::Start)?;
    let reply = Reply::to(answer, "no feasible selection is better", |choice| better(problem, &choice));
    reply.add("global optimum", "global_optimum", findings);
    Ok(())
}

pub fn unique(problem: &Problem, budget: &Budget, findings: &mut Findings) {
    let reply = match questions::unique_optimum(problem, budget) {
        Uniqueness::Unique(only) => Reply("yes", format!("only {}", gives(problem, &only)), json_of(&only)),
        Uniqueness::Tied(first, second) => {
            let sentence =
                format!("{}, and so does selecting {}", gives(problem, &first), selection(problem, second.selected()));
            let mut witness = json_of(&first);
            witness["tied_with"] = second.selected().into();
            Reply("no", sentence, witness)
        }
        Uniqueness::Infeasible => Reply("infeasible", "there is no optimum".into(), json!({})),
        Uniqueness::Unknown(stop) => Reply::unknown(stop),
        _ => Reply("unknown", "not decided".into(), json!({})),
    };
    reply.add("unique optimum", "unique_optimum", findings);
}

fn better(problem: &Problem, choice: &Choice) -> (String, Value) {
    (gives(problem, choice), json_of(choice))
}

pub fn gives(problem: &Problem, choice: &Choice) -> String {
    format!("selecting {} gives {}", selection(problem, choice.selected()), number(choice.objective()))
}

fn json_of(choice: &Choice) -> Value {
    json!({"selected": choice.selected(), "objective": choice.objective()})
}
