//! Removes safe loops by a new thread that computes some of their signals ahead of them, for their tests to use
//! (Lukoschus and von Hanxleden).

use std::collections::{BTreeMap, BTreeSet};

use causeway_circuit::{Design, InstanceId, Lit, Role, SignalId, SignalKind, Site, Wire, cycles};
use causeway_source::{Edits, Span};
use rustc_hash::FxHashMap;

use super::Declined;
use super::layout::Layer;
use super::logic::{Effort, Logic};
use super::ports::add_renamings;
use super::program::{Draft, Program};
use super::thread::Thread;
use crate::ast::{Actual, Direction, Statement, StatementKind};
use crate::checked::{Binding, SymbolKind};

/// A signal, by its declaration and its instance, or only one test of it.
type Cut = (Span, InstanceId, Option<Span>);

pub fn remove_cycles(program: &Program, effort: Effort) -> Result<Edits, Declined> {
    let (design, mut draft) = (program.design, Draft::new(program));
    let (body, visible) = outermost_scope(program);
    let cuts = choose_cuts(design, &visible)?;
    let signal_of: FxHashMap<Wire, Wire> =
        cuts.values().flatten().map(|site| (site.wire, design.signal(site.signal).wire)).collect();
    let signals: BTreeSet<Wire> = signal_of.values().copied().collect();
    let mut logic =
        Logic::new(design, &visible, &signal_of, design.circuit.wires_behind(&cycles(&design.circuit)), effort);

    let mut passes = if effort == Effort::Literal { signals.len() - 1 } else { 0 };
    while passes + 1 < signals.len()
        && !signals
            .iter()
            .all(|&wire| logic.value(wire.lit(), Some(passes)).is_ok_and(|value| logic.seems_like(value, wire)))
    {
        passes += 1;
    }
    let mut results = Vec::new();
    for ((.., test), sites) in &cuts {
        let mut ways = Vec::new();
        for site in sites {
            let value = logic.value(signal_of[&site.wire].lit(), Some(passes))?;
            // The incarnations of a signal in a loop differ, so the test must get that of the copy that is reached.
            let idle = if test.is_some() { !logic.value(site.reached, Some(passes + 1))? } else { Lit::FALSE };
            ways.push(!logic.any(vec![!value, idle]));
        }
        let name = draft.fresh(&design.signal(sites[0].signal).name);
        redirect(&mut draft, sites, &name)?;
        results.push((name, logic.any(ways)));
    }
    for wire in signals {
        let value = logic.value(wire.lit(), Some(passes))?;
        logic.settle(wire, value);
    }
    let thread = Thread::write(&mut draft, &mut logic, results)?;
    add_thread(&mut draft, body, &thread, program.design.control.ends != Lit::FALSE);
    draft.finish()
}

/// The statement inside the declarations that hold the whole program, and the signals that it can name.
fn outermost_scope<'a>(program: &Program<'a>) -> (&'a Statement, FxHashMap<Wire, (String, Option<bool>)>) {
    let (design, mut body) = (program.design, &program.module(InstanceId::default()).syntax.body);
    let ports = design.inputs.iter().chain(&design.outputs).map(|port| design.signal(port.signal));
    let mut declarations: FxHashMap<&str, Span> =
        ports.map(|signal| (signal.name.as_str(), signal.declaration)).collect();
    while let StatementKind::Signal { signals, body: inner } = &body.kind {
        declarations.extend(signals.iter().map(|signal| (signal.name.text.as_str(), signal.name.span)));
        body = inner;
    }
    let named =
        design.signals.iter().filter(|signal| declarations.get(signal.name.as_str()) == Some(&signal.declaration));
    let visible = named.map(|signal| {
        let is_local = matches!(signal.kind, SignalKind::Local | SignalKind::FreshLocal);
        (signal.wire, (signal.name.to_string(), is_local.then_some(signal.kind == SignalKind::FreshLocal)))
    });
    (body, visible.collect())
}

/// Greedily, the signals with the most tests on what is left of the loops.
fn choose_cuts<'a>(
    design: &'a Design,
    visible: &FxHashMap<Wire, (String, Option<bool>)>,
) -> Result<BTreeMap<Cut, Vec<&'a Site>>, Declined> {
    let cut_of = |site: &Site| {
        let signal = design.signal(site.signal);
        (signal.declaration, signal.instance, (!visible.contains_key(&signal.wire)).then_some(site.span))
    };
    let mut circuit = design.circuit.clone();
    let mut cuts: BTreeMap<Cut, Vec<&Site>> = BTreeMap::new();
    let tests = || design.sites.iter().filter(|site| matches!(site.role, Role::Test(_)));
    while let Some(cycle) = cycles(&circuit).first() {
        let mut counts: BTreeMap<Cut, BTreeSet<(InstanceId, Span)>> = BTreeMap::new();
        for site in tests().filter(|site| {
            cycle.contains(site.wire) && (site.instance == InstanceId::default() || cut_of(site).2.is_none())
        }) {
            counts.entry(cut_of(site)).or_default().insert((site.instance, site.span));
        }
        let best = counts.into_iter().rev().max_by_key(|(cut, places)| (cut.2.is_none(), places.len()));
        let (cut, places) = best.ok_or("a loop passes only through values, or lies inside a module that is run")?;
        for site in tests().filter(|site| places.contains(&(site.instance, site.span))) {
            circuit.define(site.wire, Lit::FALSE);
            cuts.entry(cut).or_default().push(site);
        }
    }
    if cuts.is_empty() { Err("there is no loop".to_owned()) } else { Ok(cuts) }
}

/// Makes the tests read `name`. One in a module that is run gets it through the renaming of its port.
fn redirect(draft: &mut Draft, sites: &[&Site], name: &str) -> Result<(), Declined> {
    let (program, mut done) = (draft.program, BTreeSet::new());
    for site in sites {
        let Some(run) = program.lineage(site.instance).get(1).and_then(|&outermost| program.run_of(outermost)) else {
            done.insert(site.span).then(|| draft.at(site.span).replace(site.span, name));
            continue;
        };
        if done.insert(run.span) {
            rename_port(draft, run, site.signal, name)
                .ok_or_else(|| format!("`{}` cannot be renamed where its module is run", site.name))?;
        }
    }
    Ok(())
}

fn rename_port(draft: &mut Draft, run: &Statement, signal: SignalId, name: &str) -> Option<()> {
    let StatementKind::Run { module, renamings, .. } = &run.kind else { return None };
    let (root, declaration) =
        (draft.program.module(InstanceId::default()), draft.program.design.signal(signal).declaration);
    let instantiation = root.runs.get(&module.span.start)?;
    let is_bound = |binding: &Binding| matches!(binding, Binding::Symbol(actual) if root.symbol(*actual).declaration == Some(declaration));
    let formals = instantiation
        .bindings
        .iter()
        .filter(|(_, binding)| is_bound(binding))
        .map(|(formal, _)| instantiation.module.symbol(*formal));
    let formal = formals.min_by_key(|formal| {
        (!matches!(formal.kind, SymbolKind::Signal { direction: Some(Direction::Input), .. }), formal.declaration)
    })?;
    match renamings.iter().find(|renaming| renaming.formal.text == formal.name).map(|renaming| &renaming.actual) {
        Some(Actual::Name(actual)) => draft.at(actual.span).replace(actual.span, name),
        _ => add_renamings(draft, run, &[format!("{name} / {}", formal.name)]),
    }
    Some(())
}

pub(super) fn add_thread(draft: &mut Draft, body: &Statement, thread: &Thread, may_end: bool) {
    let trap = may_end.then(|| draft.fresh("Done"));
    let layout = draft.at(body.span);
    thread.signals.iter().for_each(|signal| layout.declare(body.span, signal));
    let statements = thread.statements.iter().map(|statement| format!("\t{statement};"));
    let lines: Vec<String> = ["||".to_owned(), "loop".to_owned()]
        .into_iter()
        .chain(statements)
        .chain(["\tpause".to_owned(), "end loop".to_owned()])
        .collect();
    layout.wrap(body.span, Layer::Thread, &[], &lines.iter().map(String::as_str).collect::<Vec<_>>());
    // The new thread must not keep the program from ending.
    if let Some(trap) = trap {
        layout.wrap(body.span, Layer::Statement, &[&format!("trap {trap} in")], &["end trap"]);
        layout.wrap(body.span, Layer::Neighbours, &[], &[&format!("exit {trap}")]);
        if matches!(body.kind, StatementKind::Parallel(_)) {
            layout.wrap(body.span, Layer::Brackets, &["["], &["]"]);
        }
    }
}
