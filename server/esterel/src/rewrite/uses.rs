//! Changes single tests, reads and emissions so that they use new signals.

use std::collections::BTreeSet;

use causeway_circuit::{InstanceId, Role, SignalId, SignalKind, Site};
use causeway_source::Span;

use super::Declined;
use super::layout::Layer;
use super::ports::Named;
use super::program::{Draft, Program};
use crate::ast::{Combine, Declaration, SignalDeclaration, Statement, StatementKind};

impl<'a> Program<'a> {
    /// The declaration whose name is at `name`.
    pub fn signal_declaration(&self, name: Span) -> Option<&'a SignalDeclaration> {
        let interface =
            self.module_around(name)?.syntax.declarations.iter().filter_map(|declaration| match declaration {
                Declaration::Signal(_, signal) => Some(signal),
                _ => None,
            });
        let local = match self.statements_around(name).last().map(|statement| &statement.kind) {
            Some(StatementKind::Signal { signals, .. }) => &signals[..],
            _ => &[],
        };
        interface.chain(local).find(|signal| signal.name.span == name)
    }

    /// What follows the name when a version of a valued signal is declared.
    pub(super) fn typing(&self, site: &Site) -> Result<String, Declined> {
        let (ty, declaration) = self.type_of(site)?;
        Ok(match &declaration.combine {
            Some(Combine::Operator(_, span)) => format!(" : combine {ty} with {}", self.text(*span)),
            Some(Combine::Function(name)) => format!(" : combine {ty} with {}", name.text),
            None => format!(" : {ty}"),
        })
    }

    fn type_of(&self, site: &Site) -> Result<(&'a str, &'a SignalDeclaration), Declined> {
        let declaration = self.signal_declaration(self.design.signal(site.signal).declaration);
        declaration
            .and_then(|found| Some((found.ty.as_ref()?.text.as_str(), found)))
            .ok_or_else(|| format!("the type of `{}` is not known", site.name))
    }

    /// The whole `?S`, given the place of its name.
    pub fn read_span(&self, name: Span) -> Span {
        let before = self.file_text(name.file)[..name.start as usize].trim_end();
        Span { start: before.strip_suffix('?').map_or(name.start, |before| before.len() as u32), ..name }
    }

    fn statement_at(&self, span: Span) -> Result<&'a Statement, Declined> {
        self.statements_around(span)
            .last()
            .copied()
            .ok_or_else(|| "a use of the signal lies outside any statement".to_owned())
    }
}

impl Draft<'_> {
    /// Replaces an operand of a signal expression by a disjunction.
    pub fn test_any(&mut self, span: Span, names: &[String]) {
        let text = self.program.file_text(span.file);
        let (before, after) =
            (&text[..self.at(span).code_before(span.start as usize)], text[span.end as usize..].trim_start());
        let is_name_letter = |letter: char| letter.is_alphanumeric() || letter == '_';
        let words = [
            before.rsplit(|letter| !is_name_letter(letter)).next(),
            after.split(|letter| !is_name_letter(letter)).next(),
        ];
        let is_operand = words.into_iter().flatten().any(|word| matches!(word, "not" | "and" | "or"));
        let (open, close) = match names {
            [_] => ("", ""),
            _ if is_operand => ("(", ")"),
            _ if before.ends_with(['[', '(']) => ("", ""),
            _ => ("[", "]"),
        };
        self.at(span).replace(span, format!("{open}{}{close}", names.join(" or ")));
    }

    /// Where no version is emitted, a read gives the value of the instant before.
    pub fn read_versions(&mut self, site: &Site, versions: &[&Named], always_sees: bool) -> Result<(), Declined> {
        let (program, span) = (self.program, self.program.read_span(site.span));
        let previous = format!("pre(?{})", site.name);
        let (statement, (ty, declaration)) = (program.statement_at(span)?, program.type_of(site)?);
        let text = match versions {
            [] => previous,
            [only] if always_sees => format!("?{}", only.name),
            [_, _, ..] if declaration.combine.is_some() => {
                return Err(format!("the values of `{}` from several laps would have to be combined", site.name));
            }
            _ if matches!(
                statement.kind,
                StatementKind::Sustain { .. } | StatementKind::Every { .. } | StatementKind::LoopEach { .. }
            ) =>
            {
                return Err(format!(
                    "`?{}` is read again in later instants, each time from other emissions",
                    site.name
                ));
            }
            _ => {
                let variable = self.fresh(&site.name);
                let take = |version: &&Named| format!("present {0} then {variable} := ?{0} end;", version.name);
                let takes: Vec<String> = versions.iter().map(take).collect();
                let layout = self.at(span);
                layout.wrap(
                    statement.span,
                    Layer::Statement,
                    &[&format!("var {variable} := {previous} : {ty} in")],
                    &["end var"],
                );
                layout.wrap(
                    statement.span,
                    Layer::Neighbours,
                    &takes.iter().map(String::as_str).collect::<Vec<_>>(),
                    &[],
                );
                variable
            }
        };
        self.at(span).replace(span, text);
        Ok(())
    }

    /// A pure version comes first, since presence does not wait for a value. A valued one comes last for that reason.
    pub fn emit_too(&mut self, span: Span, version: &Named) -> Result<(), Declined> {
        let (statement, layout) = (self.program.statement_at(span)?, self.at(span));
        let (StatementKind::Emit { value, .. } | StatementKind::Sustain { value, .. }) = &statement.kind else {
            return Err("the signal is a trap".to_owned());
        };
        let value = value
            .as_ref()
            .filter(|_| !version.typing.is_empty())
            .map(|value| format!("({})", layout.current(value.span)));
        match (&statement.kind, &version.name, value) {
            (StatementKind::Sustain { .. }, name, value) => {
                layout.wrap(
                    span,
                    Layer::Inline,
                    &[&format!("[sustain {name}{} || ", value.unwrap_or_default())],
                    &["]"],
                );
            }
            (_, name, Some(value)) => layout.wrap(span, Layer::Companions, &[], &[&format!("emit {name}{value}")]),
            (_, name, None) => layout.wrap(span, Layer::Companions, &[&format!("emit {name};")], &[]),
        }
        Ok(())
    }

    /// A test of an input cannot tell the environment from the program, so the program emits a version instead.
    pub fn part_from_environment(&mut self, input: SignalId, targets: &BTreeSet<Span>) -> Result<(), Declined> {
        let (program, signal) = (self.program, self.program.design.signal(input));
        let (root, name) = (program.module(InstanceId::default()), &signal.name);
        if signal.kind == SignalKind::InputOutput || signal.ready.is_some() {
            let what = if signal.ready.is_some() { "a valued input" } else { "both an input and an output" };
            return Err(format!(
                "`{name}` is {what}, so what the environment gives cannot be told from what the program emits"
            ));
        }
        if program
            .design
            .sites
            .iter()
            .any(|site| site.signal == input && site.role == Role::Emit && site.instance != InstanceId::default())
        {
            return Err(format!("the input `{name}` is emitted by a module that is run"));
        }
        let (own, body, text) = (self.fresh(name), root.syntax.body.span, program.file_text(root.syntax.span.file));
        let symbol = root.names.get(&signal.declaration.start);
        let starts: BTreeSet<u32> =
            root.names.iter().filter(|(_, other)| Some(*other) == symbol).map(|(start, _)| *start).collect();
        for span in starts
            .into_iter()
            .map(|start| Span { start, end: start + name.len() as u32, ..body })
            .filter(|span| body.contains(*span))
        {
            let before = text[..span.start as usize]
                .trim_end()
                .strip_suffix('(')
                .and_then(|before| before.trim_end().strip_suffix("pre"));
            let after = text[span.end as usize..].trim_start().strip_prefix(')');
            match (&program.statement_at(span)?.kind, before.zip(after)) {
                (StatementKind::Run { .. }, _) => {}
                (StatementKind::Emit { .. } | StatementKind::Sustain { .. }, _) => self.at(span).replace(span, &own),
                _ if targets.contains(&span) => {}
                (_, Some((before, after))) => {
                    self.test_any(
                        Span::new(span.file, before.len()..text.len() - after.len()),
                        &[format!("pre({name})"), format!("pre({own})")],
                    );
                }
                _ => self.test_any(span, &[name.to_string(), own.clone()]),
            }
        }
        // What `pre` remembers must live as long as the input does.
        self.at(body).declare(body, &own);
        Ok(())
    }
}
