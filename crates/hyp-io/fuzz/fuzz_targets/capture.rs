//! The public maximum-capture files.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut own = hyp_plan::Locate::default();
    own.capture = hyp_fuzz::table(bytes);
    hyp_fuzz::pose(&own);
});
