//! State tables. One that comes with logic only describes it; one that stands alone becomes a register for each state.

use causeway_source::{Span, counted};
use compact_str::CompactString;
use rustc_hash::FxHashSet;

use super::Word;
use super::builder::Builder;
use crate::model::{Latch, Mention, Name, Step};

pub(super) struct StateTable {
    span: Span,
    reset: Option<Name>,
    rows: Vec<Row>,
}

struct Row {
    inputs: CompactString,
    /// `None` stands for any state.
    from: Option<Name>,
    to: Option<Name>,
    outputs: CompactString,
    span: Span,
}

impl StateTable {
    pub fn new(span: Span) -> StateTable {
        StateTable { span, reset: None, rows: Vec::new() }
    }

    pub fn start_in(&mut self, state: Option<&Word>) {
        self.reset = state.map(|state| state.to_name());
    }

    pub fn row(&mut self, builder: &mut Builder, words: &[Word], span: Span) {
        let is_cube = |word: Word| word.text.bytes().all(|symbol| b"01-".contains(&symbol));
        let (inputs, from, to, outputs) = match *words {
            [inputs, from, to, outputs] if is_cube(inputs) && is_cube(outputs) => (inputs.text, from, to, outputs.text),
            [from, to, outputs] if builder.model.inputs.is_empty() && is_cube(outputs) => ("", from, to, outputs.text),
            [inputs, from, to] if is_cube(inputs) => (inputs.text, from, to, ""),
            _ => return builder.error(span, "a row of a state table has the form `01- state next_state 10`"),
        };
        let [from, to] = [from, to].map(|state| (!matches!(state.text, "*" | "ANY")).then(|| state.to_name()));
        self.rows.push(Row { inputs: inputs.into(), from, to, outputs: outputs.into(), span });
    }

    /// Where no row names a next state, the machine stays where it is. An output that is left open is 0.
    pub fn implement(self, builder: &mut Builder) {
        let model = &builder.model;
        let stands_alone = model.gates.is_empty() && model.latches.is_empty() && model.cells.is_empty();
        if !stands_alone || !self.fits_ports(builder) {
            return;
        }
        let states = self.rows.iter().flat_map(|row| row.from.iter().chain(&row.to));
        if let Some(reset) = self.reset.as_ref().filter(|reset| states.clone().all(|state| state.text != reset.text)) {
            return builder.error(reset.span, format!("no row of the table names the state `{}`", reset.text));
        }
        let taken: Vec<(&Row, Mention)> =
            self.rows.iter().enumerate().map(|(number, row)| (row, row.gate(builder, number))).collect();
        let any_row = |builder: &mut Builder, is_wanted: &dyn Fn(&Row) -> bool| {
            let wanted: Vec<_> = taken.iter().filter(|(row, _)| is_wanted(row)).collect();
            wanted.iter().for_each(|(_, taken)| read(builder, *taken, true));
            builder.step(Step::Or(wanted.len() as u32));
        };
        for (bit, output) in builder.model.outputs.clone().into_iter().enumerate() {
            any_row(builder, &|row| row.outputs.as_bytes()[bit] == b'1');
            builder.gate(output, self.span);
        }
        let moves = builder.mention_of("table#moves", self.span);
        any_row(builder, &|row| row.to.is_some());
        builder.gate(moves, self.span);

        let mut seen = FxHashSet::default();
        let mut reset = self.reset.as_ref().map(|reset| &reset.text);
        for state in states.filter(|state| seen.insert(&state.text)) {
            let [output, input] =
                ["state", "next"].map(|role| builder.mention_of(&format!("{role}#{}", state.text), state.span));
            any_row(builder, &|row| row.to.as_ref().is_some_and(|to| to.text == state.text));
            read(builder, output, true);
            read(builder, moves, false);
            builder.model.steps.extend([Step::And(2), Step::Or(2)]);
            builder.gate(input, self.span);
            let initial = Some(*reset.get_or_insert(&state.text) == state.text);
            builder.model.latches.push(Latch { input, output, initial, control: None });
        }
    }

    /// Makes up the ports, as SIS names them, if the model lists none.
    fn fits_ports(&self, builder: &mut Builder) -> bool {
        let Some(first) = self.rows.first() else { return false };
        if builder.model.inputs.is_empty() && builder.model.outputs.is_empty() {
            let mut ports = |prefix: &str, width: usize| {
                (0..width).map(|bit| builder.mention_of(&format!("{prefix}_{bit}"), self.span)).collect()
            };
            (builder.model.inputs, builder.model.outputs) =
                (ports("IN", first.inputs.len()), ports("OUT", first.outputs.len()));
        }
        let (inputs, outputs) = (builder.model.inputs.len(), builder.model.outputs.len());
        // Clocks come after the inputs that the table reads.
        let fits = |row: &&Row| row.inputs.len() == first.inputs.len().min(inputs) && row.outputs.len() == outputs;
        let Some(misfit) = self.rows.iter().find(|row| !fits(row)) else { return true };
        let (inputs, outputs) = (counted(first.inputs.len().min(inputs), "input"), counted(outputs, "output"));
        builder.error(misfit.span, format!("this row does not fit a table with {inputs} and {outputs}"));
        false
    }
}

impl Row {
    /// The net that is 1 when the row applies. No name in a file can hold `#`, so these clash with none.
    fn gate(&self, builder: &mut Builder, number: usize) -> Mention {
        let state =
            self.from.as_ref().map(|from| (builder.mention_of(&format!("state#{}", from.text), from.span), b'1'));
        let inputs = builder.model.inputs.iter().map(|input| Mention { span: self.span, ..*input });
        let literals: Vec<_> =
            inputs.zip(self.inputs.bytes()).filter(|(_, symbol)| *symbol != b'-').chain(state).collect();
        literals.iter().for_each(|&(net, symbol)| read(builder, net, symbol == b'1'));
        builder.step(Step::And(literals.len() as u32));
        let taken = builder.mention_of(&format!("row#{}", number + 1), self.span);
        builder.gate(taken, self.span);
        taken
    }
}

fn read(builder: &mut Builder, mention: Mention, value: bool) {
    let net = builder.operand(mention);
    builder.literal(net, value);
}
