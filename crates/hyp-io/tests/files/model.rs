use hyp_core::{Affine, Constraint, DenominatorRule, Problem, Ratio, Sense};
use hyp_io::write_model;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use crate::{BAKERY_JSON, BAKERY_MODEL, read};

#[test]
fn the_model_and_the_json_of_an_example_are_one_problem() {
    assert_eq!(read(BAKERY_MODEL).unwrap(), read(BAKERY_JSON).unwrap());
}

#[test]
fn expressions_mean_what_they_do_in_algebra() {
    type Formula = fn(f64, f64) -> f64;
    let cases: [(&str, Formula); 10] = [
        ("x + 2y - 3", |x, y| x + 2.0 * y - 3.0),
        ("1 / (1 + x) - 3 / (2 + y)", |x, y| 1.0 / (1.0 + x) - 3.0 / (2.0 + y)),
        ("-(x + y) / (2 - x) * 4", |x, y| -(x + y) / (2.0 - x) * 4.0),
        ("2 (x / (1 + y) + y) - - x", |x, y| 2.0 * (x / (1.0 + y) + y) + x),
        ("(x + x - 1) / -4 + 1/2 y", |x, y| (2.0 * x - 1.0) / -4.0 + y / 2.0),
        ("(2)(3) x / (1 + (x + y) / (2)) / (4)", |x, y| 1.5 * x / (1.0 + (x + y) / 2.0)),
        ("1 / (1 + y) * x", |x, y| x / (1.0 + y)),
        ("1.5e1x − .5 × y", |x, y| 15.0 * x - 0.5 * y),
        ("x  # first\n + y\n / (2\n + x)", |x, y| x + y / (2.0 + x)),
        ("a: x / (1 + y) - b: 3 y / (1 + x)", |x, y| x / (1.0 + y) - 3.0 * y / (1.0 + x)),
    ];
    for (expression, formula) in cases {
        let problem = read(format!("variables x, y\nMAXIMISE {expression}")).unwrap();
        for (selected, x, y) in [(&[][..], 0.0, 0.0), (&[0], 1.0, 0.0), (&[1], 0.0, 1.0), (&[0, 1], 1.0, 1.0)] {
            let value = problem.evaluate(selected).unwrap().objective();
            assert!((value - formula(x, y)).abs() < 1e-12, "{expression} at {selected:?} is {value}");
        }
    }
}

#[test]
fn declaring_the_variables_changes_nothing() {
    let model = "max first: 2 a / (1 + a + b) + (a + b + c) / (1 + d) subject to d + e <= 1";
    let problem = read(model).unwrap();
    assert_eq!(problem, read(format!("variables a b c d e; {model}")).unwrap());
    assert_eq!(problem.ratios().unwrap()[1].numerator().as_dense(), Some(&[1.0, 1.0, 1.0, 0.0, 0.0][..]));
}

#[test]
fn constraints_admit_what_they_say() {
    type Rule = fn(i32, i32, i32) -> bool;
    let cases: [(&str, Rule); 9] = [
        ("x <= y", |x, y, _| x <= y),
        ("1 >= x + z; y == 1", |x, y, z| x + z <= 1 && y == 1),
        ("x + y >= 1\n-x + z >= 0", |x, y, z| x + y >= 1 && z >= x),
        ("x\n + y +\n z\n <= 1.5", |x, y, z| x + y + z <= 1),
        ("2 <= 1 + x + 2 z ≤ 3", |x, _, z| (1..=2).contains(&(x + 2 * z))),
        ("max: 2 >= x + y + z >= 2", |x, y, z| x + y + z == 2),
        ("x + y + z >= 2\nx + y + z <= 1", |_, _, _| false),
        ("x + y + z <= -1", |_, _, _| false),
        ("2 x + 1 = y + z + 1\nbinary x y z\nend", |x, y, z| 2 * x == y + z),
    ];
    for (lines, rule) in cases {
        let problem = read(format!("min: x + y + z\ns.t.\n{lines}")).unwrap();
        for point in 0..8 {
            let selected: Vec<usize> = (0..3).filter(|bit| point >> bit & 1 == 1).collect();
            let admitted = rule(point & 1, point >> 1 & 1, point >> 2);
            assert_eq!(problem.evaluate(&selected).is_ok(), admitted, "{lines} at {selected:?}");
        }
    }
}

#[test]
fn an_error_shows_the_line_with_a_caret() {
    let error = read("# é\nminimize (é + x) / (2 + * y)\n").unwrap_err().to_string();
    let lines = [
        "input: line 2, column 25: expected a number, a variable or `(`, found `*`",
        "  minimize (é + x) / (2 + * y)",
        "                          ^",
    ];
    assert_eq!(error, lines.join("\n"));
}

#[test]
fn faults_name_their_place_and_cause() {
    let deep = format!("min {}x", "(".repeat(100_000));
    for (model, place, cause) in [
        ("minimze x", "line 1, column 1", "`minimize` or `maximize`"),
        ("min (1 + x\nsubject to x <= 1", "line 1, column 11", "`)`"),
        ("min x +\nsubject to x <= 1", "line 2, column 1", "a number, a variable"),
        ("min ab y", "line 1, column 8", "product of variables"),
        ("min x²", "line 1, column 6", "a power"),
        ("min 1,5 x", "line 1, column 6", "a comma"),
        ("min 1 000 x", "line 1, column 7", "an operator"),
        ("min x / 0", "line 1, column 9", "division by zero"),
        ("min 1 / x / y", "line 1, column 13", "second"),
        ("min 1 / (1 + 1 / x)", "line 1, column 9", "must be a polynomial"),
        ("min 1e999 x", "line 1, column 5", "finite"),
        ("min 1e200 * 1e200 x", "line 1, column 13", "finite"),
        ("min x / 1e-200 / 1e-200", "line 1, column 18", "finite"),
        ("min NaN", "line 1, column 5", "finite"),
        ("min \"x", "line 1, column 7", "closing"),
        ("min x\nx <= 1", "line 2, column 1", "`subject to`"),
        ("min x\nmax x", "line 2, column 1", "one objective"),
        ("min x\nst\nx < 1", "line 3, column 3", "write `<=`"),
        ("min x\nst\nx + y\ny <= 1", "line 3, column 6", "`<=`"),
        ("min x\nst\n2 <= x <= 1", "line 3, column 1", "above its max"),
        ("min x\nend\nx", "line 3, column 1", "after `end`"),
        ("variables tea cake\nmin caek", "line 2, column 5", "did you mean \"cake\""),
        ("variables a a\nmin a", "line 1, column 13", "twice"),
        ("variables 2\nmin x2", "line 2, column 5", "counted from x0"),
        ("variables 1000000000000\nmin 0", "line 1, column 11", "limit"),
        (&deep, "line 1, column 105", "limit of 100"),
    ] {
        let error = read(model).unwrap_err();
        assert!(error.place() == Some(place) && error.cause().contains(cause), "{error}");
    }
}

const NAMES: [&str; 17] = [
    "a",
    "e1",
    "end",
    "Subject",
    "subjectto",
    "to",
    "inf",
    "s.t.x",
    "",
    "two words",
    "\"\\\n#",
    "9",
    "é",
    "x[1,2]",
    "st",
    "x0",
    "a\u{202e}b\u{9b}\u{200f}\u{7f}",
];

fn number(random: &mut Random) -> f64 {
    let magnitude = *[0.0, 1.0, 2.0, 0.1, random.random(), 1e-40 / 3.0, 1e34 / 7.0].choose(random).unwrap();
    if random.random() { magnitude } else { -magnitude }
}

fn random_problem(random: &mut Random) -> Problem {
    let count = random.random_range(1..=NAMES.len());
    let row = |random: &mut Random| {
        let density = *[0.0, 0.3, 1.0].choose(random).unwrap();
        let variables: Vec<usize> = (0..count).filter(|_| random.random_bool(density)).collect();
        variables.into_iter().map(|variable| (variable, number(random))).collect::<Vec<_>>()
    };
    let mut names = NAMES;
    names.shuffle(random);
    let mut builder = Problem::builder(Sense::Maximize, count);
    for name in &names[..random.random_range(0..4)] {
        let [above, below] = [(); 2].map(|()| Affine::sparse(number(random), row(random)));
        let ratio = Ratio::new(above, below).with_weight(number(random));
        let (limit, constraint) = (number(random), Constraint::sparse(row(random)).with_name(*name));
        builder = builder.ratio(if random.random() { ratio.with_name(*name) } else { ratio });
        builder = builder.constraint(match random.random_range(0..3) {
            0 => constraint.at_least(limit),
            1 => constraint.at_most(limit),
            _ => constraint.at_least(-limit.abs()).at_most(limit.abs()),
        });
    }
    if random.random() {
        builder = builder.variable_names(names[..count].to_vec()).name(names[0]).at_least(1);
    }
    if count > 1 && random.random() {
        builder = builder.at_most(count - 1).sense(Sense::Minimize).denominator_rule(DenominatorRule::Nonzero);
    }
    builder.build().unwrap()
}

#[test]
fn a_written_model_reads_back_as_the_same_problem() {
    let mut random = Random::seed_from_u64(6);
    for _ in 0..3000 {
        let (problem, mut written) = (random_problem(&mut random), Vec::new());
        write_model(&mut written, &problem).unwrap();
        let text = String::from_utf8(written).unwrap();
        assert!(!text.contains(['\u{202e}', '\u{9b}', '\u{200f}', '\u{7f}']), "{text:?}");
        assert_eq!(read(text.clone()), Ok(problem), "{text}");
    }
}

#[test]
fn limits_on_ratios_and_worst_cases_survive_both_forms() {
    let model = "min max(wet: a / (1 + b) + 2 c, \"dry year\": (1 + a) / (2 + c)) + b\nst\n\
        share: 0.5 <= (2 a + b) / (1 + 2 a + b) + c / (3 + c) <= 1.25\n a / (1 + c) >= b - 1\n a + b <= 1";
    let problem = read(model).unwrap();
    assert_eq!((problem.scenarios().len(), problem.ratio_constraints().len()), (2, 2));
    assert_eq!(problem.objective_values(&[1, 2]).unwrap(), [3.0, 4.0 / 3.0]);
    let (mut text, mut json) = (Vec::new(), Vec::new());
    hyp_io::write_model(&mut text, &problem).unwrap();
    hyp_io::write_json(&mut json, &problem).unwrap();
    for written in [text, json] {
        assert_eq!(read(std::str::from_utf8(&written).unwrap()).unwrap(), problem);
    }
}

#[test]
fn a_best_case_and_a_misplaced_worst_case_are_refused() {
    for model in [
        "max max(a, b)",
        "min min(a, b)",
        "max -min(a, b)",
        "max min(a, min(b, c)) / (1 + a)",
        "max a\nst\n min(a, b) >= 1",
        "max min(1,5 a, b)",
    ] {
        assert!(read(model).is_err_and(|error| error.place().is_some()), "{model}");
    }
}

#[test]
fn like_terms_add_up_as_their_decimals_do() {
    for (typed, meant) in [
        ("0.1 p + 1000.2 <= 1000.3", "0.1 p <= 0.1"),
        ("7.3 p + 6.9 q >= 7.1 (p + q)", "0.2 p - 0.2 q >= 0"),
        ("99.8 <= 99.7 + 0.1 p + 0.2 q <= 100", "0.1 <= 0.1 p + 0.2 q <= 0.3"),
        ("1000 + p / 3 <= 1000 + 1 / 3", "p / 3 <= 1 / 3"),
    ] {
        let problem = |row| read(format!("max p + q\nst\n {row}")).unwrap();
        assert_eq!(problem(typed), problem(meant), "{typed}");
    }
}

#[test]
fn terms_outside_a_worst_case_are_not_copied_past_a_limit() {
    let model =
        |count| format!("max min({}) + {}", vec!["p"; count].join(", "), vec!["p / (1 + q)"; count].join(" + "));
    assert_eq!(read(model(30)).unwrap().all_ratios().count(), 30 * 31);
    assert!(read(model(2000)).unwrap_err().cause().contains("each of 2000 scenarios"));
}
