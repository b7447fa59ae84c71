//! Results, as claims and as solutions.
#![no_main]

use hyp_core::Solution;
use hyp_fuzz::{accepted, text};
use hyp_io::{Claim, read_json, write_json};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    accepted(Claim::read(&mut text(bytes)));
    let Some(solution) = accepted(read_json::<Solution>(&mut text(bytes))) else { return };
    let mut json = Vec::new();
    write_json(&mut json, &solution).unwrap();
    assert_eq!(read_json::<Solution>(&mut text(&json)).unwrap(), solution);
});
