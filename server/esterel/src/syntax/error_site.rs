//! The place at which the parser is stuck: what could come next, and which construct is left open.

use causeway_source::{Diagnostic, FileId, Span};

use super::nesting::{Construct, Nesting, STATEMENT_KEYWORDS};
use super::tree::Token;
use crate::ast::Flavour;

pub(super) struct Site<'a> {
    pub file: FileId,
    pub flavour: Flavour,
    pub text: &'a str,
    pub before: &'a [Token<'a>],
    /// From the token that does not fit to the end of the module.
    pub rest: &'a [Token<'a>],
    pub acceptable: Vec<&'static str>,
    pub nesting: Nesting<'a>,
}

impl Site<'_> {
    pub fn expected(&self) -> String {
        let Some(innermost) = self.nesting.open.last() else {
            return if self.before.is_empty() { "`module`" } else { "`module` or the end of the file" }.to_owned();
        };
        if innermost.opener.text == "module" && self.before.len() == 2 {
            return "`:`".to_owned();
        }
        if self.lacks_return(*innermost) {
            return "`return` and a signal".to_owned();
        }
        // Any `end` completes a statement, even where the parser's other reading awaits `end abort`.
        let is_complete = self.previous() == "end" && innermost.holds_statements();
        let may_close = is_complete || self.accepts(innermost.awaits.trim());
        let mut options = Vec::new();
        if self.accepts("nothing") {
            options.push(if self.accepts("input") { "a declaration or a statement" } else { "a statement" }.to_owned());
        } else if !may_close {
            options.extend(self.expected_operand().map(str::to_owned));
        }
        if options.is_empty() && (is_complete || self.accepts(";")) && innermost.holds_statements() {
            options.push("`;`".to_owned());
        }
        if options.is_empty() && may_close && matches!(innermost.awaits, ";" | "in") && self.accepts(",") {
            options.push("`,`".to_owned());
        }
        if may_close {
            options.extend(innermost.closers());
        }
        if options.is_empty() {
            // A name at the start of a statement is seldom meant as a label.
            let is_label = |kind: &str| kind == ":" && self.accepts(":=") && !self.accepts(",");
            let is_written_so =
                |kind: &&&str| !kind.contains('_') && !matches!(**kind, "identifier" | "delay") && !is_label(kind);
            options.extend(self.acceptable.iter().filter(is_written_so).map(|kind| format!("`{kind}`")));
        }
        match options.split_last() {
            Some((last, [])) => last.clone(),
            Some((last, others)) => format!("{} or {last}", others.join(", ")),
            None => "something else".to_owned(),
        }
    }

    /// After the two lists of an `exec`, the parser's state is shared with that of a `call`.
    pub fn lacks_return(&self, innermost: Construct) -> bool {
        let keyword = self
            .before
            .iter()
            .rfind(|token| matches!(token.text, "case" | "return" | ":=") || STATEMENT_KEYWORDS.contains(&token.text));
        let is_in_exec = keyword.is_some_and(|keyword| {
            keyword.text == "exec" || (keyword.text == "case" && innermost.opener.text == "exec")
        });
        is_in_exec && self.previous() == ")" && self.accepts("return") && innermost.awaits != ")"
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

    pub fn with_open_construct(&self, error: Diagnostic) -> Diagnostic {
        match self.nesting.open.last() {
            Some(innermost) => self.with_unclosed(error, *innermost),
            None => error,
        }
    }

    /// A bare `end` closes whatever is innermost, so the construct left open is often not the one that lacks its `end`.
    /// The indentation tells which does.
    pub fn with_unclosed(&self, error: Diagnostic, open: Construct) -> Diagnostic {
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

    pub fn is_on_one_line(&self, first: Token, second: Token) -> bool {
        self.text.get(first.end()..second.start).is_some_and(|between| !between.contains(['\n', '\r']))
    }

    pub fn accepts(&self, kind: &str) -> bool {
        self.acceptable.contains(&kind)
    }

    pub fn previous(&self) -> &str {
        self.before.last().map_or("", |token| token.text)
    }

    pub fn span(&self, token: Token) -> Span {
        Span::new(self.file, token.start..token.end())
    }

    /// The text of a token, counting from the one that does not fit.
    pub fn ahead(&self, distance: usize) -> &str {
        self.rest.get(distance).map_or("", |token| token.text)
    }

    pub fn awaited(&self) -> &str {
        self.nesting.open.last().map_or("", |construct| construct.awaits)
    }
}
