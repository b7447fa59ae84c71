//! The public maximum-capture files.
#![no_main]

use hyp_fuzz::{accepted, input};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    accepted(hyp_io::planning::read_capture(input(bytes), 1.0, 1.0, &[]));
});
