//! JSON and model text: whatever is read can be written in both forms and read again.
#![no_main]

use hyp_fuzz::{accepted, text};
use hyp_io::{read_problem, write_json, write_model};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(problem) = accepted(read_problem(&mut text(bytes))) else { return };
    let (mut json, mut model) = (Vec::new(), Vec::new());
    write_json(&mut json, &problem).unwrap();
    assert_eq!(read_problem(&mut text(&json)).unwrap(), problem);
    // A cardinality is written as a sum of all variables, which takes long for millions of them.
    // Products are numbered anew, and those with the same factors are added up.
    if problem.variables() <= 1000 && problem.products().is_empty() {
        write_model(&mut model, &problem).unwrap();
        let read = read_problem(&mut text(&model)).unwrap();
        assert!(read.all_ratios().eq(problem.all_ratios()));
        assert_eq!(read.variable_names(), problem.variable_names());
        for selected in [&[][..], &[0], &[1, 2], &[0, 1, 3]] {
            assert_eq!(read.evaluate(selected).ok(), problem.evaluate(selected).ok());
        }
    }
});
