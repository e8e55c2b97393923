//! Converts declarations, one for each declared name, and the renamings of a `run`.

use super::convert::Converter;
use super::expressions::binary_operator;
use super::tree::Node;
use crate::ast::{
    Actual, Combine, Declaration, Direction, Name, Renaming, RenamingKind, Routine, SignalDeclaration, UnaryOperator,
    VariableDeclaration,
};

impl Converter {
    pub fn declarations<'a>(&mut self, nodes: impl Iterator<Item = Node<'a>>) -> Vec<Declaration> {
        let mut all = Vec::new();
        for node in nodes {
            match node.kind() {
                "type_declaration" => all.extend(self.names(Some(node)).into_iter().map(Declaration::Type)),
                "constant_declaration" => {
                    let constants = self.typed_groups(node, "constant_group", "constant_declarator").into_iter();
                    all.extend(constants.map(|VariableDeclaration { name, initial, ty }| Declaration::Constant {
                        name,
                        value: initial,
                        ty,
                    }));
                }
                "function_declaration" => {
                    all.extend(node.children_of_kind("function_declarator").map(|function| Declaration::Function {
                        name: self.name_in(function, "name"),
                        parameters: self.names(function.field("by_value")),
                        result: self.name_in(function, "type"),
                    }));
                }
                "routine_declaration" => {
                    let declare = if node.starts_with("task") { Declaration::Task } else { Declaration::Procedure };
                    all.extend(
                        node.children_of_kind("routine_declarator").map(|routine| declare(self.routine(routine))),
                    );
                }
                "interface_declaration" => all.extend(self.interface(node)),
                "variable_declaration" => {
                    let direction = variable_direction(node);
                    let declarators = node.children_of_kind("variable_declarator");
                    all.extend(declarators.map(|one| Declaration::Variable(direction, self.variable(node, one))));
                }
                "relation_declaration" => all.extend(node.children().filter_map(|relation| self.relation(relation))),
                _ => {}
            }
        }
        all
    }

    /// `a := 1, b : integer, c : boolean`: the names of a group share its type.
    pub fn typed_groups(&mut self, node: Node, group: &'static str, item: &'static str) -> Vec<VariableDeclaration> {
        let mut all = Vec::new();
        for group in node.children_of_kind(group) {
            let ty = self.name_in(group, "type");
            all.extend(group.children_of_kind(item).map(|item| VariableDeclaration {
                name: self.name_in(item, "name"),
                initial: self.optional_value(item).map(Box::new),
                ty: ty.clone(),
            }));
        }
        all
    }

    /// One of the variables of `bool a, b`. Its type gets the name that it has in Esterel.
    pub fn variable(&mut self, declaration: Node, declarator: Node) -> VariableDeclaration {
        let text = match declaration.field_kind("type") {
            "bool" => "boolean",
            "int" => "integer",
            _ => "double",
        };
        VariableDeclaration {
            name: self.name_in(declarator, "name"),
            initial: self.optional_value(declarator).map(Box::new),
            ty: Name { text: text.into(), ..self.name_in(declaration, "type") },
        }
    }

    fn routine(&self, node: Node) -> Routine {
        Routine {
            name: self.name_in(node, "name"),
            by_reference: self.names(node.field("by_reference")),
            by_value: self.names(node.field("by_value")),
        }
    }

    fn interface(&mut self, node: Node) -> impl Iterator<Item = Declaration> {
        let direction = match node.field_kind("kind") {
            "input" => Direction::Input,
            "output" => Direction::Output,
            "return" => Direction::Return,
            "sensor" => Direction::Sensor,
            _ => Direction::InputOutput,
        };
        let mut signals = self.signals(node);
        if direction == Direction::Sensor {
            // No sensor is pure, so one without a type shares that of the next.
            let mut shared: Option<Name> = None;
            for sensor in signals.iter_mut().rev() {
                shared = sensor.ty.take().or(shared);
                sensor.ty.clone_from(&shared);
            }
        }
        signals.into_iter().map(move |signal| Declaration::Signal(direction, signal))
    }

    pub fn signals(&mut self, parent: Node) -> Vec<SignalDeclaration> {
        let signal = |node| SignalDeclaration {
            name: self.name_in(node, "name"),
            initial: self.optional_value(node).map(Box::new),
            ty: node.field("type").map(|ty| self.name(ty)),
            combine: node
                .field("combine")
                .map(|combine| match binary_operator(combine.kind(), self.flavour) {
                    Some(operator) => Combine::Operator(operator, self.span(combine)),
                    None => Combine::Function(self.name(combine)),
                })
                .map(Box::new),
        };
        parent.children_of_kind("signal_declarator").map(signal).collect()
    }

    fn relation(&self, node: Node) -> Option<Declaration> {
        match node.kind() {
            "implication" => Some(Declaration::Implication(self.name_in(node, "left"), self.name_in(node, "right"))),
            "exclusion" => Some(Declaration::Exclusion(self.names(Some(node)))),
            _ => None,
        }
    }

    pub fn renamings(&mut self, run: Node) -> Vec<Renaming> {
        let mut all = Vec::new();
        for group in run.children_of_kind("renaming_group") {
            all.reserve(group.children().count() / 2);
            let kind = match group.field_kind("kind") {
                "type" => RenamingKind::Type,
                "constant" => RenamingKind::Constant,
                "function" => RenamingKind::Function,
                "procedure" => RenamingKind::Procedure,
                "task" => RenamingKind::Task,
                _ => RenamingKind::Signal,
            };
            for renaming in group.children() {
                if let Some(actual) = renaming.field("actual") {
                    all.push(Renaming { kind, actual: self.actual(actual), formal: self.name_in(renaming, "formal") });
                }
            }
        }
        all
    }

    fn actual(&mut self, node: Node) -> Actual {
        match (node.kind(), binary_operator(node.kind(), self.flavour)) {
            ("identifier", _) => Actual::Name(self.name(node)),
            ("not", _) => Actual::UnaryOperator(UnaryOperator::Not, self.span(node)),
            (_, Some(operator)) => Actual::Operator(operator, self.span(node)),
            (_, None) => Actual::Value(self.expression(node).into()),
        }
    }
}

fn variable_direction(declaration: Node) -> Option<Direction> {
    let has = |keyword: &'static str| declaration.children_of_kind(keyword).next().is_some();
    match (has("input"), has("output")) {
        (true, true) => Some(Direction::InputOutput),
        (true, false) => Some(Direction::Input),
        (false, true) => Some(Direction::Output),
        (false, false) => has("inputoutput").then_some(Direction::InputOutput),
    }
}
