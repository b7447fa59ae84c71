use crate::run;

fn generated(arguments: &str) -> String {
    run(&Vec::from_iter(["generate"].into_iter().chain(arguments.split(' '))), "").exits(0).out
}

#[test]
fn every_family_is_repeatable_and_solvable() {
    for family in [
        "signed -n 12 -m 6 -p 5",
        "positive -n 12 -m 2 -p 5",
        "assortment -n 12 -m 4 -k 5 -p 6 --space 2 --groups 3 --max-per-group 2",
        "capture -m 30 -n 12 -p 3 --beta 2 --alpha 0.5",
        "sparse -n 12 -m 20 -k 3",
    ] {
        let problem = generated(family);
        assert_eq!(problem, generated(&format!("{family} --seed 0")));
        assert_ne!(problem, generated(&format!("{family} --seed 1")));
        assert_eq!(run(&["solve", "-", "--json"], problem).exits(0).json()["status"], "optimal", "{family}");
    }
}

#[test]
fn capture_tables_hold_the_same_problem() {
    let folder = tempfile::tempdir().unwrap();
    let [tables, customers, sites, competitors] = ["", "customers.csv", "sites.csv", "competitors.csv"]
        .map(|name| folder.path().join(name).display().to_string());
    run(&["generate", "capture", "-m40", "-n12", "-p3", "--tables", &tables], "").exits(0);
    let locate = [
        "locate",
        "--customers",
        &customers,
        "--sites",
        &sites,
        "--competitors",
        &competitors,
        "--open=3",
        "--beta=1",
        "--json",
    ];
    let direct = run(&["solve", "-", "--json"], generated("capture -m40 -n12 -p3")).json();
    let [one, other] = [run(&locate, "").exits(0).json(), direct].map(|own| own["objective"].as_f64().unwrap());
    assert!((one / other - 1.0).abs() < 1e-14, "the two may round their distances differently, and no more");
}

#[test]
fn impossible_sizes_are_bad_input() {
    run(&["generate", "positive", "-n1000000000000", "-m2", "-p1"], "")
        .complains(2, "variables: 1000000000000 is above");
    run(&["generate", "signed", "-n5", "-m2", "-p6"], "").complains(2, "select: 6 is above the number of variables");
}

#[test]
fn the_papers_generator_draws_its_rows_and_other_sizes() {
    let solved = |arguments| run(&["solve", "-", "--json"], generated(arguments)).exits(0).json();
    let first = solved("paper --table 1 -n 20 -m 10 -p 10 --seed 535");
    assert_eq!(format!("{:.2}", first["objective"].as_f64().unwrap()), "-617.84");
    assert_eq!(solved("paper --table 2 -n 300 -m 1 -p 7")["status"], "optimal");
    for (option, cause) in [("--seed=0", "from 1 to 2147483646"), ("--seed=2147483647", "from 1 to 2147483646")] {
        run(&["generate", "paper", "--table=1", "-n5", "-m2", "-p2", option], "").complains(2, cause);
    }
    run(&["generate", "paper", "--table=3", "-n5", "-m2", "-p2"], "").complains(2, "1 and 2");
}
