//! The report of a run.

use super::entrant::Entrant;
use super::race::{Entry, Race};
use crate::driver::Status;
use crate::statistics::{geometric_mean, largest};
use crate::terminal::{self, short};

pub fn report(races: &[Race]) -> String {
    let suites = || races.chunk_by(|a, b| a.instance.suite == b.instance.suite);
    let by_entrant = |entrants: &[Entrant], successes| {
        let header = ["suite", "solver", "runs", successes, "wrong", "refused", "worst miss", "geometric mean s"];
        terminal::table(&header, 2, suites().flat_map(|suite| entrants.iter().map(|&entrant| figures(suite, entrant))))
    };
    let header = ["suite", "runs", "hyp proves", "a peer proves", "geometric mean", "least", "most"];
    let losses = races.iter().filter_map(loss);
    let open_header = ["instance", "hyp", "value", "bound", "best value by", "value", "best bound by", "bound"];
    let open = races.iter().filter(|race| race.fastest_peer().is_none()).map(standing);
    let faults = races.iter().flat_map(|race| race.entries.iter().filter_map(|entry| race.fault(entry)));
    [
        format!(
            "Time to the best known value (a miss counts as the limit):\n{}",
            by_entrant(&Entrant::HEURISTIC, "hits")
        ),
        format!(
            "Time to a proof (none, or a wrong one, counts as the limit):\n{}",
            by_entrant(&Entrant::EXACT, "proofs")
        ),
        format!(
            "Times as fast as the fastest peer, where both have a proof:\n{}",
            terminal::table(&header, 1, suites().map(speedups))
        ),
        format!(
            "Where no peer has a proof, the distance of values and bounds from the best known value:\n{}",
            terminal::table(&open_header, 1, open)
        ),
        list("Solved faster by a peer", losses),
        list("Wrong answers", faults),
    ]
    .join("\n\n")
}

fn figures(suite: &[Race], entrant: Entrant) -> Vec<String> {
    let entries = || suite.iter().map(|race| (race, race.entry(entrant)));
    vec![
        suite[0].instance.suite.clone(),
        entrant.to_string(),
        suite.len().to_string(),
        entries().filter(|(race, entry)| race.succeeded(entry)).count().to_string(),
        entries().filter_map(|(race, entry)| race.fault(entry)).count().to_string(),
        entries().filter(|(_, entry)| entry.outcome.status == Status::Refused).count().to_string(),
        format!("{:.1e}", largest(entries().map(|(race, entry)| race.shortfall(entry)))),
        geometric_mean(entries().map(|(race, entry)| race.cost(entry))).map(short).unwrap_or_default(),
    ]
}

fn speedups(suite: &[Race]) -> Vec<String> {
    let count = |test: fn(&&Race) -> bool| suite.iter().filter(test).count().to_string();
    let speedups = || suite.iter().filter_map(Race::speedup);
    vec![
        suite[0].instance.suite.clone(),
        suite.len().to_string(),
        count(|race| race.succeeded(race.entry(Entrant::Hyp))),
        count(|race| race.fastest_peer().is_some()),
        geometric_mean(speedups()).map(short).unwrap_or_default(),
        speedups().reduce(f64::min).map(short).unwrap_or_default(),
        speedups().reduce(f64::max).map(short).unwrap_or_default(),
    ]
}

fn standing(race: &Race) -> Vec<String> {
    let percent = |share: f64| if share.is_finite() { terminal::percent(share) } else { "none".to_owned() };
    let (own, finder, bounder) =
        (race.entry(Entrant::Hyp), race.best_peer(Race::shortfall), race.best_peer(Race::slack));
    vec![
        race.instance.name.clone(),
        time_to_proof(race, own),
        percent(race.shortfall(own)),
        percent(race.slack(own)),
        finder.entrant.to_string(),
        percent(race.shortfall(finder)),
        bounder.entrant.to_string(),
        percent(race.slack(bounder)),
    ]
}

fn time_to_proof(race: &Race, entry: &Entry) -> String {
    if race.succeeded(entry) { format!("{} s", short(race.cost(entry))) } else { "no proof".to_owned() }
}

fn loss(race: &Race) -> Option<String> {
    let own = race.entry(Entrant::Hyp);
    let peer = race.fastest_peer().filter(|peer| race.cost(peer) < race.cost(own))?;
    let times = [peer, own].map(|entry| time_to_proof(race, entry));
    Some(format!("{}: {} {}, hyp {}", race.instance.name, peer.entrant, times[0], times[1]))
}

fn list(title: &str, items: impl Iterator<Item = String>) -> String {
    let lines: String = items.map(|item| format!("\n  {item}")).collect();
    format!("{title}:{}", if lines.is_empty() { " none" } else { &lines })
}

#[cfg(test)]
mod tests {
    use super::super::race::tests::{instance, race};
    use super::*;

    fn words(races: &[Race]) -> String {
        report(races).split_whitespace().collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn a_timeout_gives_no_speedup_and_each_loss_is_named() {
        let (a, b) = (instance("a"), instance("b"));
        let proof = |entrant, seconds| (entrant, Status::Optimal, &[2][..], seconds);
        let words = words(&[
            race(&a, &[proof(Entrant::Hyp, 0.25)]),
            race(&b, &[proof(Entrant::Hyp, 2.0), proof(Entrant::Highs, 3.0), proof(Entrant::ScipMilp, 1.0)]),
        ]);
        assert!(words.contains("toy 2 2 1 0.5 0.5 0.5 Where"), "{words}");
        assert!(words.ends_with("by a peer: b: scip-milp 1 s, hyp 2 s Wrong answers: none"), "{words}");
    }

    #[test]
    fn without_a_proof_the_best_value_and_the_best_true_bound_are_given() {
        let instance = instance("a");
        let held = |entrant, selected| (entrant, Status::Feasible, selected, 8.0);
        let mut race = race(&instance, &[held(Entrant::Hyp, &[2][..]), held(Entrant::ScipMilp, &[1])]);
        for (entry, bound) in race.entries.iter_mut().zip([3.75, 2.5, 4.5, 6.0]) {
            entry.outcome.bound = Some(bound);
        }
        let words = words(&[race]);
        assert!(words.contains("a no proof 0% 25% scip-milp 33.3% scip-nonlinear 50% Solved"), "{words}");
    }
}
