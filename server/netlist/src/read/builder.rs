//! Assembles one model.

use causeway_source::{Code, Diagnostic, Span, directives_in};

use super::{Format, Word, add_implied};
use crate::model::{Gate, Mention, Model, Name, NetId, Netlist, Step, with_room_to_grow};

/// A file in the wrong format has an error on every line, and the first few say it all.
const MOST_ERRORS: usize = 20;

pub(super) struct Builder {
    pub model: Model,
    is_empty: bool,
}

impl Builder {
    pub fn new(name: Name) -> Builder {
        Builder { model: Model { span: name.span, name, ..Model::default() }, is_empty: true }
    }

    pub fn reserve(&mut self, gates: usize) {
        let model = &mut self.model;
        model.net_named.reserve(gates);
        let gates = with_room_to_grow(gates);
        model.nets.reserve(gates);
        model.gates.reserve(gates);
        model.reads.reserve(2 * gates);
        model.steps.reserve(4 * gates);
    }

    /// Notes that the model reaches this far.
    pub fn cover(&mut self, statement: Span) {
        self.model.span = self.model.span.to(statement);
        self.is_empty = false;
    }

    pub fn is_empty(&self) -> bool {
        self.is_empty
    }

    pub fn mention(&mut self, word: Word) -> Mention {
        self.mention_of(word.text, word.span)
    }

    pub fn mention_of(&mut self, name: &str, span: Span) -> Mention {
        let net = self.model.net_named.get(name).copied().unwrap_or_else(|| {
            let net = NetId(self.model.nets.len() as u32);
            self.model.nets.push(Name { text: name.into(), span });
            self.model.net_named.insert(name.into(), net);
            net
        });
        Mention { net, span }
    }

    /// Adds an operand to the gate being built.
    pub fn operand(&mut self, mention: Mention) -> NetId {
        self.model.reads.push(mention);
        mention.net
    }

    pub fn step(&mut self, step: Step) {
        self.model.steps.push(step);
    }

    pub fn literal(&mut self, net: NetId, value: bool) {
        self.step(Step::Read(net));
        self.model.steps.extend((!value).then_some(Step::Not));
    }

    pub fn constant(&mut self, value: bool) {
        self.step(Step::constant(value));
    }

    /// Ends a gate, made of the operands and the steps that were added since the last one.
    pub fn gate(&mut self, output: Mention, span: Span) -> &mut Gate {
        let model = &mut self.model;
        let (reads, steps) = model.gates.last().map_or((0, 0), |last| (last.reads.end, last.steps.end));
        let (reads, steps) = (reads..model.reads.len() as u32, steps..model.steps.len() as u32);
        model.gates.push_mut(Gate { output, span, reads, steps, is_atomic: false })
    }

    pub fn directives(&mut self, comment: Word, subject: Span) {
        for directive in directives_in(comment.text, comment.span) {
            match directive {
                Ok(directive) => self.model.directives.push((directive, subject)),
                Err(error) => self.report(*error),
            }
        }
    }

    pub fn malformed(&mut self, error: Diagnostic) {
        self.cover(error.span);
        self.report(error);
    }

    pub fn error(&mut self, span: Span, message: impl Into<String>) {
        self.report(Diagnostic::new(Code::SyntaxError, span, message));
    }

    pub fn report(&mut self, diagnostic: Diagnostic) {
        let (diagnostics, is_error) = (&mut self.model.diagnostics, diagnostic.is_error());
        let earlier = diagnostics.iter().filter(|earlier| earlier.is_error() == is_error).count();
        if earlier + 1 < MOST_ERRORS {
            diagnostics.push(diagnostic);
        } else if earlier < MOST_ERRORS {
            diagnostics.push(diagnostic.with_note(format!("only the first {MOST_ERRORS} are shown")));
        }
    }

    /// For the formats that hold one model.
    pub fn into_netlist(mut self, format: Format) -> Netlist {
        add_implied(&mut self.model, format);
        Netlist { models: Vec::from_iter((!self.is_empty).then(|| self.model.into())), searched: Vec::new() }
    }
}
