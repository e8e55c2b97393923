//! Which constructs are open after the correct start of a module, and what each one waits for.

use super::tree::Token;

pub(super) const DECLARATION_KEYWORDS: [&str; 11] = [
    "type",
    "constant",
    "function",
    "procedure",
    "task",
    "input",
    "output",
    "inputoutput",
    "return",
    "sensor",
    "relation",
];

#[rustfmt::skip]
pub(super) const STATEMENT_KEYWORDS: [&str; 24] = [
    "abort", "await", "call", "copymodule", "do", "emit", "every", "exec", "exit", "halt", "if", "loop", "nothing",
    "pause", "positive", "present", "repeat", "run", "signal", "suspend", "sustain", "trap", "var", "weak",
];

#[derive(Clone, Copy)]
pub(super) struct Construct<'a> {
    pub opener: Token<'a>,
    /// The keyword or sign that must come next, once the part that is being read is complete.
    pub awaits: &'static str,
}

impl Construct<'_> {
    /// Whether the part that is being read is made of statements.
    pub fn holds_statements(self) -> bool {
        matches!(self.awaits, "end" | "when" | "watching" | "]")
    }

    /// What ends the part, as a message writes it.
    pub fn closers(self) -> Vec<String> {
        match (self.opener.text, self.awaits) {
            ("loop", "end") => vec!["`end loop`".into(), "`each`".into()],
            (_, "watching") => vec!["`watching`".into(), "`upto`".into()],
            (opener, "end") => vec![format!("`end {opener}`")],
            (_, ":") => vec!["`:` and a type".into()],
            (_, awaited) => vec![format!("`{}`", awaited.trim())],
        }
    }
}

/// The `]` of a condition or of renamings, as opposed to that of a block.
pub(super) const LIST_BRACKET: &str = " ]";

#[derive(Default)]
pub(super) struct Nesting<'a> {
    /// The innermost is last.
    pub open: Vec<Construct<'a>>,
    /// What each `end` closed, in order.
    pub ended: Vec<(Construct<'a>, Token<'a>)>,
    /// A statement that is complete as it stands, but that `do` or `case` would open.
    extensible: Option<Token<'a>>,
}

impl<'a> Nesting<'a> {
    pub fn after(tokens: &[Token<'a>]) -> Nesting<'a> {
        let mut nesting = Nesting::default();
        let mut previous = "";
        let mut is_in_closer = false;
        for (index, token) in tokens.iter().enumerate() {
            is_in_closer = match token.text {
                "end" | ";" | "||" | "]" | "." | "when" | "each" | "watching" | "upto" => false,
                "case" | "else" | "elsif" | "handle" => false,
                _ => previous == "end" || (is_in_closer && previous == "weak"),
            };
            if !is_in_closer {
                nesting.read(*token, previous, tokens.get(index + 1).map_or("", |next| next.text));
            }
            previous = token.text;
        }
        nesting
    }

    fn read(&mut self, token: Token<'a>, previous: &str, next: &str) {
        let innermost = self.open.last().map_or(("", ""), |construct| (construct.opener.text, construct.awaits));
        let starts_statement = matches!(
            previous,
            ";" | "||" | "[" | ":" | "then" | "else" | "do" | "in" | "times" | "loop" | "abort" | "suspend" | "timeout"
        ) && self.open.last().is_some_and(|construct| construct.holds_statements());
        match token.text {
            "(" => self.push(token, ")"),
            "[" => self.push(token, if starts_statement { "]" } else { LIST_BRACKET }),
            ")" | "]" | "each" | "upto" | "watching" | "." => drop(self.open.pop()),
            _ if innermost.1 == LIST_BRACKET => {}
            "module" | "loop" | "timeout" => self.push(token, "end"),
            "abort" | "suspend" => self.push(token, "when"),
            "present" | "if" => self.push(token, "then"),
            "every" => self.push(token, "do"),
            "repeat" => self.push(token, "times"),
            "trap" | "signal" => self.push(token, "in"),
            "var" | "constant" | "function" => self.push(token, ":"),
            word if starts_statement && DECLARATION_KEYWORDS.contains(&word) => self.push(token, ";"),
            "do" if starts_statement => self.push(token, "watching"),
            "await" | "exec" => self.extensible = Some(token),
            "when" => self.extensible = self.open.pop().map(|construct| construct.opener),
            "case" if !matches!(previous, "await" | "when" | "exec") => self.advance("end"),
            "do" | "case" => match self.extensible.filter(|_| innermost.1 != "do") {
                Some(opener) => self.push(opener, "end"),
                None => self.advance("end"),
            },
            "then" | "else" | "in" | "times" => self.advance("end"),
            "elsif" => self.advance("then"),
            "handle" => self.advance("do"),
            ":=" if matches!(innermost.1, "in" | ";") => self.advance(":"),
            "," if matches!(innermost.0, "var" | "constant" | "function") => self.advance(":"),
            ":" if innermost.1 == ":" => {
                self.advance(if matches!(innermost.0, "var" | "signal" | "trap") { "in" } else { ";" });
            }
            ";" if innermost.1 == ";" => drop(self.open.pop()),
            "end" => {
                let ends_plain_abort = self.extensible.is_some_and(|opener| opener.text == "abort")
                    && matches!(next, "abort" | "weak")
                    && innermost != ("abort", "end");
                if !ends_plain_abort {
                    self.ended.extend(self.open.pop().map(|construct| (construct, token)));
                }
                self.extensible = None;
            }
            ";" | "||" => self.extensible = None,
            _ => {}
        }
    }

    fn push(&mut self, opener: Token<'a>, awaits: &'static str) {
        self.open.push(Construct { opener, awaits });
        if !matches!(opener.text, "(" | "[") {
            self.extensible = None;
        }
    }

    fn advance(&mut self, awaits: &'static str) {
        self.extensible = None;
        if let Some(innermost) = self.open.last_mut() {
            innermost.awaits = awaits;
        }
    }
}
