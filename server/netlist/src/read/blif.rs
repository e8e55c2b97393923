//! The commands of BLIF and extended BLIF.

use causeway_source::{Code, Diagnostic, Span, nearest_name};

use super::builder::Builder;
use super::cover::Cover;
use super::kiss::StateTable;
use super::{Format, Reader, Word, add_implied};
use crate::model::{Cell, Latch, Mention, Name, Netlist, Step};
use crate::tokens::Form;

pub(super) const COMMANDS: &str = ".model .inputs .outputs .clock .names .latch .subckt .gate .mlatch .conn .search .blackbox .exdc \
    .start_kiss .end_kiss .end";
/// Timing, attributes, and the encoding and sizes of a state table.
const SKIPPED: &str = ".area .delay .wire .wire_load_slope .input_arrival .default_input_arrival .output_required \
    .default_output_required .input_required .output_arrival .input_drive .default_input_drive .output_load \
    .default_output_load .max_input_load .default_max_input_load .cycle .clock_event .and_gate_delay .attr .attrib .param \
    .gateinit .no_merge .latch_order .code .i .o .p .s .e .ilb .ob";
const LATCH_TYPES: [&str; 5] = ["fe", "re", "ah", "al", "as"];
const ADDING: &str = ".inputs .input .clock .outputs .output .names .conn .barbuf .latch .subckt .gate .mlatch";

pub(super) struct Blif {
    netlist: Netlist,
    current: Builder,
    /// While the current model is an `.exdc` network: the model that it belongs to.
    owner: Option<Builder>,
    cover: Option<Cover>,
    table: Option<StateTable>,
    is_in_table: bool,
    has_ended: bool,
    /// Whether a `.cname` would name the last cell.
    follows_cell: bool,
}

impl Reader for Blif {
    fn builder(&mut self) -> &mut Builder {
        self.owner.as_mut().unwrap_or(&mut self.current)
    }

    fn statement(&mut self, form: Form, words: &[Word], span: Span) {
        match (form, words, &mut self.cover, &mut self.table) {
            (Form::Command, [keyword, arguments @ ..], ..) => {
                self.close_cover();
                self.command(*keyword, arguments, span);
            }
            (_, _, Some(cover), _) => cover.row(&mut self.current, words, span),
            (_, _, _, Some(table)) if self.is_in_table => table.row(&mut self.current, words, span),
            _ => self.current.error(span, "expected a command, such as `.names`; a row must follow one"),
        }
        if !matches!(words, [keyword, ..] if keyword.text == ".search") {
            self.builder().cover(span);
        }
    }

    fn only_adds(&self, form: Form, words: &[Word]) -> bool {
        let adds = |keyword: &Word| match keyword.text {
            // Otherwise it may name a cell that was read earlier.
            ".cname" => self.follows_cell,
            other => ADDING.split(' ').chain(SKIPPED.split(' ')).any(|known| known == other),
        };
        form == Form::Row || words.first().is_some_and(adds)
    }

    fn finish(mut self: Box<Self>) -> Netlist {
        self.close_cover();
        self.open_model(Name::default());
        self.netlist
    }
}

impl Blif {
    pub fn new(current: Builder) -> Blif {
        let netlist = Netlist::default();
        Blif {
            netlist,
            current,
            owner: None,
            cover: None,
            table: None,
            is_in_table: false,
            has_ended: false,
            follows_cell: false,
        }
    }

    fn command(&mut self, keyword: Word, arguments: &[Word], span: Span) {
        let follows_cell = std::mem::take(&mut self.follows_cell);
        match (keyword.text, arguments) {
            (".model", [name, ..]) => self.open_model(name.to_name()),
            (".model", []) => self.open_model(Name { text: self.current.model.name.text.clone(), span: keyword.span }),
            (".search", [path]) => self.netlist.searched.push(path.to_name()),
            (".end", _) => self.has_ended = true,
            // Some tools end the model before its don't-cares.
            (".exdc", _) if self.owner.is_none() => {
                self.has_ended = false;
                self.owner = Some(std::mem::replace(&mut self.current, Builder::new(keyword.to_name())));
            }
            (".cname", [name]) if follows_cell => {
                self.current
                    .model
                    .cells
                    .iter_mut()
                    .next_back()
                    .into_iter()
                    .for_each(|cell| cell.alias = Some(name.text.into()));
            }
            (".cname", _) => {}
            _ if self.has_ended => {
                self.has_ended = false;
                self.current.error(keyword.span, format!("`{}` comes after `.end`; expected `.model`", keyword.text));
            }
            (".inputs" | ".input" | ".clock", _) => {
                let mentions = self.mentions(arguments);
                self.current.model.inputs.extend(mentions);
            }
            (".outputs" | ".output", _) => {
                let mentions = self.mentions(arguments);
                self.current.model.outputs.extend(mentions);
            }
            (".names", [inputs @ .., output]) => {
                self.cover = Some(Cover::open(&mut self.current, inputs, *output, span))
            }
            (".conn" | ".barbuf", &[from, to]) => {
                let (from, to) = (self.current.mention(from), self.current.mention(to));
                let net = self.current.operand(from);
                self.current.step(Step::Read(net));
                self.current.gate(to, span);
            }
            (".latch", [input, output, rest @ ..]) => self.latch(*input, *output, rest),
            (".subckt" | ".gate" | ".mlatch", [model, pins @ ..]) => self.cell(keyword.text, *model, pins, span),
            (".blackbox", _) => self.current.model.is_black_box = true,
            (".start_kiss", _) => (self.table, self.is_in_table) = (Some(StateTable::new(span)), true),
            (".end_kiss", _) => self.is_in_table = false,
            (".r", _) => self.table.iter_mut().for_each(|table| table.start_in(arguments.first())),
            (known, _) if SKIPPED.split(' ').any(|skipped| skipped == known) => self.follows_cell = follows_cell,
            _ => self.current.report(misuse(keyword)),
        }
    }

    fn mentions(&mut self, words: &[Word]) -> Vec<Mention> {
        words.iter().map(|&word| self.current.mention(word)).collect()
    }

    fn latch(&mut self, input: Word, output: Word, rest: &[Word]) {
        let (input, output) = (self.current.mention(input), self.current.mention(output));
        let (control, initial) = match rest {
            [kind, clock, initial @ ..] if LATCH_TYPES.contains(&kind.text) => {
                ((clock.text != "NIL").then(|| (kind.text.into(), self.current.mention(*clock))), initial)
            }
            _ => (None, rest),
        };
        let initial = match initial {
            [value] if matches!(value.text, "0" | "1") => Some(value.text == "1"),
            [] | [Word { text: "2" | "3", .. }] => None,
            [wrong, ..] => {
                let expected =
                    "expected an initial value from 0 to 3, after a type (fe, re, ah, al or as) and a clock, if any";
                self.current.error(wrong.span, format!("{expected}; found `{}`", wrong.text));
                None
            }
        };
        self.current.model.latches.push(Latch { input, output, initial, control });
    }

    fn cell(&mut self, keyword: &str, model: Word, words: &[Word], span: Span) {
        let mut parts = words.iter().flat_map(|word| split_at_equals(*word)).peekable();
        let mut pins = Vec::new();
        while let Some(formal) = parts.next() {
            let actual = parts.next_if(|part| part.text == "=").and_then(|_| parts.next());
            match actual.filter(|_| parts.peek().is_none_or(|next| next.text != "=")) {
                Some(actual) => pins.push((formal.to_name(), self.current.mention(actual))),
                // Its clock and its initial value follow the pins.
                None if keyword == ".mlatch" => break,
                None => return self.current.error(formal.span, format!("expected `{}=net`", formal.text)),
            }
        }
        let cell = Cell { model: model.to_name(), alias: None, is_from_library: keyword != ".subckt", pins, span };
        self.current.model.cells.push(cell);
        self.follows_cell = true;
    }

    fn close_cover(&mut self) {
        if let Some(cover) = self.cover.take() {
            cover.close(&mut self.current);
        }
    }

    fn open_model(&mut self, name: Name) {
        let mut ended = std::mem::replace(&mut self.current, Builder::new(name));
        if let Some(owner) = self.owner.take() {
            let mut dont_cares = std::mem::replace(&mut ended, owner).model;
            ended.model.diagnostics.append(&mut dont_cares.diagnostics);
            ended.model.dont_cares = Some(Box::new(dont_cares));
        }
        if let Some(table) = self.table.take() {
            ended.model.has_table = true;
            table.implement(&mut ended);
        }
        add_implied(&mut ended.model, Format::Blif);
        (self.is_in_table, self.has_ended) = (false, false);
        if ended.is_empty() {
            // What stands above the first `.model` belongs to it.
            self.current.model.directives = ended.model.directives;
            self.current.model.diagnostics = ended.model.diagnostics;
        } else {
            self.netlist.models.push(ended.model.into());
        }
    }
}

/// The name before the first `=`, the `=`, and the name after it, as far as there are any.
fn split_at_equals(word: Word) -> impl Iterator<Item = Word> {
    let (before, after) = word.text.find('=').map_or((word.text.len(), word.text.len()), |equals| (equals, equals + 1));
    let start = word.span.start as usize;
    [0..before, before..after, after..word.text.len()].into_iter().filter(|bytes| !bytes.is_empty()).map(move |bytes| {
        Word {
            span: Span::new(word.span.file, start + bytes.start..start + bytes.end),
            text: &word.text[bytes],
            ..word
        }
    })
}

fn misuse(keyword: Word) -> Diagnostic {
    let error = |message: String| Diagnostic::new(Code::SyntaxError, keyword.span, message);
    let form = match keyword.text {
        ".names" => "inputs... output",
        ".latch" => "input output [type clock] [initial]",
        ".conn" | ".barbuf" => "from to",
        ".search" => "file",
        ".subckt" | ".gate" | ".mlatch" => "name pin=net...",
        ".exdc" => return error("this model already has an `.exdc` network".to_owned()),
        unknown => {
            let unknown = error(format!("`{unknown}` is not a BLIF command"));
            return match nearest_name(keyword.text, COMMANDS.split(' ').chain(SKIPPED.split(' '))) {
                Some(near) => unknown.with_help(format!("did you mean `{near}`?")),
                None => unknown,
            };
        }
    };
    error(format!("expected `{} {form}`", keyword.text))
}
