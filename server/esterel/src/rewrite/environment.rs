//! Parts what the program emits on an input from what the environment gives.

use std::collections::BTreeSet;

use causeway_circuit::{InstanceId, Role, SignalId, SignalKind};
use causeway_source::Span;

use super::Declined;
use super::ports::{Member, Named, Wiring};
use super::program::Draft;
use crate::ast::StatementKind;

impl Draft<'_> {
    /// A test of an input cannot tell the environment from the program, so the program emits a version instead.
    pub fn part_from_environment(
        &mut self,
        input: SignalId,
        targets: &BTreeSet<Span>,
        wiring: &mut Wiring,
    ) -> Result<(), Declined> {
        let (program, signal) = (self.program, self.program.design.signal(input));
        let (root, name) = (program.module(InstanceId::default()), &signal.name);
        if signal.kind == SignalKind::InputOutput || signal.ready.is_some() {
            let what = if signal.ready.is_some() { "a valued input" } else { "both an input and an output" };
            return Err(format!(
                "`{name}` is {what}, so what the environment gives cannot be told from what the program emits"
            ));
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
        self.part_in_callees(input, &own, targets, wiring);
        // What `pre` remembers must live as long as the input does.
        self.at(body).declare(body, &own);
        Ok(())
    }

    /// The modules that are run get a port for what the program itself emits.
    fn part_in_callees(&mut self, input: SignalId, own: &str, targets: &BTreeSet<Span>, wiring: &mut Wiring) {
        let (program, root) = (self.program, InstanceId::default());
        let sites = program.design.sites.iter().filter(|site| site.signal == input && site.instance != root);
        let members: BTreeSet<Member> = sites
            .filter(|site| {
                site.role == Role::Emit || matches!(site.role, Role::Test(_)) && !targets.contains(&site.span)
            })
            .map(|site| Member::new(program, root, (site.instance, site.span), site.role == Role::Emit))
            .collect();
        let versions = std::mem::take(&mut wiring.uses);
        wiring.route(self, &Named { name: own.to_owned(), typing: String::new() }, members.into_iter().collect());
        for ((span, is_emitter), ports) in std::mem::replace(&mut wiring.uses, versions) {
            let ports = ports.into_iter().map(|port| port.name);
            if is_emitter {
                if let Ok(StatementKind::Emit { signal, .. } | StatementKind::Sustain { signal, .. }) =
                    program.statement_at(span).map(|statement| &statement.kind)
                {
                    self.at(span).replace(signal.span, ports.take(1).collect::<String>());
                }
            } else {
                self.test_any(span, &[program.text(span).to_owned()].into_iter().chain(ports).collect::<Vec<_>>());
            }
        }
    }
}
