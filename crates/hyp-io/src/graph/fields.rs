//! One line of an edge list, split into its two vertices and the rest.

use std::borrow::Cow;

/// The first two fields of a line. A missing one is empty.
pub(super) struct Fields<'a> {
    pub(super) from: Cow<'a, str>,
    pub(super) to: Cow<'a, str>,
    /// What stands in the weight's place, which may be a label.
    pub(super) weight: Option<Cow<'a, str>>,
    /// Whether the line holds anything else but a comment.
    pub(super) has_more: bool,
}

impl<'a> Fields<'a> {
    /// Splits at tabs, else semicolons, else commas, else spaces. Double quotes protect a name.
    /// Returns `None` if a quote is not closed.
    pub(super) fn split(line: &'a str) -> Option<Self> {
        let (from, to, rest, separator) = match two_numbers(line) {
            Some((from, to, "")) => {
                return Some(Self { from: from.into(), to: to.into(), weight: None, has_more: false });
            }
            Some((from, to, rest)) => (from.into(), to.into(), &rest[..end_of_fields(rest)], None),
            None => {
                let line = &line[..end_of_fields(line)];
                let separator = separator(line);
                let (from, rest) = field(line, separator)?;
                let (to, rest) = field(rest, separator)?;
                (from, to, rest, separator)
            }
        };
        let (third, rest) = field(rest, separator).unwrap_or(("".into(), rest));
        if third.starts_with('{') {
            let has_more =
                !line.ends_with("{}") && line.matches(':').count() > usize::from(attribute_weight(line).is_some());
            return Some(Self { from, to, weight: attribute_weight(line).map(Into::into), has_more });
        }
        let weight = Some(third).filter(|third| !third.is_empty() && !third.starts_with('#'));
        let rest = rest.trim_start_matches(|character: char| character.is_whitespace() || ",;\"".contains(character));
        Some(Self { from, to, weight, has_more: !rest.is_empty() && !rest.starts_with('#') })
    }

    /// The same from all the `fields` of a line, for columns that titles have named.
    pub(super) fn pick(fields: &mut [Cow<'a, str>], ends: [usize; 2], weight: Option<usize>) -> Self {
        let mut take = |column: usize| fields.get_mut(column).map(std::mem::take).unwrap_or_default();
        let [from, to] = ends.map(&mut take);
        let weight = weight.map(take).filter(|weight| !weight.is_empty());
        Self { from, to, weight, has_more: fields.iter().any(|field| !field.is_empty()) }
    }
}

/// The weight among NetworkX's attributes, as in `{'weight': 2}`.
fn attribute_weight(line: &str) -> Option<&str> {
    let (_, rest) = line.split_once("'weight':").or_else(|| line.split_once("\"weight\":"))?;
    // NumPy 2 prints a number as `np.float64(2.0)`.
    let value = rest.split([',', '}', ')']).next()?;
    Some(value.rsplit('(').next()?.trim())
}

/// Excel notes its separator on a first line, as `sep=;`.
pub(super) fn is_comment(line: &str, number: usize) -> bool {
    line.starts_with(['#', '%']) || line.starts_with("\"#") || number == 1 && line.starts_with("sep=")
}

/// `None` stands for blanks.
pub(super) fn separator(line: &str) -> Option<char> {
    let unquoted = || line[..end_of_fields(line)].trim().split('"').step_by(2);
    ['\t', ';', ','].into_iter().find(|&mark| unquoted().any(|part| part.contains(mark)))
}

/// Every field before a comment or a list of attributes. `None` if a quote is not closed.
pub(super) fn all_fields(line: &str, separator: Option<char>) -> Option<Vec<Cow<'_, str>>> {
    let (mut rest, mut fields) = (line[..end_of_fields(line)].trim_end_matches('{').trim_end(), Vec::new());
    while !rest.is_empty() {
        let (text, after) = match rest.strip_prefix('\t').filter(|_| separator == Some('\t')) {
            Some(after) => ("".into(), after),
            None => field(rest, separator)?,
        };
        fields.push(text);
        rest = after;
    }
    Some(fields)
}

/// The usual line: two numbers with blanks between them.
fn two_numbers(line: &str) -> Option<(&str, &str, &str)> {
    let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
    let (from, rest) = line.split_at(digits(line));
    let rest = rest.trim_ascii_start();
    let (to, rest) = rest.split_at(digits(rest));
    let is_ended = rest.bytes().next().is_none_or(|byte| byte.is_ascii_whitespace());
    (!from.is_empty() && !to.is_empty() && is_ended).then_some((from, to, rest))
}

/// Where a comment begins, or the inside of the `{...}` in which NetworkX writes attributes.
/// Separators past that point say nothing about the line.
fn end_of_fields(line: &str) -> usize {
    let (mut is_quoted, mut previous) = (false, ' ');
    for (offset, character) in line.char_indices() {
        match character {
            '"' => is_quoted = !is_quoted,
            '#' if !is_quoted && previous.is_whitespace() && line[offset + 1..].starts_with(' ') => return offset,
            '{' if !is_quoted && previous == ' ' => return offset + 1,
            _ => {}
        }
        previous = character;
    }
    line.len()
}

/// One field, and what follows its separator.
fn field(text: &str, separator: Option<char>) -> Option<(Cow<'_, str>, &str)> {
    let is_separator = |character: char| separator.map_or(character.is_whitespace(), |mark| character == mark);
    let text = text.trim_start();
    let Some(quoted) = text.strip_prefix('"') else {
        let (name, rest) = text.split_once(is_separator).unwrap_or((text, ""));
        return Some((name.trim_end().into(), rest));
    };
    let mut end = quoted.find('"')?;
    while quoted[end + 1..].starts_with('"') {
        end += 2 + quoted[end + 2..].find('"')?;
    }
    let rest = quoted[end + 1..].trim_start();
    Some((quoted[..end].trim().replace("\"\"", "\"").into(), rest.strip_prefix(is_separator).unwrap_or(rest)))
}
