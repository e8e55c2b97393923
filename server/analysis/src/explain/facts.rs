//! The things that can be said, in the user's names, of what a loop reads from outside.

use causeway_circuit::{Cycle, Design, Dialect, Gate, InstanceId, Lit, Memory, Role, SignalId, SignalKind, Site, Wire};
use causeway_source::quoted;
use rustc_hash::FxHashMap;

use super::page::Page;
use crate::findings::JudgedDesign;

pub(super) struct Fact {
    pub lits: Vec<Lit>,
    pub text: String,
    /// For a fact that gives one signal one value.
    pub level: Option<(SignalId, bool)>,
    priority: Priority,
}

/// Of two facts that would do, the one of higher priority is kept.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Priority {
    Machinery,
    Data,
    Control,
    Input,
    Signal,
    /// It also tells which copy of the loop runs.
    Incarnation,
}

pub(super) fn signal_wires(design: &Design) -> FxHashMap<Wire, SignalId> {
    design.signals.iter().zip(0..).map(|(signal, id)| (signal.wire, SignalId(id))).collect()
}

/// The lowest priority comes first. Every wire of the frontier has a fact for each of its values.
pub(super) fn around(judged: &JudgedDesign, page: &Page, twins: &[&Cycle], wires: &[Wire]) -> Vec<Fact> {
    let design = judged.design;
    let mut named = signal_wires(design);
    named.retain(|_, signal| !design.is_data(*signal));
    // A net that only repeats or inverts an input is spoken of as that input.
    named.retain(|&wire, _| design.dialect() == Dialect::Program || !is_echo(judged, wire));
    let is_inside = |wire: Wire| wires.binary_search(&wire).is_ok();
    let on_loop = design.sites.iter().filter(|site| is_inside(site.wire) && site.role.is_reading());
    let entries = on_loop.clone().filter(|site| !site.reached.is_constant()).map(|site| (site.reached.wire(), site));
    let entries: FxHashMap<Wire, &Site> = entries.rev().collect();
    let values: FxHashMap<Wire, &str> =
        design.signals.iter().filter_map(|signal| Some((signal.ready?, signal.name.as_str()))).collect();
    let emissions: FxHashMap<Wire, &Site> = design
        .sites
        .iter()
        .filter(|site| site.role.is_writing() && site.role != Role::EmitValue)
        .map(|site| (site.wire, site))
        .collect();
    // Where threads follow a protocol, each test and read has a view of its own.
    let views = design.sites.iter().filter(|site| design.control.protocol.is_some() && site.role.is_reading());
    let views: FxHashMap<Wire, &Site> = views.map(|site| (site.wire, site)).collect();
    let frontier = judged.frontier(wires, |wire| {
        let is_direct = |site: &&Site| is_echo(judged, site.wire);
        views.get(&wire).is_some_and(|site| !is_direct(site))
            || named.contains_key(&wire)
            || entries.contains_key(&wire)
            || values.contains_key(&wire)
            || emissions.contains_key(&wire)
    });
    let subject = |site: &Site| {
        let instance =
            (site.instance != InstanceId::default()).then(|| format!(" in {}", judged.instance_path(site.instance)));
        format!(
            "the {} on {}{}",
            judged.design.wording.noun(site.role),
            page.place(site.span),
            instance.unwrap_or_default()
        )
    };

    let mut facts = Vec::new();
    for (&wire, value) in frontier.iter().flat_map(|wire| [(wire, false), (wire, true)]) {
        let lit = wire.lit().negate_if(!value);
        let port = design.inputs.iter().find(|port| port.wire == wire).map(|port| port.signal);
        let level = named.get(&wire).copied().or(port).map(|signal| (signal, value));
        let (priority, text) = if let Some((signal, value)) = level {
            let is_input = design.inputs.iter().any(|port| port.signal == signal);
            (if is_input { Priority::Input } else { Priority::Signal }, level_text(judged, signal, value))
        } else if let Some(site) = views.get(&wire) {
            let is_level = site.role != Role::Read || design.is_variable(site.signal) && !design.is_data(site.signal);
            let words = if is_level {
                level_words(design, site.signal, value)
            } else {
                ["not known", "known"][usize::from(value)]
            };
            (Priority::Signal, format!("{} is {words} on {}", quoted(&site.name), page.place(site.span)))
        } else if let Some(site) = entries.get(&wire) {
            let lap = if site.after_restart { "a new lap" } else { "the current lap" };
            let is_reached = lit == site.reached;
            let has_twin = on_loop.clone().any(|other| {
                (other.span, other.instance) == (site.span, site.instance) && other.reached != site.reached
            });
            match (is_reached, has_twin) {
                (true, _) => (Priority::Control, format!("{} is reached", subject(site))),
                (false, false) => (Priority::Control, format!("{} is not reached", subject(site))),
                (false, true) => (Priority::Machinery, format!("{} is not reached in {lap}", subject(site))),
            }
        } else if let Some(site) = emissions.get(&wire) {
            (Priority::Control, format!("{} {}", subject(site), if value { "runs" } else { "does not run" }))
        } else if let Some(name) = values.get(&wire) {
            (Priority::Machinery, format!("the value of {} is {}known", quoted(name), if value { "" } else { "not " }))
        } else if let Some(choice) = design.control.choices.iter().find(|choice| choice.input == wire) {
            (Priority::Data, choice.meanings[usize::from(value)].clone())
        } else {
            (Priority::Machinery, memory_text(judged, page, wire, value))
        };
        facts.push(Fact { lits: vec![lit], text, level, priority });
    }

    // One place in the text has a copy for each way of getting there.
    let mut copies: FxHashMap<_, Vec<&Site>> = FxHashMap::default();
    on_loop.for_each(|site| copies.entry((site.span, site.instance)).or_default().push(site));
    let mut copies: Vec<_> = copies.into_iter().filter(|(_, sites)| sites.len() > 1).collect();
    copies.sort_by_key(|(place, _)| *place);
    for (_, sites) in
        copies.iter().filter(|(_, sites)| sites.iter().all(|site| frontier.binary_search(&site.reached.wire()).is_ok()))
    {
        let (lits, text) =
            (sites.iter().map(|site| !site.reached).collect(), format!("{} is not reached", subject(sites[0])));
        facts.push(Fact { lits, text, level: None, priority: Priority::Control });
    }
    let incarnations: Vec<Fact> =
        facts.iter().filter_map(|fact| with_idle_twins(judged, twins, &frontier, fact)).collect();
    facts.extend(incarnations);
    facts.sort_by_key(|fact| fact.priority);
    facts
}

/// A declaration that is entered once has an incarnation for its first instant and one for the rest, each with its copy
/// of the loop. They never run together, so a level of one says that the other's copy is idle.
fn with_idle_twins(judged: &JudgedDesign, twins: &[&Cycle], frontier: &[Wire], fact: &Fact) -> Option<Fact> {
    let (design, (id, value)) = (judged.design, fact.level.filter(|_| twins.len() > 1)?);
    let signal = design.signal(id);
    let same = design
        .signals
        .iter()
        .zip(0..)
        .filter(|(other, _)| (other.declaration, other.instance) == (signal.declaration, signal.instance));
    let [(fresh, first), (later, _)] = same.collect::<Vec<_>>()[..] else { return None };
    let other = if fresh.wire == signal.wire { later.alive } else { fresh.alive };
    let idle = twins.iter().filter(|twin| judged.sites_on(twin).any(|site| design.signal(site.signal).alive == other));
    let entries = idle
        .flat_map(|twin| judged.sites_on(twin))
        .map(|site| !site.reached)
        .filter(|lit| frontier.binary_search(&lit.wire()).is_ok());
    let lits = fact.lits.iter().copied().chain(entries).collect();
    (later.kind == SignalKind::Local).then(|| Fact {
        lits,
        text: fact.text.clone(),
        level: Some((SignalId(first), value)),
        priority: Priority::Incarnation,
    })
}

pub(super) fn is_echo(judged: &JudgedDesign, mut wire: Wire) -> bool {
    for step in 0..8 {
        match (judged.circuit.gate(wire), judged.circuit.operands(wire)) {
            (Gate::Input(_), _) => return step > 0,
            (_, [only]) => wire = only.wire(),
            _ => break,
        }
    }
    false
}

pub(super) fn signal_name(judged: &JudgedDesign, id: SignalId) -> String {
    let (signal, name) = (judged.design.signal(id), quoted(&judged.design.full_name(id)));
    match judged.design.dialect() == Dialect::Program && signal.instance != InstanceId::default() {
        true => format!("{name} in {}", judged.instance_path(signal.instance)),
        false => name,
    }
}

pub(super) fn level_words(design: &Design, signal: SignalId, value: bool) -> &'static str {
    match design.dialect() {
        _ if design.is_variable(signal) => ["false", "true"][usize::from(value)],
        Dialect::Circuit => ["0", "1"][usize::from(value)],
        Dialect::Program => ["absent", "present"][usize::from(value)],
    }
}

fn level_text(judged: &JudgedDesign, id: SignalId, value: bool) -> String {
    let (name, words) = (signal_name(judged, id), level_words(judged.design, id, value));
    match judged.design.signal(id).kind {
        _ if judged.design.dialect() == Dialect::Circuit => format!("{name} = {words}"),
        SignalKind::Trap => format!("{name} is {}exited", if value { "" } else { "not " }),
        _ => format!("{name} is {words}"),
    }
}

fn memory_text(judged: &JudgedDesign, page: &Page, wire: Wire, value: bool) -> String {
    let not = if value { "" } else { "not " };
    match judged.design.control.memories.iter().find(|(register, _)| *register == wire).map(|(_, memory)| memory) {
        Some(Memory::Start) => format!("it is {not}the first instant"),
        Some(Memory::Pause { span, .. }) => format!("control was {not}waiting on {}", page.place(*span)),
        Some(Memory::Presence { name, age: 1 }) => format!("{} was {not}present in the instant before", quoted(name)),
        Some(Memory::Presence { name, age }) => format!("{} was {not}present {age} instants before", quoted(name)),
        None => format!("a waived loop or an unknown cell gives {}", u8::from(value)),
    }
}
