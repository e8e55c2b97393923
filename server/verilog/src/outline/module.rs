//! One module as it is written.

use causeway_source::{Diagnostic, Directive, Span, directives_in};
use compact_str::CompactString;
use rustc_hash::FxHashMap;

use super::tokens::Token;
use super::words::{Word, words};

pub struct Module {
    pub name: CompactString,
    pub name_span: Span,
    pub span: Span,
    /// `module`, `interface` or `package`.
    pub keyword: CompactString,
    /// It has an `initial` block and no ports.
    pub is_testbench: bool,
    /// The modules that it seems to instantiate, and the packages that it names.
    pub uses: Vec<(CompactString, Span)>,
    /// In the order of the text.
    pub words: Vec<Word>,
    /// Each with the code that it speaks of.
    pub(crate) directives: Vec<(Directive, Span)>,
    /// The keywords `always_latch`.
    pub(crate) meant_latches: Vec<Span>,
    positions: FxHashMap<CompactString, Vec<usize>>,
}

impl Module {
    pub(super) fn new(tokens: &[Token]) -> Option<Module> {
        let (first, last) = (tokens.first()?, tokens.last()?);
        let header = tokens.iter().take(3).position(|token| token.is_name)?;
        let (name, body) = tokens[header..].split_first()?;
        let words = words(body);
        let mut positions: FxHashMap<CompactString, Vec<usize>> = FxHashMap::default();
        words.iter().enumerate().for_each(|(at, word)| positions.entry(word.name.clone()).or_default().push(at));
        let is_use = |window: &&[Token]| {
            let starts_instance = window[1].is_name && matches!(window[2].text, "(" | "[");
            window[0].is_name && (matches!(window[1].text, "#" | "::") || starts_instance)
        };
        let has = |keyword: &str| body.iter().any(|token| token.text == keyword);
        Some(Module {
            name: name.text.into(),
            name_span: name.span,
            span: first.span.to(last.span),
            keyword: first.text.trim_start_matches("macro").into(),
            uses: body.windows(3).filter(is_use).map(|window| (window[0].text.into(), window[0].span)).collect(),
            is_testbench: !has("input") && !has("output") && !has("inout") && has("initial"),
            words,
            directives: Vec::new(),
            meant_latches: body.iter().filter(|token| token.text == "always_latch").map(|token| token.span).collect(),
            positions,
        })
    }

    /// The first mention of a name, which stands for all its bits in all instances.
    pub fn declaration(&self, name: &str) -> Option<&Word> {
        self.mentions(name).find(|word| !word.is_label)
    }

    pub(crate) fn mentions(&self, name: &str) -> impl Iterator<Item = &Word> + use<'_> {
        self.positions.get(name).into_iter().flatten().map(|&position| &self.words[position])
    }

    /// How the text spells what Yosys calls `stage[2].carry` or `table[3]`.
    pub(crate) fn spelling<'a>(&self, name: &'a str) -> &'a str {
        if self.positions.contains_key(name) {
            return name;
        }
        let last = name.rsplit('.').next().unwrap_or(name);
        last.split('[').next().unwrap_or(last)
    }

    pub(crate) fn words_in(&self, span: Span) -> &[Word] {
        let before = |end: u32| self.words.partition_point(|word| word.span.start < end);
        self.words.get(before(span.start)..before(span.end)).unwrap_or_default()
    }

    /// Returns the errors.
    pub(super) fn read_directives(&mut self, comment: &Token, code: &[Token], text: &str) -> Vec<Diagnostic> {
        let mut errors = Vec::new();
        for directive in directives_in(comment.text, comment.span) {
            match directive {
                Ok(directive) => self.directives.push((directive, self.subject(comment.span, code, text))),
                Err(error) => errors.push(*error),
            }
        }
        errors
    }

    /// The comment's line, or the next if it stands alone, with the whole of the assignments that touch it.
    fn subject(&self, comment: Span, code: &[Token], text: &str) -> Span {
        let line_of = |offset: u32| {
            let (before, after) = text.split_at_checked(offset as usize).unwrap_or_default();
            let start = before.rfind(['\n', '\r']).map_or(0, |end| end + 1);
            Span::new(comment.file, start..before.len() + after.find(['\n', '\r']).unwrap_or(after.len()))
        };
        let (earlier, later) = code.split_at(code.partition_point(|token| token.span.start < comment.start));
        let own = line_of(comment.start);
        let stands_alone = earlier.last().is_none_or(|token| token.span.end <= own.start);
        let line = later.first().filter(|_| stands_alone).map_or(own, |token| line_of(token.span.start));
        let statements = self.words_in(line).iter().map(|word| word.statement);
        let assigned = statements.flat_map(|statement| self.words_in(statement)).filter(|word| word.is_written);
        assigned.fold(line, |so_far, word| Span {
            start: so_far.start.min(word.span.start),
            end: so_far.end.max(word.span.end),
            ..so_far
        })
    }
}
