//! The names that a net or a model cannot take.

use std::sync::Arc;

use causeway_analysis::names::{Entity, Exposure, SymbolKind};
use causeway_circuit::reset_level_by_name;
use causeway_source::DirectiveKind;
use causeway_workspace::{File, Hierarchy, Snapshot, definitions};

use super::words::ends_name;
use crate::Format;
use crate::model::Model;

pub(super) fn check_name(
    format: Format,
    snapshot: &Snapshot,
    file: &File,
    entity: &Entity,
    name: &str,
) -> Result<(), String> {
    if let Some(character) = name.chars().find(|character| ends_name(format, *character) || character.is_control()) {
        return Err(format!("a name cannot hold {character:?}"));
    }
    let reason = match format {
        _ if name.is_empty() => "a name cannot be empty",
        _ if entity.kind == SymbolKind::Constant => "only its name makes it a constant",
        Format::Blif if name.ends_with('\\') => "a name cannot end in a backslash",
        Format::Eqn if matches!(name, "0" | "1") => "that is a constant",
        Format::Eqn | Format::Blif if format.keywords().contains(&name) => "that is a keyword",
        _ if changes_reset(snapshot, file, entity, name) => {
            "the reset input is guessed from its name; declare it first, with `causeway: reset NAME` or `causeway: reset none`"
        }
        _ => return Ok(()),
    };
    Err(reason.into())
}

fn changes_reset(snapshot: &Snapshot, file: &File, entity: &Entity, name: &str) -> bool {
    let has_free_register = |model: &Arc<Model>| model.latches.iter().any(|latch| latch.initial.is_none());
    let guesses = |model: &Arc<Model>| {
        model.directives.iter().all(|(directive, _)| directive.kind != DirectiveKind::Reset)
            && Hierarchy::new(snapshot).reachable(std::slice::from_ref(model)).iter().any(has_free_register)
    };
    entity.exposure == Exposure::Input
        && reset_level_by_name(name) != reset_level_by_name(&entity.name)
        && definitions::<Model>(file).iter().filter(|model| model.span == entity.scope).any(guesses)
}
