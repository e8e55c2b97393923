//! The data side of a program: what the circuit leaves out, and `simulate` computes.

mod deepening;
mod machine;
mod store;
mod value;

use causeway_source::Span;
use compact_str::CompactString;

use crate::ast::{BinaryOperator, UnaryOperator};
use crate::checked::Type;
use crate::kernel::{ActionId, DeclarationId, Nature};

pub use machine::Program;
pub use value::Datum;

#[derive(Default)]
pub struct Definitions {
    pub actions: Vec<Action>,
    pub constants: Vec<Expression>,
    /// By the number of their declaration. Sensors are among them.
    pub signals: Vec<SignalData>,
    /// The root module's sensors.
    pub sensors: Vec<DeclarationId>,
    /// Counters are among them.
    pub variable_count: usize,
    /// The program is in SCEst or SCL.
    pub is_sequential: bool,
}

pub struct SignalData {
    pub name: CompactString,
    pub ty: Option<Type>,
    pub combine: Option<Function>,
    /// Its value before any emission, when that is a constant.
    pub default: Option<Box<Expression>>,
    pub nature: Nature,
}

impl SignalData {
    pub fn pure(name: CompactString) -> SignalData {
        SignalData { name, ty: None, combine: None, default: None, nature: Nature::Signal }
    }
}

pub struct Action {
    pub kind: ActionKind,
    pub span: Span,
}

pub enum ActionKind {
    /// With no value, the variable becomes undefined.
    Assign {
        variable: usize,
        value: Option<Expression>,
    },
    /// Begins a new incarnation of a valued signal.
    Declare {
        signal: DeclarationId,
        initial: Option<Expression>,
    },
    Emit {
        signal: DeclarationId,
        value: Expression,
    },
    /// Replaces the value of a signal or of a shared variable. With no value, that becomes undefined.
    Set {
        signal: DeclarationId,
        value: Option<Expression>,
    },
    /// Only waits for values, as the start of a task does.
    Wait,
    /// Lets the host set variables.
    Host {
        what: &'static str,
        name: CompactString,
        variables: Vec<usize>,
    },
    /// `meanings` describe the answers no and yes.
    Ask {
        question: Question,
        meanings: [String; 2],
    },
}

pub enum Question {
    Holds(Expression),
    /// A part of an expression. If it has no value, only the whole can tell whether that matters.
    Part(Option<Expression>),
    IsPositive {
        counter: usize,
    },
    /// Decrements the counter, and answers yes when it has run out.
    RunsOut {
        counter: usize,
    },
}

#[derive(Clone)]
pub struct Expression {
    pub kind: ExpressionKind,
    pub span: Span,
}

#[derive(Clone)]
pub enum ExpressionKind {
    Literal(Datum),
    /// A literal beyond 32 bits. The verdict does not need its value, so only a simulation stops at it.
    WideInteger,
    Constant(usize),
    HostConstant(CompactString),
    Variable(usize, CompactString),
    Value(DeclarationId),
    PreviousValue(DeclarationId),
    Apply(Function, Vec<Expression>),
}

#[derive(Clone)]
pub enum Function {
    Unary(UnaryOperator),
    Binary(BinaryOperator),
    Host(CompactString),
}

/// An action runs when its wire becomes 1.
pub struct Trigger {
    pub action: ActionId,
    /// For a question: the position of its answer among the design's choices.
    pub choice: Option<usize>,
}
