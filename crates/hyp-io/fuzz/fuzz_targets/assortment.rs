//! A table as the products, and as the segments.
#![no_main]

use hyp_fuzz::{PRODUCTS, SEGMENTS, assortment};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    assortment(bytes, SEGMENTS);
    assortment(PRODUCTS, bytes);
});
