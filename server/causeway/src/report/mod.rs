//! The forms in which the command line gives its results.

mod excerpt;
pub mod human;
pub mod json;

/// Spells out the characters that would command a terminal, or reorder what it shows.
pub fn harmless(text: &str) -> String {
    let mut result = String::with_capacity(text.len());
    for character in text.chars() {
        let reorders = matches!(character, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
        if reorders || (character.is_control() && character != '\t') {
            result.extend(character.escape_default());
        } else {
            result.push(character);
        }
    }
    result
}
