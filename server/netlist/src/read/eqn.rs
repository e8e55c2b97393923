//! Equations, as ABC and SIS write them.

use causeway_source::Span;

use super::builder::Builder;
use super::{Format, Reader, Word};
use crate::model::{Mention, Netlist, Step};
use crate::tokens::{Form, Kind};

pub(super) struct Eqn {
    builder: Builder,
}

impl Reader for Eqn {
    fn builder(&mut self) -> &mut Builder {
        &mut self.builder
    }

    fn statement(&mut self, form: Form, words: &[Word], span: Span) {
        self.builder.cover(span);
        match (form, words) {
            (Form::Ports, [keyword, nets @ ..]) => self.ports(*keyword, nets),
            (_, [output, expression @ ..]) => {
                let output = self.net(*output);
                expression.iter().for_each(|&word| self.step(word));
                self.builder.gate(output, span);
            }
            _ => {}
        }
    }

    fn only_adds(&self, form: Form, _: &[Word]) -> bool {
        form != Form::Ports
    }

    fn finish(self: Box<Self>) -> Netlist {
        self.builder.into_netlist(Format::Eqn)
    }
}

impl Eqn {
    pub fn new(mut builder: Builder) -> Eqn {
        (builder.model.lists_no_inputs, builder.model.lists_no_outputs) = (true, true);
        Eqn { builder }
    }

    fn ports(&mut self, keyword: Word, nets: &[Word]) {
        if keyword.text == "NAME" {
            nets.iter().take(1).for_each(|name| self.builder.model.name = unquoted(*name).to_name());
            return;
        }
        let mentions: Vec<Mention> = nets.iter().map(|&net| self.net(net)).collect();
        let model = &mut self.builder.model;
        let (ports, is_unlisted) = match keyword.text {
            "INORDER" => (&mut model.inputs, &mut model.lists_no_inputs),
            _ => (&mut model.outputs, &mut model.lists_no_outputs),
        };
        ports.extend(mentions);
        *is_unlisted = false;
    }

    fn net(&mut self, word: Word) -> Mention {
        if constant(word).is_some() {
            self.builder
                .error(word.span, format!("`{}` is a constant; a net of that name needs double quotes", word.text));
        }
        self.builder.mention(unquoted(word))
    }

    fn step(&mut self, word: Word) {
        match (word.kind, constant(word)) {
            (Kind::Not, _) => self.builder.step(Step::Not),
            (Kind::And, _) => self.builder.step(Step::And(2)),
            (Kind::Or, _) => self.builder.step(Step::Or(2)),
            (Kind::Xor, _) => self.builder.step(Step::Xor(2)),
            (Kind::Xnor, _) => self.builder.model.steps.extend([Step::Xor(2), Step::Not]),
            (_, Some(value)) => self.builder.constant(value),
            (_, None) => {
                let mention = self.net(word);
                let net = self.builder.operand(mention);
                self.builder.step(Step::Read(net));
            }
        }
    }
}

fn constant(word: Word) -> Option<bool> {
    matches!(word.text, "0" | "1").then(|| word.text == "1")
}

fn unquoted(word: Word) -> Word {
    match word.text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        Some(text) => {
            Word { text, span: Span { start: word.span.start + 1, end: word.span.end - 1, ..word.span }, ..word }
        }
        None => word,
    }
}
