//! JSON in and out, for any serde type.

mod layout;
mod window;

use std::io::{self, BufReader, Write};

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Deserializer;
use serde_json::error::Category;

use crate::{Error, TextReader};
use layout::Layout;
use window::Window;

/// Reads one JSON value, streaming if it is large. An error names the key and the line, and shows the spot.
///
/// ```
/// let mut text = hyp_io::Input::from_bytes("sizes.json", "[1, NaN]").into_text();
/// let error = hyp_io::read_json::<Vec<f64>>(&mut text).unwrap_err();
/// assert_eq!(error.place(), Some("[1] (line 1, column 5)"));
/// ```
pub fn read_json<T: DeserializeOwned>(text: &mut TextReader) -> Result<T, Error> {
    let name = text.name().to_owned();
    let mut window = Window::new(text)?;
    let parsed = match window.whole() {
        Some(whole) if whole.trim_ascii().is_empty() => return Err(Error::new("is empty").in_file(name)),
        Some(whole) => parse(Deserializer::from_slice(whole)),
        None => parse(Deserializer::from_reader(BufReader::new(&mut window))),
    };
    parsed.map_err(|(path, fault)| explain(&path, fault, &window).in_file(name))
}

/// Writes one JSON value with a line for each top-level key, and for each object in a list under such a key.
pub fn write_json(out: &mut dyn Write, value: &impl Serialize) -> io::Result<()> {
    value.serialize(&mut serde_json::Serializer::with_formatter(&mut *out, Layout::default()))?;
    writeln!(out)
}

/// A text in quotes, with the escapes of [`write_json`].
pub(crate) fn json_string(text: &str) -> String {
    let mut written = Vec::new();
    write_json(&mut written, &text).expect("a vector takes every write");
    String::from_utf8_lossy(written.trim_ascii_end()).into_owned()
}

fn parse<'de, T: DeserializeOwned>(
    mut json: Deserializer<impl serde_json::de::Read<'de>>,
) -> Result<T, (String, serde_json::Error)> {
    let value = serde_path_to_error::deserialize(&mut json).map_err(|fault| {
        let path = fault.path().to_string();
        (path.trim_end_matches(['.', '?']).to_owned(), fault.into_inner())
    })?;
    json.end().map(|()| value).map_err(|fault| (String::new(), fault))
}

fn explain(path: &str, fault: serde_json::Error, window: &Window<'_>) -> Error {
    let (line, column, message) = (fault.line(), fault.column(), fault.to_string());
    let message = message.strip_suffix(&format!(" at line {line} column {column}")).unwrap_or(&message);
    if fault.is_io() {
        return io::Error::from(fault).into();
    }
    // A check of the value as a whole has no line, and begins with its own place.
    if line == 0 {
        return match message.split_once(": ").filter(|(place, _)| !place.contains(' ')) {
            Some((place, cause)) => Error::new(cause).at(place),
            None => Error::new(message),
        };
    }
    let (column, before, after) = window.around(line, column);
    let cause = match fault.classify() {
        Category::Eof => "the file ends too early: it is truncated, or a bracket or quote is not closed".into(),
        Category::Syntax => syntax_cause(message, &before, &after),
        _ => message.replacen("invalid type: sequence", "invalid type: list", 1),
    };
    let place = format!("line {line}, column {column}");
    let place = if path.is_empty() { place } else { format!("{path} ({place})") };
    Error::new(cause).at(place).with_excerpt(&before, &after)
}

/// Names the usual things that other tools write and JSON lacks.
fn syntax_cause(message: &str, before: &str, after: &str) -> String {
    let start = &before[before.trim_end_matches(|character: char| character.is_ascii_alphabetic()).len()..];
    let word: String = start.chars().chain(after.chars()).take_while(char::is_ascii_alphabetic).collect();
    match (word.to_lowercase().as_str(), after.chars().next()) {
        ("nan" | "na" | "inf" | "infinity", _) => format!("{word} is not a finite number"),
        _ if message == "number out of range" => "the number is out of range: it is too large to be finite".into(),
        _ if message == "recursion limit exceeded" => "lists and objects are nested past the limit of 128".into(),
        (_, Some('/' | '#')) => "not valid JSON: it has no comments".into(),
        (_, Some('\'' | '‘' | '’' | '“' | '”' | '„')) => {
            "not valid JSON: its quotes are plain double ones (\")".into()
        }
        (_, Some(blank)) if blank.is_whitespace() && !blank.is_ascii() => {
            format!("not valid JSON: {} is not a plain space", blank.escape_unicode())
        }
        _ => format!("not valid JSON: {message}"),
    }
}
