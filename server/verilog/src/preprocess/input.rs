//! The tokens that the preprocessor has still to read: those of a file, and before them those of macros.

use super::macros::{Formal, Macro};
use crate::token::{Kind, Token};

pub(super) struct Input<'a> {
    file: std::slice::Iter<'a, Token>,
    /// The next comes last.
    expanded: Vec<Token>,
}

impl<'a> Input<'a> {
    pub fn new(tokens: &'a [Token]) -> Input<'a> {
        Input { file: tokens.iter(), expanded: Vec::new() }
    }

    pub fn next(&mut self) -> Option<Token> {
        self.expanded.pop().or_else(|| self.file.next().cloned())
    }

    pub fn next_if(&mut self, is_wanted: impl Fn(&Token) -> bool) -> Option<Token> {
        self.expanded.last().or(self.file.as_slice().first()).filter(|token| is_wanted(token))?;
        self.next()
    }

    pub fn put_back(&mut self, tokens: Vec<Token>) {
        self.expanded.extend(tokens.into_iter().rev());
    }

    /// With the lines that backslashes add to it.
    pub fn rest_of_line(&mut self) -> Vec<Token> {
        let (mut line, mut starts_line) = (Vec::new(), false);
        while let Some(token) = self.next_if(|token| !token.starts_line) {
            let continues = token.kind == Kind::Continuation;
            line.extend((!continues).then_some(Token { starts_line, ..token }));
            starts_line = continues;
        }
        line
    }

    /// What follows the name in a `define`.
    pub fn definition(&mut self) -> Option<Macro> {
        let line = self.rest_of_line();
        let mut line = Input::new(&line);
        let mut formals = None;
        if line.next_if(|token| token.fixed() == "(" && !token.follows_space).is_some() {
            let formal = |tokens: &Vec<Token>| {
                let default = tokens.get(2..).unwrap_or_default().to_vec();
                Some(Formal { name: tokens.first()?.text.clone(), default })
            };
            formals = Some(line.arguments()?.iter().filter_map(formal).collect());
        }
        Some(Macro { formals, body: without_pasted_comments(line.file.as_slice()) })
    }

    /// Up to the bracket that closes the one before. `None` if there is none.
    pub fn arguments(&mut self) -> Option<Vec<Vec<Token>>> {
        let (mut arguments, mut current, mut depth) = (Vec::new(), Vec::new(), 0_usize);
        loop {
            let token = self.next()?;
            match token.fixed() {
                end @ (")" | ",") if depth == 0 => {
                    arguments.push(std::mem::take(&mut current));
                    if end == ")" {
                        return Some(arguments);
                    }
                    continue;
                }
                "(" | "[" | "{" => depth += 1,
                ")" | "]" | "}" => depth = depth.saturating_sub(1),
                _ => {}
            }
            current.push(Token { starts_line: false, ..token });
        }
    }
}

/// A macro can write a comment by pasting its marks together.
fn without_pasted_comments(mut body: &[Token]) -> Vec<Token> {
    let is_pasted = |tokens: &[Token], left: &str, right: &str| matches!(tokens, [first, paste, last, ..] if first.fixed() == left && paste.kind == Kind::Paste && last.fixed() == right);
    let mut kept = Vec::new();
    while let Some(first) = body.first() {
        let mut later = 3..body.len();
        let length = if is_pasted(body, "/", "*") {
            later.find(|&at| is_pasted(&body[at..], "*", "/")).map_or(body.len(), |end| end + 3)
        } else if is_pasted(body, "/", "/") {
            later.find(|&at| body[at].starts_line).unwrap_or(body.len())
        } else {
            kept.push(first.clone());
            1
        };
        body = &body[length..];
    }
    kept
}
