//! Text from files, made safe for a terminal.

use std::borrow::Cow;

/// Escapes whatever a terminal would obey instead of showing: control characters, line breaks and overrides of the
/// writing direction.
///
/// ```
/// assert_eq!(hyp_io::printable("Café\u{1b}[2J"), r"Café\u{1b}[2J");
/// ```
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(is_command) {
        return Cow::Borrowed(text);
    }
    let mut shown = String::with_capacity(text.len() + 8);
    for character in text.chars() {
        if is_command(character) {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    Cow::Owned(shown)
}

fn is_command(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}
