//! The rows of a BLIF `.names`.

use causeway_source::{Span, counted};

use super::Word;
use super::builder::Builder;
use crate::model::{Mention, NetId, Step};

pub(super) struct Cover {
    inputs: Vec<NetId>,
    output: Mention,
    span: Span,
    rows: u32,
    /// What the rows give: 1 if they list the on-set, 0 if the off-set.
    value: Option<bool>,
}

impl Cover {
    pub fn open(builder: &mut Builder, inputs: &[Word], output: Word, span: Span) -> Cover {
        let operand = |word: &Word| {
            let mention = builder.mention(*word);
            builder.operand(mention)
        };
        let inputs = inputs.iter().map(operand).collect();
        Cover { inputs, output: builder.mention(output), span, rows: 0, value: None }
    }

    /// Spaces and continuations may split a cube anywhere.
    pub fn row(&mut self, builder: &mut Builder, words: &[Word], span: Span) {
        self.span = self.span.to(span);
        let Some((last, cube)) = words.split_last() else { return };
        let mut symbols = words.iter().flat_map(|word| word.text.bytes());
        if let Some(word) = words.iter().find(|word| word.text.bytes().any(|symbol| !b"01-".contains(&symbol))) {
            return builder
                .error(word.span, format!("a row holds only `0`, `1` and `-`, but this has `{}`", word.text));
        }
        let width: usize = cube.iter().map(|word| word.text.len()).sum();
        if width + last.text.len() != self.inputs.len() + 1 || (last.text.len() > 1 && width > 0) {
            let (name, inputs) = (&builder.model.net(self.output.net).text, counted(self.inputs.len(), "input"));
            let found = match (width, last.text.len()) {
                (_, 1) => counted(width, "input value"),
                (0, _) => "no output value".to_owned(),
                (_, outputs) => counted(outputs, "output value"),
            };
            return builder.error(span, format!("`{name}` has {inputs} and one output, but this row has {found}"));
        }
        let mut literals = 0;
        for (&net, symbol) in self.inputs.iter().zip(&mut symbols).filter(|(_, symbol)| *symbol != b'-') {
            builder.literal(net, symbol == b'1');
            literals += 1;
        }
        builder.step(Step::And(literals));
        self.rows += 1;
        match symbols.next() {
            Some(b'-') => builder.error(last.span, "the output of a row must be `0` or `1`"),
            output if *self.value.get_or_insert(output == Some(b'1')) != (output == Some(b'1')) => {
                builder.error(last.span, "the rows of a cover must all give 1, or all give 0");
            }
            _ => {}
        }
    }

    pub fn close(self, builder: &mut Builder) {
        builder.step(Step::Or(self.rows));
        builder.model.steps.extend((self.value == Some(false)).then_some(Step::Not));
        builder.gate(self.output, self.span);
    }
}
