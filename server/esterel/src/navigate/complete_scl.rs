//! Completion in SCL: the variables in scope, and the keywords.

use causeway_analysis::names::{Candidate, Names, SymbolKind};
use causeway_source::Span;
use causeway_workspace::File;

use super::words::is_name;
use crate::ast::Flavour;
use crate::syntax::keywords;

/// `code` is the words before the cursor, each with its offset.
pub(super) fn candidates(names: &Names, file: &File, code: &[(usize, &str)]) -> Vec<Candidate> {
    let mut declared: Vec<(usize, &str)> = Vec::new();
    // For each block or thread that is open, how many variables were declared before it.
    let mut scopes: Vec<usize> = Vec::new();
    let (mut previous, mut is_declaring) = ("", false);
    for &(start, word) in code {
        match word {
            "module" => (declared, scopes) = (Vec::new(), Vec::new()),
            "{" | "fork" => scopes.push(declared.len()),
            "par" => declared.truncate(scopes.last().copied().unwrap_or(usize::MAX)),
            "}" | "join" => declared.truncate(scopes.pop().unwrap_or(usize::MAX)),
            "bool" | "int" | "float" => is_declaring = true,
            ";" => is_declaring = false,
            _ if is_declaring && matches!(previous, "bool" | "int" | "float" | ",") && is_name(word) => {
                declared.push((start, word));
            }
            _ => {}
        }
        previous = word;
    }
    let variable = |(start, name): (usize, &str)| {
        let known = names.declared_at(Span::new(file.id, start..start + name.len()));
        known.map_or_else(|| Candidate::new(name, Some(SymbolKind::Variable), ""), |id| Candidate::of(&names[id]))
    };
    declared.into_iter().rev().map(variable).chain(keywords(Flavour::Scl).map(Candidate::keyword)).collect()
}
