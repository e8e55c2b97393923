//! Common mistakes, which get a message of their own in place of "expected this, found that".

use causeway_source::{Diagnostic, Span, nearest_name};

use super::error_site::Site;
use super::messages::syntax_error;
use super::nesting::{DECLARATION_KEYWORDS, LIST_BRACKET, STATEMENT_KEYWORDS};
use super::tree::{ERROR, Token};
use crate::ast::Flavour;

/// Signs of other languages, the longer first, and what Esterel has for them.
const TRANSLATIONS: [(&str, &str); 7] =
    [("==", "="), ("!=", "<>"), ("&&", "and"), ("&", "and"), ("!", "not"), ("{", "["), ("}", "]")];

impl Site<'_> {
    pub fn foreign_spelling(&self, found: Token) -> Option<Diagnostic> {
        // The parser may have taken the first half of a sign.
        let first_half =
            self.before.last().filter(|last| last.end() == found.start && matches!(last.text, "=" | "/" | "("));
        first_half.into_iter().chain([&found]).find_map(|token| self.foreign_spelling_at(token.start))
    }

    fn foreign_spelling_at(&self, start: usize) -> Option<Diagnostic> {
        let rest = self.text.get(start..)?;
        let error = |written: &str, message| syntax_error(Span::new(self.file, start..start + written.len()), message);
        let first_of = |signs: &[&'static str]| signs.iter().copied().find(|sign| rest.starts_with(sign));
        if let Some(opener) = first_of(&["//", "/*", "(*"]) {
            let error = error(opener, format!("`{opener}` does not start a comment in Esterel"));
            return Some(error.with_help("write `% ...` to the end of the line, or `%{ ... }%`"));
        }
        if let Some(directive) = first_of(&["#include", "#define", "#ifndef", "#ifdef", "#endif"]) {
            let error = error(directive, format!("Esterel has no `{directive}`"));
            return Some(error.with_note("`run` finds the modules of other files by their names"));
        }
        if rest.starts_with("||") && self.accepts("or") && matches!(self.awaited(), "then" | ")" | LIST_BRACKET) {
            return Some(error("||", "in a condition, Esterel writes `||` as `or`".to_owned()));
        }
        let (foreign, own) = TRANSLATIONS.into_iter().find(|(foreign, _)| rest.starts_with(foreign))?;
        Some(error(foreign, format!("Esterel writes `{foreign}` as `{own}`")))
    }

    pub fn stray_character(&self, found: Token) -> Option<Diagnostic> {
        let character = found.text.chars().next().filter(|_| found.kind == ERROR)?;
        let message = match character {
            _ if self.flavour == Flavour::Scl && !character.is_ascii() && character != '\u{a0}' => {
                format!("unexpected character U+{:04X}; only comments may hold it", u32::from(character))
            }
            '"' if self.flavour == Flavour::Scl => "SCL has no strings".to_owned(),
            '"' => "this string is not closed on its line".to_owned(),
            '\u{a0}' => "unexpected no-break space (U+00A0); write an ordinary space".to_owned(),
            _ if character.is_ascii_graphic() => format!("unexpected character `{character}`"),
            _ if character.is_alphanumeric() => {
                format!("unexpected character `{character}`; only comments and strings may hold it")
            }
            _ => format!("unexpected character U+{:04X}; only comments and strings may hold it", u32::from(character)),
        };
        Some(syntax_error(Span::new(self.file, found.start..found.start + character.len_utf8()), message))
    }

    /// An `end` after a statement that has none.
    pub fn needless_end(&self) -> Option<Diagnostic> {
        let (end, word, earlier) = match (self.before, self.rest) {
            ([earlier @ .., end], [word, ..]) if end.text == "end" => (end, word, earlier),
            (earlier, [end, word, ..]) if end.text == "end" => (end, word, earlier),
            _ => return None,
        };
        let is_in_delay = |token: &&Token| {
            !token.text.starts_with(char::is_alphabetic)
                || token.kind == "identifier"
                || matches!(token.text, "immediate" | "and" | "or" | "not" | "pre")
        };
        let construct = match (earlier.iter().rfind(|token| !is_in_delay(token))?.text, word.text) {
            ("when", "suspend") => "suspend",
            ("each", "loop") => "loop ... each",
            _ => return None,
        };
        let message = format!("`{construct}` has no `end`: it stops after its delay");
        self.is_on_one_line(*end, *word).then(|| syntax_error(self.span(*end).to(self.span(*word)), message))
    }

    /// In `await A and B`, the parser reads `A and B` as a count, and then misses the signal.
    pub fn unbracketed_delay(&self) -> Option<Diagnostic> {
        let is_in_condition = |token: &&Token| {
            token.kind == "identifier" || matches!(token.text, "and" | "or" | "not" | "pre" | "(" | ")")
        };
        let length = self.before.iter().rev().take_while(is_in_condition).count();
        let (outside, start) = self.before.split_at(self.before.len() - length);
        let is_delay = match outside.last()?.text {
            "case" => self.nesting.open.last()?.opener.text != "present",
            keyword => matches!(keyword, "await" | "when" | "every" | "each" | "upto" | "watching" | "immediate"),
        };
        let condition: Vec<&Token> = start.iter().chain(self.rest.iter().take_while(is_in_condition)).collect();
        let count = |text: &str| condition.iter().filter(|token| token.text == text).count();
        let (first, last) = (**condition.first()?, **condition.last()?);
        let is_whole = count("(") == count(")") && (last.kind == "identifier" || last.text == ")");
        let operators = count("and") + count("or");
        let names = condition.iter().filter(|token| token.kind == "identifier").count();
        if !(is_delay && is_whole && operators + count("not") > 0 && names == operators + 1) {
            return None;
        }
        let span = self.span(first).to(self.span(last));
        let written = self.text.get(span.range())?.split_whitespace().collect::<Vec<_>>().join(" ");
        let bare = written.strip_prefix('(').and_then(|inner| inner.strip_suffix(')')).filter(|_| count("(") == 1);
        let written = bare.unwrap_or(&written);
        Some(syntax_error(span, format!("a delay on a signal expression needs brackets: write `[{written}]`")))
    }

    /// A name at the start of a statement, with no `:=` after it.
    pub fn missing_keyword(&self) -> Option<Diagnostic> {
        let word = self.before.last().filter(|_| self.accepts(":=") && !self.accepts(",") && self.ahead(0) != "=")?;
        let additions: &[&str] = if self.flavour == Flavour::Scest { &["unemit", "set", "goto"] } else { &[] };
        if additions.contains(&word.text) {
            return None;
        }
        let name = word.text;
        let keywords = STATEMENT_KEYWORDS
            .into_iter()
            .chain(DECLARATION_KEYWORDS)
            .chain(additions.iter().copied())
            .chain(["end", "else", "elsif", "when", "each", "case", "handle"]);
        let help = match nearest_name(name, keywords) {
            Some(keyword) => format!("did you mean `{keyword}`?"),
            None if self.ahead(0) == "(" => {
                format!("write `emit {name}(...)` for a signal, or `call {name}(...)(...)` for a procedure")
            }
            None => format!(
                "write `emit {name}` for a signal, `run {name}` for a module, or `{name} := ...` for a variable"
            ),
        };
        Some(syntax_error(self.span(*word), format!("`{name}` does not start a statement")).with_help(help))
    }
}
