//! Completion in Esterel and SCEst, and the part that SCL shares.

use std::sync::Arc;

use causeway_analysis::names::{Candidate, Exposure, Names, SymbolKind};
use causeway_source::Span;
use causeway_workspace::{File, Hierarchy, Snapshot};

use super::complete_scl;
use super::declarations::declare;
use super::words::{continues_name, is_comment, is_keyword, is_name, words};
use crate::ast::{Flavour, Module};
use crate::checked::Type;
use crate::syntax::keywords;

pub(super) fn complete<'a>(
    flavour: Flavour,
    snapshot: &Snapshot,
    file: &Arc<File>,
    names: &dyn Fn() -> Arc<Names>,
    before: &'a str,
) -> (&'a str, Vec<Candidate>) {
    let in_name = |character: char| continues_name(character) || (character == '.' && flavour == Flavour::Scl);
    let (earlier, typed) = before.split_at(before.trim_end_matches(in_name).len());
    // A comment or a string that is still open would take in one more character.
    if words(flavour, &format!("{earlier};")).last().is_some_and(|(_, last)| last != ";") {
        return (typed, Vec::new());
    }
    let code: Vec<(usize, &str)> = words(flavour, earlier).filter(|(_, word)| !is_comment(flavour, word)).collect();
    if flavour != Flavour::Esterel && matches!(code[..], [.., (_, "goto")]) {
        return (typed, labels(&names(), file, earlier.len()));
    }
    if flavour == Flavour::Scl {
        return (typed, complete_scl::candidates(&names(), file, &code));
    }
    let mut context = Context::default();
    code.into_iter().for_each(|(start, word)| context.read(start, word));
    let kinds: &[SymbolKind] = match (context.previous, context.run) {
        ("run" | "copymodule", _) | ("/", Some(Run { is_renaming: false, .. })) => {
            let modules = Hierarchy::<Module>::new(snapshot).usable(file, before.len());
            let candidate =
                |module: &Arc<Module>| Candidate::new(&module.name.text, Some(SymbolKind::Module), "module");
            return (typed, modules.iter().filter(|module| flavour.can_run(module.flavour)).map(candidate).collect());
        }
        ("/", Some(run)) => return (typed, formals(snapshot, file, run.module, context.declaring)),
        ("emit" | "sustain", _) => &[SymbolKind::Signal],
        ("unemit" | "set", _) if flavour == Flavour::Scest => &[SymbolKind::Signal],
        ("?", _) => &[SymbolKind::Signal, SymbolKind::Sensor],
        ("exit" | "handle" | "??", _) => &[SymbolKind::Trap],
        ("call", _) => &[SymbolKind::Procedure],
        _ => &[],
    };
    let mut candidates = in_scope(&names(), file, &context, earlier.len());
    if kinds.is_empty() {
        candidates.push(Candidate::new("tick", Some(SymbolKind::Signal), "predefined signal"));
        candidates
            .extend(Type::PREDEFINED.map(|ty| Candidate::new(ty.name(), Some(SymbolKind::Type), "predefined type")));
        candidates.extend(keywords(flavour).map(Candidate::keyword));
    } else {
        candidates.retain(|candidate| candidate.kind.is_some_and(|kind| kinds.contains(&kind)));
    }
    (typed, candidates)
}

/// Those of the module that `offset` is in.
fn labels(names: &Names, file: &File, offset: usize) -> Vec<Candidate> {
    let of_kind = |kind: SymbolKind| names.declared_in(file).filter(move |(_, entity)| entity.kind == kind);
    let module = of_kind(SymbolKind::Module).map(|(span, _)| span).filter(|span| span.start as usize <= offset).max();
    let own =
        of_kind(SymbolKind::Label).filter(|(_, label)| label.owner.and_then(|id| names[id].declaration) == module);
    own.map(|(_, label)| Candidate::of(label)).collect()
}

/// Innermost first. A declaration that a syntax error has hidden from the table is taken to be in scope.
fn in_scope(names: &Names, file: &File, context: &Context, offset: usize) -> Vec<Candidate> {
    let candidate = |&(start, name, kind): &(usize, &str, SymbolKind)| {
        let span = Span::new(file.id, start..start + name.len());
        let Some(entity) = names.declared_at(span).map(|id| &names[id]) else {
            return Some(Candidate::new(name, Some(kind), ""));
        };
        // What recovery ended without an `end` is still open.
        let is_closed = || context.ends.iter().any(|end| (start..entity.scope.end as usize).contains(end));
        let is_past = entity.exposure == Exposure::Local && entity.scope.end as usize <= offset && is_closed();
        (!is_past).then(|| Candidate::of(entity))
    };
    context.declared.iter().rev().filter_map(candidate).collect()
}

fn formals(snapshot: &Snapshot, file: &File, module: &str, kind: Option<SymbolKind>) -> Vec<Candidate> {
    let mut names = Names::default();
    if let Some(module) = Hierarchy::<Module>::new(snapshot).only(file.id, module) {
        declare(&mut names, snapshot, &module);
    }
    let interface = names.entities().filter(|entity| entity.exposure != Exposure::Local);
    interface.filter(|entity| kind.is_none_or(|kind| kind == entity.kind.namespace())).map(Candidate::of).collect()
}

#[derive(Clone, Copy)]
struct Run<'a> {
    module: &'a str,
    is_renaming: bool,
}

/// What the words of the current module have said so far.
#[derive(Default)]
struct Context<'a> {
    previous: &'a str,
    declared: Vec<(usize, &'a str, SymbolKind)>,
    /// The offset of each `end`.
    ends: Vec<usize>,
    /// What the list that is being read declares, or renames.
    declaring: Option<SymbolKind>,
    parentheses: usize,
    run: Option<Run<'a>>,
}

impl<'a> Context<'a> {
    fn read(&mut self, start: usize, word: &'a str) {
        let previous = std::mem::replace(&mut self.previous, word);
        if word == "end" {
            self.ends.push(start);
        }
        match (word, &mut self.run) {
            ("module", _) => *self = Context::default(),
            ("run" | "copymodule", _) => self.run = Some(Run { module: "", is_renaming: false }),
            ("[", Some(run)) => run.is_renaming = true,
            (_, Some(Run { is_renaming: true, .. })) if !matches!(word, "]" | "end") => {
                self.declaring = declared_by(word).or(self.declaring);
            }
            ("/", Some(_)) => {}
            (_, Some(run)) if is_name(word) && !is_keyword(Flavour::Esterel, word) => run.module = word,
            (_, Some(_)) | (";" | "in" | "end", _) => (self.run, self.declaring, self.parentheses) = (None, None, 0),
            ("(", _) => self.parentheses += 1,
            (")", _) => self.parentheses = self.parentheses.saturating_sub(1),
            // The word before a name in `input bool free` was its type.
            _ if matches!(previous, "bool" | "int")
                && self.declaring == Some(SymbolKind::Signal)
                && is_name(word)
                && !is_keyword(Flavour::Esterel, word) =>
            {
                self.declared.pop();
                self.declaring = Some(SymbolKind::Variable);
                self.declared.push((start, word, SymbolKind::Variable));
            }
            _ if previous != "end" && declared_by(word).is_some() => self.declaring = declared_by(word),
            _ => {
                let starts_item = self.parentheses == 0 && (previous == "," || declared_by(previous).is_some());
                let kind =
                    self.declaring.filter(|_| starts_item && is_name(word) && !is_keyword(Flavour::Esterel, word));
                self.declared.extend(kind.map(|kind| (start, word, kind)));
            }
        }
    }
}

fn declared_by(keyword: &str) -> Option<SymbolKind> {
    Some(match keyword {
        "input" | "output" | "inputoutput" | "return" | "signal" => SymbolKind::Signal,
        "sensor" => SymbolKind::Sensor,
        "var" => SymbolKind::Variable,
        "trap" => SymbolKind::Trap,
        "constant" => SymbolKind::Constant,
        "type" => SymbolKind::Type,
        "function" => SymbolKind::Function,
        "procedure" => SymbolKind::Procedure,
        "task" => SymbolKind::Task,
        _ => return None,
    })
}
