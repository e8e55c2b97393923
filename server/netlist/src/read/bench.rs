//! The ISCAS bench format, with ABC's additions.

use causeway_source::{Code, Diagnostic, Severity, Span, counted, nearest_name};

use super::builder::Builder;
use super::{Format, Reader, Word};
use crate::model::{Latch, Mention, NetId, Netlist, Step};
use crate::tokens::{Form, Kind};

const LARGEST_TABLE: usize = 15;

#[derive(Clone, Copy)]
enum Operator {
    /// With whether its output is inverted.
    Join(fn(u32) -> Step, bool),
    Buffer(bool),
    Constant(bool),
    Multiplexer,
    Table,
    /// With its initial value.
    Register(bool),
}

const OPERATORS: [(&str, Operator); 19] = [
    ("AND", Operator::Join(Step::And, false)),
    ("NAND", Operator::Join(Step::And, true)),
    ("OR", Operator::Join(Step::Or, false)),
    ("NOR", Operator::Join(Step::Or, true)),
    ("XOR", Operator::Join(Step::Xor, false)),
    ("XNOR", Operator::Join(Step::Xor, true)),
    ("NXOR", Operator::Join(Step::Xor, true)),
    ("NOT", Operator::Buffer(true)),
    ("INV", Operator::Buffer(true)),
    ("BUF", Operator::Buffer(false)),
    ("BUFF", Operator::Buffer(false)),
    ("MUX", Operator::Multiplexer),
    ("LUT", Operator::Table),
    ("DFF", Operator::Register(false)),
    ("DFF0", Operator::Register(false)),
    ("DFF1", Operator::Register(true)),
    ("DFFRSE", Operator::Register(false)),
    ("VDD", Operator::Constant(true)),
    ("GND", Operator::Constant(false)),
];

pub(super) fn gate_kinds() -> Vec<&'static str> {
    OPERATORS.map(|(name, _)| name).into()
}

pub(super) struct Bench(Builder);

impl Reader for Bench {
    fn builder(&mut self) -> &mut Builder {
        &mut self.0
    }

    fn statement(&mut self, form: Form, words: &[Word], span: Span) {
        self.0.cover(span);
        match (form, words) {
            (Form::Ports, &[direction, net]) => self.port(direction, net),
            (_, [output, operator, rest @ ..]) => {
                let output = self.0.mention(*output);
                self.gate(output, *operator, rest, span);
            }
            _ => {}
        }
    }

    fn only_adds(&self, _: Form, _: &[Word]) -> bool {
        true
    }

    fn finish(self: Box<Self>) -> Netlist {
        self.0.into_netlist(Format::Bench)
    }
}

impl Bench {
    pub fn new(builder: Builder) -> Bench {
        Bench(builder)
    }

    fn port(&mut self, direction: Word, net: Word) {
        let mention = self.0.mention(net);
        if direction.text.eq_ignore_ascii_case("INPUT") {
            self.0.model.inputs.push(mention);
        } else if direction.text.eq_ignore_ascii_case("OUTPUT") {
            self.0.model.outputs.push(mention);
        } else {
            self.0.error(direction.span, format!("expected `INPUT` or `OUTPUT`, found `{}`", direction.text));
        }
    }

    fn gate(&mut self, output: Mention, name: Word, rest: &[Word], span: Span) {
        let Some(&(_, operator)) = OPERATORS.iter().find(|(known, _)| known.eq_ignore_ascii_case(name.text)) else {
            return self.0.report(unknown_gate(name));
        };
        let (table, operands) = match (rest.split_first(), operator) {
            (Some((table, operands)), Operator::Table) if table.kind == Kind::Table => (Some(*table), operands),
            (Some((stray, _)), _) if stray.kind == Kind::Table => {
                return self.0.error(stray.span, format!("expected `(` after `{}`", name.text));
            }
            _ => (None, rest),
        };
        if let (Operator::Register(initial), [input, others @ ..]) = (operator, operands) {
            return self.register(output, *input, others, initial);
        }
        let operand = |word: &Word| {
            let mention = self.0.mention(*word);
            self.0.operand(mention)
        };
        let nets: Vec<NetId> = operands.iter().map(operand).collect();
        match (operator, &nets[..]) {
            (Operator::Join(join, is_inverted), [_, ..]) => {
                nets.iter().for_each(|&net| self.0.step(Step::Read(net)));
                self.0.step(join(nets.len() as u32));
                self.0.model.steps.extend(is_inverted.then_some(Step::Not));
            }
            (Operator::Buffer(is_inverted), &[net]) => self.0.literal(net, !is_inverted),
            (Operator::Constant(value), []) => self.0.constant(value),
            (Operator::Multiplexer, &[select, if_one, if_zero]) => {
                for (value, arm) in [(true, if_one), (false, if_zero)] {
                    self.0.literal(select, value);
                    self.0.model.steps.extend([Step::Read(arm), Step::And(2)]);
                }
                self.0.step(Step::Or(2));
            }
            (Operator::Table, _) => self.table(table.unwrap_or(name), &nets),
            _ => {
                let expected = match operator {
                    Operator::Constant(_) => "no inputs",
                    Operator::Multiplexer => "3 inputs",
                    Operator::Join(..) => "at least 1 input",
                    _ => "1 input",
                };
                self.0.error(name.span, format!("`{}` takes {expected}, but has {}", name.text, nets.len()));
            }
        }
        self.0.gate(output, span).is_atomic = matches!(operator, Operator::Table);
    }

    /// ABC writes `DFFRSE(d, gnd, gnd, gnd, gnd)` for a plain register, and reads only the first operand.
    fn register(&mut self, output: Mention, input: Word, others: &[Word], initial: bool) {
        if let Some(other) = others.iter().find(|other| !other.text.eq_ignore_ascii_case("gnd")) {
            let message = format!("`{}` is ignored: a register reads only its first operand", other.text);
            let ignored = Diagnostic::new(Code::InterfaceMismatch, other.span, message);
            self.0.report(Diagnostic { severity: Severity::Warning, ..ignored });
        }
        let input = self.0.mention(input);
        self.0.model.latches.push(Latch { input, output, initial: Some(initial), control: None });
    }

    /// The first operand is the lowest bit of the row's number.
    fn table(&mut self, table: Word, nets: &[NetId]) {
        let digits =
            table.text.strip_prefix("0x").or(table.text.strip_prefix("0X")).filter(|digits| !digits.is_empty());
        let Some(digits) = digits
            .and_then(|digits| digits.chars().rev().map(|digit| digit.to_digit(16)).collect::<Option<Vec<u32>>>())
        else {
            return self.0.error(table.span, "expected a truth table in hexadecimal, as in `LUT 0x8 (a, b)`");
        };
        if nets.len() > LARGEST_TABLE {
            let message = format!("a `LUT` may have at most {LARGEST_TABLE} inputs");
            return self.0.report(Diagnostic::new(Code::LimitExceeded, table.span, message));
        }
        let rows = 1 << nets.len();
        let ones: Vec<usize> = (0..4 * digits.len()).filter(|row| digits[row / 4] >> (row % 4) & 1 == 1).collect();
        // A table of fewer than four rows is often repeated to fill its digit.
        if ones.last().is_some_and(|&last| last >= rows.max(4)) {
            return self.0.error(table.span, format!("this table is too long for {}", counted(nets.len(), "input")));
        }
        let ones = &ones[..ones.partition_point(|&row| row < rows)];
        for row in ones {
            nets.iter().enumerate().for_each(|(bit, &net)| self.0.literal(net, row >> bit & 1 == 1));
            self.0.step(Step::And(nets.len() as u32));
        }
        self.0.step(Step::Or(ones.len() as u32));
    }
}

fn unknown_gate(name: Word) -> Diagnostic {
    let known = gate_kinds();
    let help = match nearest_name(name.text, known.iter().copied()) {
        Some(near) => format!("did you mean `{near}`?"),
        None => format!("the gates are {}", known.join(", ")),
    };
    Diagnostic::new(Code::UnknownGate, name.span, format!("`{}` is not a kind of gate", name.text)).with_help(help)
}
