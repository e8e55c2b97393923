//! The text that Yosys reads. Each word has a line of its own, so a line in Yosys's output tells the very token.

use causeway_source::Diagnostic;

use super::edits::{Edit, Editor, Piece};
use super::instances::stub;
use super::{Attempt, Reader};
use crate::outline::{FULL_CASE, Range};
use crate::rtlil::Lines;
use crate::token::{Kind, Token};
use crate::{Module, ModuleKind, Unit};

/// What the system functions are in hardware, where it has no simulator to ask.
const SIMULATOR_QUERIES: [(&str, &str); 12] = [
    ("$random", "32'sbx"),
    ("$urandom", "32'bx"),
    ("$urandom_range", "32'bx"),
    ("$time", "64'bx"),
    ("$stime", "32'bx"),
    ("$realtime", "64'bx"),
    ("$fopen", "32'bx"),
    ("$feof", "32'bx"),
    ("$fgetc", "32'bx"),
    ("$test$plusargs", "32'b0"),
    ("$value$plusargs", "32'b0"),
    ("$isunknown", "1'b0"),
];

pub(crate) struct Text<'a> {
    pub written: String,
    unit: &'a Unit,
    lines: Vec<Line>,
}

#[derive(Clone, Copy)]
struct Line {
    part: u32,
    token: u32,
    /// The user did not write it.
    is_added: bool,
}

/// Some tokens of a module.
#[derive(Clone, Copy)]
pub(crate) struct Place<'a> {
    pub module: &'a Module,
    pub start: usize,
    pub end: usize,
}

impl<'a> Text<'a> {
    pub(super) fn new(unit: &'a Unit, attempt: &Attempt) -> Result<Text<'a>, Box<Diagnostic>> {
        let mut text = Text { written: String::new(), unit, lines: Vec::new() };
        let mut pin_counts = Vec::new();
        for (part, module) in unit.parts.iter().enumerate().filter(|(_, part)| part.kind != ModuleKind::Primitive) {
            let edits = Editor::edits(unit, part, attempt, &mut pin_counts)?;
            text.add(part, 0, if module.has_strict_nets { "`default_nettype none" } else { "`default_nettype wire" });
            text.add_module(part, edits);
        }
        pin_counts.sort_unstable();
        pin_counts.dedup();
        text.written += "\n`default_nettype wire\n";
        if attempt.reader == Reader::Slang {
            text.written.extend(pin_counts.into_iter().map(stub));
        }
        Ok(text)
    }

    pub fn place(&self, lines: Option<Lines>) -> Option<Place<'a>> {
        let Lines(first, last) = lines?;
        let first = self.lines.get(first as usize - 1)?;
        let last = self.lines.get(last as usize - 1).filter(|last| last.part == first.part).unwrap_or(first);
        let (start, end) = (first.token as usize, last.token.max(first.token) as usize + 1);
        Some(Place { module: &self.unit.parts[first.part as usize], start, end })
    }

    /// The part and the token that a line stands for.
    pub(super) fn position(&self, line: usize) -> Option<(usize, usize)> {
        self.lines.get(line.checked_sub(1)?).map(|line| (line.part as usize, line.token as usize))
    }

    pub(super) fn is_near_an_addition(&self, line: usize) -> bool {
        self.lines.iter().skip(line.saturating_sub(2)).take(3).any(|line| line.is_added)
    }

    pub(super) fn module(&self, part: usize) -> &'a Module {
        &self.unit.parts[part]
    }

    fn add_module(&mut self, part: usize, mut edits: Vec<Edit>) {
        edits.sort_by_key(|edit| (edit.range.start, !edit.range.is_empty(), std::cmp::Reverse(edit.range.end)));
        let mut done = 0;
        for Edit { range, pieces } in edits {
            // An edit gives way to one around it.
            if range.start < done {
                continue;
            }
            self.add_tokens(part, done..range.start);
            for piece in pieces {
                match piece {
                    Piece::Text(text) if text.is_empty() => {}
                    Piece::Text(text) => self.add(part, range.start, &text),
                    Piece::Tokens(tokens) => self.add_tokens(part, tokens),
                }
            }
            done = range.end;
        }
        self.add_tokens(part, done..self.module(part).tokens.len());
    }

    fn add(&mut self, part: usize, token: usize, text: &str) {
        self.start_line(part, token, true);
        self.written += text;
    }

    fn start_line(&mut self, part: usize, token: usize, is_added: bool) {
        if !self.lines.is_empty() {
            self.written.push('\n');
        }
        self.lines.push(Line { part: part as u32, token: token as u32, is_added });
    }

    fn add_tokens(&mut self, part: usize, range: Range) {
        let (module, mut at) = (self.module(part), range.start);
        while let Some(token) = module.tokens.get(at).filter(|_| at < range.end) {
            if token.kind == Kind::SystemName
                && let Some(end) = self.add_system_function(part, at)
            {
                at = end;
                continue;
            }
            let previous = module.tokens[range.start..at].last();
            let is_joined = previous.is_some_and(|previous| {
                let are_symbols = previous.kind == Kind::Symbol && token.kind == Kind::Symbol;
                // `read_verilog` takes `bus.member` and `package::name` for one word.
                let is_path = [previous, token].iter().any(|one| matches!(one.fixed(), "." | "::"));
                let is_one = are_symbols && !starts_comment(previous, token) || is_path || token.text.starts_with('\'');
                is_one && !token.follows_space
            });
            if !is_joined {
                self.start_line(part, at, false);
            }
            // An imported function of C is never handed on, since `read_verilog` could call it.
            let is_foreign = matches!(token.fixed(), "import" | "export") && module.text(at + 1).starts_with('"');
            spell(token, is_foreign, &mut self.written);
            at += 1;
        }
    }

    /// Returns the position after the call, if it is one that the readers lack.
    fn add_system_function(&mut self, part: usize, at: usize) -> Option<usize> {
        let module = self.module(part);
        let query = SIMULATOR_QUERIES.iter().find(|(name, _)| *name == module.text(at));
        let most_ones =
            ["$onehot", "$onehot0"].iter().zip(["== 1)", "<= 1)"]).find(|(name, _)| **name == module.text(at));
        query.map(drop).or(most_ones.map(drop))?;
        let mut depth = 0;
        let arguments = module.tokens[at + 1..].iter().take_while(|token| {
            let is_inside = depth > 0 || token.fixed() == "(";
            depth += i32::from(token.fixed() == "(") - i32::from(token.fixed() == ")");
            is_inside
        });
        let end = at + 1 + arguments.count();
        self.add(part, at, query.map_or("($countones", |(_, value)| value));
        if let Some((_, comparison)) = most_ones {
            self.add_tokens(part, at + 1..end);
            self.add(part, at, comparison);
        }
        Some(end)
    }
}

fn starts_comment(first: &Token, second: &Token) -> bool {
    first.text.ends_with('/') && second.text.starts_with(['/', '*'])
}

/// On one line, and with no backtick that a reader could take for a directive.
pub(super) fn spell(token: &Token, is_disarmed: bool, text: &mut String) {
    match token.kind {
        Kind::Pragma => {}
        Kind::Attribute if token.text == "blackbox" => {}
        Kind::Attribute if token.text == "full_case" => *text += FULL_CASE,
        Kind::Attribute => text.extend(["(* ", &token.text, " *)"]),
        Kind::EscapedName => text.extend(["\\", &token.text.replace(['`', '"'], "'"), " "]),
        _ if is_disarmed => text.extend(["\\", &token.text, " "]),
        Kind::String if token.text.contains(['\n', '\r']) => {
            *text += &token.text.replace("\\\r\n", "").replace("\\\n", "").replace("\\\r", "");
        }
        Kind::Symbol if token.text.contains('`') => text.push('?'),
        _ => *text += &token.text,
    }
}
