//! `causeway:` comments, which are the same in every language.

use crate::formula::Formula;
use crate::{Code, Diagnostic, Shift, Span, nearest_name};

const MARK: &str = "causeway:";
const KEYWORDS: [&str; 4] = ["allow", "assume", "assert", "reset"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Directive {
    pub kind: DirectiveKind,
    /// From `causeway:` to the end of the argument.
    pub span: Span,
    /// What follows the keyword, as written.
    pub argument: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum DirectiveKind {
    Allow,
    Assume(Formula),
    Assert(Formula),
    /// The argument names the reset input.
    Reset,
}

impl Directive {
    pub fn shift(&mut self, shift: Shift) {
        shift.apply(&mut self.span);
        if let DirectiveKind::Assume(formula) | DirectiveKind::Assert(formula) = &mut self.kind {
            formula.shift(shift);
        }
    }
}

/// The directives in a comment that starts at `place`. Each starts a line of the comment and runs to its end.
pub fn directives_in(comment: &str, place: Span) -> Vec<Result<Directive, Box<Diagnostic>>> {
    let mut found = Vec::new();
    let mut offset = place.start as usize;
    for line in comment.split_inclusive(['\n', '\r']) {
        let text = line.trim_start_matches(|c: char| c.is_whitespace() || "%{#/*".contains(c));
        if text.starts_with(MARK) {
            let start = offset + line.len() - text.len();
            let text = text.trim_end().trim_end_matches("}%").trim_end_matches("*/").trim_end();
            found.push(directive(text, Span::new(place.file, start..start + text.len())));
        }
        offset += line.len();
    }
    found
}

fn directive(text: &str, span: Span) -> Result<Directive, Box<Diagnostic>> {
    let rest = text[MARK.len()..].trim_start();
    let (keyword, argument) = rest.split_at(rest.find(|c: char| !c.is_alphanumeric()).unwrap_or(rest.len()));
    let argument = argument.trim_start();
    let formula = || Formula::parse(argument, Span { start: span.end - argument.len() as u32, ..span });
    let kind = match keyword {
        "allow" => DirectiveKind::Allow,
        "assume" => DirectiveKind::Assume(formula()?),
        "assert" => DirectiveKind::Assert(formula()?),
        "reset" => DirectiveKind::Reset,
        _ => {
            let help = match nearest_name(keyword, KEYWORDS) {
                Some(near) => format!("did you mean `{near}`?"),
                None => "the directives are `allow`, `assume`, `assert` and `reset`".to_owned(),
            };
            let message = match keyword {
                "" => format!("`{MARK}` must be followed by a directive"),
                _ => format!("`{keyword}` is not a directive"),
            };
            return Err(Diagnostic::new(Code::InvalidDirective, span, message).with_help(help).into());
        }
    };
    Ok(Directive { kind, span, argument: argument.to_owned() })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::FileId;

    fn read(comment: &str) -> Vec<Result<Directive, Box<Diagnostic>>> {
        directives_in(comment, Span::new(FileId(0), 0..comment.len()))
    }

    #[test]
    fn finds_a_directive_on_each_line_of_a_block() {
        let comment = "%{ causeway: allow a latch\r\n   causeway: assert A }%";
        let texts: Vec<_> = read(comment).into_iter().map(|found| &comment[found.unwrap().span.range()]).collect();
        assert_eq!(texts, ["causeway: allow a latch", "causeway: assert A"]);
    }

    #[test]
    fn prose_that_mentions_a_directive_is_none() {
        assert_eq!(read("% write causeway: allow here"), []);
    }

    #[test]
    fn a_misspelt_keyword_is_an_error() {
        let error = read("# causeway: asume a").remove(0).unwrap_err();
        assert_eq!(error.help.as_deref(), Some("did you mean `assume`?"));
    }
}
