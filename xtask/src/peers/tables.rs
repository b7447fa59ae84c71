//! The report of a run.

use super::entrant::Entrant;
use super::race::Race;
use crate::driver::Status;
use crate::statistics::{geometric_mean, largest};
use crate::terminal::{self, short};

pub fn report(races: &[Race]) -> String {
    let suites = || races.chunk_by(|a, b| a.instance.suite == b.instance.suite);
    let by_entrant = |entrants: [Entrant; 4], successes| {
        let header = ["suite", "solver", "runs", successes, "wrong", "refused", "worst miss", "geometric mean s"];
        terminal::table(&header, 2, suites().flat_map(|suite| entrants.map(|entrant| figures(suite, entrant))))
    };
    let header = ["suite", "runs", "hyp proves", "a peer proves", "geometric mean", "least", "most"];
    let losses = races.iter().filter(|race| race.speedup() < 1.0).map(loss);
    let faults = races.iter().flat_map(|race| race.entries.iter().filter_map(|entry| race.fault(entry)));
    [
        format!(
            "Time to the best known value (a miss counts as the limit):\n{}",
            by_entrant(Entrant::HEURISTIC, "hits")
        ),
        format!(
            "Time to a proof (none, or a wrong one, counts as the limit):\n{}",
            by_entrant(Entrant::EXACT, "proofs")
        ),
        format!(
            "Times as fast as each instance's fastest peer:\n{}",
            terminal::table(&header, 1, suites().map(speedups))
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
    let speedups = || suite.iter().map(Race::speedup);
    vec![
        suite[0].instance.suite.clone(),
        suite.len().to_string(),
        count(|race| race.succeeded(race.entry(Entrant::Hyp))),
        count(|race| race.succeeded(race.fastest_peer())),
        geometric_mean(speedups()).map(short).unwrap_or_default(),
        short(speedups().fold(f64::INFINITY, f64::min)),
        short(largest(speedups())),
    ]
}

fn loss(race: &Race) -> String {
    let (own, peer) = (race.entry(Entrant::Hyp), race.fastest_peer());
    let own_time = if race.succeeded(own) { format!("{} s", short(race.cost(own))) } else { "no proof".to_owned() };
    format!("{}: {} {} s, hyp {own_time}", race.instance.name, peer.entrant, short(race.cost(peer)))
}

fn list(title: &str, items: impl Iterator<Item = String>) -> String {
    let lines: String = items.map(|item| format!("\n  {item}")).collect();
    format!("{title}:{}", if lines.is_empty() { " none" } else { &lines })
}

#[cfg(test)]
mod tests {
    use super::super::race::tests::{instance, race};
    use super::*;

    #[test]
    fn gives_the_mean_speedup_and_names_each_loss() {
        let (a, b) = (instance("a"), instance("b"));
        let proof = |entrant, seconds| (entrant, Status::Optimal, &[2][..], seconds);
        let report = report(&[
            race(&a, &[proof(Entrant::Hyp, 0.25)]),
            race(&b, &[proof(Entrant::Hyp, 2.0), proof(Entrant::Highs, 3.0), proof(Entrant::ScipMilp, 1.0)]),
        ]);
        let words = report.split_whitespace().collect::<Vec<_>>().join(" ");
        let end =
            "toy 2 2 1 4.00 0.500 32.0 Solved faster by a peer: b: scip-milp 1.00 s, hyp 2.00 s Wrong answers: none";
        assert!(words.ends_with(end), "{report}");
    }
}
