//! Words a syntax error of SCL.

use causeway_source::{Diagnostic, FileId, Span, nearest_name};

use crate::ast::Flavour;
use crate::syntax::error_site::Site;
use crate::syntax::failure::Failure;
use crate::syntax::keywords;
use crate::syntax::messages::{split_at_failure, syntax_error, unclosed_comment};
use crate::syntax::nesting::Nesting;
use crate::syntax::tree::{FlatTree, Token};

const BRACKETS: [(&str, &str); 3] = [("(", ")"), ("{", "}"), ("fork", "join")];

/// Words of other languages, and what SCL has for them.
const TRANSLATIONS: [(&str, &str); 8] = [
    ("and", "&&"),
    ("or", "||"),
    ("not", "!"),
    ("mod", "%"),
    ("boolean", "bool"),
    ("integer", "int"),
    ("double", "float"),
    ("inputoutput", "input output"),
];

/// The first syntax error of `part`, if it has one.
pub(in crate::syntax) fn explain(
    file: FileId,
    text: &str,
    part: &FlatTree,
    failure: Option<Failure>,
) -> Option<Diagnostic> {
    let tokens: Vec<Token> = part.root().tokens().collect();
    let (before, rest) = split_at_failure(&tokens, failure.as_ref());
    if let Some(error) = unclosed_comment(file, part, rest) {
        return Some(error.with_help("end it with `*/`"));
    }
    let Failure { offset, acceptable } = failure?;
    let site = Site { file, flavour: Flavour::Scl, text, before, rest, acceptable, nesting: Nesting::default() };
    let mistake =
        foreign_spelling(&site).or_else(|| site.stray_character(*rest.first()?)).or_else(|| stray_word(&site));
    Some(
        mistake
            .or_else(|| mismatch(&site))
            .unwrap_or_else(|| syntax_error(Span::new(file, offset..offset), "expected `module`")),
    )
}

fn foreign_spelling(site: &Site) -> Option<Diagnostic> {
    let (last, found) = (site.before.last(), site.rest.first());
    match (last, found) {
        (Some(last), Some(found)) if (last.text, found.text) == (":", "=") && last.end() == found.start => {
            return Some(syntax_error(site.span(*last).to(site.span(*found)), "SCL writes `:=` as `=`"));
        }
        (_, Some(found)) if found.text == "%" && !site.accepts("integer_literal") => {
            let error = syntax_error(site.span(*found), "`%` does not start a comment in SCL");
            return Some(error.with_help("write `// ...` to the end of the line, or `/* ... */`"));
        }
        _ => {}
    }
    found.into_iter().chain(last).find_map(|token| {
        let (foreign, own) = TRANSLATIONS.into_iter().find(|(foreign, _)| token.text == *foreign)?;
        Some(syntax_error(site.span(*token), format!("SCL writes `{foreign}` as `{own}`")))
    })
}

/// A name at the start of a statement, with neither an assignment nor a `:` after it.
fn stray_word(site: &Site) -> Option<Diagnostic> {
    let word = site.before.last().filter(|_| site.accepts("+="))?;
    let name = word.text;
    let help = match (name, nearest_name(name, keywords(Flavour::Scl))) {
        ("while" | "for" | "do" | "loop", _) => "write a loop with a label and `goto`".to_owned(),
        ("end", _) => "SCL has no `end`: braces group statements, and a module runs up to the next one".to_owned(),
        (_, Some(keyword)) => format!("did you mean `{keyword}`?"),
        (_, None) => format!("write `{name} = ...;` for an assignment, or `{name}:` for a label"),
    };
    Some(syntax_error(site.span(*word), format!("`{name}` does not start a statement")).with_help(help))
}

fn mismatch(site: &Site) -> Option<Diagnostic> {
    let open = innermost_open(site.before);
    let closer = open.map(|(_, closer)| closer).filter(|closer| site.accepts(closer));
    let expected = expected(site, closer);
    let error = match site.rest.first() {
        Some(found) => syntax_error(site.span(*found), format!("expected {expected}, found `{}`", found.text)),
        None => {
            let last = site.before.last()?;
            let message = format!("expected {expected} after `{}`", last.text);
            syntax_error(site.span(*last), message).with_label("the module stops here")
        }
    };
    let found = site.ahead(0);
    Some(match open.filter(|_| closer.is_some()) {
        Some((opener, _)) => error.with_related(site.span(opener), format!("this `{}` is still open", opener.text)),
        None if expected == "a name" && keywords(Flavour::Scl).any(|keyword| keyword == found) => {
            error.with_note(format!("`{found}` is a reserved word, so it cannot be a name"))
        }
        None => error,
    })
}

fn expected(site: &Site, closer: Option<&str>) -> String {
    match closer {
        _ if site.before.is_empty() => "`module`",
        Some(")") => "`)`",
        Some("}") => "a statement or `}`",
        Some(_) => "a statement, `par` or `join`",
        None if site.accepts("pause") => "a statement",
        None if site.accepts("integer_literal") => "an expression",
        None if site.accepts("bool") => "`bool`, `int` or `float`",
        None if site.accepts("identifier") => "a name",
        None if site.accepts(",") => "`,` or `;`",
        None => "`:`",
    }
    .to_owned()
}

/// With what would close it.
fn innermost_open<'a>(tokens: &[Token<'a>]) -> Option<(Token<'a>, &'static str)> {
    let mut open = Vec::new();
    for token in tokens {
        for (opener, closer) in BRACKETS {
            if token.text == opener {
                open.push((*token, closer));
            } else if token.text == closer {
                open.pop();
            }
        }
    }
    open.pop()
}
