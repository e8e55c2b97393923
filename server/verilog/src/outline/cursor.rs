//! Steps over tokens, brackets and whatever runs to a semicolon, and notes what is certain to be a syntax error.

use super::Range;
use crate::token::{Kind, Token};

/// What is no hardware, with the keyword that ends it.
const SIMULATION_BLOCKS: [(&str, &str); 9] = [
    ("property", "endproperty"),
    ("sequence", "endsequence"),
    ("covergroup", "endgroup"),
    ("clocking", "endclocking"),
    ("specify", "endspecify"),
    ("class", "endclass"),
    ("checker", "endchecker"),
    ("program", "endprogram"),
    ("config", "endconfig"),
];

pub(super) struct Cursor<'a> {
    pub tokens: &'a [Token],
    pub at: usize,
    pub has_error: bool,
}

impl<'a> Cursor<'a> {
    pub fn new(tokens: &'a [Token]) -> Cursor<'a> {
        Cursor { tokens, at: 0, has_error: false }
    }

    pub fn fixed(&self, at: usize) -> &'a str {
        self.tokens.get(at).map_or("", Token::fixed)
    }

    pub fn is(&self, at: usize, kind: Kind) -> bool {
        self.tokens.get(at).is_some_and(|token| token.kind == kind)
    }

    pub fn is_name(&self, at: usize) -> bool {
        self.tokens.get(at).is_some_and(Token::is_name)
    }

    pub fn peek(&self) -> &'a str {
        self.fixed(self.at)
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let is_there = self.peek() == text;
        self.at += usize::from(is_there);
        is_there
    }

    pub fn expect(&mut self, text: &str) {
        self.has_error |= !self.eat(text);
    }

    /// At the end of the tokens, or at a keyword that ends a construct.
    pub fn is_at_end(&self) -> bool {
        self.at >= self.tokens.len() || self.peek().starts_with("end") || self.peek().starts_with("join")
    }

    /// After `begin` or `end`.
    pub fn skip_label(&mut self) {
        if self.peek() == ":" && self.is_name(self.at + 1) {
            self.at += 2;
        }
    }

    /// The position after a token, or after the brackets that it opens.
    pub fn after(&self, start: usize) -> usize {
        let mut depth = 0_usize;
        for at in start..self.tokens.len() {
            match self.fixed(at) {
                "(" | "[" | "{" => depth += 1,
                ")" | "]" | "}" => depth = depth.saturating_sub(1),
                text if depth > 0 && starts_afresh(text) => return at,
                _ => {}
            }
            if depth == 0 {
                return at + 1;
            }
        }
        self.tokens.len().max(start)
    }

    /// Returns what is inside the round brackets that must come next.
    pub fn brackets(&mut self) -> Range {
        let start = self.at;
        if self.peek() != "(" {
            self.has_error = true;
            return start..start;
        }
        self.at = self.after(start);
        self.has_error |= self.fixed(self.at - 1) != ")";
        self.check_operands(start..self.at);
        start + 1..(self.at - 1).max(start + 1)
    }

    /// The positions in a range that are outside its brackets, and those that open them.
    pub fn outermost(&self, range: &Range) -> Vec<usize> {
        let positions = std::iter::successors(Some(range.start), |&at| Some(self.after(at).max(at + 1)));
        positions.take_while(|&at| at < range.end).collect()
    }

    /// The one between two bounds, and not that of a `?`.
    pub fn colon_in(&self, range: &Range) -> Option<usize> {
        let mut questions = 0;
        self.outermost(range).into_iter().find(|&at| {
            questions += i32::from(self.fixed(at) == "?") - i32::from(self.fixed(at) == ":");
            questions < 0
        })
    }

    pub fn split_at_commas(&self, range: &Range) -> Vec<Range> {
        let commas = self.outermost(range).into_iter().filter(|&at| self.fixed(at) == ",");
        let mut start = range.start;
        commas.chain([range.end]).map(|end| std::mem::replace(&mut start, end + 1)..end).collect()
    }

    /// Goes past the next semicolon, and returns what stands before it.
    pub fn simple(&mut self) -> Range {
        let (start, mut is_value) = (self.at, false);
        while self.at < self.tokens.len() && self.peek() != ";" && (self.at == start || !starts_afresh(self.peek())) {
            let follows_operand = self.at > start && (self.is_name(self.at - 1) || self.is(self.at - 1, Kind::Number));
            let declares = matches!(self.peek(), "wire" | "reg" | "input" | "output" | "parameter" | "localparam");
            self.has_error |= follows_operand && (declares || is_value && self.is_name(self.at));
            self.has_error |= matches!(self.peek(), ")" | "]" | "}");
            is_value = matches!(self.peek(), "=" | "<=") || is_value && !matches!(self.peek(), "," | "#" | "@");
            self.at = self.after(self.at);
        }
        let range = start..self.at;
        self.expect(";");
        self.check_operands(start..self.at);
        range
    }

    fn check_operands(&mut self, range: Range) {
        self.has_error |= range.into_iter().any(|at| {
            matches!(self.fixed(at), "=" | "<=" | "==" | "!=" | "&" | "|" | "^" | "&&" | "||" | "~" | "!" | "+" | "?")
                && matches!(self.fixed(at + 1), ";" | ")" | "," | "=" | "}")
        });
    }

    /// Goes past the `#` or `##` that comes next, and its value.
    pub fn delay(&mut self) -> Range {
        let start = self.at;
        self.at = self.after(start + 1);
        while matches!(self.peek(), "::" | ".") && self.is_name(self.at - 1) {
            self.at = self.after(self.at + 1);
        }
        self.at += usize::from(self.is(self.at, Kind::Number) && self.tokens[self.at].text.starts_with('\''));
        self.at = self.at.min(self.tokens.len());
        start..self.at
    }

    /// Goes past the `:` of an item of a `case`.
    pub fn case_label(&mut self) {
        if self.eat("default") {
            self.eat(":");
            return;
        }
        let mut questions = 0_usize;
        while !self.is_at_end() && (self.peek() != ":" || questions > 0) && self.peek() != ";" {
            questions = questions + usize::from(self.peek() == "?") - usize::from(self.peek() == ":");
            self.at = self.after(self.at);
        }
        self.expect(":");
    }

    /// Goes past a class, a property or the like, if one comes next.
    pub fn skip_simulation_block(&mut self) -> bool {
        let first = self.at + usize::from(matches!(self.peek(), "virtual" | "default" | "global" | "interface"));
        let Some(&(opener, closer)) = SIMULATION_BLOCKS.iter().find(|(opener, _)| *opener == self.fixed(first)) else {
            return false;
        };
        if opener == "clocking" && self.fixed(first + 2) == ";" {
            self.at = first + 3;
            return true;
        }
        let mut depth = 0;
        let end = (first..self.tokens.len()).find(|&at| {
            let nests = opener == "class" && self.fixed(at.wrapping_sub(1)) != "typedef";
            depth += i32::from(at == first || nests && self.fixed(at) == opener) - i32::from(self.fixed(at) == closer);
            depth == 0
        });
        self.at = end.unwrap_or(first) + 1;
        self.has_error |= end.is_none();
        self.skip_label();
        true
    }

    /// For an item outside any module.
    pub fn loose_item_length(&mut self) -> usize {
        if let keyword @ ("function" | "task") = self.peek() {
            let end = self.tokens.iter().position(|token| token.fixed().strip_prefix("end") == Some(keyword));
            self.at = end.unwrap_or(0) + 1;
            self.skip_label();
        } else if !self.skip_simulation_block() {
            self.simple();
        }
        self.at.max(1)
    }
}

/// Whether a keyword can be in no expression and no declaration.
fn starts_afresh(keyword: &str) -> bool {
    keyword.starts_with("end") || matches!(keyword, "begin" | "assign" | "initial" | "always_comb" | "always_ff")
}
