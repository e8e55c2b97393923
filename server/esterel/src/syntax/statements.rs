//! Converts statements.

use super::convert::Converter;
use super::tree::Node;
use crate::ast::{Case, Delay, ExecCase, Flavour, Invocation, Statement, StatementKind};

impl Converter {
    pub fn statement(&mut self, node: Node) -> Statement {
        // Lists are not levels: they cannot hold themselves without another construct between.
        let kind = match node.kind() {
            "sequence_statement" => Some(StatementKind::Sequence(self.sequence(node))),
            "parallel_statement" => Some(StatementKind::Parallel(self.threads(node))),
            "labelled_statement" => {
                let mut members = Vec::new();
                self.add_member(node, &mut members);
                Some(StatementKind::Sequence(members))
            }
            _ if self.flavour == Flavour::Scl => self.nested(node, |this| this.scl_statement_kind(node)),
            _ => self.nested(node, |this| this.statement_kind(node)),
        };
        Statement { kind: kind.unwrap_or(StatementKind::Error), span: self.statement_span(node) }
    }

    pub fn body(&mut self, parent: Node) -> Statement {
        self.statement_in(parent, "body").unwrap_or(Statement { kind: StatementKind::Error, span: self.span(parent) })
    }

    fn boxed_body(&mut self, parent: Node) -> Box<Statement> {
        Box::new(self.body(parent))
    }

    /// The field also covers a trailing `;`, but that comes second.
    fn statement_in(&mut self, parent: Node, field: &str) -> Option<Statement> {
        parent.field(field).map(|node| self.statement(node))
    }

    fn threads(&mut self, list: Node) -> Vec<Statement> {
        list.children().filter(|child| !matches!(child.kind(), ";" | "||")).map(|child| self.statement(child)).collect()
    }

    fn sequence(&mut self, list: Node) -> Vec<Statement> {
        let mut members = Vec::new();
        list.children().filter(|child| child.kind() != ";").for_each(|child| self.add_member(child, &mut members));
        members
    }

    /// Adds a statement to a sequence, after its labels.
    pub fn add_member(&mut self, node: Node, members: &mut Vec<Statement>) {
        let mut next = Some(node);
        while let Some(labelled) = next.filter(|node| node.kind() == "labelled_statement") {
            members.extend(labelled.children_of_kind("label_statement").map(|label| self.statement(label)));
            next = labelled.field("body");
        }
        members.extend(next.map(|node| self.statement(node)));
    }

    fn statement_kind(&mut self, node: Node) -> Option<StatementKind> {
        use StatementKind as Kind;
        let name = || self.name_in(node, "name");
        Some(match node.kind() {
            "keyword_statement" => match node.field_kind("kind") {
                "pause" => Kind::Pause,
                "halt" => Kind::Halt,
                _ => Kind::Nothing,
            },
            "emit_statement" => Kind::Emit { signal: name(), value: self.optional_value(node) },
            "sustain_statement" => Kind::Sustain { signal: name(), value: self.optional_value(node) },
            "exit_statement" => Kind::Exit { trap: name(), value: self.optional_value(node) },
            "unemit_statement" => Kind::Unemit { signal: name() },
            "set_statement" => Kind::Set { signal: name(), value: self.optional_value(node)? },
            "label_statement" => Kind::Label(name()),
            "goto_statement" => Kind::Goto(name()),
            "assignment_statement" => Kind::Assign { variable: name(), value: self.optional_value(node)? },
            "call_statement" => Kind::Call(self.invocation(node)),
            "exec_statement" => Kind::Exec(self.exec_cases(node)),
            "block_statement" => Kind::Block(self.boxed_body(node)),
            "present_statement" => Kind::Present {
                cases: self.cases(node, "present_case", |this, condition| Some(this.signal_expression(condition))),
                otherwise: self.otherwise(node),
            },
            "if_statement" => Kind::If {
                cases: self.cases(node, "elsif_case", |this, condition| Some(this.quotable(condition))),
                otherwise: self.otherwise(node),
            },
            "loop_statement" => match self.delay_of(node) {
                Some(delay) => Kind::LoopEach { body: self.boxed_body(node), delay },
                None => Kind::Loop(self.boxed_body(node)),
            },
            "repeat_statement" => Kind::Repeat {
                positive: node.starts_with("positive"),
                count: self.quotable(node.field("count")?),
                body: self.boxed_body(node),
            },
            "every_statement" => Kind::Every { delay: self.delay_of(node)?, body: self.boxed_body(node) },
            "await_statement" => Kind::Await(self.cases(node, "delay_case", Self::delay)),
            "abort_statement" => Kind::Abort {
                weak: node.starts_with("weak"),
                body: self.boxed_body(node),
                cases: match self.preemption(node) {
                    Some(only) => vec![only],
                    None => self.cases(node, "delay_case", Self::delay),
                },
            },
            "watching_statement" => {
                Kind::Watching { body: self.boxed_body(node), case: Box::new(self.preemption(node)?) }
            }
            "upto_statement" => Kind::Upto { body: self.boxed_body(node), delay: self.delay_of(node)? },
            "suspend_statement" => Kind::Suspend { body: self.boxed_body(node), delay: self.delay_of(node)? },
            "trap_statement" => Kind::Trap {
                traps: self.signals(node),
                body: self.boxed_body(node),
                handlers: self.cases(node, "handler_case", |this, condition| Some(this.signal_expression(condition))),
            },
            "signal_statement" => Kind::Signal { signals: self.signals(node), body: self.boxed_body(node) },
            "var_statement" => Kind::Var {
                variables: self.typed_groups(node, "variable_group", "variable_declarator"),
                body: self.boxed_body(node),
            },
            "run_statement" => {
                let module = name();
                self.runs.insert(module.span.start);
                let alias = node.field("alias").map(|alias| self.name(alias));
                Kind::Run { alias, module, renamings: self.renamings(node) }
            }
            _ => return None,
        })
    }

    /// The case that `node` itself holds, if it has a condition, and then its children of `kind`.
    fn cases<Condition>(
        &mut self,
        node: Node,
        kind: &'static str,
        convert: fn(&mut Self, Node) -> Option<Condition>,
    ) -> Vec<Case<Condition>> {
        let case = |holder: Node| {
            let condition = convert(self, holder.field("condition")?)?;
            Some(Case { condition, body: self.statement_in(holder, "body") })
        };
        std::iter::once(node).chain(node.children_of_kind(kind)).filter_map(case).collect()
    }

    pub fn otherwise(&mut self, test: Node) -> Option<Box<Statement>> {
        test.children_of_kind("else_clause").next().map(|clause| self.boxed_body(clause))
    }

    fn delay_of(&mut self, statement: Node) -> Option<Delay> {
        self.delay(statement.field("condition")?)
    }

    fn preemption(&mut self, statement: Node) -> Option<Case<Delay>> {
        Some(Case { condition: self.delay_of(statement)?, body: self.statement_in(statement, "handler") })
    }

    fn invocation(&mut self, node: Node) -> Invocation {
        Invocation {
            name: self.name_in(node, "name"),
            by_reference: self.names(node.field("by_reference")),
            by_value: self.arguments(node),
        }
    }

    fn exec_cases(&mut self, node: Node) -> Vec<ExecCase> {
        let case = |holder: Node| {
            let return_signal = self.name(holder.field("signal")?);
            Some(ExecCase { task: self.invocation(holder), return_signal, body: self.statement_in(holder, "body") })
        };
        std::iter::once(node).chain(node.children_of_kind("exec_case")).filter_map(case).collect()
    }
}
