//! Words a syntax error: what was found, what was expected, and which construct is left open.

use causeway_source::{Code, Diagnostic, FileId, Span, nearest_name};

use super::failure::Failure;
use super::nesting::{Construct, DECLARATION_KEYWORDS, Nesting};
use super::tree::{ERROR, FlatTree, Token};

const STATEMENT_KEYWORDS: &str = "abort await call copymodule do emit every exec exit halt if loop nothing pause \
    positive present repeat run signal suspend sustain trap var weak";

/// The first syntax error of `part`, if it has one.
pub(super) fn explain(file: FileId, text: &str, part: &FlatTree, failure: Option<Failure>) -> Option<Diagnostic> {
    let tokens: Vec<Token> = part.root().tokens().collect();
    let fitting = failure.as_ref().map_or(tokens.len(), |at| tokens.partition_point(|token| token.start < at.offset));
    let (before, rest) = tokens.split_at(fitting);
    if let (Some(start), []) = (part.unclosed_comment(), rest) {
        let error = syntax_error(Span::new(file, start..start + 2), "this comment is never closed");
        return Some(error.with_help("end it with `}%`; these comments nest, so each `%{` needs its own"));
    }
    let Failure { offset, acceptable } = failure?;
    let site = Site { file, text, before, acceptable, nesting: Nesting::after(before) };
    Some(match (rest.first(), before.last()) {
        (Some(found), _) => site.unexpected(*found),
        (None, Some(last)) => site.unfinished(*last),
        (None, None) => syntax_error(Span::new(file, offset..offset), "expected `module`"),
    })
}

fn syntax_error(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Code::SyntaxError, span, message)
}

/// The place at which the parser is stuck.
struct Site<'a> {
    file: FileId,
    text: &'a str,
    before: &'a [Token<'a>],
    acceptable: Vec<&'static str>,
    nesting: Nesting<'a>,
}

impl Site<'_> {
    fn unexpected(&self, found: Token) -> Diagnostic {
        self.foreign_text(found)
            .or_else(|| self.wrong_end(found))
            .or_else(|| self.unbracketed_delay())
            .or_else(|| self.misspelt_keyword())
            .or_else(|| self.missing_semicolon(found))
            .unwrap_or_else(|| self.mismatch(found))
    }

    fn unfinished(&self, last: Token) -> Diagnostic {
        self.unbracketed_delay().or_else(|| self.misspelt_keyword()).unwrap_or_else(|| {
            let message = match self.nesting.ended.last() {
                Some((construct, _)) if last.text == "end" && construct.opener.text == "module" => {
                    "expected `module` after `end`".to_owned()
                }
                _ => format!("expected {} after {}", self.expected(), quote(last)),
            };
            self.with_open_construct(syntax_error(self.span(last), message).with_label("the module stops here"))
        })
    }

    fn foreign_text(&self, found: Token) -> Option<Diagnostic> {
        let rest = self.text.get(found.start..)?;
        let at = |length| Span::new(self.file, found.start..found.start + length);
        if ["//", "/*", "(*"].iter().any(|opener| rest.starts_with(opener)) {
            let error = syntax_error(at(2), format!("`{}` does not start a comment in Esterel", rest.get(..2)?));
            return Some(error.with_help("write `% ...` to the end of the line, or `%{ ... }%`"));
        }
        let character = rest.chars().next().filter(|_| found.kind == ERROR)?;
        let message = match character {
            '"' => "this string is not closed on its line".to_owned(),
            '\u{a0}' => "unexpected no-break space (U+00A0); write an ordinary space".to_owned(),
            _ if character.is_ascii_graphic() => format!("unexpected character `{character}`"),
            _ => format!("unexpected character U+{:04X}; only comments and strings may hold it", u32::from(character)),
        };
        Some(syntax_error(at(character.len_utf8()), message))
    }

    /// An `end` that names another construct than the one it closes, or that closes the module too early.
    fn wrong_end(&self, found: Token) -> Option<Diagnostic> {
        let (closed, end) = self.nesting.ended.last().filter(|_| self.previous() == "end")?;
        let opener = closed.opener.text;
        let names_construct = found.text == "module" || is_statement_keyword(found.text);
        if names_construct && self.is_on_one_line(*end, found) {
            let message = format!("expected `end {opener}`, found `end {}`", found.text);
            let error = syntax_error(self.span(*end).to(self.span(found)), message);
            return Some(self.with_unclosed(error, *closed));
        }
        (opener == "module").then(|| {
            syntax_error(self.span(found), format!("expected `module` after `end`, found {}", quote(found)))
                .with_related(self.span(*end), "only the module is still open at this `end`")
        })
    }

    /// In `await A and B`, the parser reads `A and B` as a count, and then misses the signal.
    fn unbracketed_delay(&self) -> Option<Diagnostic> {
        let is_in_condition =
            |token: &&Token| token.kind == "identifier" || matches!(token.text, "and" | "or" | "not" | "(" | ")");
        let length = self.before.iter().rev().take_while(is_in_condition).count();
        let (outside, condition) = self.before.split_at(self.before.len() - length);
        let is_delay =
            matches!(outside.last()?.text, "await" | "when" | "every" | "each" | "upto" | "watching" | "case");
        let is_compound = condition.iter().any(|token| matches!(token.text, "and" | "or" | "not"));
        let lacks_signal = self.accepts("signal_brackets") || self.accepts("mod");
        let is_in_parentheses = self.nesting.open.last().is_some_and(|construct| construct.awaits == ")");
        if !(is_delay && is_compound && lacks_signal) || is_in_parentheses || self.accepts("integer_literal") {
            return None;
        }
        let span = self.span(*condition.first()?).to(self.span(*condition.last()?));
        let written = self.text.get(span.range())?.split_whitespace().collect::<Vec<_>>().join(" ");
        Some(syntax_error(span, format!("a delay on a signal expression needs brackets: write `[{written}]`")))
    }

    /// A name at the start of a statement, with no `:=` after it.
    fn misspelt_keyword(&self) -> Option<Diagnostic> {
        let word = self.before.last().filter(|_| self.accepts(":=") && !self.accepts(":"))?;
        let keywords = STATEMENT_KEYWORDS.split_whitespace().chain(DECLARATION_KEYWORDS).chain(["end", "else", "when"]);
        let keyword = nearest_name(word.text, keywords)?;
        let error = syntax_error(self.span(*word), format!("`{}` does not start a statement", word.text));
        Some(error.with_help(format!("did you mean `{keyword}`?")))
    }

    fn missing_semicolon(&self, found: Token) -> Option<Diagnostic> {
        let (innermost, last) = (self.nesting.open.last()?, self.before.last()?);
        let starts_next = is_statement_keyword(found.text)
            || DECLARATION_KEYWORDS.contains(&found.text)
            || ((found.kind == "identifier" || found.text == "[") && !self.is_on_one_line(*last, found));
        let could_end = self.accepts(";") && (innermost.holds_statements() || innermost.awaits == ";");
        (starts_next && could_end).then(|| {
            syntax_error(self.span(found), format!("expected `;` before {}", quote(found)))
                .with_related(self.span(*last), "add `;` after this")
        })
    }

    fn mismatch(&self, found: Token) -> Diagnostic {
        let error = syntax_error(self.span(found), format!("expected {}, found {}", self.expected(), quote(found)));
        let is_reserved = found.kind == found.text && found.text.starts_with(char::is_alphabetic);
        if self.accepts("nothing") && DECLARATION_KEYWORDS.contains(&found.text) {
            error.with_help("declarations come before the first statement of the module")
        } else if self.accepts("identifier") && !self.accepts("nothing") && !self.accepts(";") && is_reserved {
            error.with_note(format!("`{}` is a reserved word, so it cannot be a name", found.text))
        } else if self.previous() == "weak" && found.text == "suspend" {
            error.with_note("Esterel v5 has no `weak suspend`")
        } else if self.accepts("||") || self.accepts(")") || self.accepts("]") {
            self.with_open_construct(error)
        } else {
            error
        }
    }

    fn expected(&self) -> String {
        let Some(innermost) = self.nesting.open.last() else { return "`module`".to_owned() };
        let may_close = self.accepts(innermost.awaits.trim()) && self.previous() != "present";
        let mut options = Vec::new();
        if self.accepts("nothing") {
            options.push(if self.accepts("input") { "a declaration or a statement" } else { "a statement" }.to_owned());
        } else if !may_close {
            options.extend(self.expected_operand().map(str::to_owned));
        }
        if options.is_empty() && self.accepts(";") && innermost.holds_statements() {
            options.push("`;`".to_owned());
        }
        if may_close {
            options.extend(innermost.closers());
        }
        if options.is_empty() {
            let is_written_so = |kind: &&&str| !kind.contains('_') && !matches!(**kind, "identifier" | "delay");
            options.extend(self.acceptable.iter().filter(is_written_so).map(|kind| format!("`{kind}`")));
        }
        match options.split_last() {
            Some((last, [])) => last.clone(),
            Some((last, others)) => format!("{} or {last}", others.join(", ")),
            None => "something else".to_owned(),
        }
    }

    fn expected_operand(&self) -> Option<&'static str> {
        if self.accepts("signal_brackets") {
            Some("a signal")
        } else if self.accepts("binary_expression") {
            Some("an expression")
        } else if self.accepts("identifier") && !self.accepts(";") {
            Some(if self.previous() == ":" { "a type" } else { "a name" })
        } else {
            None
        }
    }

    fn with_open_construct(&self, error: Diagnostic) -> Diagnostic {
        match self.nesting.open.last() {
            Some(innermost) => self.with_unclosed(error, *innermost),
            None => error,
        }
    }

    /// A bare `end` closes whatever is innermost, so the construct left open is often not the one that lacks its `end`.
    /// The indentation tells which does.
    fn with_unclosed(&self, error: Diagnostic, open: Construct) -> Diagnostic {
        let error = error.with_related(self.span(open.opener), format!("this `{}` is still open", open.opener.text));
        let suspect = self.nesting.ended.iter().find(|(construct, end)| {
            construct.opener.start > open.opener.start
                && self
                    .indentation(*end)
                    .zip(self.indentation(construct.opener))
                    .is_some_and(|(end, start)| end < start)
        });
        let Some((Construct { opener, .. }, _)) = suspect else { return error };
        error.with_related(self.span(*opener), format!("by the indentation, this `{}` lacks its `end`", opener.text))
    }

    /// The column of a token that is the first on its line.
    fn indentation(&self, token: Token) -> Option<usize> {
        let before = self.text.get(..token.start)?;
        let (line_start, blanks) = before.split_at(before.trim_end_matches([' ', '\t']).len());
        let column =
            blanks.chars().fold(0, |column, blank| if blank == '\t' { column / 8 * 8 + 8 } else { column + 1 });
        line_start.ends_with(['\n', '\r']).then_some(column)
    }

    fn is_on_one_line(&self, first: Token, second: Token) -> bool {
        self.text.get(first.end()..second.start).is_some_and(|between| !between.contains(['\n', '\r']))
    }

    fn accepts(&self, kind: &str) -> bool {
        self.acceptable.contains(&kind)
    }

    fn previous(&self) -> &str {
        self.before.last().map_or("", |token| token.text)
    }

    fn span(&self, token: Token) -> Span {
        Span::new(self.file, token.start..token.end())
    }
}

fn is_statement_keyword(word: &str) -> bool {
    STATEMENT_KEYWORDS.split_whitespace().any(|keyword| keyword == word)
}

fn quote(token: Token) -> String {
    if token.kind == "string_literal" { "a string".to_owned() } else { format!("`{}`", token.text) }
}
