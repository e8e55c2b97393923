//! Converts the statements of SCL.

use causeway_source::{Code, Diagnostic, Span};
use rustc_hash::FxHashMap;

use super::{DECLARATION, is_interface, items};
use crate::ast::{Case, Expression, ExpressionKind, Name, Statement, StatementKind, VariableDeclaration};
use crate::syntax::convert::Converter;
use crate::syntax::expressions::binary_operator;
use crate::syntax::messages::syntax_error;
use crate::syntax::tree::Node;

/// One thing in a block: a statement, or the declaration of one variable.
#[derive(Clone, Copy)]
enum Step<'a> {
    Run(Node<'a>),
    Declare { declaration: Node<'a>, declarator: Node<'a> },
}

impl Converter {
    /// With no items, it is an empty statement at `end`.
    pub(super) fn scl_sequence(&mut self, items: &[Node], end: usize) -> Statement {
        let mut steps = Vec::new();
        let mut declared = FxHashMap::default();
        for &item in items {
            if item.kind() != DECLARATION {
                steps.push(Step::Run(item));
                continue;
            }
            if is_interface(&item) {
                let message = "inputs and outputs are declared before the first statement of the module";
                self.refuse(syntax_error(self.span(item), message));
            }
            for declarator in item.children_of_kind("variable_declarator") {
                let Name { text, span } = self.name_in(declarator, "name");
                if let Some(first) = declared.insert(text.clone(), span) {
                    let error =
                        Diagnostic::new(Code::DuplicateName, span, format!("the variable `{text}` is declared twice"));
                    self.refuse(error.with_related(first, format!("`{text}` is declared here")));
                }
                steps.push(Step::Declare { declaration: item, declarator });
            }
        }
        self.steps(&steps, items.last().map_or(end, |last| last.end()))
    }

    /// Each variable has a scope of its own, over all that follows, since the next initial value may read it.
    fn steps(&mut self, steps: &[Step], end: usize) -> Statement {
        let mut members = Vec::new();
        let mut rest = steps;
        while let Some((step, later)) = rest.split_first() {
            rest = later;
            match *step {
                Step::Run(node) => self.add_member(node, &mut members),
                Step::Declare { declaration, declarator } => {
                    let variables: Vec<VariableDeclaration> = vec![self.variable(declaration, declarator)];
                    let body = self.nested(declarator, |this| Some(Box::new(this.steps(later, end))));
                    let kind = body.map_or(StatementKind::Error, |body| StatementKind::Var { variables, body });
                    members.push(Statement { kind, span: self.span_of(declarator.start()..end) });
                    break;
                }
            }
        }
        let span = match (members.first(), members.last()) {
            (Some(first), Some(last)) => first.span.to(last.span),
            _ => return Statement { kind: StatementKind::Nothing, span: self.span_of(end..end) },
        };
        match <[Statement; 1]>::try_from(members) {
            Ok([only]) if !matches!(only.kind, StatementKind::Label(_)) => only,
            Ok(label) => Statement { kind: StatementKind::Sequence(label.into()), span },
            Err(members) => Statement { kind: StatementKind::Sequence(members), span },
        }
    }

    pub(in crate::syntax) fn scl_statement_kind(&mut self, node: Node) -> Option<StatementKind> {
        use StatementKind as Kind;
        if matches!(node.kind(), "pause_statement" | "goto_statement" | "assignment_statement" | "step_statement") {
            self.require_semicolon(node);
        }
        Some(match node.kind() {
            "empty_statement" => Kind::Nothing,
            "pause_statement" => Kind::Pause,
            "label_statement" => Kind::Label(self.name_in(node, "name")),
            "goto_statement" => Kind::Goto(self.name_in(node, "name")),
            "assignment_statement" | "step_statement" => self.assignment(node)?,
            "block_statement" => Kind::Block(Box::new(self.scl_sequence(&items(node), node.start() + 1))),
            "if_statement" => {
                let written = node.field("condition")?;
                let bare = written.field("operand").filter(|_| written.starts_with("("));
                let case = Case { condition: self.quotable(bare.unwrap_or(written)), body: Some(self.body(node)) };
                Kind::If { cases: vec![case], otherwise: self.otherwise(node) }
            }
            "fork_statement" => {
                let parts: Vec<Node> = node.children().collect();
                let thread = |pair: &[Node]| match pair {
                    [opener, next] if matches!(opener.kind(), "fork" | "par") => {
                        Some(self.scl_sequence(&items(*next), opener.end()))
                    }
                    _ => None,
                };
                Kind::Parallel(parts.windows(2).filter_map(thread).collect())
            }
            _ => return None,
        })
    }

    /// `x += e` is `x = x + e`, and `x++` is `x = x + 1`.
    fn assignment(&mut self, node: Node) -> Option<StatementKind> {
        let (variable, sign) = (self.name_in(node, "name"), node.field("operator")?);
        let made_up = |kind: ExpressionKind, span: Span| Expression { kind, span, text: "".into() };
        let operand = match node.kind() {
            "step_statement" => made_up(ExpressionKind::Integer(1), self.span(sign)),
            _ => self.optional_value(node)?,
        };
        if sign.kind() == "=" {
            return Some(StatementKind::Assign { variable, value: operand });
        }
        let operator = binary_operator(sign.kind().get(..1)?, self.flavour)?;
        let old = made_up(ExpressionKind::Name(variable.clone()), variable.span);
        let value = made_up(ExpressionKind::Binary(operator, old.into(), operand.into()), self.statement_span(node));
        Some(StatementKind::Assign { variable, value })
    }

    fn require_semicolon(&mut self, statement: Node) {
        let is_ended = statement.children().any(|child| child.kind() == ";");
        let may_follow = |text: &str| matches!(text, "par" | "join" | "else" | "}" | "module");
        if let Some(next) = statement.next_token().filter(|next| !is_ended && !may_follow(next.text)) {
            let error =
                syntax_error(self.span_of(next.start..next.end()), format!("expected `;` before `{}`", next.text));
            self.refuse(error.with_related(self.span(statement), "add `;` after this"));
        }
    }
}
