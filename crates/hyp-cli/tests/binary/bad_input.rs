use std::fs;

use crate::run;

const EXAMPLE: &str = include_str!("../../../../testdata/example.json");

#[test]
fn a_bad_problem_is_named_and_leaves_no_file() {
    let folder = tempfile::tempdir().unwrap();
    let output = folder.path().join("result.json");
    let changed = |old: &str, new: &str| EXAMPLE.replace(old, new);
    for (input, message) in [
        (String::new(), "standard input: is empty"),
        (EXAMPLE[..100].into(), "truncated"),
        (changed("-3", "NaN"), "ratios[0].denominator.coefficients[2] (line 9"),
        (changed("-3, ", ""), "3 coefficients for 4 variables"),
        (changed("[[0, 1]]", "[[4, 1]]"), "index 4 is out of range"),
        (changed("\"sense\"", "\"sence\""), "did you mean \"sense\"?"),
        (changed("\"variables\": 4", "\"variables\": 1000000000000"), "limit"),
        (changed("\"name\"", &format!("\"name\": {}", "[".repeat(100_000))), "line 3"),
        (format!("minimize {}", "(".repeat(100_000)), "limit"),
    ] {
        let run = run(&["solve", "-", "--output", output.to_str().unwrap()], input).complains(2, message);
        assert!(run.out.is_empty() && run.err.len() < 500, "{run:?}");
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn too_many_variables_for_the_memory_are_refused_or_solved_without_the_heuristic() {
    let capped = |kilobytes: u32, command: &str, rules: &str| {
        let script = format!("ulimit -v {kilobytes}; RAYON_NUM_THREADS=2 exec \"$0\" {command}");
        let mut shell = std::process::Command::new("sh");
        let piped = std::process::Stdio::piped;
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_hyp")]).stdin(piped()).stdout(piped()).stderr(piped());
        let model = format!(
            r#"{{"format": "hyp/1", "sense": "max", "variables": 10000000, {rules} "ratios": [{{
            "numerator": {{"coefficients": [[0, 1], [1, 3]]}}, "denominator": {{"constant": 1, "coefficients": [[1, 1], [2, 1]]}}}}]}}"#
        );
        crate::Run::of(crate::start(&mut shell, model))
    };
    let counted = r#""cardinality": {"min": 3, "max": 3},"#;
    for command in [
        "solve -",
        "solve - --method exact",
        "solve - --method grasp",
        "solve - --method grasp-paper",
        "solve - --sweep",
        "check - --unique",
        "check - --point 0,1,2 --local",
        "reduce unconstrained -",
        "export -",
    ] {
        capped(1_000_000, command, counted).complains(1, "which the system refuses");
    }
    // Without a count, the idle variables never reach the tree.
    capped(1_000_000, "solve -", "").complains(1, "which the system refuses");
    capped(2_000_000, "solve - --top 2", "").complains(1, "which the system refuses");
    let solved = capped(2_000_000, "solve - --time-limit inf", "").exits(0).out;
    assert!(solved.starts_with("objective  2\n") && solved.contains("too little memory for GRASP"), "{solved}");
}

#[test]
fn bad_usage_is_exit_code_2() {
    for (arguments, message) in [
        ("solve missing.json", "missing.json"),
        ("solve .", "folder"),
        ("solve compatibility/result.json", "this is a result"),
        ("solve example.json --time-limit -1", "seconds"),
        ("solve example.json --time-limit nan", "seconds"),
        ("solve example.json --gap -0.1", "gap"),
        ("solve example.json --gap nan", "gap"),
        ("solve example.json --threads 0", "threads"),
        ("solve example.json --top 0", "--top"),
        ("solve example.json --top 2 --method grasp", "top"),
        ("solve example.json --method simplex", "grasp-paper"),
        ("solve example.json --output ./example.json", "overwritten"),
        ("solve example.json --output both --report both", "same file"),
        ("solve example.json --json --report -", "both go to standard output"),
        ("solve example.json --encoding klingon", "unknown encoding"),
        ("solve - --start -", "standard input"),
        ("check example.json example.json", "hyp-result/1"),
        ("check example.json --local", "required"),
        ("check example.json --point first", "\"first\""),
    ] {
        run(&arguments.split(' ').collect::<Vec<_>>(), "").complains(2, message);
    }
}
