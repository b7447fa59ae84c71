//! Text from files, made safe for a terminal or a page.

use std::borrow::Cow;

/// Escapes whatever a terminal would obey instead of showing: control characters, line breaks and overrides of the
/// writing direction.
///
/// ```
/// assert_eq!(hyp_core::internal::printable("Café\u{1b}[2J"), r"Café\u{1b}[2J");
/// ```
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unseen) {
        return Cow::Borrowed(text);
    }
    let mut shown = String::with_capacity(text.len() + 8);
    for character in text.chars() {
        if is_unseen(character) {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    Cow::Owned(shown)
}

/// A control character, or one that changes the direction of the text around it.
pub fn is_unseen(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}
