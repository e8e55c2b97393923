//! Takes a new signal from where it is declared to its uses in the modules that are run, through new ports.

use std::collections::{BTreeMap, BTreeSet};

use causeway_circuit::InstanceId;
use causeway_source::Span;
use rustc_hash::FxHashSet;

use super::program::{Draft, Program};
use super::rebinding::{actual_for, typing_inside};
use super::visibility::Occurrence;
use crate::ast::{Statement, StatementKind};

/// A use of a new signal, as seen from some module above it.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Member {
    /// The `run` statements that lead there.
    runs: Vec<Span>,
    span: Span,
    is_emitter: bool,
}

impl Member {
    pub fn new(program: &Program, home: InstanceId, (instance, span): Occurrence, is_emitter: bool) -> Member {
        let below = program.lineage(instance).into_iter().skip_while(|&outer| outer != home).skip(1);
        Member { runs: below.filter_map(|inner| Some(program.run_of(inner)?.span)).collect(), span, is_emitter }
    }

    /// Where it is in the module from which it is seen.
    pub fn place(&self) -> Span {
        self.runs.first().copied().unwrap_or(self.span)
    }
}

/// A new signal.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Named {
    pub name: String,
    /// What follows the name in its declaration. Empty, if it is pure.
    pub typing: String,
}

impl Named {
    pub fn declaration(&self) -> String {
        format!("{}{}", self.name, self.typing)
    }
}

#[derive(Default)]
pub(super) struct Wiring {
    /// The new signals that each emission must emit too, or that each test must test instead.
    pub uses: BTreeMap<(Span, bool), BTreeSet<Named>>,
    /// By the members that they serve, so that all instances of a module share its ports.
    ports: BTreeMap<(Vec<Member>, String), Vec<Named>>,
    /// For each `run`, the signal that is given for each new port.
    bindings: BTreeMap<Span, BTreeMap<String, String>>,
}

impl Wiring {
    pub fn route(&mut self, draft: &mut Draft, signal: &Named, members: Vec<Member>) {
        let mut by_run: BTreeMap<Span, Vec<Member>> = BTreeMap::new();
        for mut member in members {
            if member.runs.is_empty() {
                self.uses.entry((member.span, member.is_emitter)).or_default().insert(signal.clone());
            } else {
                by_run.entry(member.runs.remove(0)).or_default().push(member);
            }
        }
        for (run, mut inside) in by_run {
            inside.sort();
            let typing =
                draft.program.statement_at(run).map(|run| typing_inside(run, &signal.typing)).unwrap_or_default();
            let bound = self.bindings.entry(run).or_default();
            let ports = self.ports.entry((inside.clone(), typing.clone())).or_default();
            if let Some(port) = ports.iter().find(|port| !bound.contains_key(&port.name)) {
                bound.insert(port.name.clone(), signal.name.clone());
                continue;
            }
            let stem = signal.name.rsplit_once('_').map_or(signal.name.as_str(), |(stem, _)| stem);
            let module = draft.program.module_around(inside[0].place()).map(|module| module.syntax.span);
            let is_taken = |ports: &[Named]| ports.iter().any(|port| port.name == signal.name);
            let clashes = self.ports.iter().any(|((members, _), ports)| {
                is_taken(ports) && module.is_some_and(|module| module.contains(members[0].place()))
            });
            let port =
                Named { name: if clashes { draft.fresh(stem) } else { signal.name.clone() }, typing: typing.clone() };
            self.bindings.entry(run).or_default().insert(port.name.clone(), signal.name.clone());
            self.ports.entry((inside.clone(), typing.clone())).or_default().push(port.clone());
            self.route(draft, &port, inside);
        }
    }

    /// Declares the ports, and connects them at every `run` of their modules, to a signal of its own if need be.
    ///
    /// `rebound` has the signal that an old port is to be given instead.
    pub fn connect(&self, draft: &mut Draft, rebound: BTreeMap<(Span, &str), (&Statement, String)>) {
        let program = draft.program;
        let mut renamings: BTreeMap<Span, (&Statement, Vec<String>)> = BTreeMap::new();
        for ((_, formal), (run, version)) in rebound {
            match actual_for(run, formal) {
                Some(actual) => draft.at(run.span).replace(actual.span, version),
                None => renamings.entry(run.span).or_insert((run, Vec::new())).1.push(format!("{version} / {formal}")),
            }
        }
        for ((members, _), port) in self.ports.iter().flat_map(|(key, ports)| ports.iter().map(move |port| (key, port)))
        {
            let Some(module) = program.module_around(members[0].place()) else { continue };
            let direction = match [false, true].map(|emits| members.iter().any(|member| member.is_emitter == emits)) {
                [true, true] => "inputoutput",
                [true, false] => "input",
                _ => "output",
            };
            let body = module.syntax.body.span;
            draft.at(body).add_declaration(body, &format!("{direction} {}", port.declaration()));
            let mut seen = FxHashSet::default();
            let runs = program
                .instances()
                .iter()
                .filter(|(other, _)| other.syntax.span == module.syntax.span)
                .filter_map(|(_, run)| *run);
            for run in runs.filter(|run| seen.insert(run.span)) {
                match self.bindings.get(&run.span).and_then(|bound| bound.get(&port.name)) {
                    Some(actual) if *actual == port.name => {}
                    Some(actual) => renamings
                        .entry(run.span)
                        .or_insert((run, Vec::new()))
                        .1
                        .push(format!("{actual} / {}", port.name)),
                    None => draft.at(run.span).declare(run.span, &port.declaration()),
                }
            }
        }
        renamings.into_values().for_each(|(run, pairs)| add_renamings(draft, run, &pairs));
    }
}

pub(super) fn add_renamings(draft: &mut Draft, run: &Statement, pairs: &[String]) {
    let (layout, pairs) = (draft.at(run.span), pairs.join(", "));
    let (at, text) = match &run.kind {
        StatementKind::Run { renamings, .. } if !renamings.is_empty() => (
            renamings.iter().map(|renaming| renaming.formal.span.end).max().unwrap_or(run.span.end),
            format!("; signal {pairs}"),
        ),
        _ => (run.span.end, format!(" [signal {pairs}]")),
    };
    layout.replace(Span { start: at, end: at, ..run.span }, text);
}
