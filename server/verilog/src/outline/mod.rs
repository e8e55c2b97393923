//! What can be said of a file without elaborating it: its modules, their names and directives, and its includes.

mod module;
mod tokens;
mod words;

use std::sync::Arc;

use causeway_source::{Diagnostic, FileId, Span};
pub use module::Module;
use tokens::Token;
pub use words::Word;

const OPENERS: [&str; 4] = ["module", "macromodule", "interface", "package"];
const CLOSERS: [&str; 3] = ["endmodule", "endinterface", "endpackage"];

#[derive(Default)]
pub struct Outline {
    /// With its packages and interfaces.
    pub modules: Vec<Arc<Module>>,
    /// The file names after `include`, with their quotes.
    pub includes: Vec<Span>,
    pub diagnostics: Vec<Diagnostic>,
    /// An `endmodule` that closes no module.
    pub stray_end: Option<Span>,
    /// The file names after `$readmemh` and `$readmemb`, with their quotes.
    pub(crate) memory_files: Vec<Span>,
    /// The keywords `always_comb` and `always_latch`.
    pub(crate) level_blocks: Vec<Span>,
    pub(crate) has_errors: bool,
}

impl Outline {
    pub fn new(file: FileId, text: &str) -> Option<Outline> {
        let leaves = tokens::leaves(file, text)?;
        let mut outline = Outline { has_errors: leaves.has_errors, ..Outline::default() };
        let (mut bodies, mut start): (Vec<&[Token]>, _) = (Vec::new(), None);
        for (position, token) in leaves.code.iter().enumerate() {
            let rest = text.get(token.span.start as usize..).unwrap_or_default();
            if rest.starts_with("`include") {
                outline.includes.extend(quoted_name(token.span, rest));
            } else if rest.starts_with("$readmem") {
                outline.memory_files.extend(quoted_name(token.span, rest));
            } else if matches!(token.text, "always_comb" | "always_latch") {
                outline.level_blocks.push(token.span);
            } else if OPENERS.contains(&token.text) {
                start = start.or(Some(position));
            } else if CLOSERS.contains(&token.text) {
                match start.take() {
                    Some(start) => bodies.push(&leaves.code[start..=position]),
                    None => outline.stray_end = outline.stray_end.or(Some(token.span)),
                }
            }
        }
        bodies.extend(start.map(|start| &leaves.code[start..]));
        for mut module in bodies.into_iter().filter_map(Module::new) {
            let previous_end = outline.modules.last().map_or(0, |previous| previous.span.end);
            let before = |end: u32| leaves.comments.partition_point(|comment| comment.span.start < end);
            for comment in leaves.comments.get(before(previous_end)..before(module.span.end)).unwrap_or_default() {
                outline.diagnostics.extend(module.read_directives(comment, &leaves.code, text));
            }
            outline.modules.push(Arc::new(module));
        }
        Some(outline)
    }
}

/// The string that directly follows the keyword with which `rest` starts.
fn quoted_name(keyword: Span, rest: &str) -> Option<Span> {
    let opening = rest.find(|letter: char| !letter.is_ascii_alphabetic() && !"`$( \t".contains(letter))?;
    let name = rest[opening..].strip_prefix('"')?;
    let length = name.find(['"', '\n', '\r']).filter(|&end| name[end..].starts_with('"'))?;
    let start = keyword.start as usize + opening;
    Some(Span::new(keyword.file, start..start + length + 2))
}
