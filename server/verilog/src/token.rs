//! The tokens of a file, before preprocessing.

use causeway_source::{FileId, Span};
use compact_str::CompactString;

use crate::keywords::is_keyword;

/// The longest come first.
const OPERATORS: [&str; 38] = [
    "<<<=", ">>>=", "===", "!==", "==?", "!=?", "<<<", ">>>", "<<=", ">>=", "->>", "<->", "|->", "|=>", "==", "!=",
    "<=", ">=", "&&", "||", "<<", ">>", "->", "::", "++", "--", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "##",
    "+:", "-:", "**",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    Name,
    /// A name that was written after a backslash, or that is a keyword only in SystemVerilog.
    EscapedName,
    Keyword,
    /// Such as `$display`.
    SystemName,
    Number,
    String,
    Symbol,
    /// A directive or the use of a macro, without its backtick.
    Directive,
    /// Two backticks, which join their neighbours.
    Paste,
    /// A backtick and a quote, around what a macro turns into a string.
    MacroQuote,
    /// A backslash at the end of a line.
    Continuation,
    /// A comment that speaks to synthesis tools, by its keyword, such as `translate_off`.
    Pragma,
    /// One of the few attributes that matter, whole.
    Attribute,
}

#[derive(Clone, Debug)]
pub(crate) struct Token {
    pub kind: Kind,
    pub text: CompactString,
    /// For what comes from the body of a macro, the place at which that is used.
    pub span: Span,
    pub follows_space: bool,
    pub starts_line: bool,
    /// How many macros were expanded to get it.
    pub depth: u8,
}

impl Token {
    pub fn is_name(&self) -> bool {
        matches!(self.kind, Kind::Name | Kind::EscapedName)
    }

    /// The text of a keyword or a symbol, and nothing for any other token.
    pub fn fixed(&self) -> &str {
        if matches!(self.kind, Kind::Keyword | Kind::Symbol) { &self.text } else { "" }
    }

    pub fn is_word(&self) -> bool {
        matches!(self.kind, Kind::Name | Kind::Keyword | Kind::SystemName | Kind::Number)
    }

    /// Such as `'z` or `'bzz`.
    pub fn is_high_impedance(&self) -> bool {
        self.kind == Kind::Number && self.text.starts_with('\'') && self.text.contains(['z', 'Z'])
    }

    /// Appends a word that touches this one.
    pub fn join(&mut self, next: &Token) {
        self.text += &next.text;
        if matches!(self.kind, Kind::Name | Kind::Keyword) {
            self.kind = word_kind(&self.text);
        }
    }
}

/// One file, split into tokens.
pub struct Tokens {
    pub file: FileId,
    pub(crate) all: Vec<Token>,
}

impl Tokens {
    pub fn new(file: FileId, text: &str) -> (Tokens, Vec<Span>) {
        let (mut all, mut comments) = (Vec::new(), Vec::new());
        let (mut at, mut follows_space, mut starts_line) = (0, true, true);
        while let Some(first) = text[at..].chars().next() {
            let rest = &text[at..];
            if first.is_whitespace() || first == '\u{feff}' {
                (at, follows_space) = (at + first.len_utf8(), true);
                starts_line |= matches!(first, '\n' | '\r');
                continue;
            }
            let comment = comment_length(rest);
            let (kind, length) = comment.map_or_else(|| next_token(rest), |length| (Kind::Pragma, length));
            let (written, span) = (&rest[..length], Span::new(file, at..at + length));
            comments.extend(comment.filter(|_| written.contains("causeway:")).map(|_| span));
            let text = match kind {
                Kind::Pragma => pragma(written),
                Kind::EscapedName | Kind::Directive => Some(&written[1..]),
                _ => Some(written),
            };
            at += length;
            if let Some(text) = text {
                all.push(Token { kind, text: text.into(), span, follows_space, starts_line, depth: 0 });
                starts_line = false;
            }
            follows_space = matches!(kind, Kind::Pragma | Kind::Continuation);
        }
        (Tokens { file, all }, comments)
    }
}

/// A backslash that ends a line is left out, since it continues a macro even in a comment.
fn comment_length(text: &str) -> Option<usize> {
    if text.starts_with("//") {
        let line = &text[..text.find(['\n', '\r']).unwrap_or(text.len())];
        return Some(line.strip_suffix('\\').unwrap_or(line).len());
    }
    Some(text.strip_prefix("/*")?.find("*/").map_or(text.len(), |end| end + 4))
}

fn pragma(comment: &str) -> Option<&'static str> {
    let mut words = comment[2..].trim_end_matches("*/").split_whitespace();
    words.next().filter(|tool| ["synopsys", "synthesis", "pragma"].contains(tool))?;
    words.find_map(|word| match word {
        "translate_off" | "synthesis_off" => Some("translate_off"),
        "translate_on" | "synthesis_on" => Some("translate_on"),
        "full_case" => Some("full_case"),
        _ => None,
    })
}

fn word_kind(word: &str) -> Kind {
    if is_keyword(word) { Kind::Keyword } else { Kind::Name }
}

/// Where the characters from `start` on stop being wanted.
fn run(text: &str, start: usize, is_wanted: impl Fn(char) -> bool) -> usize {
    text[start..].find(|letter| !is_wanted(letter)).map_or(text.len(), |length| start + length)
}

fn continues_name(letter: char) -> bool {
    letter.is_ascii_alphanumeric() || matches!(letter, '_' | '$')
}

fn next_token(text: &str) -> (Kind, usize) {
    let name_end = || run(text, 1, continues_name);
    match text.as_bytes() {
        [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => (word_kind(&text[..name_end()]), name_end()),
        [b'$', ..] if name_end() > 1 => (Kind::SystemName, name_end()),
        [b'0'..=b'9', ..] => (Kind::Number, decimal_length(text)),
        [b'\'', ..] => based_length(text).map_or((Kind::Symbol, 1), |length| (Kind::Number, length)),
        [b'"', ..] => (Kind::String, string_length(text)),
        [b'`', b'`', ..] => (Kind::Paste, 2),
        [b'`', b'"', ..] => (Kind::MacroQuote, 2),
        [b'`', b'\\', b'`', b'"', ..] => (Kind::Symbol, 4),
        [b'`', ..] => (Kind::Directive, name_end()),
        [b'\\', ..] => match &text[run(text, 1, |letter| matches!(letter, ' ' | '\t'))..] {
            after if after.starts_with("\r\n") => (Kind::Continuation, text.len() - after.len() + 2),
            after if after.starts_with(['\n', '\r']) => (Kind::Continuation, text.len() - after.len() + 1),
            _ => (Kind::EscapedName, run(text, 1, |letter| !letter.is_whitespace() && !letter.is_control())),
        },
        [b'(' | b')' | b'[' | b']' | b'{' | b'}' | b',' | b';' | b'.', ..] => (Kind::Symbol, 1),
        _ => {
            let operator = OPERATORS.iter().find(|operator| text.starts_with(**operator));
            (Kind::Symbol, operator.map_or_else(|| text.chars().next().map_or(1, char::len_utf8), |found| found.len()))
        }
    }
}

/// With a fraction, an exponent and a unit of time.
fn decimal_length(text: &str) -> usize {
    let mut end = run(text, 0, continues_name);
    let digit_follows = |end: usize| text.as_bytes().get(end + 1).is_some_and(u8::is_ascii_digit);
    if text[end..].starts_with('.') && digit_follows(end) {
        end = run(text, end + 1, continues_name);
    }
    if text[..end].ends_with(['e', 'E']) && text[end..].starts_with(['+', '-']) && digit_follows(end) {
        end = run(text, end + 1, continues_name);
    }
    end
}

/// Such as `'hFF`, or `'1`.
fn based_length(text: &str) -> Option<usize> {
    let base = 1 + usize::from(text[1..].starts_with(['s', 'S']));
    let radix = match text.as_bytes().get(base)?.to_ascii_lowercase() {
        b'b' => 2,
        b'o' => 8,
        b'd' if !text[base + 1..].starts_with(['x', 'X', 'z', 'Z', '?']) => {
            return Some(run(text, base + 1, |digit| digit.is_ascii_digit() || digit == '_'));
        }
        b'd' | b'h' => 16,
        b'0' | b'1' | b'x' | b'z' if base == 1 => return Some(2),
        _ => return None,
    };
    Some(run(text, base + 1, |digit| digit.is_digit(radix) || "xXzZ?_".contains(digit)))
}

/// A string that is not closed ends with its line.
fn string_length(text: &str) -> usize {
    let mut bytes = text.bytes().enumerate().skip(1).peekable();
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'"' => return at + 1,
            b'\n' | b'\r' => return at,
            b'\\' if bytes.next().is_some_and(|(_, escaped)| escaped == b'\r') => {
                bytes.next_if(|(_, next)| *next == b'\n');
            }
            _ => {}
        }
    }
    text.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn split(text: &str) -> Vec<String> {
        Tokens::new(FileId(0), text).0.all.iter().map(|token| token.text.to_string()).collect()
    }

    #[test]
    fn numbers_end_where_their_base_says() {
        assert_eq!(split("8'd1?a:4'b1?0z+1.5e-3ns"), ["8", "'d1", "?", "a", ":", "4", "'b1?0z", "+", "1.5e-3ns"]);
        assert_eq!(split("int'(x)|'{'1}"), ["int", "'", "(", "x", ")", "|", "'", "{", "'1", "}"]);
    }

    #[test]
    fn comments_and_strings_hide_what_they_hold() {
        assert_eq!(split("a/* \" */\"//\\\"\"// b\r\\c+d e"), ["a", "\"//\\\"\"", "c+d", "e"]);
        assert_eq!(split("/*/ é \"é\\"), [""; 0]);
        assert_eq!(split("é \"é\\"), ["é", "\"é\\"]);
    }
}
