//! Names and numbers in messages. A net's name may hold nearly any character, and must stay text.

/// Whether it would command a terminal, break or reorder a line, pass unseen, or be refused by XML.
pub fn is_hidden(character: char) -> bool {
    let sets_direction = matches!(
        character,
        '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}'
    );
    let is_unseen = matches!(character, '\u{200b}' | '\u{2028}' | '\u{2029}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}');
    sets_direction || is_unseen || (character.is_control() && character != '\t')
}

/// Nearly all text is, and this test takes many bytes at a time.
fn is_plain(text: &str) -> bool {
    text.bytes().fold(true, |is_plain, byte| is_plain & matches!(byte, b' '..=b'~'))
}

/// Spells out the hidden characters, as in `\u{1b}`.
pub fn visible(text: &str) -> String {
    if is_plain(text) {
        return text.to_owned();
    }
    let mut result = String::with_capacity(text.len());
    for character in text.chars() {
        if is_hidden(character) { result.extend(character.escape_default()) } else { result.push(character) }
    }
    result
}

/// The same for a text of several lines.
pub fn visible_lines(text: &str) -> String {
    text.split('\n').map(visible).collect::<Vec<_>>().join("\n")
}

/// In backquotes, and in more of them if it holds some, so that it stays text in Markdown.
pub fn quoted(name: &str) -> String {
    if is_plain(name) && !name.contains(['`', ' ']) {
        return ["`", name, "`"].concat();
    }
    let name = visible(name);
    let longest = name.split(|letter| letter != '`').map(str::len).max().unwrap_or(0);
    // Markdown drops a space from each end, if both have one.
    let padding = if longest > 0 || (name.starts_with(' ') && name.ends_with(' ')) { " " } else { "" };
    format!("{0}{padding}{name}{padding}{0}", "`".repeat(longest + 1))
}

/// Such as "1 input" or "2 inputs".
pub fn counted(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// "a, b and c". Past `most` items, the rest are counted.
pub fn list(items: impl IntoIterator<Item = String>, most: usize) -> String {
    let mut items: Vec<String> = items.into_iter().collect();
    if items.len() > most + 1 {
        let rest = items.len() - most;
        items.truncate(most);
        items.push(format!("{rest} more"));
    }
    match items.split_last() {
        Some((last, [])) => last.clone(),
        Some((last, others)) => format!("{} and {last}", others.join(", ")),
        None => String::new(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_backquote_in_a_name_cannot_end_it() {
        assert_eq!([quoted("a"), quoted("a`*b"), quoted(" a ")], ["`a`", "`` a`*b ``", "`  a  `"]);
    }

    #[test]
    fn lists_count_what_they_leave_out() {
        let letters = |text: &str| list(text.chars().map(String::from), 2);
        assert_eq!([letters(""), letters("a"), letters("ab")], ["", "a", "a and b"]);
        assert_eq!([letters("abc"), letters("abcde")], ["a, b and c", "a, b and 3 more"]);
    }

    #[test]
    fn only_hidden_characters_are_spelled_out() {
        assert_eq!(visible("é\t⊥\\\x1b\u{9b}\u{200f}\u{202e}\n"), "é\t⊥\\\\u{1b}\\u{9b}\\u{200f}\\u{202e}\\n");
        assert_eq!(visible_lines("a\r\nb"), "a\\r\nb");
    }
}
