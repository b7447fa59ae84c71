//! The converters on invented files in their sources' layouts, against values worked out by hand.

use hyp_models::generate::PrintedRow;

use super::*;

fn converted(name: &str, file: &str, text: &str) -> Result<Problem> {
    let folder = tempfile::tempdir()?;
    fs::create_dir(folder.path().join("data"))?;
    fs::write(folder.path().join("data").join(file), text)?;
    recipe::build(name, &Sources::under(folder.path())?)
}

#[track_caller]
fn assert_value(problem: &Problem, selected: &[usize], expected: f64) {
    let value = problem.evaluate(selected).unwrap().objective();
    assert!((value - expected).abs() <= 1e-12, "{value} is not {expected}");
}

#[test]
fn capture_files() {
    let problem =
        converted("capture-capz-2-0.5-1", "capz_001.data", "2 2 1\r\n3 5\r\n-2 -4\r\n-1 -2\r\n-9 -1\r\n").unwrap();
    assert_value(&problem, &[0], 3.0 / 2.0 + 5.0 / 2.0);
    assert_value(&problem, &[1], 3.0 / (1.0 + 16_f64.exp()) + 5.0 / (1.0 + (-2_f64).exp()));
    assert_eq!(problem.cardinality(), 1..=1);
}

#[test]
fn gravity_files() {
    // One customer at the origin, with pulls of 1 and 1/4 from the candidates, and of 1/16 and 1/2 from the rivals.
    let text = "1\t2\t2\t10\t\n100 0 0 1 1\n1 0\n0 2\n4 0\n1 1\n";
    assert_value(&converted("huff-1-2", "1-2-1.txt", text).unwrap(), &[0, 1], 100.0 * 20.0 / 29.0 - 20.0);
    let limited = converted("limited-1-2-1", "1-2-1.txt", text).unwrap();
    assert_value(&limited, &[1, 3], 100.0 / 3.0 - 10.0);
    assert!(limited.evaluate(&[0, 3]).is_err() && limited.evaluate(&[0, 1, 2, 3]).is_err());
}

#[test]
fn assortment_files() {
    let (weights, revenues) = ("2\n2\n1 3\n2 2\n", "4 8\n6 1\n");
    let even = converted("sen-even-1-1", "even.dat", &[weights, revenues].concat()).unwrap();
    assert_value(&even, &[0], (4.0 / 2.0 + 12.0 / 3.0) / 2.0);
    assert!(even.evaluate(&[0, 1]).is_err());
    let hard = converted("sen-hard-1-2", "hard.dat", &[weights, revenues, "3 1"].concat()).unwrap();
    assert_value(&hard, &[0], 0.75 * 2.0 + 0.25 * 4.0);

    let text = ["10 1 ", &"1 ".repeat(10), &"2 ".repeat(10), &"3 ".repeat(10)].concat();
    let limited = converted("sen-capacity-2-6-1", "capacity.dat", &text).unwrap();
    assert_value(&limited, &[1, 2], 1.0);
    assert!(limited.evaluate(&[0, 1]).is_err() && limited.evaluate(&[0, 2, 4]).is_err());

    let draw =
        |price| format!(r#"{{"u": [[1, 3], [2, 2]], "price": [[{price}, 8]], "v0": [1, 2], "omega": [0.75, 0.25]}}"#);
    let text = format!(r#"{{"2_2": {{"seeds": [9, 4], "data": [{}, {}]}}}}"#, draw(1), draw(4));
    assert_value(&converted("guo-2_2-4", "mmnl_unconstrained_RS2_data.json", &text).unwrap(), &[0], 2.0);
}

#[test]
fn pyomo_files() {
    let text = "m.obj = Objective(expr=6/m.x1 + 2.5e+1/\n   m.x2, sense=minimize)\n\
        m.c2 = Constraint(expr=   m.x1 + m.x2 <= 7)\n\
        m.c3 = Constraint(expr= - m.x1 + 2*m.b3 + 3*m.b4 == 0)\n\
        m.e4 = Constraint(expr= -m.x2 + 4 * m.b5 + 5 * m.b6 == 0)\n";
    let cycles = converted("stockcycle", "stockcycle.py", text).unwrap();
    assert_value(&cycles, &[0, 3], 8.0);
    assert!(cycles.evaluate(&[1, 3]).is_err() && cycles.evaluate(&[0]).is_err());

    let text = "m.obj = Objective(expr= m.b1 + 2*m.b2 + 3*m.b3 + 4*m.b4 + 10*m.b5 + 20*m.b6 + 30*m.b7 + 40*m.b8\n\
        + 100*m.x9 + 200*m.x10, sense=minimize)\n\
        m.c2 = Constraint(expr= m.b1 + 2*m.b3 - 2.5*m.x11 - 5*m.x12 == 0)\n\
        m.c3 = Constraint(expr= m.b2 + 2*m.b4 - 4*m.x13 - 8*m.x14 == 0)\n";
    let queues = converted("queues-2-02", "sssd2-02.py", text).unwrap();
    assert_value(&queues, &[0, 2, 5], 24.0 + 100.0 * 3.0 / 2.0);
    assert_value(&queues, &[0, 3, 4, 6], 45.0 + 100.0 / 1.5 + 200.0);
    assert!(queues.evaluate(&[0, 2, 4]).is_err() && queues.evaluate(&[0, 3, 4]).is_err());
}

#[test]
fn the_cancer_data() {
    // The first feature tells the diagnosis, and the second tells all four lines apart. The values are in bits.
    let problem = converted("features-cancer", "wdbc.data", "7,M,9,1\n8,M,9,2\n9,B,3,3\n10,B,3,4\n").unwrap();
    for (selected, bits) in [(&[0][..], 1.0 - 1.0), (&[1], 1.0 - 2.0), (&[0, 1, 2], 1.0 - 5.0 / 4.0)] {
        assert_value(&problem, selected, bits * std::f64::consts::LN_2);
    }
    assert!(problem.evaluate(&[0, 1]).is_err());
}

#[test]
fn a_damaged_file_is_named_with_its_fault() {
    for (name, file, text, fault) in [
        ("capture-own-1-1-1", "own.data", "2 2 1\n3 5\n-2 x", "line 3: `x` is not a number"),
        ("capture-own-1-1-1", "own.data", "2 99999999999 1\n3 5\n-2 -4", "the file ends"),
        ("huff-1-2", "1-2-1.txt", "<!DOCTYPE html>", "line 1"),
        ("stockcycle", "stockcycle.py", "m.obj = Objective(expr=6/m.x1)", "constraint 2: it is missing"),
        ("features-cancer", "wdbc.data", "id,diagnosis,radius\n", "line 1: expected M or B"),
        ("features-cancer", "wdbc.data", "1,M,2,3\n \n2,B,4\n", "line 3: expected 2 features"),
        ("features-cancer", "wdbc.data", "", "no lines"),
    ] {
        let message = format!("{:#}", converted(name, file, text).unwrap_err());
        assert!(message.contains(file) && message.contains(fault), "{message}");
    }
}

#[test]
fn a_suite_lists_only_what_was_written() {
    let (folder, mut missing) = (tempfile::tempdir().unwrap(), BTreeSet::new());
    let rows = ["stockcycle,1,yes", "knapsack-9-2-1,2,no"];
    assert_eq!(write_suite(&rows, folder.path(), &Sources::default(), &mut missing).unwrap(), 1);
    assert_eq!(
        fs::read_to_string(folder.path().join(REFERENCE)).unwrap(),
        "instance,value,proved\nknapsack-9-2-1,2,no\n"
    );
    assert_eq!(Vec::from_iter(missing.iter().map(|own| &own.file)), ["stockcycle.py"]);
}

#[test]
fn the_papers_suite_holds_its_printed_rows() {
    let table = fs::read_to_string(tables().join("paper.csv")).unwrap();
    assert_eq!(table.lines().skip(1).count(), PrintedRow::ALL.len());
    for (line, row) in table.lines().skip(1).zip(PrintedRow::ALL) {
        let value: f64 = line.split(',').nth(1).unwrap().parse().unwrap();
        assert!((value - row.minimum()).abs() <= PrintedRow::TOLERANCE, "{line}");
        assert_eq!(recipe::build(instance(line), &Sources::default()).unwrap(), row.family.generate(row.seed).unwrap());
    }
}
