//! Writes signal versions into the text, so that plain Esterel gives some tests and reads the sequential reading
//! (Schulz-Rosengarten et al.).

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};

use causeway_circuit::{InstanceId, LoopId, Role, SignalKind, Site};
use causeway_prove::{Budget, Cache};
use causeway_source::{Edits, Span};

use super::Declined;
use super::layout::Layer;
use super::ports::{Member, Named, Wiring};
use super::program::{Draft, Program};
use super::rebinding::{Passing, rebind};
use super::versions::{Version, choose};
use super::visibility::{Pruning, Reader, readers};
use crate::ast::{Statement, StatementKind};

pub struct Split {
    pub edits: Edits,
    /// The tests that see no emission any more, with their signals' names.
    pub never_true: Vec<(Span, String)>,
}

/// `targets` are the places of the tests and reads.
pub fn split(
    program: &Program,
    targets: &BTreeSet<Span>,
    (pruning, passing): (Pruning, Passing),
    cache: &Cache,
    budget: &Budget,
) -> Result<Split, Declined> {
    let readers = readers(program.design, targets, pruning, cache, budget);
    let mut splitter = Splitter { draft: Draft::new(program), wiring: Wiring::default(), declared: BTreeSet::new() };
    let mut versions = choose(&readers);
    let rebindings = if passing == Passing::ByRenaming { rebind(program, &readers, &mut versions) } else { Vec::new() };
    versions.iter().try_for_each(|version| splitter.declare(version))?;
    let Splitter { mut draft, mut wiring, .. } = splitter;

    let mut never_true = Vec::new();
    let mut by_place: BTreeMap<Span, Vec<&Reader>> = BTreeMap::new();
    let mut rebound = BTreeMap::new();
    for rebinding in &rebindings {
        let (run, formal) = (rebinding.run, rebinding.formal.as_str());
        if let Entry::Vacant(entry) = rebound.entry((run.span, formal)) {
            let version = wiring.uses.get(&(run.span, false)).and_then(BTreeSet::first);
            let name = version.map_or_else(|| draft.fresh(formal), |version| version.name.clone());
            if version.is_none() {
                draft.at(run.span).declare(run.span, &name);
                never_true.extend(rebinding.tests.iter().map(|(_, span)| (*span, program.text(*span).to_owned())));
            }
            entry.insert((run, name));
        }
    }
    let is_rebound = |site: &Site| rebindings.iter().any(|found| found.tests.contains(&(site.instance, site.span)));
    readers
        .iter()
        .filter(|reader| !is_rebound(reader.site))
        .for_each(|reader| by_place.entry(reader.site.span).or_default().push(reader));
    let mut given = BTreeSet::new();
    for (&span, copies) in &by_place {
        let (site, versions) = (copies[0].site, Vec::from_iter(wiring.uses.get(&(span, false)).into_iter().flatten()));
        let mut names: Vec<String> = versions.iter().map(|version| version.name.clone()).collect();
        let ports = copies
            .iter()
            .map(|copy| copy.site.signal)
            .filter(|&id| matches!(program.design.signal(id).kind, SignalKind::Input | SignalKind::InputOutput));
        let is_given = ports.clone().next().is_some();
        given.extend(ports);
        if site.role == Role::Read {
            draft.read_versions(site, &versions, copies.iter().all(|copy| copy.always_sees))?;
            continue;
        }
        if is_given {
            names.insert(0, site.name.to_string());
        } else if names.is_empty() {
            names.push(draft.fresh(&site.name));
            draft.declare_around(&[span], &names[0])?;
            never_true.push((span, site.name.to_string()));
        }
        draft.test_any(span, &names);
    }
    given.into_iter().try_for_each(|input| draft.part_from_environment(input, targets, &mut wiring))?;
    wiring.connect(&mut draft, rebound);
    for ((span, _), versions) in wiring.uses.iter().filter(|((_, is_emitter), _)| *is_emitter) {
        versions.iter().try_for_each(|version| draft.emit_too(*span, version))?;
    }
    Ok(Split { edits: draft.finish()?, never_true })
}

struct Splitter<'a> {
    draft: Draft<'a>,
    wiring: Wiring,
    /// Instances of one module ask for the same versions.
    declared: BTreeSet<(Vec<Member>, Option<Span>)>,
}

impl Splitter<'_> {
    fn declare(&mut self, version: &Version) -> Result<(), Declined> {
        let program = self.draft.program;
        let carried = version.carried.map(|lap| (lap.instance, lap.span));
        let everything = || version.emitters.iter().chain(&version.readers).chain(&version.spans).chain(&carried);
        let home = common_instance(program, everything().map(|(instance, _)| *instance));
        let members = |set: &BTreeSet<_>, emits: bool| {
            set.iter().map(|&occurrence| Member::new(program, home, occurrence, emits)).collect::<Vec<_>>()
        };
        let (emitters, readers) = (members(&version.emitters, true), members(&version.readers, false));
        let all = [emitters.clone(), readers.clone(), members(&version.spans, false)].concat();
        if !self.declared.insert((all.clone(), version.carried.map(|lap| lap.span))) {
            return Ok(());
        }
        let typing =
            if version.model.role == Role::Read { program.typing(version.model, home)? } else { String::new() };
        let signal = Named { name: self.draft.fresh(&version.model.name), typing };
        match version.carried {
            Some(lap) => return self.carry(lap, version.model, signal, emitters, readers),
            None => {
                self.draft.declare_around(&all.iter().map(Member::place).collect::<Vec<_>>(), &signal.declaration())?
            }
        }
        self.wiring.route(&mut self.draft, &signal, [emitters, readers].concat());
        Ok(())
    }

    fn carry(
        &mut self,
        lap: LoopId,
        model: &Site,
        seen: Named,
        emitters: Vec<Member>,
        readers: Vec<Member>,
    ) -> Result<(), Declined> {
        let body = match self
            .draft
            .program
            .statements_around(lap.span)
            .into_iter()
            .rfind(|statement| statement.span == lap.span)
            .map(|found| &found.kind)
        {
            Some(StatementKind::Loop(body) | StatementKind::Repeat { body, .. }) => body,
            // A loop that restarts by aborting its body does nothing in the lap that ends.
            _ => return Ok(()),
        };
        let [emitted, passed] = [(); 2].map(|()| Named { name: self.draft.fresh(&model.name), ..seen.clone() });
        let pass = |from: &Named, to: &Named| {
            let value = if from.typing.is_empty() { String::new() } else { format!("(?{})", from.name) };
            format!("present {} then emit {}{value} end", from.name, to.name)
        };
        let layout = self.draft.at(lap.span);
        layout.declare(lap.span, &passed.declaration());
        [&seen, &emitted].into_iter().for_each(|signal| layout.declare(body.span, &signal.declaration()));
        layout.wrap(
            body.span,
            Layer::Neighbours,
            &[&format!("{};", pass(&passed, &seen))],
            &[&pass(&emitted, &passed)],
        );
        if matches!(body.kind, StatementKind::Parallel(_)) {
            layout.wrap(body.span, Layer::Brackets, &["["], &["]"]);
        }
        self.wiring.route(&mut self.draft, &emitted, emitters);
        self.wiring.route(&mut self.draft, &seen, readers);
        Ok(())
    }
}

fn common_instance(program: &Program, instances: impl Iterator<Item = InstanceId>) -> InstanceId {
    let shared = instances.map(|instance| program.lineage(instance)).reduce(|mut shared, lineage| {
        shared.truncate(shared.iter().zip(&lineage).take_while(|(one, other)| one == other).count());
        shared
    });
    shared.and_then(|shared| shared.last().copied()).unwrap_or_default()
}

impl Draft<'_> {
    /// Declares a signal around the fewest statements that hold all the places.
    fn declare_around(&mut self, places: &[Span], declaration: &str) -> Result<(), Declined> {
        let reach = places.iter().copied().reduce(|one, other| Span {
            start: one.start.min(other.start),
            end: one.end.max(other.end),
            ..one
        });
        let around = reach.map(|reach| self.program.statements_around(reach)).unwrap_or_default();
        let scope = match (&around[..], reach) {
            ([.., Statement { kind: StatementKind::Sequence(parts), .. }], Some(reach)) => {
                parts.iter().map(|part| part.span).filter(|part| part.overlaps(reach)).reduce(Span::to)
            }
            ([.., Statement { kind: StatementKind::Block(_), span }, _] | [.., Statement { span, .. }], _) => {
                Some(*span)
            }
            ([], _) => None,
        };
        let scope = scope.ok_or("a version would be needed outside any statement")?;
        self.at(scope).declare(scope, declaration);
        Ok(())
    }
}
