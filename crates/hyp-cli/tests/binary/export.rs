//! `hyp export`. That another solver reads its MILPs and finds the optimum is tested in xtask/peers.

use std::fs;

use crate::run;

#[test]
fn text_and_json_convert_into_each_other_without_loss() {
    let convert = |file: &str, format, input: &str| run(&["export", file, "--format", format], input).exits(0).out;
    for file in ["bakery.json", "compatibility/problem.json"] {
        let text = convert(file, "hyp", "");
        assert!(text.contains("maximize"), "{text}");
        assert_eq!(convert("-", "hyp", &convert("-", "json", &text)), text);
        assert_eq!(convert("-", "mps", &text), convert(file, "mps", ""));
    }
}

#[test]
fn the_extension_chooses_the_format() {
    let folder = tempfile::tempdir().unwrap();
    for (name, mark) in [("a.lp", "Subject To"), ("a.MPS", "ENDATA"), ("a.hyp", "minimize"), ("a.json", "hyp/1")] {
        let path = folder.path().join(name);
        run(&["export", "example.json", "--output", path.to_str().unwrap()], "").exits(0);
        assert!(fs::read_to_string(path).unwrap().contains(mark), "{name}");
    }
}

#[test]
fn the_formulation_and_the_block_shape_the_model() {
    let products = |options: &[&str]| {
        let model = run(&[&["export", "example.json"], options].concat(), "").exits(0).out;
        model.split_once("Bounds").unwrap().1.matches("<= z0_").count()
    };
    assert_eq!(products(&["--formulation", "ratio"]), 4);
    assert_eq!(products(&["--formulation", "paired"]), 2);
    assert_eq!(products(&["--formulation", "paired", "--block", "1"]), 4);
}

#[test]
fn options_that_do_not_fit_are_refused() {
    for (options, message) in [
        (&["--output", "model.txt"][..], "end the name in .lp"),
        (&["--output", "example.json"], "would be overwritten"),
        (&["--format", "json", "--formulation", "wu"], "lp and mps only"),
        (&["--block", "3"], "--formulation paired"),
        (&["--formulation", "paired", "--block", "0"], "from 1 to 16"),
    ] {
        run(&[&["export", "example.json"], options].concat(), "").complains(2, message);
    }
}

#[test]
fn a_model_in_which_a_solver_could_find_another_optimum_is_refused() {
    run(&["export", "-"], "minimize 1 / (0.1 a + 0.2 b - 0.3 c)").complains(2, "zero in decimal but not in binary");
    let wide = "max (p + q) / (1 + 1e7 p + q)";
    run(&["export", "-"], wide).complains(2, "--allow-wide");
    assert!(run(&["export", "-", "--allow-wide"], wide).exits(0).out.contains("Maximize"));
}

#[test]
fn mps_minimises_unless_it_is_told_otherwise() {
    let mps = |options: &[&str]| run(&[&["export", "-", "--format", "mps"], options].concat(), "max 3 p").exits(0).out;
    assert!(mps(&[]).contains("x0_p objective -3") && !mps(&[]).contains("OBJSENSE"));
    assert_eq!(mps(&["--negate"]), mps(&[]));
    assert!(mps(&["--objsense"]).contains("x0_p objective 3") && mps(&["--objsense"]).contains("OBJSENSE"));
}
