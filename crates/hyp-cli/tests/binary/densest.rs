//! `hyp densest`.

use serde_json::json;

use crate::run;

#[test]
fn the_density_and_the_arboricity_are_exact() {
    let result = run(&["densest", "reduce/friends.txt", "--arboricity", "--json"], "").exits(0).json();
    let expected = json!({
        "density": 1.5, "density_fraction": "3/2", "edges": 6, "vertices": 4,
        "selected_names": ["ana", "ben", "cho", "dev"], "arboricity": 2, "fractional_arboricity": "2",
    });
    assert_eq!(result, expected);
    assert!(run(&["densest", "reduce/friends.txt"], "").exits(0).out.starts_with("density     3/2 = 1.5\n"));
}

#[test]
fn dropped_edges_get_a_notice_beside_the_result() {
    let ran = run(&["densest", "-", "--json"], "1 2\n2 1\n3 3\n");
    let result = ran.complains(0, "1 duplicate edge").complains(0, "1 self-loop").json();
    assert_eq!((&result["density"], result.get("arboricity")), (&json!(0.5), None));
}

#[test]
fn a_bad_graph_is_bad_input() {
    run(&["densest", "-"], "1 2\n3\n").complains(2, "standard input: line 2: expected two vertices");
}

#[test]
fn unequal_weights_and_lookalikes_need_the_options_that_their_errors_name() {
    for (graph, option) in [("p q 2\nq r 3\n", "--ignore-weights"), ("p q\nq P\n", "--exact-names")] {
        for command in [&["densest", "-"][..], &["reduce", "density", "-", "--solve"]] {
            run(command, graph).complains(2, option);
            assert!(run(&[command, &[option]].concat(), graph).exits(0).out.contains("2/3"));
        }
    }
}
