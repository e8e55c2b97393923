//! The values of a few names along a failing run.

use causeway_circuit::{Design, SignalId, Site, Value};

use super::explainer::Explainer;
use super::facts::is_echo;
use super::focus::wires_of;
use super::page::Page;
use crate::findings::Run;

const MOST_INPUTS: usize = 5;
const MOST_OTHERS: usize = 4;
const FIRST_ROWS: usize = 2;
const LAST_ROWS: usize = 3;

/// One name of the user's, with all its incarnations.
pub(super) struct Column {
    pub name: String,
    signals: Vec<SignalId>,
}

impl Column {
    /// One for each of the first `most` names among `signals`.
    pub fn for_each(design: &Design, signals: impl IntoIterator<Item = SignalId>, most: usize) -> Vec<Column> {
        let mut columns: Vec<Column> = Vec::new();
        for id in signals {
            if columns.len() < most && !columns.iter().any(|column| column.signals.contains(&id)) {
                let identity =
                    |id: SignalId| (design.signal(id).declaration, design.signal(id).instance, &design.signal(id).name);
                let signals =
                    (0..design.signals.len() as u32).map(SignalId).filter(|&other| identity(other) == identity(id));
                columns.push(Column { name: design.full_name(id), signals: signals.collect() });
            }
        }
        columns
    }

    /// ⊥ if any incarnation or its value is.
    pub fn value(&self, design: &Design, values: &[Value]) -> Value {
        let mut signals = self.signals.iter().map(|&id| design.signal(id));
        match signals.clone().flat_map(wires_of).any(|wire| values[wire.index()] == Value::Bottom) {
            true => Value::Bottom,
            false => signals.any(|signal| values[signal.wire.index()] == Value::One).into(),
        }
    }
}

impl Run<'_> {
    /// The inputs that the run raises, and those that are among `read`.
    pub(super) fn telling_inputs(&self, read: &[SignalId]) -> Vec<SignalId> {
        let is_raised = |wire| self.witness.inputs.iter().any(|instant| instant[self.judged.position(wire)]);
        let ports = self.judged.design.inputs.iter().filter(|port| is_raised(port.wire) || read.contains(&port.signal));
        ports.map(|port| port.signal).collect()
    }
}

impl Explainer<'_> {
    pub(super) fn table(&self, page: &mut Page, run: &mut Run, cycle: usize, steps: &[&Site]) {
        let (design, cycle) = (self.judged.design, &self.judged.cycles[cycle]);
        let read = self.judged.inputs_of(&cycle.wires);
        let mut inputs = run.telling_inputs(&read);
        let is_new = |id: &SignalId| {
            design.inputs.iter().all(|port| port.signal != *id) && !is_echo(self.judged, design.signal(*id).wire)
        };
        inputs.extend(read.into_iter().filter(is_new));
        let mut columns = Column::for_each(design, inputs.iter().copied(), MOST_INPUTS);
        let is_cut = Column::for_each(design, inputs.iter().copied(), MOST_INPUTS + 1).len() > MOST_INPUTS;
        let stuck = self.judged.sites_on(cycle).filter(|site| run.is_unsettled(site.wire));
        let others = steps.iter().copied().chain(stuck).map(|site| site.signal);
        let others =
            others.take(1).chain(self.focus.signals.first().copied()).chain(steps.iter().map(|site| site.signal));
        let others = others.filter(|signal| !inputs.iter().take(MOST_INPUTS).any(|input| input == signal));
        columns.extend(Column::for_each(design, others, MOST_OTHERS));

        let header = [design.dialect().instant().to_owned()]
            .into_iter()
            .chain(columns.iter().map(|column| page.cell(&column.name)));
        let mut rows = vec![header.collect::<Vec<_>>()];
        run.each_instant(|values| {
            let cells = columns.iter().map(|column| column.value(design, values).to_string());
            rows.push([rows.len().to_string()].into_iter().chain(cells).collect());
        });
        if rows.len() > FIRST_ROWS + LAST_ROWS + 2 {
            rows.splice(FIRST_ROWS + 1..rows.len() - LAST_ROWS, [vec!["…".to_owned(); columns.len() + 1]]);
        }
        page.table(rows);
        if is_cut {
            page.paragraph("The table leaves out some of the loop's inputs.");
        }
    }
}
