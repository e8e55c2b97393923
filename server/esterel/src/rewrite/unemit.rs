//! Removes `unemit` from a SCEst program, and keeps its sequential reading (Smyth et al.).
//!
//! Emissions that the same `unemit`s can follow share a version. Each of those `unemit`s marks the version as gone, and
//! the signal is present where some version is present and not gone.

use std::collections::{BTreeMap, BTreeSet};

use causeway_circuit::{InstanceId, Lit, Memory, Role, Signal, SignalKind, Site};
use causeway_source::{Edits, Span};

use super::Declined;
use super::cycle_removal::add_thread;
use super::program::{Draft, Program};
use super::thread::Thread;
use crate::ast::{Statement, StatementKind};

/// For each `unemit`, the statements that take its place.
type Markings = BTreeMap<Span, Vec<String>>;

pub fn remove_unemit(program: &Program) -> Result<Edits, Declined> {
    let design = program.design;
    let mut uses: BTreeMap<Span, Vec<(usize, &Site)>> = BTreeMap::new();
    for (position, site) in design.sites.iter().enumerate() {
        uses.entry(design.signal(site.signal).declaration).or_default().push((position, site));
    }
    let (mut draft, mut markings) = (Draft::new(program), Markings::new());
    let mut scopes: BTreeMap<Span, (&Statement, Thread)> = BTreeMap::new();
    for sites in uses.values().filter(|sites| sites.iter().any(|(_, site)| site.role == Role::Unemit)) {
        let signal = design.signal(sites[0].1.signal);
        if signal.ready.is_some() {
            return Err(format!("`{}` has a value, and only a pure signal can lose its `unemit`", signal.name));
        }
        if sites.iter().any(|(_, site)| site.instance != design.signal(site.signal).instance) {
            return Err(format!("`{}` is withdrawn, and passes through `run`", signal.name));
        }
        let body = match program.statements_around(signal.declaration).last().map(|statement| &statement.kind) {
            Some(StatementKind::Signal { body, .. }) => body,
            _ => &program.module(signal.instance).syntax.body,
        };
        let (_, thread) = scopes.entry(body.span).or_insert_with(|| (body, Thread::default()));
        split_emissions(&mut draft, signal, sites, thread, &mut markings)?;
    }
    for (body, thread) in scopes.values() {
        if thread.statements.is_empty() {
            thread.signals.iter().for_each(|signal| draft.at(body.span).declare(body.span, signal));
        } else {
            let is_whole = body.span == program.module(InstanceId::default()).syntax.body.span;
            add_thread(&mut draft, body, thread, !is_whole || design.control.ends != Lit::FALSE);
        }
    }
    // The syntax also has those that never run.
    let mut pending: Vec<&Statement> = program.instances().iter().map(|(module, _)| &module.syntax.body).collect();
    let mut replaced = BTreeSet::new();
    while let Some(statement) = pending.pop() {
        if matches!(statement.kind, StatementKind::Unemit { .. }) && replaced.insert(statement.span) {
            let text = markings.get(&statement.span).map_or("nothing".to_owned(), |steps| steps.join("; "));
            draft.at(statement.span).replace(statement.span, text);
        }
        pending.extend(statement.parts());
    }
    draft.finish()
}

/// `thread` gets the new signals, and the statement that gives the signal its last status if anything sees that.
fn split_emissions(
    draft: &mut Draft,
    signal: &Signal,
    sites: &[(usize, &Site)],
    thread: &mut Thread,
    markings: &mut Markings,
) -> Result<(), Declined> {
    let (program, design) = (draft.program, draft.program.design);
    let with = |role: Role| sites.iter().filter(move |(_, site)| site.role == role);
    let mut followers: BTreeMap<Span, BTreeSet<Span>> = BTreeMap::new();
    for (emission, site) in with(Role::Emit) {
        let later = with(Role::Unemit)
            .filter(|(unemit, other)| other.signal == site.signal && design.standing(*emission, *unemit).is_later);
        followers.entry(site.span).or_default().extend(later.map(|(_, other)| other.span));
    }
    let is_given = matches!(signal.kind, SignalKind::Input | SignalKind::InputOutput);
    if !is_given && followers.values().all(BTreeSet::is_empty) {
        return Ok(());
    }
    let mut versions: BTreeMap<BTreeSet<Span>, String> = BTreeMap::new();
    for (emission, followers) in followers {
        let (StatementKind::Emit { signal: name, .. } | StatementKind::Sustain { signal: name, .. }) =
            &program.statement_at(emission)?.kind
        else {
            continue;
        };
        let version = versions.entry(followers).or_insert_with(|| draft.fresh(&signal.name));
        draft.at(name.span).replace(name.span, version.clone());
    }
    thread.signals.extend(versions.values().cloned());
    let given = is_given.then(|| (with(Role::Unemit).map(|(_, site)| site.span).collect(), signal.name.to_string()));
    let mut standing = Vec::new();
    for (followers, version) in given.into_iter().chain(versions) {
        if followers.is_empty() {
            standing.push(version);
            continue;
        }
        let gone = draft.fresh(&format!("{}_gone", signal.name));
        for follower in followers {
            markings.entry(follower).or_default().push(format!("present {version} then emit {gone} end"));
        }
        standing.push(format!("{version} and not {gone}"));
        thread.signals.push(gone);
    }
    let tests: BTreeSet<Span> =
        sites.iter().filter(|(_, site)| site.role.is_reading()).map(|(_, site)| site.span).collect();
    tests.into_iter().for_each(|test| draft.test_any(test, &standing));
    let is_remembered =
        |(_, memory): &(_, Memory)| matches!(memory, Memory::Presence { name, .. } if *name == signal.name);
    let is_seen = signal.kind == SignalKind::Output
        || !design.claims.checks.is_empty()
        || design.control.memories.iter().any(is_remembered);
    if is_seen && !is_given {
        thread.emit_if(&standing.join(" or "), &signal.name);
    }
    Ok(())
}
