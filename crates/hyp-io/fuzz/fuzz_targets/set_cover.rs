//! OR-Library set cover files.
#![no_main]

use hyp_fuzz::{accepted, text};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    accepted(hyp_io::set_cover::read_set_cover(&mut text(bytes)));
});
