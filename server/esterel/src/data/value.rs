//! Values of the predefined types, with the arithmetic of the C that Esterel compiles to.

use std::fmt;

use crate::ast::{BinaryOperator, UnaryOperator};
use crate::checked::Type;

#[derive(Clone, Debug, PartialEq, PartialOrd)]
pub enum Datum {
    Boolean(bool),
    Integer(i32),
    Float(f32),
    Double(f64),
    String(String),
}

impl Datum {
    /// Reads a value as a trace writes it. The error says what was expected.
    pub fn parse(text: &str, ty: &Type) -> Result<Datum, String> {
        let text = text.trim();
        let number = text.trim_end_matches(['f', 'F']);
        let (datum, expected) = match ty {
            Type::Boolean => (text.parse().ok().map(Datum::Boolean), "`true` or `false`"),
            Type::Integer => (text.parse().ok().map(Datum::Integer), "a 32-bit integer"),
            Type::Float => (number.parse().ok().map(Datum::Float), "a number"),
            Type::Double => (number.parse().ok().map(Datum::Double), "a number"),
            Type::String => {
                let inner = text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
                (inner.map(|inner| Datum::String(inner.replace("\"\"", "\""))), "a string in double quotes")
            }
            Type::Host(name) => return Err(format!("a value of the host's type `{name}`, which a trace cannot hold")),
            Type::Error => (None, "a value"),
        };
        datum.ok_or_else(|| format!("{expected}, not `{text}`"))
    }

    pub fn zero(ty: &Type) -> Option<Datum> {
        let text = match ty {
            Type::Boolean => "false",
            Type::String => "\"\"",
            _ => "0",
        };
        Datum::parse(text, ty).ok()
    }

    pub fn unary(self, operator: UnaryOperator) -> Option<Datum> {
        Some(match (operator, self) {
            (UnaryOperator::Not, Datum::Boolean(value)) => Datum::Boolean(!value),
            (UnaryOperator::Negate, Datum::Integer(value)) => Datum::Integer(value.wrapping_neg()),
            (UnaryOperator::Negate, Datum::Float(value)) => Datum::Float(-value),
            (UnaryOperator::Negate, Datum::Double(value)) => Datum::Double(-value),
            _ => return None,
        })
    }

    /// `None` when an integer is divided by zero.
    pub fn binary(self, operator: BinaryOperator, other: Datum) -> Option<Datum> {
        use BinaryOperator as Op;
        Some(match (operator, &self, &other) {
            (Op::Equal, ..) => Datum::Boolean(self == other),
            (Op::NotEqual, ..) => Datum::Boolean(self != other),
            (Op::Less, ..) => Datum::Boolean(self < other),
            (Op::LessOrEqual, ..) => Datum::Boolean(self <= other),
            (Op::Greater, ..) => Datum::Boolean(self > other),
            (Op::GreaterOrEqual, ..) => Datum::Boolean(self >= other),
            (Op::And | Op::BitAnd, Datum::Boolean(left), Datum::Boolean(right)) => Datum::Boolean(*left && *right),
            (Op::BitXor, Datum::Boolean(left), Datum::Boolean(right)) => Datum::Boolean(left != right),
            (Op::Or | Op::BitOr, Datum::Boolean(left), Datum::Boolean(right)) => Datum::Boolean(*left || *right),
            (_, &Datum::Integer(left), &Datum::Integer(right)) => Datum::Integer(match operator {
                Op::BitAnd => left & right,
                Op::BitOr => left | right,
                Op::BitXor => left ^ right,
                Op::Add => left.wrapping_add(right),
                Op::Subtract => left.wrapping_sub(right),
                Op::Multiply => left.wrapping_mul(right),
                Op::Divide if right != 0 => left.wrapping_div(right),
                Op::Modulo if right != 0 => left.wrapping_rem(right),
                _ => return None,
            }),
            // Rounding the exact-enough double result gives the same float as computing in single precision.
            (_, &Datum::Float(left), &Datum::Float(right)) => {
                Datum::Float(real(operator, left.into(), right.into())? as f32)
            }
            (_, &Datum::Double(left), &Datum::Double(right)) => Datum::Double(real(operator, left, right)?),
            _ => return None,
        })
    }
}

fn real(operator: BinaryOperator, left: f64, right: f64) -> Option<f64> {
    match operator {
        BinaryOperator::Add => Some(left + right),
        BinaryOperator::Subtract => Some(left - right),
        BinaryOperator::Multiply => Some(left * right),
        BinaryOperator::Divide => Some(left / right),
        BinaryOperator::Modulo => Some(left % right),
        _ => None,
    }
}

impl fmt::Display for Datum {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Datum::Boolean(value) => write!(formatter, "{value}"),
            Datum::Integer(value) => write!(formatter, "{value}"),
            Datum::Float(value) => write!(formatter, "{value:.6}"),
            Datum::Double(value) => write!(formatter, "{value:.6}"),
            Datum::String(text) => write!(formatter, "\"{}\"", text.replace('"', "\"\"")),
        }
    }
}
