//! Converts data expressions, conditions on signals, and delays.

use causeway_source::{Code, Diagnostic};

use super::convert::Converter;
use super::tree::{ERROR, Node};
use crate::ast::{BinaryOperator, Delay, Expression, ExpressionKind, Flavour, SignalExpression, UnaryOperator};

pub(super) fn binary_operator(symbol: &str, flavour: Flavour) -> Option<BinaryOperator> {
    BinaryOperator::ALL.into_iter().find(|operator| operator.symbol_in(flavour) == symbol)
}

impl Converter {
    pub fn expression(&mut self, node: Node) -> Expression {
        let kind = self.nested(node, |this| this.expression_kind(node)).unwrap_or(ExpressionKind::Error);
        Expression { kind, span: self.span(node), text: "".into() }
    }

    pub fn optional_value(&mut self, parent: Node) -> Option<Expression> {
        parent.field("value").map(|value| self.expression(value))
    }

    /// A condition or a count, which keeps its text.
    pub fn quotable(&mut self, node: Node) -> Expression {
        Expression { text: node.text().into(), ..self.expression(node) }
    }

    pub fn arguments(&mut self, call: Node) -> Vec<Expression> {
        let items = call.field("by_value").into_iter().flat_map(Node::children);
        items.filter(|item| !matches!(item.kind(), "(" | "," | ")" | ERROR)).map(|item| self.expression(item)).collect()
    }

    fn expression_kind(&mut self, node: Node) -> Option<ExpressionKind> {
        let text = node.text();
        Some(match node.kind() {
            "identifier" => ExpressionKind::Name(self.name(node)),
            "boolean_literal" => ExpressionKind::Boolean(text == "true"),
            "integer_literal" => ExpressionKind::Integer(self.in_range(node, text.parse().ok())?),
            "float_literal" => {
                let number = text.trim_end_matches(['f', 'F']).parse().ok();
                ExpressionKind::Float(self.in_range(node, number.filter(|number: &f32| number.is_finite()))?)
            }
            "double_literal" => ExpressionKind::Double(self.in_range(
                node,
                text.trim_end_matches(['f', 'F']).parse().ok().filter(|number: &f64| number.is_finite()),
            )?),
            "string_literal" => {
                ExpressionKind::String(text.strip_prefix('"')?.strip_suffix('"')?.replace("\"\"", "\""))
            }
            "signal_value" => ExpressionKind::Value(self.name_in(node, "name")),
            "previous_value" => ExpressionKind::PreviousValue(self.name_in(node, "name")),
            "trap_value" => ExpressionKind::TrapValue(self.name_in(node, "name")),
            "call_expression" => {
                ExpressionKind::Call { function: self.name_in(node, "name"), arguments: self.arguments(node) }
            }
            "parenthesized_expression" => self.expression(node.field("operand")?).kind,
            "unary_expression" | "signed_number" => {
                let operator = if node.starts_with("-") { UnaryOperator::Negate } else { UnaryOperator::Not };
                ExpressionKind::Unary(operator, Box::new(self.expression(node.field("operand")?)))
            }
            "binary_expression" => ExpressionKind::Binary(
                binary_operator(node.field_kind("operator"), self.flavour)?,
                Box::new(self.expression(node.field("left")?)),
                Box::new(self.expression(node.field("right")?)),
            ),
            _ => return None,
        })
    }

    fn in_range<Number>(&mut self, literal: Node, number: Option<Number>) -> Option<Number> {
        if number.is_none() {
            self.refuse(Diagnostic::new(Code::SyntaxError, self.span(literal), "this number is too large"));
        }
        number
    }

    pub fn signal_expression(&mut self, node: Node) -> SignalExpression {
        self.nested(node, |this| this.signal_operation(node))
            .unwrap_or_else(|| SignalExpression::Signal(self.missing_name(node)))
    }

    fn signal_operation(&mut self, node: Node) -> Option<SignalExpression> {
        Some(match node.kind() {
            "identifier" => SignalExpression::Signal(self.name(node)),
            "signal_and" => SignalExpression::And(self.signal_operands(node)),
            "signal_or" => SignalExpression::Or(self.signal_operands(node)),
            "signal_not" => SignalExpression::Not(Box::new(self.signal_expression(node.field("operand")?))),
            "signal_pre" => SignalExpression::Pre(Box::new(self.signal_expression(node.field("operand")?))),
            _ => self.signal_expression(node.field("operand")?),
        })
    }

    fn signal_operands(&mut self, chain: Node) -> Vec<SignalExpression> {
        let operands = chain.children().filter(|child| !matches!(child.kind(), "and" | "or" | ERROR));
        operands.map(|operand| self.signal_expression(operand)).collect()
    }

    pub fn delay(&mut self, node: Node) -> Option<Delay> {
        Some(Delay {
            immediate: node.starts_with("immediate"),
            count: node.field("count").map(|count| self.quotable(count)),
            condition: self.signal_expression(node.field("condition")?),
            span: self.span(node),
        })
    }
}
