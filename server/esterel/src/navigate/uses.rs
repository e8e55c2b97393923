//! Where a module uses each name, and how its `run`s connect them.

use causeway_analysis::names::{Entity, EntityId, Exposure, Names, Role, SymbolKind};
use causeway_source::{DirectiveKind, Span, directives_in};
use causeway_workspace::{File, Snapshot};
use rustc_hash::FxHashMap;

use super::declarations::{declare, statements};
use crate::ast::{Actual, Flavour, Name, Renaming, RenamingKind, Statement, StatementKind};
use crate::checked::{self, Binding, CheckedModule};

pub(super) fn add(names: &mut Names, snapshot: &Snapshot, file: &File, module: &CheckedModule) {
    let syntax = &module.syntax;
    let own = declare(names, snapshot, syntax);
    names.mention(syntax.name.span, own, Role::Mention);
    names.errors += module.diagnostics.iter().filter(|diagnostic| diagnostic.is_error()).count();
    names.blocks.push(syntax.span);
    names.blocks.extend(syntax.comments.iter().map(|comment| comment.span));
    let entities = module.symbols.iter().map(|symbol| entity_of(names, symbol, syntax.span)).collect();
    let roles = FxHashMap::default();
    let mut uses = Uses { names, snapshot, module, entities, roles, is_damaged: syntax.has_syntax_error };
    statements(syntax).for_each(|statement| uses.statement(statement));
    uses.resolved_names(file);
    uses.directives(file);
    if uses.is_damaged {
        names.damaged.push(syntax.span);
    }
}

fn entity_of(names: &mut Names, symbol: &checked::Symbol, module: Span) -> Option<EntityId> {
    if let Some(declaration) = symbol.declaration {
        return names.declared_at(declaration);
    }
    let is_type = matches!(symbol.kind, checked::SymbolKind::Type);
    let (kind, noun) = if is_type { (SymbolKind::Type, "type") } else { (SymbolKind::Signal, "signal") };
    let description = format!("predefined {noun} {}", symbol.name).into();
    Some(names.declare(Entity { description, ..Entity::new(&symbol.name, kind, None, module) }))
}

struct Uses<'a> {
    names: &'a mut Names,
    snapshot: &'a Snapshot,
    module: &'a CheckedModule,
    /// For each symbol.
    entities: Vec<Option<EntityId>>,
    /// By offset, for the names that are not read.
    roles: FxHashMap<u32, Role>,
    is_damaged: bool,
}

impl Uses<'_> {
    fn entity(&self, symbol: checked::SymbolId) -> Option<EntityId> {
        *self.entities.get(symbol.0 as usize)?
    }

    fn statement(&mut self, statement: &Statement) {
        use StatementKind as Kind;
        let written: Vec<&Name> = match &statement.kind {
            Kind::Emit { signal, .. } | Kind::Sustain { signal, .. } => vec![signal],
            Kind::Unemit { signal } | Kind::Set { signal, .. } => vec![signal],
            Kind::Exit { trap: name, .. } | Kind::Assign { variable: name, .. } => vec![name],
            Kind::Call(invocation) => invocation.by_reference.iter().collect(),
            Kind::Exec(cases) => cases.iter().flat_map(|case| &case.task.by_reference).collect(),
            _ => Vec::new(),
        };
        self.roles.extend(written.iter().map(|name| (name.span.start, Role::Write)));
        if let Kind::Run { module, renamings, .. } = &statement.kind {
            self.run(module, renamings);
        }
        let is_scl = self.module.syntax.flavour == Flavour::Scl;
        let has_own_lines = match statement.kind {
            Kind::Sequence(_) => false,
            Kind::Parallel(_) => is_scl,
            Kind::Var { .. } => !is_scl,
            _ => true,
        };
        if has_own_lines {
            self.names.blocks.push(statement.span);
        }
    }

    fn run(&mut self, name: &Name, renamings: &[Renaming]) {
        let Some(run) = self.module.runs.get(&name.span.start) else { return self.is_damaged = true };
        let callee = &run.module;
        self.is_damaged |= callee.syntax.has_syntax_error;
        let target = declare(self.names, self.snapshot, &callee.syntax);
        self.names.mention(name.span, target, Role::Mention);
        let renamed: FxHashMap<_, _> =
            renamings.iter().map(|renaming| ((kind_of(renaming), renaming.formal.text.as_str()), renaming)).collect();
        for (symbol, id) in callee.symbols.iter().zip((0..).map(checked::SymbolId)) {
            let formal = symbol.declaration.and_then(|span| self.names.declared_at(span));
            let Some(formal) = formal.filter(|formal| self.names[*formal].exposure != Exposure::Local) else {
                continue;
            };
            let renaming = renamed.get(&(self.names[formal].kind.namespace(), symbol.name.as_str()));
            if let Some(renaming) = renaming {
                self.names.mention(renaming.formal.span, formal, Role::Mention);
                if let Actual::Name(actual) = &renaming.actual {
                    self.roles.insert(actual.span.start, Role::Mention);
                }
            }
            if let Some(Binding::Symbol(actual)) = run.binding(id)
                && let Some(actual) = self.entity(*actual)
            {
                self.names.connect(actual, formal, renaming.is_none());
            }
        }
    }

    fn resolved_names(&mut self, file: &File) {
        for (&start, &symbol) in &self.module.names {
            let Some(id) = self.entity(symbol) else { continue };
            let entity = &self.names[id];
            let span = Span { start, end: start + entity.name.len() as u32, ..self.module.syntax.span };
            // The keyword `bool` stands for the type `boolean`.
            let Some(span) = file.spelling(&entity.name, span) else { continue };
            let usual = if entity.declaration == Some(span) { Role::Mention } else { Role::Read };
            self.names.mention(span, id, self.roles.get(&start).copied().unwrap_or(usual));
        }
    }

    /// A name means the signal that is in scope, or else the module's only one of that name.
    fn directives(&mut self, file: &File) {
        let kinds: &[SymbolKind] = match self.module.syntax.flavour {
            Flavour::Esterel => &[SymbolKind::Signal],
            Flavour::Scest => &[SymbolKind::Signal, SymbolKind::Variable],
            Flavour::Scl => &[SymbolKind::Variable],
        };
        let comments = self.module.syntax.comments.iter();
        for directive in comments.flat_map(|comment| directives_in(&comment.text, comment.span)).flatten() {
            let (DirectiveKind::Assume(formula) | DirectiveKind::Assert(formula)) = &directive.kind else { continue };
            for (name, span) in formula.names() {
                let is_named = |id: &EntityId| kinds.contains(&self.names[*id].kind) && self.names[*id].name == name;
                let named: Vec<EntityId> = self.entities.iter().flatten().copied().filter(is_named).collect();
                let is_in_scope = |id: &&EntityId| {
                    self.names[**id].exposure != Exposure::Local || self.names[**id].scope.contains(span)
                };
                if let ((Some(id), _) | (None, [id]), Some(span)) =
                    ((named.iter().rfind(is_in_scope), &named[..]), file.spelling(name, span))
                {
                    self.names.mention(span, *id, Role::Read);
                }
            }
        }
    }
}

fn kind_of(renaming: &Renaming) -> SymbolKind {
    match renaming.kind {
        RenamingKind::Type => SymbolKind::Type,
        RenamingKind::Constant => SymbolKind::Constant,
        RenamingKind::Function => SymbolKind::Function,
        RenamingKind::Procedure => SymbolKind::Procedure,
        RenamingKind::Task => SymbolKind::Task,
        RenamingKind::Signal => SymbolKind::Signal,
    }
}
