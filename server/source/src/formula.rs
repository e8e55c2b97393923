//! The conditions of `assume` and `assert`. They take words such as `and` and symbols such as `&` alike.

use crate::{Code, Diagnostic, Shift, Span};

const MAX_DEPTH: usize = 200;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Formula {
    Constant(bool),
    Name(String, Span),
    /// Its value in the instant before; false in the first.
    Pre(Box<Formula>),
    Not(Box<Formula>),
    Join(Connective, Vec<Formula>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Connective {
    /// Each operand is compared with the result so far.
    Equivalent,
    /// Groups to the right.
    Implies,
    AtMostOne,
    Or,
    Xor,
    And,
}

/// From the loosest to the tightest.
const LEVELS: [(Connective, &[&str]); 8] = [
    (Connective::Equivalent, &["<=>", "<->"]),
    (Connective::Implies, &["=>", "->"]),
    (Connective::AtMostOne, &["#"]),
    (Connective::Or, &["or", "||", "|", "+"]),
    (Connective::Xor, &["xor", "^"]),
    (Connective::And, &["and", "&&", "&", "*"]),
    (Connective::Equivalent, &["=="]),
    (Connective::Xor, &["!="]),
];

impl Formula {
    pub(crate) fn parse(text: &str, place: Span) -> Result<Formula, Box<Diagnostic>> {
        let mut parser = Parser { rest: text, place, depth: 0 };
        let formula = parser.level(0)?;
        // Declarations end in a semicolon, so people write one here too.
        parser.eat(&[";"]);
        if parser.rest.is_empty() { Ok(formula) } else { Err(parser.expected("an operator")) }
    }

    /// How many instants it looks back.
    pub fn history(&self) -> usize {
        match self {
            Formula::Constant(_) | Formula::Name(..) => 0,
            Formula::Pre(inner) => inner.history() + 1,
            Formula::Not(inner) => inner.history(),
            Formula::Join(_, operands) => operands.iter().map(Formula::history).max().unwrap_or(0),
        }
    }

    pub(crate) fn shift(&mut self, shift: Shift) {
        match self {
            Formula::Constant(_) => {}
            Formula::Name(_, span) => shift.apply(span),
            Formula::Pre(inner) | Formula::Not(inner) => inner.shift(shift),
            Formula::Join(_, operands) => operands.iter_mut().for_each(|operand| operand.shift(shift)),
        }
    }

    pub fn names(&self) -> Vec<(&str, Span)> {
        match self {
            Formula::Constant(_) => Vec::new(),
            Formula::Name(name, span) => vec![(name, *span)],
            Formula::Pre(inner) | Formula::Not(inner) => inner.names(),
            Formula::Join(_, operands) => operands.iter().flat_map(Formula::names).collect(),
        }
    }
}

struct Parser<'a> {
    rest: &'a str,
    place: Span,
    depth: usize,
}

impl Parser<'_> {
    fn level(&mut self, level: usize) -> Result<Formula, Box<Diagnostic>> {
        let Some(&(connective, spellings)) = LEVELS.get(level) else { return self.operand() };
        let mut operands = vec![self.level(level + 1)?];
        while self.eat(spellings) {
            operands.push(self.level(level + 1)?);
        }
        Ok(if operands.len() == 1 { operands.remove(0) } else { Formula::Join(connective, operands) })
    }

    fn operand(&mut self) -> Result<Formula, Box<Diagnostic>> {
        if self.depth == MAX_DEPTH {
            let message = format!("this condition is nested more than {MAX_DEPTH} levels deep");
            return Err(Box::new(Diagnostic::new(Code::LimitExceeded, self.place, message)));
        }
        self.depth += 1;
        let formula = if self.eat(&["not", "!", "~"]) {
            Formula::Not(Box::new(self.operand()?))
        } else if self.rest.strip_prefix("pre").is_some_and(|after| after.trim_start().starts_with('(')) {
            self.eat(&["pre"]);
            Formula::Pre(Box::new(self.operand()?))
        } else if self.eat(&["("]) {
            self.bracketed(")")?
        } else if self.eat(&["["]) {
            self.bracketed("]")?
        } else {
            self.name()?
        };
        self.depth -= 1;
        Ok(formula)
    }

    fn bracketed(&mut self, closing: &str) -> Result<Formula, Box<Diagnostic>> {
        let inner = self.level(0)?;
        if self.eat(&[closing]) { Ok(inner) } else { Err(self.expected(&format!("`{closing}`"))) }
    }

    fn name(&mut self) -> Result<Formula, Box<Diagnostic>> {
        let (name, length) = match self.rest.strip_prefix('"').and_then(|quoted| quoted.split_once('"')) {
            Some((name, _)) => (name, name.len() + 2),
            None => (&self.rest[..name_length(self.rest)], name_length(self.rest)),
        };
        let formula = match &self.rest[..length] {
            "" | "and" | "or" | "xor" => return Err(self.expected("a name")),
            "true" | "1" => Formula::Constant(true),
            "false" | "0" => Formula::Constant(false),
            _ => Formula::Name(name.to_owned(), self.ahead(length)),
        };
        self.rest = self.rest[length..].trim_start();
        Ok(formula)
    }

    fn eat(&mut self, spellings: &[&str]) -> bool {
        let after = spellings.iter().find_map(|spelling| {
            let after = self.rest.strip_prefix(spelling)?;
            (!(spelling.starts_with(is_name_character) && after.starts_with(is_name_character))).then_some(after)
        });
        self.rest = after.map_or(self.rest, str::trim_start);
        after.is_some()
    }

    fn ahead(&self, length: usize) -> Span {
        let start = self.place.end - self.rest.len() as u32;
        Span { start, end: start + length as u32, ..self.place }
    }

    fn expected(&self, what: &str) -> Box<Diagnostic> {
        let (span, found) = match self.rest.split_whitespace().next() {
            Some(word) => (self.ahead(word.len()), format!("`{word}`")),
            None => (self.place, "the end of the line".to_owned()),
        };
        Diagnostic::new(Code::InvalidDirective, span, format!("expected {what} in this condition, found {found}"))
            .with_help("a condition joins names with `not`, `and`, `or`, `=>` and `#`; it cannot read values")
            .into()
    }
}

fn is_name_character(character: char) -> bool {
    character.is_alphanumeric() || "_$.\\".contains(character)
}

/// A name may end in indices, as in `carry[3]`, `carry<3>` and `carry(3)`.
fn name_length(text: &str) -> usize {
    let mut rest = text.trim_start_matches(is_name_character);
    while rest.len() < text.len()
        && let Some(index) = rest.strip_prefix(['[', '<', '('])
        && index.starts_with(|c: char| c.is_ascii_digit())
        && let Some(after) = index.trim_start_matches(|c: char| c.is_ascii_digit()).strip_prefix([']', '>', ')'])
    {
        rest = after.trim_start_matches(is_name_character);
    }
    text.len() - rest.len()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::FileId;

    fn shown(formula: &Formula) -> String {
        match formula {
            Formula::Constant(value) => value.to_string(),
            Formula::Name(name, _) => name.clone(),
            Formula::Pre(inner) => format!("Pre({})", shown(inner)),
            Formula::Not(inner) => format!("Not({})", shown(inner)),
            Formula::Join(how, parts) => format!("{how:?}({})", parts.iter().map(shown).collect::<Vec<_>>().join(" ")),
        }
    }

    fn read(text: &str) -> String {
        Formula::parse(text, Span::new(FileId(0), 0..text.len())).map_or_else(|error| error.message, |ok| shown(&ok))
    }

    #[test]
    fn words_and_symbols_mean_the_same() {
        assert_eq!(read("not[A and notice] or pre(order)"), "Or(Not(And(A notice)) Pre(order))");
        assert_eq!(read("!(A && notice) | pre (order);"), "Or(Not(And(A notice)) Pre(order))");
    }

    #[test]
    fn operators_bind_as_in_c() {
        assert_eq!(read("a == 0 && b != c => d # e"), "Implies(And(Equivalent(a false) Xor(b c)) AtMostOne(d e))");
    }

    #[test]
    fn names_may_hold_indices_or_be_quoted() {
        assert_eq!(read("[u.carry[3] & \"1\" & \"a+b\"]"), "And(u.carry[3] 1 a+b)");
    }

    #[test]
    fn mistakes_say_what_was_expected() {
        assert_eq!(read("A and"), "expected a name in this condition, found the end of the line");
        assert_eq!(read("(A B"), "expected `)` in this condition, found `B`");
        assert_eq!(read("?A > 3"), "expected a name in this condition, found `?A`");
        assert_eq!(read(&"(".repeat(100_000)), "this condition is nested more than 200 levels deep");
    }
}
