//! Says when a fault happens: in which instant, with which inputs, and under which conditions on data.
//!
//! The prover takes every test on data as free. So its run is tried with the real data first, and where that does not
//! settle the matter, the answers that the fault needs are named.

use causeway_circuit::{Answer, Dialect, Follow, Lookback, Port, Value, Wire};
use causeway_source::{Diagnostic, list, quoted};

use super::phrases::{MAY_NOT_BE_SHORTEST, narrate};
use super::run::{Fault, Run};

/// How many wires may be simulated to find out which answers matter. Past that, each is taken to matter.
const VARIATION_WORK: usize = 3_000_000;
const MOST_CONDITIONS: usize = 3;
const MOST_INPUTS: usize = 4;
const MOST_INPUTS_TRIED: usize = 16;

pub(super) struct Circumstances {
    /// Such as "in instant 2 when `Go` is present".
    pub when: String,
    witness: Vec<Vec<String>>,
    may_not_be_shortest: bool,
    conditions: Vec<Condition>,
    notes: Vec<String>,
    free_data: &'static str,
}

struct Condition {
    answer: Answer,
    meaning: String,
}

impl Circumstances {
    /// The values of `needed` in the last instant are enough for the fault.
    pub fn of(run: &mut Run, fault: Fault, needed: &[Wire]) -> Circumstances {
        let mut found = match run.judged.design.dialect() {
            Dialect::Program => Circumstances::in_program(run, fault, needed),
            Dialect::Circuit => Circumstances {
                when: run.levels_that_decide(needed),
                witness: run.input_names(),
                may_not_be_shortest: run.witness.may_not_be_shortest,
                conditions: Vec::new(),
                free_data: "",
                notes: Vec::from_iter(run.loose_start(needed)),
            },
        };
        if found.witness.len() > 1 {
            let which = if found.may_not_be_shortest { "a" } else { "a shortest" };
            let inputs = narrate(&found.witness, run.judged.design.dialect());
            found.notes.push(format!("{which} run that leads there: {inputs}"));
            found.notes.extend(found.may_not_be_shortest.then(|| MAY_NOT_BE_SHORTEST.to_owned()));
        }
        found
    }

    fn in_program(run: &mut Run, fault: Fault, needed: &[Wire]) -> Circumstances {
        let conditions = data_conditions(run, fault);
        let mut when = format!("in instant {}", run.instants());
        let inputs = last_inputs(run, fault, needed);
        if !inputs.is_empty() {
            when += &format!(" when {inputs}");
        }
        if !conditions.is_empty() {
            let dated = conditions.iter().map(|condition| match condition.answer.instant + 1 {
                instant if instant == run.instants() => condition.meaning.clone(),
                instant => format!("{} in instant {instant}", condition.meaning),
            });
            when += &format!(", if {}", list(dated, MOST_CONDITIONS));
        }
        Circumstances {
            when,
            witness: run.input_names(),
            may_not_be_shortest: run.witness.may_not_be_shortest,
            conditions,
            notes: Vec::new(),
            free_data: run.judged.design.wording.free_data(),
        }
    }

    /// Attaches the run. The related places are left to the steps of the loop, so conditions go into a note.
    pub fn attach_to(self, mut diagnostic: Diagnostic) -> Diagnostic {
        diagnostic.notes.extend(self.notes);
        diagnostic.witness = Some(self.witness);
        diagnostic.witness_may_not_be_shortest = self.may_not_be_shortest;
        if let Some(false_one) = self.conditions.iter().find(|condition| condition.answer.real.is_some()) {
            diagnostic.notes.push(format!(
                "this run does not fail with the real data, which do not give \"{}\" in instant {}; {}",
                false_one.meaning,
                false_one.answer.instant + 1,
                self.free_data
            ));
        }
        diagnostic
    }
}

/// Those that are present, and those whose absence the fault needs.
fn last_inputs(run: &mut Run, fault: Fault, needed: &[Wire]) -> String {
    let design = run.judged.design;
    let (present, mut absent): (Vec<&Port>, Vec<&Port>) =
        design.inputs.iter().partition(|port| run.value(port.wire.lit()) == Value::One);
    let is_read = run.judged.circuit.wires_before(needed.iter().copied(), Lookback::Instant);
    let tried = absent.iter().filter(|port| is_read[port.wire.index()]).take(MOST_INPUTS_TRIED);
    let needed = run.hangs_on(&tried.map(|port| port.wire).collect::<Vec<_>>(), MOST_INPUTS + 1, fault);
    absent.retain(|port| needed.contains(&port.wire));
    let clauses = [(present, "present"), (absent, "absent")].into_iter().filter(|(ports, _)| !ports.is_empty());
    let clauses = clauses.map(|(ports, state)| {
        let names = ports.iter().take(MOST_INPUTS).map(|port| quoted(&design.signal(port.signal).name));
        let names = list(names.chain((ports.len() > MOST_INPUTS).then(|| "others".to_owned())), MOST_INPUTS);
        format!("{names} {} {state}", if ports.len() == 1 { "is" } else { "are" })
    });
    clauses.collect::<Vec<_>>().join(" and ")
}

/// Moves the run as near to the real data as the fault allows, and returns the answers that it still needs.
fn data_conditions(run: &mut Run, fault: Fault) -> Vec<Condition> {
    let (judged, design) = (run.judged, run.judged.design);
    if design.control.choices.is_empty() {
        return Vec::new();
    }
    let position = |answer: &Answer| judged.position(design.control.choices[answer.choice].input);
    let mut inputs = run.witness.inputs.clone();
    let mut real_inputs = inputs.clone();
    for answer in design.data.replay(design, &judged.circuit, &inputs, Follow::Data) {
        if let Some(real) = answer.real {
            real_inputs[answer.instant][position(&answer)] = real;
        }
    }
    if run.would_show(&real_inputs, fault) {
        inputs = real_inputs;
    }

    let mut variations = VARIATION_WORK / (judged.circuit.wire_count() * run.instants());
    let mut needed = Vec::new();
    for answer in design.data.replay(design, &judged.circuit, &inputs, Follow::Run) {
        let given = inputs[answer.instant][position(&answer)];
        if answer.real == Some(given) {
            continue;
        }
        inputs[answer.instant][position(&answer)] = !given;
        let is_needed = variations == 0 || !run.would_show(&inputs, fault);
        inputs[answer.instant][position(&answer)] = given;
        variations = variations.saturating_sub(1);
        if is_needed {
            needed.push(Condition {
                answer,
                meaning: design.control.choices[answer.choice].meanings[usize::from(given)].clone(),
            });
        }
    }
    run.adopt(inputs);
    needed
}
