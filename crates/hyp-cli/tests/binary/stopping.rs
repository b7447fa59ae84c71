use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use crate::checker::{assert_true, hard_problem};
use crate::run;

#[test]
fn the_time_limit_and_the_target_are_told_apart() {
    let problem = hard_problem(&mut Random::seed_from_u64(1));
    assert_eq!(run(&["solve", "-", "--json", "--time-limit", "0.1"], &problem).exits(0).json()["stop"], "time_limit");
    let result = run(&["solve", "-", "--json", "--target", "1"], &problem).exits(0).json();
    assert_eq!(result["stop"], "target");
    assert_true(&problem, &result);
}

#[cfg(unix)]
#[test]
fn ctrl_c_prints_the_best_so_far() {
    use std::io::{BufRead, BufReader};

    let problem = hard_problem(&mut Random::seed_from_u64(2));
    let mut child = crate::start(&mut crate::hyp(&["solve", "-", "--json", "--threads", "1"]), &problem);
    let progress = BufReader::new(child.stderr.as_mut().unwrap()).lines().map(Result::unwrap);
    assert!(progress.into_iter().any(|line| line.contains("best") && !line.contains("best -")));
    let kill = format!("kill -INT {}", child.id());
    assert!(std::process::Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    let result = crate::Run::of(child).exits(130).json();
    assert_eq!([&result["status"], &result["stop"]], ["feasible", "interrupted"]);
    assert_true(&problem, &result);
}
