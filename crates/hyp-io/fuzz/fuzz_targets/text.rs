//! Decoding: plain UTF-8 comes through with only its line ends changed.
#![no_main]

use hyp_fuzz::{accepted, text};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(decoded) = accepted(text(bytes).read_all()) else { return };
    assert!(!decoded.contains(['\r', '\0']));
    if let Some(plain) = str::from_utf8(bytes).ok().filter(|plain| !plain.contains(['\0', '\u{1a}', '\u{feff}'])) {
        assert_eq!(decoded, plain.replace("\r\n", "\n").replace('\r', "\n"));
    }
});
