//! Completion in netlists.

use std::sync::Arc;

use causeway_analysis::names::{Candidate, Names, SymbolKind};
use causeway_workspace::{File, Hierarchy, Snapshot, definitions};

use super::words::ends_name;
use crate::Format;
use crate::model::{Mention, Model};

pub(super) fn complete<'a>(
    format: Format,
    snapshot: &Snapshot,
    file: &Arc<File>,
    names: &dyn Fn() -> Arc<Names>,
    before: &'a str,
) -> (&'a str, Vec<Candidate>) {
    let (earlier, typed) = before.split_at(before.trim_end_matches(|last| !ends_name(format, last)).len());
    let line = statement_so_far(earlier);
    let words: Vec<&str> = line.split_whitespace().filter(|word| *word != "\\").collect();
    let keywords = || format.keywords().into_iter().map(Candidate::keyword);
    let nets = || {
        let mut nets = nets(&names(), file, before.len());
        nets.extend(driven_next(format, file, before.len()));
        nets
    };
    let candidates = match (format, &words[..]) {
        _ if line.contains('#') => Vec::new(),
        (Format::Blif, []) => keywords().collect(),
        (_, []) => keywords().chain(nets()).collect(),
        (Format::Bench, _) if line.trim_end().ends_with('=') => format
            .gate_kinds()
            .into_iter()
            .map(|gate| Candidate::new(gate, Some(SymbolKind::Function), "gate"))
            .collect(),
        (Format::Blif, [".subckt"]) => {
            let candidate = |model: &Arc<Model>| Candidate::new(&model.name.text, Some(SymbolKind::Model), "model");
            Hierarchy::<Model>::new(snapshot).usable(file, before.len()).iter().map(candidate).collect()
        }
        (Format::Blif, [".subckt", model, pins @ ..]) if !line.trim_end().ends_with('=') => {
            Hierarchy::<Model>::new(snapshot).only(file.id, model).map_or(Vec::new(), |model| open_ports(&model, pins))
        }
        (Format::Blif, [first, ..]) if *first == ".model" || !first.starts_with('.') => Vec::new(),
        _ => nets(),
    };
    (typed, candidates)
}

/// An unfinished statement takes in the one after it, which hides the net that that one drives.
fn driven_next(format: Format, file: &File, offset: usize) -> Option<Candidate> {
    let mut lines = file.document.as_str().get(offset..)?.split(['\n', '\r']).skip(1);
    let next = lines.find(|line| !line.trim().is_empty() && !line.trim_start().starts_with('#'))?;
    let name = next.split_once('=')?.0.trim();
    let is_net = !name.contains(|character| ends_name(format, character)) && !format.keywords().contains(&name);
    is_net.then(|| Candidate::new(name, Some(SymbolKind::Net), "net"))
}

/// The last line, with those that a backslash joins to it.
fn statement_so_far(text: &str) -> &str {
    let ends_statement =
        |end: &usize| !text.get(..*end).is_some_and(|line| line.trim_end_matches('\r').ends_with('\\'));
    let end = text.rmatch_indices(['\n', '\r']).map(|(end, _)| end).find(ends_statement);
    text.get(end.map_or(0, |end| end + 1)..).unwrap_or_default()
}

fn open_ports(model: &Model, pins: &[&str]) -> Vec<Candidate> {
    let candidate = |port: &Mention, description: &str| {
        let name = &model.net(port.net).text;
        let is_connected = pins.iter().any(|pin| pin.split('=').next() == Some(name));
        (!is_connected).then(|| Candidate::new(name, Some(SymbolKind::Net), description))
    };
    let inputs = model.inputs.iter().filter_map(|port| candidate(port, "input net"));
    inputs.chain(model.outputs.iter().filter_map(|port| candidate(port, "output net"))).collect()
}

/// Those of the model at `offset`, but for the one that exists only because it is being typed.
fn nets(names: &Names, file: &Arc<File>, offset: usize) -> Vec<Candidate> {
    let models = definitions::<Model>(file);
    let model = models.iter().rfind(|model| model.span.start as usize <= offset).or(models.first());
    let Some(owner) = model.and_then(|model| names.declared_at(model.name.span)) else { return Vec::new() };
    let typed = names.at(offset).map(|typed| typed.entity);
    let is_alone = names.occurrences.iter().filter(|found| Some(found.entity) == typed).count() == 1;
    let unfinished = typed.filter(|_| is_alone).and_then(|id| names[id].declaration);
    let own = names.entities().filter(|entity| entity.owner == Some(owner) && entity.declaration != unfinished);
    own.map(Candidate::of).collect()
}
