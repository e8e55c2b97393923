//! The rules of types. Esterel converts nothing: even `float` and `double` do not mix.

use crate::ast::{BinaryOperator, Flavour, UnaryOperator};
use crate::checked::{SymbolKind, Type};

impl Type {
    pub const PREDEFINED: [Type; 5] = [Type::Boolean, Type::Integer, Type::Float, Type::Double, Type::String];

    pub(super) fn named(name: &str) -> Type {
        Type::PREDEFINED.into_iter().find(|ty| ty.name() == name).unwrap_or_else(|| Type::Host(name.into()))
    }

    /// As it is written in a program.
    pub fn name(&self) -> &str {
        match self {
            Type::Boolean => "boolean",
            Type::Integer => "integer",
            Type::Float => "float",
            Type::Double => "double",
            Type::String => "string",
            Type::Host(name) => name,
            Type::Error => "?",
        }
    }

    pub fn name_in(&self, flavour: Flavour) -> &str {
        match (flavour, self) {
            (Flavour::Scl, Type::Boolean) => "bool",
            (Flavour::Scl, Type::Integer) => "int",
            (Flavour::Scl, Type::Double) => "float",
            _ => self.name(),
        }
    }

    pub(super) fn matches(&self, other: &Type) -> bool {
        self == other || *self == Type::Error || *other == Type::Error
    }
}

/// The types to which an operator applies.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Domain {
    Booleans,
    Integers,
    Numbers,
    Bits,
    Anything,
}

impl Domain {
    pub fn of_binary(operator: BinaryOperator) -> Domain {
        match operator {
            BinaryOperator::And | BinaryOperator::Or => Domain::Booleans,
            BinaryOperator::Modulo => Domain::Integers,
            BinaryOperator::BitAnd | BinaryOperator::BitOr | BinaryOperator::BitXor => Domain::Bits,
            BinaryOperator::Equal | BinaryOperator::NotEqual => Domain::Anything,
            _ => Domain::Numbers,
        }
    }

    pub fn of_unary(operator: UnaryOperator) -> Domain {
        match operator {
            UnaryOperator::Not => Domain::Booleans,
            UnaryOperator::Negate => Domain::Numbers,
        }
    }

    pub fn contains(self, ty: &Type) -> bool {
        match self {
            Domain::Booleans => ty.matches(&Type::Boolean),
            Domain::Integers => ty.matches(&Type::Integer),
            Domain::Numbers => matches!(ty, Type::Integer | Type::Float | Type::Double | Type::Error),
            Domain::Bits => matches!(ty, Type::Boolean | Type::Integer | Type::Error),
            Domain::Anything => true,
        }
    }

    pub fn noun(self) -> &'static str {
        match self {
            Domain::Booleans => "booleans",
            Domain::Integers => "integers",
            Domain::Numbers => "numbers",
            Domain::Bits => "booleans and integers",
            Domain::Anything => "values",
        }
    }
}

pub(super) fn result_type(operator: BinaryOperator, operands: &Type) -> Type {
    use BinaryOperator::{Add, BitAnd, BitOr, BitXor, Divide, Modulo, Multiply, Subtract};
    if matches!(operator, Add | Subtract | Multiply | Divide | Modulo | BitAnd | BitOr | BitXor) {
        operands.clone()
    } else {
        Type::Boolean
    }
}

/// All the types in a declaration, in a form that can be compared.
#[derive(Clone, Default)]
pub(super) struct Signature {
    /// None for data, one for a function, two for a procedure or a task.
    pub parameter_lists: Vec<Vec<Type>>,
    pub value: Option<Type>,
}

impl Signature {
    pub fn of(kind: &SymbolKind) -> Signature {
        let (parameter_lists, value) = match kind {
            SymbolKind::Type | SymbolKind::Label => (Vec::new(), None),
            SymbolKind::Constant { ty, .. } | SymbolKind::Variable { ty } => (Vec::new(), Some(ty.clone())),
            SymbolKind::Signal { ty, .. } | SymbolKind::Trap { ty } => (Vec::new(), ty.clone()),
            SymbolKind::Function { parameters, result } => (vec![parameters.clone()], Some(result.clone())),
            SymbolKind::Procedure { by_reference, by_value } | SymbolKind::Task { by_reference, by_value } => {
                (vec![by_reference.clone(), by_value.clone()], None)
            }
        };
        Signature { parameter_lists, value }
    }

    pub fn function(parameters: Vec<Type>, result: Type) -> Signature {
        Signature { parameter_lists: vec![parameters], value: Some(result) }
    }

    pub fn types_mut(&mut self) -> impl Iterator<Item = &mut Type> {
        self.parameter_lists.iter_mut().flatten().chain(&mut self.value)
    }

    pub fn matches(&self, other: &Signature) -> bool {
        let agree = |left: &[Type], right: &[Type]| {
            left.len() == right.len() && left.iter().zip(right).all(|(left, right)| left.matches(right))
        };
        agree(self.value.as_slice(), other.value.as_slice())
            && self.parameter_lists.iter().zip(&other.parameter_lists).all(|(left, right)| agree(left, right))
    }

    /// Completes "`X` ...".
    pub fn describe(&self) -> String {
        let list = |types: &Vec<Type>| format!("({})", types.iter().map(Type::name).collect::<Vec<_>>().join(", "));
        let lists: String = self.parameter_lists.iter().map(list).collect();
        match (lists.as_str(), &self.value) {
            ("", None) => "is pure".to_owned(),
            ("", Some(ty)) => format!("has type `{}`", ty.name()),
            (_, None) => format!("takes `{lists}`"),
            (_, Some(ty)) => format!("has type `{lists} : {}`", ty.name()),
        }
    }
}
