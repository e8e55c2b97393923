//! Changes single tests, reads and emissions so that they use new signals.

use causeway_circuit::{InstanceId, Site};
use causeway_source::Span;

use super::Declined;
use super::layout::Layer;
use super::ports::Named;
use super::program::{Draft, Program};
use super::rebinding::typing_inside;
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

    /// What follows the name when a version of a valued signal is declared in the module of an instance.
    pub(super) fn typing(&self, site: &Site, home: InstanceId) -> Result<String, Declined> {
        let signal = self.design.signal(site.signal);
        let (ty, declaration) = self
            .signal_declaration(signal.declaration)
            .and_then(|found| Some((&found.ty.as_ref()?.text, found)))
            .ok_or_else(|| format!("the type of `{}` is not known", site.name))?;
        let typing = match declaration.combine.as_deref() {
            Some(Combine::Operator(_, span)) => format!(" : combine {ty} with {}", self.text(*span)),
            Some(Combine::Function(name)) => format!(" : combine {ty} with {}", name.text),
            None => format!(" : {ty}"),
        };
        let below = self.lineage(home).into_iter().skip_while(|&outer| outer != signal.instance).skip(1);
        Ok(below.filter_map(|inner| self.run_of(inner)).fold(typing, |typing, run| typing_inside(run, &typing)))
    }

    /// The whole `?S`, given the place of its name.
    pub fn read_span(&self, name: Span) -> Span {
        let before = self.file_text(name.file)[..name.start as usize].trim_end();
        Span { start: before.strip_suffix('?').map_or(name.start, |before| before.len() as u32), ..name }
    }

    pub(super) fn statement_at(&self, span: Span) -> Result<&'a Statement, Declined> {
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
            [only] if !only.contains(' ') => ("", ""),
            _ if is_operand => ("(", ")"),
            _ if before.ends_with(['[', '(']) => ("", ""),
            _ => ("[", "]"),
        };
        self.at(span).replace(span, format!("{open}{}{close}", names.join(" or ")));
    }

    /// Where no version is emitted, a read gives the value of the instant before.
    pub fn read_versions(&mut self, site: &Site, versions: &[&Named], always_sees: bool) -> Result<(), Declined> {
        let span = self.program.read_span(site.span);
        let text = match versions {
            [] => format!("pre(?{})", site.name),
            [only] if always_sees => format!("?{}", only.name),
            _ => format!("?{}", self.gather(site, versions, always_sees)?),
        };
        self.at(span).replace(span, text);
        Ok(())
    }

    /// Makes a signal that has the value which a read must see, around the read's statement.
    fn gather(&mut self, site: &Site, versions: &[&Named], always_sees: bool) -> Result<String, Declined> {
        let statement = self.program.statement_at(site.span)?;
        let gathered = Named { name: self.fresh(&site.name), typing: self.program.typing(site, site.instance)? };
        let take = |version: &str| format!("present {version} then emit {}(?{version})", gathered.name);
        let otherwise = format!("else emit {}(pre(?{})) end", gathered.name, site.name);
        let names: Vec<&str> = versions.iter().map(|version| version.name.as_str()).collect();
        let mut steps: Vec<String> = match names[..] {
            [only] => vec![format!("{} {otherwise};", take(only))],
            _ => {
                let neither = (!always_sees).then(|| format!("present [{}] {otherwise};", names.join(" or ")));
                names.iter().map(|name| format!("{} end;", take(name))).chain(neither).collect()
            }
        };
        let reads_again = matches!(
            statement.kind,
            StatementKind::Sustain { .. } | StatementKind::Every { .. } | StatementKind::LoopEach { .. }
        );
        // An emission is present before it has its value, so the gathering must not hold it up.
        let layer = if reads_again || matches!(statement.kind, StatementKind::Emit { .. }) {
            if reads_again {
                let body = steps.iter().map(|step| format!("\t{step}"));
                steps =
                    ["loop".to_owned()].into_iter().chain(body).chain(["\tpause".into(), "end loop".into()]).collect();
            }
            steps.last_mut().into_iter().for_each(|last| last.truncate(last.trim_end_matches(';').len()));
            steps.push("||".to_owned());
            Layer::Thread
        } else {
            Layer::Neighbours
        };
        let layout = self.at(statement.span);
        layout.declare(statement.span, &gathered.declaration());
        layout.wrap(statement.span, layer, &steps.iter().map(String::as_str).collect::<Vec<_>>(), &[]);
        Ok(gathered.name)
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
}
