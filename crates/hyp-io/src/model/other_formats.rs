//! Names the format of a model that is not hyp's. Only text that could not be read is looked at.

use crate::Error;

/// The marks are sought in so many bytes at either end of the file.
const SAMPLE: usize = 1 << 18;

/// A format, and a test that one of its lines passes when it is trimmed and in lower case.
type Mark = (&'static str, fn(&str) -> bool);

const MARKS: [Mark; 13] = [
    ("AMPL's .nl format", |line| {
        line.strip_prefix('g').is_some_and(|rest| {
            let counts: Vec<_> = rest.split('#').next().unwrap_or_default().split_whitespace().collect();
            counts.len() > 3 && counts.iter().all(|count| count.parse::<u32>().is_ok())
        })
    }),
    ("GAMS", |line| {
        let has_relation = ["=e=", "=l=", "=g="].iter().any(|relation| line.contains(relation));
        has_relation || line.starts_with("solve ") && line.contains(" using ")
    }),
    ("MPS", |line| line == "endata"),
    ("BARON's format", |line| line.starts_with("binary_variables")),
    ("MiniZinc", |line| line.starts_with("solve maximize") || line.starts_with("solve minimize")),
    ("ZIMPL", |line| line.starts_with("subto ")),
    ("AMPL or MathProg", |line| line.starts_with("var ") && line.ends_with(';')),
    ("OPL", |line| line.starts_with("dvar ")),
    ("LINGO", |line| line.contains("@bin(")),
    ("the pseudo-Boolean format OPB", |line| line.starts_with("* #variable=")),
    ("OSiL", |line| line.contains("<osil")),
    ("a Julia program", |line| line.starts_with("using jump") || line.starts_with("@variable")),
    ("a Python program", |line| line.starts_with("import ") || line.starts_with("from ") && line.contains(" import ")),
];

/// The error for `text`, if it is in a format that is known by sight.
pub(super) fn refusal(text: &str) -> Option<Error> {
    let bytes = text.as_bytes();
    let (head, tail) = (&bytes[..bytes.len().min(SAMPLE)], &bytes[bytes.len().saturating_sub(SAMPLE)..]);
    let sample = String::from_utf8_lossy(&[head, tail].join(&b'\n')).to_lowercase();
    let lines = || sample.lines().map(str::trim).filter(|line| !line.starts_with('#'));
    let (format, _) = MARKS.iter().find(|(_, is_marked)| lines().any(is_marked))?;
    if *format == MARKS[0].0 {
        return Some(Error::new(format_args!(
            "this looks like {format}, which the hyp command reads from a file whose name ends in .nl"
        )));
    }
    Some(Error::new(format_args!(
        "this looks like {format}, which hyp does not read; write the model as .nl, or as text, \
         as in `maximize (3 a + b) / (1 + a) subject to a + b <= 1`, or as hyp/1 JSON"
    )))
}
