//! From the tokens of a file to its models.

mod bench;
mod blif;
mod builder;
mod cover;
mod eqn;
mod implied;
mod kiss;

use std::ops::Range;
use std::sync::Arc;

use causeway_source::{Code, Diagnostic, FileId, Span};

use crate::Chunks;
use crate::chunks::Chunk;
use crate::model::{Model, Name, Netlist};
use crate::tokens::{Form, Kind};
use builder::Builder;
pub(crate) use implied::{add_implied, remove_implied};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Format {
    Bench,
    Blif,
    Eqn,
}

impl Format {
    pub(crate) fn grammar(self) -> tree_sitter::Language {
        match self {
            Format::Bench => causeway_grammars::BENCH.into(),
            Format::Blif => causeway_grammars::BLIF.into(),
            Format::Eqn => causeway_grammars::EQN.into(),
        }
    }

    /// The words that start a statement.
    pub fn keywords(self) -> Vec<&'static str> {
        match self {
            Format::Bench => vec!["INPUT", "OUTPUT"],
            Format::Blif => blif::COMMANDS.split_whitespace().collect(),
            Format::Eqn => vec!["INORDER", "OUTORDER", "NAME"],
        }
    }

    pub fn gate_kinds(self) -> Vec<&'static str> {
        if self == Format::Bench { bench::gate_kinds() } else { Vec::new() }
    }

    fn expectation(self) -> &'static str {
        match self {
            Format::Bench => "expected `INPUT(net)`, `OUTPUT(net)` or `net = GATE(net, ...)`",
            Format::Blif => "expected a command or a row; a `\\` must end its line or be inside a name",
            Format::Eqn => "expected `net = expression;`, `INORDER = nets;` or `OUTORDER = nets;`",
        }
    }
}

#[derive(Clone, Copy)]
struct Word<'a> {
    kind: Kind,
    text: &'a str,
    span: Span,
}

impl Word<'_> {
    fn to_name(self) -> Name {
        Name { text: self.text.into(), span: self.span }
    }
}

/// Takes the statements of one format.
trait Reader {
    /// Gets errors and directives.
    fn builder(&mut self) -> &mut Builder;
    fn statement(&mut self, form: Form, words: &[Word], span: Span);
    /// Whether a statement only adds ports, gates, latches or cells to the model, or does nothing.
    fn only_adds(&self, form: Form, words: &[Word]) -> bool;
    fn finish(self: Box<Self>) -> Netlist;
}

/// A model with no name of its own is called `stem`. `None` only if the grammar does not suit this tree-sitter.
pub fn read(file: FileId, text: &str, stem: &str, format: Format, chunks: &Chunks) -> Option<Netlist> {
    let name = Name { text: stem.into(), span: Span::new(file, 0..0) };
    Some(read_chunks(name, text, format, chunks.of(text, format)?, |_, _, _| {}))
}

/// The statements in a piece of a text, without what they imply, if they are sound and only add to their model.
pub(crate) fn read_piece(
    file: FileId,
    text: &str,
    bytes: Range<usize>,
    format: Format,
    chunks: &Chunks,
) -> Option<Model> {
    let (name, is_last) = (Name { span: Span::new(file, 0..0), ..Name::default() }, bytes.end == text.len());
    let mut only_adds = true;
    let judge = |reader: &dyn Reader, form: Form, words: &[Word]| {
        // Whatever else follows `.end` is an error.
        only_adds &= reader.only_adds(form, words) || is_last && matches!(words, [Word { text: ".end", .. }]);
    };
    let mut netlist = read_chunks(name, text, format, vec![chunks.of_piece(text, bytes, format)?], judge);
    let mut model = Arc::into_inner(netlist.models.pop()?)?;
    remove_implied(&mut model);
    (only_adds && model.diagnostics.is_empty() && model.directives.is_empty()).then_some(model)
}

fn read_chunks(
    name: Name,
    text: &str,
    format: Format,
    chunks: Vec<Chunk>,
    mut look: impl FnMut(&dyn Reader, Form, &[Word]),
) -> Netlist {
    let (file, mut builder) = (name.span.file, Builder::new(name));
    // The other formats hold one model, with about one net to a statement.
    if format != Format::Blif {
        let tokens = chunks.iter().flat_map(|chunk| chunk.tokens.iter());
        builder.reserve(tokens.filter(|token| matches!(token.kind, Kind::Statement(_))).count());
    }
    let mut reader: Box<dyn Reader> = match format {
        Format::Bench => Box::new(bench::Bench::new(builder)),
        Format::Blif => Box::new(blif::Blif::new(builder)),
        Format::Eqn => Box::new(eqn::Eqn::new(builder)),
    };
    let (mut words, mut comments) = (Vec::new(), Vec::<Word>::new());
    let mut last_statement = None;
    for chunk in chunks {
        for token in chunk.tokens.iter() {
            let span = Span { file, start: chunk.start + token.start, end: chunk.start + token.end };
            let word = Word { kind: token.kind, text: text.get(span.range()).unwrap_or_default(), span };
            match token.kind {
                Kind::Comment => match last_statement.filter(|&last: &Span| shares_line(text, last, span)) {
                    Some(statement) => reader.builder().directives(word, statement),
                    None => comments.push(word),
                },
                Kind::Statement(Form::Malformed) => reader.builder().malformed(syntax_error(word, format)),
                Kind::Statement(form) => {
                    look(&*reader, form, &words);
                    reader.statement(form, &words, span);
                    words.clear();
                    comments.drain(..).for_each(|comment| reader.builder().directives(comment, span));
                    last_statement = Some(span);
                }
                _ => words.push(word),
            }
        }
    }
    comments.into_iter().for_each(|comment| reader.builder().directives(comment, comment.span));
    reader.finish()
}

fn shares_line(text: &str, earlier: Span, later: Span) -> bool {
    text.get(earlier.end as usize..later.start as usize).is_some_and(|gap| !gap.contains(['\n', '\r']))
}

fn syntax_error(fault: Word, format: Format) -> Diagnostic {
    let blank = fault.text.len() - fault.text.trim_start().len();
    let line = fault.text.trim_start().split(['\n', '\r']).next().unwrap_or_default();
    let start = fault.span.start as usize + blank;
    let message = if line.is_empty() { "this statement is not complete" } else { "this statement is not well formed" };
    Diagnostic::new(Code::SyntaxError, Span::new(fault.span.file, start..start + line.len()), message)
        .with_help(format.expectation())
}
