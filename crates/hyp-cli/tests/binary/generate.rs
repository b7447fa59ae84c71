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
    let locate =
        ["locate", "--customers", &customers, "--sites", &sites, "--competitors", &competitors, "--open=3", "--json"];
    let direct = run(&["solve", "-", "--json"], generated("capture -m40 -n12 -p3")).json();
    assert_eq!(run(&locate, "").exits(0).json()["objective"], direct["objective"]);
}

#[test]
fn impossible_sizes_are_bad_input() {
    run(&["generate", "positive", "-n1000000000000", "-m2", "-p1"], "")
        .complains(2, "variables: 1000000000000 is above");
    run(&["generate", "signed", "-n5", "-m2", "-p6"], "").complains(2, "select: 6 is above the number of variables");
}
