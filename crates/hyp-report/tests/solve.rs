//! The page of `hyp solve`.

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};

use hyp_core::{Affine, Budget, Constraint, Detail, Monitor, Problem, Ratio, Sense, Solution, Stop};
use hyp_report::{Search, solve_page};

/// Two ratios, worth 2 and 0.25 at the selection {0}, in which everything that can have a name has `name`.
fn problem(name: &str) -> Problem {
    let first = Ratio::new(Affine::dense(1.0, [3.0, 1.0]), Affine::dense(1.0, [1.0, 4.0])).with_name(name);
    let second = Ratio::new(Affine::from_constant(1.0), Affine::dense(1.0, [1.0, 0.0])).with_weight(0.5);
    let budget = Constraint::dense([7.5, 2.0]).at_most(9.0).with_name(name);
    let builder = Problem::builder(Sense::Maximize, 2).name(name).variable_names([name, "other"]);
    builder.ratios([first, second]).constraint(budget).build().unwrap()
}

fn solution(problem: &Problem, selected: Option<&[usize]>, bound: Option<f64>, stop: Stop) -> Solution {
    let monitor = Monitor::new(problem, &Budget::unlimited());
    selected.map(|selected| monitor.offer(selected).unwrap());
    bound.inspect(|&bound| monitor.tighten_bound(bound));
    monitor.finish(stop, "test", 0)
}

fn page(selected: Option<&[usize]>, bound: Option<f64>, stop: Stop) -> String {
    let problem = problem("first");
    solve_page(&problem, &Search::new(&solution(&problem, selected, bound, stop)))
}

#[test]
fn shows_the_selection_its_terms_and_the_constraints() {
    let html = page(Some(&[0]), None, Stop::Proved);
    for part in ["<h1>Select 1 of 2 variables</h1>", "<li>first</li>", "<dd>2.25</dd>", ">0.25</span>", ">7.5</td>"] {
        assert!(html.contains(part), "{part}");
    }
}

#[test]
fn claims_a_proof_only_when_there_is_one() {
    assert!(page(Some(&[0]), None, Stop::Proved).contains("Proved optimal"));
    assert!(page(None, None, Stop::Proved).contains("No selection is feasible"));
    let (open, empty) = (page(Some(&[0]), Some(4.5), Stop::TimeLimit), page(None, None, Stop::Interrupted));
    assert!(open.contains("Not proved optimal") && open.contains("more than 100% better"));
    assert!(empty.contains("One may still exist"));
    assert!(!open.contains("Proved") && !empty.contains("Proved"));
}

#[test]
fn names_stay_text_and_nothing_is_loaded() {
    let name = "</title><script src=\"x\">&";
    let problem = problem(name);
    let solution = solution(&problem, Some(&[0]), None, Stop::Stalled);
    let solution = solution.with_note(name).with_detail(name, Detail::Text(name.to_owned()));
    let html = solve_page(&problem, &Search::new(&solution));
    assert_eq!(html.matches("&lt;/title&gt;&lt;script src=&quot;x&quot;&gt;&amp;").count(), 8);
    for part in ["<script", "<link", "url(", "http:", "https:"] {
        assert!(!html.contains(part), "{part}");
    }
}

#[test]
fn history_and_sweep_each_add_a_chart() {
    let problem = problem("first");
    let history = Arc::new(Mutex::new(Vec::new()));
    let recorder = Arc::clone(&history);
    let budget = Budget::unlimited().with_observer(move |progress| {
        recorder.lock().unwrap().push(*progress);
        ControlFlow::Continue(())
    });
    let monitor = Monitor::new(&problem, &budget);
    monitor.offer(&[0]).unwrap();
    let best = monitor.finish(Stop::Proved, "test", 0);
    let sizes = [solution(&problem, Some(&[]), None, Stop::Proved), best.clone()];

    let charts = |search: &Search| solve_page(&problem, search).matches("<figure").count();
    let history = history.lock().unwrap();
    assert_eq!(charts(&Search::new(&best)), 0);
    assert_eq!(charts(&Search::new(&best).with_history(&history)), 1);
    assert_eq!(charts(&Search::new(&best).with_history(&history).with_sweep(sizes.iter().enumerate())), 2);
}

#[test]
fn each_runner_up_is_told_by_its_difference_from_the_best() {
    let problem = problem("first");
    let top = [&[0][..], &[1]].map(|selected| solution(&problem, Some(selected), None, Stop::TimeLimit));
    let html = solve_page(&problem, &Search::new(&top[0]).with_top(&top).with_note("A remark."));
    let row = html.replace(" class=\"label\"", "").replace(" class=\"\"", "");
    assert!(row.contains("<td>2</td><td>other</td><td>first</td><td>0.9</td>"), "{row}");
    assert!(html.contains("Better ones may be missing") && html.contains("<p>A remark.</p>"));
}
