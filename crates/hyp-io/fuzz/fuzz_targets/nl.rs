//! AMPL's `.nl`, as text and in binary: whatever is read has a value for each variable, and can be saved.
#![no_main]

use hyp_fuzz::{accepted, input, text};
use hyp_io::nl::{Model, Names};
use hyp_io::{read_problem, write_json};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(model) = accepted(Model::read(input(bytes), Names::default(), None)) else { return };
    assert!(model.values(&[0]).len() >= model.other_values(&[0]).len());
    let mut json = Vec::new();
    write_json(&mut json, model.problem()).unwrap();
    assert_eq!(&read_problem(&mut text(&json)).unwrap(), model.problem());
});
