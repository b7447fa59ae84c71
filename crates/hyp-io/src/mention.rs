//! Options in messages. A message is written once, and each face of hyp spells its options in its own way.
//!
//! ```
//! use hyp_io::mention::{Face, option};
//!
//! let message = format!("give {}", option("missing_rows").is("zero"));
//! assert_eq!(Face::CommandLine.spell(&message), "give --missing-rows zero");
//! assert_eq!(Face::Program.spell(&message), "give missing_rows=\"zero\"");
//! ```

use std::fmt::{self, Display};

// A mention travels inside a message as both its spellings, between these noncharacters.
const START: char = '\u{fdd0}';
const BETWEEN: char = '\u{fdd1}';
const END: char = '\u{fdd2}';

/// Who reads a message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Face {
    /// The `hyp` command, where an option is `--min-distance`.
    CommandLine,
    /// Python or Rust, where it is the keyword or the field `min_distance`.
    Program,
}

impl Face {
    /// The text with each mention in this face's spelling.
    pub fn spell(self, text: &str) -> String {
        let unwanted = if self == Self::CommandLine { BETWEEN } else { START };
        let mut is_shown = true;
        let mut is_kept = |&letter: &char| {
            let is_mark = [START, BETWEEN, END].contains(&letter);
            is_shown = if is_mark { letter != unwanted } else { is_shown };
            is_shown && !is_mark
        };
        text.chars().filter(|letter| is_kept(letter)).collect()
    }
}

/// An option, perhaps with a value, to be formatted into a message.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Mention {
    flag: String,
    keyword: String,
}

/// The option with this field name.
pub fn option(field: &str) -> Mention {
    Mention { flag: format!("--{}", field.replace('_', "-")), keyword: field.to_owned() }
}

/// The option that gives a role to the column with this heading.
pub fn column(role: &str, heading: &str) -> Mention {
    let flag = format!("--column {}", quoted(&format!("{role}={heading}")));
    Mention { flag, keyword: format!("columns={{{role:?}: {heading:?}}}") }
}

impl Mention {
    /// With a word or a number as its value.
    pub fn is(self, value: impl Display) -> Self {
        let value = value.to_string();
        let literal = if value.parse::<f64>().is_ok() { value.clone() } else { format!("{value:?}") };
        Self { flag: format!("{} {}", self.flag, quoted(&value)), keyword: format!("{}={literal}", self.keyword) }
    }

    /// With several names as its value.
    pub fn lists(self, names: &[String]) -> Self {
        let flag = match names.iter().any(|name| name.contains(',')) {
            true => Vec::from_iter(names.iter().map(|name| format!("{} {}", self.flag, quoted(name)))).join(" "),
            false => format!("{} {}", self.flag, quoted(&names.join(","))),
        };
        Self { flag, keyword: format!("{}={names:?}", self.keyword) }
    }
}

impl Display for Mention {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{START}{}{BETWEEN}{}{END}", self.flag, self.keyword)
    }
}

/// Headings come from files, and the option is there to be pasted into a shell.
fn quoted(word: &str) -> String {
    let is_plain = |letter: char| letter.is_alphanumeric() || "_-.,=/:%+@".contains(letter);
    match word {
        _ if word.chars().all(is_plain) => word.to_owned(),
        _ if word.contains(['"', '$', '`', '\\', '!']) => format!("'{}'", word.replace('\'', r"'\''")),
        _ => format!("\"{word}\""),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pasted_heading_cannot_run_a_command() {
        let mention = option("ignore").lists(&["Net sales".into(), "$(date)'".into()]).to_string();
        assert_eq!(Face::CommandLine.spell(&mention), r"--ignore 'Net sales,$(date)'\'''");
        assert_eq!(Face::Program.spell(&mention), r#"ignore=["Net sales", "$(date)'"]"#);
    }
}
