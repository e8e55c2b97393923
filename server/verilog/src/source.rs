//! What can be said of a file without knowing any macro.

use causeway_source::{Diagnostic, Directive, FileId, Span, directives_in};
use compact_str::CompactString;
use rustc_hash::FxHashSet;

use crate::keywords::is_only_of_system_verilog;
use crate::token::{Kind, Token, Tokens};

pub(crate) const OPENERS: [&str; 5] = ["module", "macromodule", "interface", "package", "primitive"];

pub struct Source {
    pub(crate) tokens: Tokens,
    /// Each with its line, or the next if the comment stands alone.
    pub(crate) directives: Vec<(Result<Directive, Box<Diagnostic>>, Span, Span)>,
    /// The modules, interfaces and packages in any branch of an `ifdef`.
    pub definitions: Vec<CompactString>,
    has_definition_by_macro: bool,
    macros: FxHashSet<CompactString>,
}

impl Source {
    /// A file that `may_be_plain` Verilog can have SystemVerilog's keywords as names.
    pub fn new(file: FileId, text: &str, may_be_plain: bool) -> Source {
        let (mut tokens, comments) = Tokens::new(file, text);
        if may_be_plain {
            escape_names(&mut tokens.all);
        }
        // Yosys's own cells have such names, in the files that map them.
        for at in 1..tokens.all.len() {
            if tokens.all[at].kind == Kind::SystemName && tokens.all[at - 1].fixed() == "module" {
                tokens.all[at].kind = Kind::EscapedName;
            }
        }
        let directives = comments.into_iter().flat_map(|comment| {
            let line = subject_line(comment, &tokens.all, text);
            directives_in(&text[comment.range()], comment).into_iter().map(move |found| (found, comment, line))
        });
        let (mut definitions, mut has_definition_by_macro, mut macros) = (Vec::new(), false, FxHashSet::default());
        for (at, token) in tokens.all.iter().enumerate() {
            let mut later = tokens.all[at + 1..].iter();
            if token.kind == Kind::Directive && token.text == "define" {
                macros.extend(later.next().map(|name| name.text.clone()));
            } else if OPENERS.contains(&token.fixed())
                && let Some(name) = later.find(|next| !matches!(next.fixed(), "automatic" | "static"))
            {
                has_definition_by_macro |= name.kind == Kind::Directive;
                definitions.extend(name.is_name().then(|| name.text.clone()));
            }
        }
        Source { directives: directives.collect(), tokens, definitions, has_definition_by_macro, macros }
    }

    pub fn may_define(&self, name: &str) -> bool {
        self.has_definition_by_macro || self.definitions.iter().any(|own| own == name)
    }

    pub fn may_define_macro(&self, name: &str) -> bool {
        self.macros.contains(name)
    }

    /// It is of use only to other files, by its macros or its declarations.
    pub fn is_header(&self) -> bool {
        self.definitions.is_empty() && !self.has_definition_by_macro
    }
}

/// A keyword of SystemVerilog that stands once where only a name can is a name throughout the file.
fn escape_names(tokens: &mut [Token]) {
    let is_name = |window: &&[Token]| {
        let (before, word, after) = (window[0].fixed(), window[1].fixed(), window[2].fixed());
        let is_declared = matches!(before, "input" | "output" | "inout" | "wire" | "reg" | "integer" | "]" | "assign")
            || matches!(before, "parameter" | "localparam" | "," | "(")
                && !is_type(word)
                && !matches!(word, "null" | "this");
        let is_instance = window[0].is_name() && after == "(" && !matches!(word, "iff" | "with" | "inside");
        is_only_of_system_verilog(word)
            && (is_declared && matches!(after, "," | ";" | ")" | "=")
                || before == "." && after == "("
                || before == "module" && word != "static"
                || is_instance
                    && !matches!(word, "assert" | "assume" | "cover" | "foreach" | "return" | "type" | "new"))
    };
    let names: FxHashSet<CompactString> =
        tokens.windows(3).filter(is_name).map(|window| window[1].text.clone()).collect();
    for token in tokens.iter_mut().filter(|token| token.kind == Kind::Keyword && names.contains(&token.text)) {
        token.kind = Kind::EscapedName;
    }
}

fn is_type(word: &str) -> bool {
    matches!(word, "bit" | "byte" | "int" | "logic" | "longint" | "shortint" | "shortreal" | "string")
}

fn subject_line(comment: Span, code: &[Token], text: &str) -> Span {
    let line_of = |offset: u32| {
        let (before, after) = text.split_at_checked(offset as usize).unwrap_or_default();
        let start = before.rfind(['\n', '\r']).map_or(0, |end| end + 1);
        Span::new(comment.file, start..before.len() + after.find(['\n', '\r']).unwrap_or(after.len()))
    };
    let (earlier, later) = code.split_at(code.partition_point(|token| token.span.start < comment.start));
    let own = line_of(comment.start);
    let stands_alone = earlier.last().is_none_or(|token| token.span.end <= own.start);
    later.first().filter(|_| stands_alone).map_or(own, |token| line_of(token.span.start))
}
