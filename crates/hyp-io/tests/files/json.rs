use hyp_io::{Claim, Input, write_json};

use crate::{BAKERY_JSON, read};

fn claim(text: &str) -> Result<Claim, hyp_io::Error> {
    Claim::read(&mut Input::from_bytes("result", text).into_text())
}

#[test]
fn an_error_names_the_key_and_the_line() {
    for (written, cause) in [
        ("NaN", "NaN is not a finite number"),
        ("nan", "nan is not a finite number"),
        ("-Infinity", "Infinity is not a finite number"),
        ("1e999", "too large to be finite"),
        ("null", "expected a number"),
        ("\"9\"", "expected a number"),
        ("'9'", "quotes"),
        ("// nine", "comments"),
    ] {
        let error = read(BAKERY_JSON.replace("2.4, 9,", &format!("2.4, {written},"))).unwrap_err();
        assert!(error.place().unwrap().starts_with("ratios[1].numerator.coefficients[1] (line 16, "), "{error}");
        assert!(error.cause().contains(cause), "{error}");
    }
}

#[test]
fn a_fault_of_the_whole_names_its_key() {
    let error = read(BAKERY_JSON.replace("2.4, 9,", "9,")).unwrap_err();
    assert_eq!(error.to_string(), "input: ratios[1].numerator.coefficients: 4 coefficients for 5 variables");
}

#[test]
fn every_truncation_is_refused() {
    assert_eq!(read(" \n").unwrap_err().cause(), "is empty");
    for (length, _) in BAKERY_JSON.trim_end().char_indices().skip(1) {
        let error = read(&BAKERY_JSON[..length]).unwrap_err();
        assert!(error.cause().contains("truncated"), "{error}");
    }
    assert!(read(BAKERY_JSON.repeat(2)).unwrap_err().cause().contains("trailing"));
}

#[test]
fn a_streamed_file_reads_and_fails_like_a_small_one() {
    let padded = |text: &str| text.replacen('\n', &format!("\n{}", " ".repeat(9 << 20)), 1);
    assert_eq!(read(padded(BAKERY_JSON)).unwrap(), read(BAKERY_JSON).unwrap());
    let faulty = BAKERY_JSON.replace("2.4, 9,", "2.4, NaN,");
    assert_eq!(read(padded(&faulty)).unwrap_err(), read(faulty).unwrap_err());
}

#[test]
fn deep_nesting_is_refused() {
    let deep = "[".repeat(100_000) + &"]".repeat(100_000);
    assert!(read(deep.clone()).is_err());
    assert!(read(BAKERY_JSON.replace("[[1, 3]", &format!("[[1, 3, {deep}]"))).is_err());
    assert!(claim(&format!("{{\"selected\": [], \"more\": {deep}}}")).unwrap_err().cause().contains("limit of 128"));
}

#[test]
fn each_ratio_is_written_on_a_line() {
    let (problem, mut written) = (read(BAKERY_JSON).unwrap(), Vec::new());
    write_json(&mut written, &problem).unwrap();
    let text = String::from_utf8(written).unwrap();
    assert_eq!(text.lines().filter(|line| line.contains("numerator") && line.contains("denominator")).count(), 2);
    assert_eq!(read(text).unwrap(), problem);
}

#[test]
fn a_claim_selects_by_index_or_by_name() {
    let problem = read(BAKERY_JSON).unwrap();
    let selection = |text| claim(text)?.selection(&problem);
    assert_eq!(selection(r#"{"selected": [3.0, 0]}"#), Ok(Some(vec![0, 3])));
    assert_eq!(selection(r#"{"selected_names": ["muffin", "éclair"]}"#), Ok(Some(vec![2, 4])));
    assert_eq!(selection(r#"{"status": "unknown", "selected": null}"#), Ok(None));
    for wrong in [
        r#"{"selected": [0], "selected_names": ["muffin"]}"#,
        r#"{"selected_names": ["scone"]}"#,
        r#"{"selected": [0], "selected": [1]}"#,
        r#"{"selected": [0.5]}"#,
        r#"{"status": "great"}"#,
        "{}",
        BAKERY_JSON,
    ] {
        assert!(selection(wrong).is_err(), "{wrong}");
    }
}
