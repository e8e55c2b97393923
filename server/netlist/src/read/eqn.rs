//! Equations, as ABC and SIS write them.

use causeway_source::Span;

use super::builder::Builder;
use super::{Reader, Word};
use crate::model::{Mention, NetId, Netlist, Step};
use crate::tokens::{Form, Kind};

pub(super) struct Eqn {
    builder: Builder,
    lists_inputs: bool,
    lists_outputs: bool,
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

    /// As in SIS, a list that is left out holds the nets that nothing drives, or that nothing reads.
    fn finish(mut self: Box<Self>) -> Netlist {
        let model = &mut self.builder.model;
        let all_but = |taken: &mut dyn Iterator<Item = Mention>| {
            let mut mentions: Vec<_> =
                model.nets.iter().zip(0..).map(|(net, id)| Some(Mention { net: NetId(id), span: net.span })).collect();
            taken.for_each(|mention| mentions[mention.net.index()] = None);
            mentions.into_iter().flatten().collect()
        };
        if !self.lists_inputs {
            model.inputs = all_but(&mut model.gates.iter().map(|gate| gate.output));
        }
        if !self.lists_outputs {
            model.lists_no_outputs = true;
            model.outputs = all_but(&mut model.reads.iter().chain(&model.inputs).copied());
        }
        self.builder.into_netlist()
    }
}

impl Eqn {
    pub fn new(builder: Builder) -> Eqn {
        Eqn { builder, lists_inputs: false, lists_outputs: false }
    }

    fn ports(&mut self, keyword: Word, nets: &[Word]) {
        if keyword.text == "NAME" {
            nets.iter().take(1).for_each(|name| self.builder.model.name = unquoted(*name).to_name());
            return;
        }
        let mentions: Vec<Mention> = nets.iter().map(|&net| self.net(net)).collect();
        let (ports, is_listed) = match keyword.text {
            "INORDER" => (&mut self.builder.model.inputs, &mut self.lists_inputs),
            _ => (&mut self.builder.model.outputs, &mut self.lists_outputs),
        };
        ports.extend(mentions);
        *is_listed = true;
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
