//! AMPL's `.nl`. The Python package's tests have the styles that Pyomo writes.

use hyp_io::nl::{Model, Names};
use hyp_io::{Error, Input};

const MENU: &str = include_str!("../../../../testdata/menu.nl");

fn read(bytes: impl Into<Vec<u8>>) -> Result<Model, Error> {
    Model::read(Input::from_bytes("menu.nl", bytes), Names::default(), None)
}

/// The menu in binary. The letters before a line's numbers tell their types: `i` for an integer and `d` for a double.
fn binary(is_big_endian: bool) -> Vec<u8> {
    let (header, body) = MENU.split_at(MENU.find("V4").unwrap());
    let arithmetic = format!(" 0 0 {} 1", 1 + u8::from(is_big_endian));
    let mut bytes = header.replacen('g', "b", 1).replacen(" 0 0 0 1\t", &(arithmetic + "\t"), 1).into_bytes();
    let mut segment = ' ';
    for line in body.lines().map(|line| line.split('\t').next().unwrap()) {
        let first = line.chars().next().unwrap();
        let has_letter = first.is_alphabetic() || matches!(segment, 'r' | 'b');
        segment = if first.is_alphabetic() { first } else { segment };
        bytes.extend(has_letter.then_some(first as u8));
        for (place, word) in line[usize::from(has_letter)..].split_whitespace().enumerate() {
            let is_double = matches!(segment, 'n' | 'r' | 'b') || !has_letter && place == 1;
            let mut number = match is_double {
                true => word.parse::<f64>().unwrap().to_le_bytes().to_vec(),
                false => word.parse::<i32>().unwrap().to_le_bytes().to_vec(),
            };
            if is_big_endian {
                number.reverse();
            }
            bytes.extend(number);
        }
    }
    bytes
}

/// An objective over one binary variable.
fn with_objective(named: usize, segments: &str) -> String {
    format!("g3 1 1 0\n1 0 1 0 0\n0 1\n0 0\n0 1 0\n0 0 0 1\n0 0 0 0 1\n0 0\n0 0\n0 0 {named} 0 0\nb\n0 0 1\n{segments}")
}

#[test]
fn text_and_binary_give_the_same_model() {
    let model = read(MENU).unwrap();
    // tea, cake and one pot: (8 + 5 + 3 + 6) / (1 + 2 + 1 + 1).
    assert_eq!(model.problem().evaluate(&[0, 1, 2]).unwrap().objective(), 4.4);
    assert_eq!(model.values(&[0, 1, 2]), [4.4, 1.0, 1.0, 1.0]);
    assert!(model.problem().evaluate(&[2, 3]).is_err(), "three pots are above the bound");
    for other in [binary(false), binary(true), MENU.replace('\n', "\r\n").into(), format!("\u{feff}{MENU}\n\n").into()]
    {
        assert_eq!(read(other).unwrap().problem(), model.problem());
    }
}

#[test]
fn a_file_that_is_cut_short_is_refused() {
    for whole in [MENU.trim_end().into(), binary(false)] {
        assert!((0..whole.len()).all(|length| read(&whole[..length]).is_err()));
    }
}

#[test]
fn what_cannot_be_solved_is_named() {
    for (old, new, place, cause) in [
        ("0 0 2\n", "2 0\n", "variable \"_svar[4]\"", "needs a lower and an upper bound"),
        ("1 3\nb", "5 1 2\nb", "constraint \"_scon[2]\"", "complementarity"),
        ("C1\nn0", "C1\nf0 1\nv1", "constraint \"_scon[2]\"", "external function"),
        ("C1\nn0", "C1\no59\n1\nv1", "constraint \"_scon[2]\"", "operator 59"),
        ("C1\nn0", "C1\no3\nv1\nn0", "constraint \"_scon[2]\"", "divides by zero"),
        ("r\n4 0", "r\n2 0", "variable \"_svar[1]\"", "no optimum"),
        ("k3", "S0 1 sosno\n1 1\nk3", "variable \"_svar[2]\"", "special ordered set"),
        (" 4 2 1", " 40000000 2 1", "line 2", "above the limit"),
        (" 4 2 1", " 4000000 2 1", "line 2", "cannot hold"),
    ] {
        let error = read(MENU.replacen(old, new, 1)).unwrap_err();
        assert_eq!(error.place(), Some(place), "{error}");
        assert!(error.cause().contains(cause), "{error}");
    }
}

#[test]
fn depth_is_no_limit_and_growth_is() {
    let deep = with_objective(0, &format!("O0 1\n{}v0\n", "o0\nv0\n".repeat(200_000)));
    assert_eq!(read(deep).unwrap().problem().evaluate(&[0]).unwrap().objective(), 200_001.0);

    // Each named expression is twice the last, and like terms are added up on the way.
    let doubled: String = (0..200).map(|last| format!("V{} 0 0\no0\nv{last}\nv{last}\n", last + 1)).collect();
    let model = read(with_objective(200, &format!("{doubled}O0 1\nv200\n"))).unwrap();
    assert_eq!(model.problem().evaluate(&[0]).unwrap().objective(), 2f64.powi(200));
}
