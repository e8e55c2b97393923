//! Words a syntax error: what was found, and what was expected.

use causeway_source::{Code, Diagnostic, FileId, Span};

use super::additions::first_addition;
use super::error_site::Site;
use super::failure::Failure;
use super::nesting::{DECLARATION_KEYWORDS, LIST_BRACKET, Nesting, STATEMENT_KEYWORDS};
use super::tree::{FlatTree, Token};
use super::{NESTING_LIMIT, too_deep};
use crate::ast::Flavour;

/// The first syntax error of `part`, if it has one.
pub(super) fn explain(
    file: FileId,
    flavour: Flavour,
    text: &str,
    part: &FlatTree,
    failure: Option<Failure>,
) -> Option<Diagnostic> {
    let tokens: Vec<Token> = part.root().tokens().collect();
    let (before, rest) = split_at_failure(&tokens, failure.as_ref());
    if let Some(error) = unclosed_comment(file, part, rest) {
        return Some(error.with_help("end it with `}%`; these comments nest, so each `%{` needs its own"));
    }
    let Failure { offset, acceptable } = failure?;
    let addition = (flavour == Flavour::Esterel).then(|| first_addition(file, part.root())).flatten();
    if let Some(error) = addition.filter(|error| error.span.range().end <= offset) {
        return Some(error);
    }
    let site = Site { file, flavour, text, before, rest, acceptable, nesting: Nesting::after(before) };
    if let Some(construct) = site.nesting.open.get(NESTING_LIMIT + 1) {
        return Some(too_deep(site.span(construct.opener)));
    }
    Some(match (rest.first(), before.last()) {
        (Some(found), _) => site.unexpected(whole_sign(text, *found)),
        (None, Some(last)) => site.unfinished(*last),
        (None, None) => syntax_error(Span::new(file, offset..offset), "expected `module`"),
    })
}

/// The tokens that fit, and the rest.
pub(super) fn split_at_failure<'a, 'text>(
    tokens: &'a [Token<'text>],
    failure: Option<&Failure>,
) -> (&'a [Token<'text>], &'a [Token<'text>]) {
    tokens.split_at(failure.map_or(tokens.len(), |at| tokens.partition_point(|token| token.start < at.offset)))
}

/// It is the first error only if every token before it fits.
pub(super) fn unclosed_comment(file: FileId, part: &FlatTree, rest: &[Token]) -> Option<Diagnostic> {
    let start = part.unclosed_comment().filter(|_| rest.is_empty())?;
    Some(syntax_error(Span::new(file, start..start + 2), "this comment is never closed"))
}

/// Where `:=` does not fit, the parser reads `:` and `=`.
fn whole_sign<'a>(text: &str, token: Token<'a>) -> Token<'a> {
    let is_assignment = text.get(token.start..).is_some_and(|rest| rest.starts_with(":="));
    if is_assignment { Token { kind: ":=", text: ":=", ..token } } else { token }
}

pub(super) fn syntax_error(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Code::SyntaxError, span, message)
}

impl Site<'_> {
    fn unexpected(&self, found: Token) -> Diagnostic {
        self.foreign_spelling(found)
            .or_else(|| self.stray_character(found))
            .or_else(|| self.needless_end())
            .or_else(|| self.wrong_end(found))
            .or_else(|| self.unbracketed_delay())
            .or_else(|| self.missing_keyword())
            .or_else(|| self.missing_semicolon(found))
            .unwrap_or_else(|| self.mismatch(found))
    }

    fn unfinished(&self, last: Token) -> Diagnostic {
        self.unbracketed_delay().or_else(|| self.missing_keyword()).unwrap_or_else(|| {
            let message = match self.nesting.ended.last() {
                Some((construct, _)) if last.text == "end" && construct.opener.text == "module" => {
                    "expected `module` after `end`".to_owned()
                }
                _ => format!("expected {} after {}", self.expected(), quote(last)),
            };
            self.with_open_construct(syntax_error(self.span(last), message).with_label("the module stops here"))
        })
    }

    /// An `end` that names another construct than the one it closes, or that closes the module too early.
    fn wrong_end(&self, found: Token) -> Option<Diagnostic> {
        let (closed, end) = self.nesting.ended.last().filter(|_| self.previous() == "end")?;
        let opener = closed.opener.text;
        let names_construct = found.text == "module" || STATEMENT_KEYWORDS.contains(&found.text);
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

    fn missing_semicolon(&self, found: Token) -> Option<Diagnostic> {
        let (innermost, last) = (self.nesting.open.last()?, *self.before.last()?);
        // In `await A x := 1`, the parser reads `A` as a count and `x` as the signal.
        let (last, next) = match self.before {
            [.., earlier, _] if found.text == ":=" && last.kind == "identifier" && self.accepts("do") => {
                (*earlier, last)
            }
            _ => (last, found),
        };
        let starts_next = STATEMENT_KEYWORDS.contains(&next.text)
            || DECLARATION_KEYWORDS.contains(&next.text)
            || ((next.kind == "identifier" || next.text == "[") && !self.is_on_one_line(last, next));
        let starts_renaming = innermost.awaits == LIST_BRACKET
            && matches!(next.text, "signal" | "type" | "constant" | "function" | "procedure" | "task");
        let could_end = self.accepts(";")
            && (innermost.holds_statements() || innermost.awaits == ";" || starts_renaming)
            && !self.lacks_return(*innermost);
        (starts_next && could_end).then(|| {
            syntax_error(self.span(next), format!("expected `;` before {}", quote(next)))
                .with_related(self.span(last), "add `;` after this")
        })
    }

    fn mismatch(&self, found: Token) -> Diagnostic {
        let error = syntax_error(self.span(found), format!("expected {}, found {}", self.expected(), quote(found)));
        let is_reserved = found.kind == found.text && found.text.starts_with(char::is_alphabetic);
        let needs_statement = self.accepts("nothing") && !self.accepts("||");
        let is_used_as_name = matches!(self.ahead(1), ";" | "," | ":" | ":=" | "(" | ")" | "in" | "then" | "do")
            && self.before.last().is_some_and(|last| self.is_on_one_line(*last, found));
        let needs_name = self.accepts("identifier") && !self.accepts("nothing") && !self.accepts(";");
        if self.accepts("nothing") && DECLARATION_KEYWORDS.contains(&found.text) {
            error.with_help("declarations come before the first statement of the module")
        } else if needs_statement && matches!(found.text, "end" | "else" | "elsif" | "case" | "when" | "each" | "]") {
            error.with_help("write `nothing` for a statement that does nothing")
        } else if needs_name && is_reserved && is_used_as_name {
            error.with_note(format!("`{}` is a reserved word, so it cannot be a name", found.text))
        } else if self.previous() == "weak" && found.text == "suspend" {
            error.with_note("Esterel v5 has no `weak suspend`")
        } else if self.previous() == "immediate" && found.kind == "integer_literal" {
            error.with_note("an `immediate` delay has no count")
        } else if self.previous() == ")" && self.accepts("(") {
            error.with_note("there are two lists, as in `P(variables)(values)`; either may be empty")
        } else if self.nesting.open.len() > 1 && (self.accepts("||") || self.accepts(")") || self.accepts("]")) {
            self.with_open_construct(error)
        } else {
            error
        }
    }
}

fn quote(token: Token) -> String {
    if token.kind == "string_literal" { "a string".to_owned() } else { format!("`{}`", token.text) }
}
