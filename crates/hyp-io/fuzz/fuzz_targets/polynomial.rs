//! Polynomial ratios: whatever is read can be written and read again.
#![no_main]

use hyp_fuzz::{accepted, text};
use hyp_io::polynomial::{read_polynomial_ratio, write_polynomial_ratio};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(ratio) = accepted(read_polynomial_ratio(&mut text(bytes))) else { return };
    let mut json = Vec::new();
    write_polynomial_ratio(&mut json, &ratio).unwrap();
    assert_eq!(read_polynomial_ratio(&mut text(&json)).unwrap().evaluate_exact(&[]), ratio.evaluate_exact(&[]));
});
