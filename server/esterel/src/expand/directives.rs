//! Resolves the `causeway:` comments of a module.
//!
//! A condition belongs to the innermost declaration of the signals that it names, and speaks of the instants in which
//! that declaration runs.

use causeway_circuit::{InstanceId, Waiver};
use causeway_source::{Code, Diagnostic, Directive, DirectiveKind, Formula, Span, directives_in, nearest_name};

use super::{Expanded, Expander, Frame, Meaning};
use crate::ast::{Declaration, Direction, Statement, StatementKind};
use crate::checked::{CheckedModule, SymbolId, SymbolKind, Type};
use crate::kernel::{Claim, DeclarationId};

pub(super) struct PlacedClaim {
    claim: Claim,
    symbols: Vec<(String, SymbolId)>,
    /// The `signal` statement that it belongs to; `None` for the whole module.
    scope: Option<Span>,
}

#[derive(Clone, Copy)]
struct Candidate<'a> {
    name: &'a str,
    symbol: SymbolId,
    scope: Option<Span>,
}

impl Expander {
    pub(super) fn read_directives(&mut self, frame: &mut Frame) {
        for comment in &frame.module.syntax.comments {
            for directive in directives_in(&comment.text, comment.span) {
                let outcome = directive.and_then(|found| self.directive(frame, found, comment.subject));
                if let Err(error) = outcome
                    && !self.directive_errors.contains(&error)
                {
                    self.directive_errors.push(*error);
                }
            }
        }
    }

    /// The claims that belong to `scope`, whose signals must have been declared.
    pub(super) fn claims_of(&mut self, frame: &Frame, scope: Option<Span>) -> Vec<Claim> {
        let bound = |(name, symbol): &(String, SymbolId)| match frame.meanings.get(symbol) {
            Some(Meaning::Signal(signal) | Meaning::Shared(signal)) => Some((name.clone(), *signal)),
            _ => None,
        };
        let mut claims = Vec::new();
        for placed in frame.claims.iter().filter(|placed| placed.scope == scope) {
            let tick = ("tick".to_owned(), DeclarationId::TICK);
            let signals: Vec<_> = placed.symbols.iter().filter_map(bound).chain([tick]).collect();
            let history = placed.claim.formula.history();
            signals.iter().for_each(|&(_, signal)| self.remember(signal, history));
            claims.push(Claim { signals, ..placed.claim.clone() });
        }
        claims
    }

    fn directive(&mut self, frame: &mut Frame, directive: Directive, subject: Span) -> Expanded<()> {
        let Directive { kind, span, argument: text } = directive;
        let (is_assumed, formula) = match kind {
            DirectiveKind::Assume(formula) => (true, formula),
            DirectiveKind::Assert(formula) => (false, formula),
            DirectiveKind::Allow => {
                let waiver = Waiver { span, subject };
                if !self.kernel.waivers.contains(&waiver) {
                    self.kernel.waivers.push(waiver);
                }
                return Ok(());
            }
            DirectiveKind::Reset => {
                let message = "`reset` is for circuits: an Esterel program always starts at its beginning";
                return Err(Box::new(Diagnostic::new(Code::InvalidDirective, span, message)));
            }
        };
        let (symbols, scope) = place(frame.module, &formula)?;
        // Like its relations, a module's assumptions describe its environment, and a caller replaces that.
        if !is_assumed || frame.instance == InstanceId::default() {
            let claim = Claim { is_assumed, formula, signals: Vec::new(), span, text };
            frame.claims.push(PlacedClaim { claim, symbols, scope });
        }
        Ok(())
    }
}

type Placement = (Vec<(String, SymbolId)>, Option<Span>);

fn place(module: &CheckedModule, formula: &Formula) -> Expanded<Placement> {
    let candidates = candidates(module);
    let mut symbols = Vec::new();
    let mut innermost: Option<Span> = None;
    for (name, span) in formula.names() {
        let found = resolve(&candidates, name, span)?;
        innermost = match (innermost, found.scope) {
            (Some(outer), Some(inner)) | (Some(inner), Some(outer)) if outer.contains(inner) => Some(inner),
            (Some(_), Some(_)) => {
                let message = format!("`{name}` is not declared around the other signals of this condition");
                return Err(Box::new(Diagnostic::new(Code::InvalidDirective, span, message)));
            }
            (one, other) => one.or(other),
        };
        symbols.push((name.to_owned(), found.symbol));
    }
    Ok((symbols, innermost))
}

/// The declaration that is in scope at `span`, or else the module's only one of that name.
fn resolve<'a>(candidates: &[Candidate<'a>], name: &str, span: Span) -> Expanded<Candidate<'a>> {
    let named: Vec<Candidate> = candidates.iter().copied().filter(|candidate| candidate.name == name).collect();
    let in_scope = named.iter().rfind(|candidate| candidate.scope.is_none_or(|scope| scope.contains(span)));
    let error = match (in_scope, &named[..]) {
        (Some(found), _) | (None, [found]) => return Ok(*found),
        (None, []) => {
            let error = Diagnostic::new(Code::UnknownName, span, format!("there is no signal named `{name}`"));
            match nearest_name(name, candidates.iter().map(|candidate| candidate.name)) {
                Some(near) => error.with_help(format!("did you mean `{near}`?")),
                None => error,
            }
        }
        (None, _) => Diagnostic::new(Code::InvalidDirective, span, format!("several signals are named `{name}`"))
            .with_help("move this comment inside the declaration that it speaks of"),
    };
    Err(Box::new(error))
}

/// Every signal of the module and every Boolean variable of its header, outer ones first.
fn candidates(module: &CheckedModule) -> Vec<Candidate<'_>> {
    let mut found = vec![Candidate { name: "tick", symbol: SymbolId::TICK, scope: None }];
    for (symbol, id) in module.symbols.iter().zip(0..) {
        if matches!(symbol.kind, SymbolKind::Signal { direction: Some(direction), .. } if direction != Direction::Sensor)
        {
            found.push(Candidate { name: &symbol.name, symbol: SymbolId(id), scope: None });
        }
    }
    for declaration in &module.syntax.declarations {
        if let Declaration::Variable(_, variable) = declaration
            && let Some(symbol) = module.resolve(&variable.name)
            && matches!(module.symbol(symbol).kind, SymbolKind::Variable { ty: Type::Boolean, .. })
        {
            found.push(Candidate { name: &variable.name.text, symbol, scope: None });
        }
    }
    let mut pending: Vec<&Statement> = vec![&module.syntax.body];
    while let Some(statement) = pending.pop() {
        if let StatementKind::Signal { signals, .. } = &statement.kind {
            found.extend(signals.iter().filter_map(|signal| {
                Some(Candidate {
                    name: &signal.name.text,
                    symbol: module.resolve(&signal.name)?,
                    scope: Some(statement.span),
                })
            }));
        }
        pending.extend(statement.parts());
    }
    found
}
