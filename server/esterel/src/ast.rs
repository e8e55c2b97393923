//! The syntax of a file, close to how it is written. Every part keeps its place.

use causeway_source::{Diagnostic, Span};
use compact_str::CompactString;

#[derive(Clone, Debug, Default)]
pub struct SourceFile {
    pub modules: Vec<std::sync::Arc<Module>>,
    /// Syntax errors, inside modules or between them.
    pub diagnostics: Vec<Diagnostic>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Name {
    pub text: CompactString,
    pub span: Span,
}

/// The language that a module is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flavour {
    Esterel,
    Scest,
    Scl,
}

impl Flavour {
    /// Whether a module in this language may `run` one in the other.
    pub fn can_run(self, other: Flavour) -> bool {
        matches!(
            (self, other),
            (Flavour::Esterel | Flavour::Scest, Flavour::Esterel) | (Flavour::Scest, Flavour::Scest)
        )
    }
}

#[derive(Clone, Debug)]
pub struct Module {
    pub flavour: Flavour,
    pub name: Name,
    pub span: Span,
    pub token_count: usize,
    /// One for each declared name, in source order.
    pub declarations: Vec<Declaration>,
    pub body: Statement,
    /// The comments inside the module, and those between it and the module before. The last module also has those after it.
    pub comments: Vec<Comment>,
    /// Then the rest is only what could be recovered.
    pub has_syntax_error: bool,
    /// The error that `has_syntax_error` stands for.
    pub syntax_error: Option<Diagnostic>,
}

#[derive(Clone, Debug)]
pub struct Comment {
    /// With its delimiters.
    pub text: String,
    pub span: Span,
    /// The line that it speaks of: its own if there is code on it, else the next line with code.
    pub subject: Span,
}

#[derive(Clone, Debug)]
pub enum Declaration {
    Type(Name),
    Constant {
        name: Name,
        value: Option<Box<Expression>>,
        ty: Name,
    },
    Function {
        name: Name,
        parameters: Vec<Name>,
        result: Name,
    },
    Procedure(Routine),
    Task(Routine),
    Signal(Direction, SignalDeclaration),
    /// In SCEst and SCL. With no direction, it is local to the module.
    Variable(Option<Direction>, VariableDeclaration),
    /// `A => B`
    Implication(Name, Name),
    /// `A # B # C`
    Exclusion(Vec<Name>),
}

/// The types of the parameters of a procedure or a task.
#[derive(Clone, Debug)]
pub struct Routine {
    pub name: Name,
    pub by_reference: Vec<Name>,
    pub by_value: Vec<Name>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Input,
    Output,
    InputOutput,
    Return,
    Sensor,
}

/// Declares a signal, a sensor or a trap.
#[derive(Clone, Debug)]
pub struct SignalDeclaration {
    pub name: Name,
    pub initial: Option<Box<Expression>>,
    /// `None` if it is pure.
    pub ty: Option<Name>,
    pub combine: Option<Box<Combine>>,
}

#[derive(Clone, Debug)]
pub enum Combine {
    Operator(BinaryOperator, Span),
    Function(Name),
}

#[derive(Clone, Debug)]
pub struct VariableDeclaration {
    pub name: Name,
    pub initial: Option<Box<Expression>>,
    pub ty: Name,
}

#[derive(Clone, Debug)]
pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum StatementKind {
    /// Stands for text that could not be parsed.
    Error,
    Nothing,
    Pause,
    Halt,
    Emit {
        signal: Name,
        value: Option<Expression>,
    },
    Sustain {
        signal: Name,
        value: Option<Expression>,
    },
    Unemit {
        signal: Name,
    },
    Set {
        signal: Name,
        value: Expression,
    },
    /// Does nothing. What it labels follows it in its sequence.
    Label(Name),
    Goto(Name),
    Assign {
        variable: Name,
        value: Expression,
    },
    Call(Invocation),
    /// One case for the plain form.
    Exec(Vec<ExecCase>),
    Sequence(Vec<Statement>),
    Parallel(Vec<Statement>),
    /// `[ ... ]`
    Block(Box<Statement>),
    /// One case for `present S then ... else ... end`.
    Present {
        cases: Vec<Case<SignalExpression>>,
        otherwise: Option<Box<Statement>>,
    },
    /// One case for `if`, and one for each `elsif`.
    If {
        cases: Vec<Case<Expression>>,
        otherwise: Option<Box<Statement>>,
    },
    Loop(Box<Statement>),
    LoopEach {
        body: Box<Statement>,
        delay: Delay,
    },
    Repeat {
        positive: bool,
        count: Expression,
        body: Box<Statement>,
    },
    Every {
        delay: Delay,
        body: Box<Statement>,
    },
    Await(Vec<Case<Delay>>),
    Abort {
        weak: bool,
        body: Box<Statement>,
        cases: Vec<Case<Delay>>,
    },
    /// `do ... watching D timeout ... end`: the older strong abort.
    Watching {
        body: Box<Statement>,
        case: Box<Case<Delay>>,
    },
    Upto {
        body: Box<Statement>,
        delay: Delay,
    },
    Suspend {
        body: Box<Statement>,
        delay: Delay,
    },
    Trap {
        traps: Vec<SignalDeclaration>,
        body: Box<Statement>,
        handlers: Vec<Case<SignalExpression>>,
    },
    Exit {
        trap: Name,
        value: Option<Expression>,
    },
    Signal {
        signals: Vec<SignalDeclaration>,
        body: Box<Statement>,
    },
    Var {
        variables: Vec<VariableDeclaration>,
        body: Box<Statement>,
    },
    /// `run` or `copymodule`; `run Alias / Module` names the instance.
    Run {
        alias: Option<Name>,
        module: Name,
        renamings: Vec<Renaming>,
    },
}

impl Statement {
    /// The statements directly inside this one, in the order of the text.
    pub fn parts(&self) -> Vec<&Statement> {
        use StatementKind as Kind;
        fn bodies<Condition>(cases: &[Case<Condition>]) -> impl Iterator<Item = &Statement> {
            cases.iter().filter_map(|case| case.body.as_ref())
        }
        match &self.kind {
            Kind::Error | Kind::Nothing | Kind::Pause | Kind::Halt | Kind::Call(_) => Vec::new(),
            Kind::Emit { .. } | Kind::Sustain { .. } | Kind::Assign { .. } => Vec::new(),
            Kind::Exit { .. } | Kind::Run { .. } => Vec::new(),
            Kind::Unemit { .. } | Kind::Set { .. } | Kind::Label(_) | Kind::Goto(_) => Vec::new(),
            Kind::Exec(cases) => cases.iter().filter_map(|case| case.body.as_ref()).collect(),
            Kind::Sequence(parts) | Kind::Parallel(parts) => parts.iter().collect(),
            Kind::Present { cases, otherwise } => bodies(cases).chain(otherwise.as_deref()).collect(),
            Kind::If { cases, otherwise } => bodies(cases).chain(otherwise.as_deref()).collect(),
            Kind::Await(cases) => bodies(cases).collect(),
            Kind::Abort { body, cases, .. } => [&**body].into_iter().chain(bodies(cases)).collect(),
            Kind::Watching { body, case } => [&**body].into_iter().chain(&case.body).collect(),
            Kind::Trap { body, handlers, .. } => [&**body].into_iter().chain(bodies(handlers)).collect(),
            Kind::Block(body)
            | Kind::Loop(body)
            | Kind::LoopEach { body, .. }
            | Kind::Repeat { body, .. }
            | Kind::Every { body, .. }
            | Kind::Upto { body, .. }
            | Kind::Suspend { body, .. }
            | Kind::Signal { body, .. }
            | Kind::Var { body, .. } => vec![body],
        }
    }
}

/// A condition and what runs when it is the first to hold.
#[derive(Clone, Debug)]
pub struct Case<Condition> {
    pub condition: Condition,
    pub body: Option<Statement>,
}

#[derive(Clone, Debug)]
pub struct Invocation {
    pub name: Name,
    pub by_reference: Vec<Name>,
    pub by_value: Vec<Expression>,
}

#[derive(Clone, Debug)]
pub struct ExecCase {
    pub task: Invocation,
    pub return_signal: Name,
    pub body: Option<Statement>,
}

#[derive(Clone, Debug)]
pub struct Delay {
    pub immediate: bool,
    pub count: Option<Expression>,
    pub condition: SignalExpression,
    pub span: Span,
}

/// `actual / formal` in a `run`.
#[derive(Clone, Debug)]
pub struct Renaming {
    pub kind: RenamingKind,
    pub actual: Actual,
    pub formal: Name,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RenamingKind {
    Type,
    Constant,
    Function,
    Procedure,
    Task,
    Signal,
}

#[derive(Clone, Debug)]
pub enum Actual {
    /// Also `tick`.
    Name(Name),
    /// For a constant.
    Value(Box<Expression>),
    /// For a function, as in `function + / Add`.
    Operator(BinaryOperator, Span),
    /// For a function of one argument: `not`, or `-` where the formal has one parameter.
    UnaryOperator(UnaryOperator, Span),
}

/// A condition on the presence of signals; in a `handle`, on traps.
#[derive(Clone, Debug)]
pub enum SignalExpression {
    /// Also `tick`.
    Signal(Name),
    Pre(Box<SignalExpression>),
    Not(Box<SignalExpression>),
    And(Vec<SignalExpression>),
    Or(Vec<SignalExpression>),
}

#[derive(Clone, Debug)]
pub struct Expression {
    pub kind: ExpressionKind,
    pub span: Span,
    /// As written, for conditions and counts, which messages quote. Empty elsewhere.
    pub text: CompactString,
}

#[derive(Clone, Debug)]
pub enum ExpressionKind {
    /// Stands for text that could not be parsed.
    Error,
    Boolean(bool),
    Integer(i64),
    Float(f32),
    Double(f64),
    String(String),
    /// A variable or a constant.
    Name(Name),
    /// `?S`
    Value(Name),
    /// `pre(?S)`
    PreviousValue(Name),
    /// `??T`
    TrapValue(Name),
    Call {
        function: Name,
        arguments: Vec<Expression>,
    },
    Unary(UnaryOperator, Box<Expression>),
    Binary(BinaryOperator, Box<Expression>, Box<Expression>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOperator {
    Not,
    Negate,
}

impl UnaryOperator {
    pub fn symbol(self) -> &'static str {
        match self {
            UnaryOperator::Not => "not",
            UnaryOperator::Negate => "-",
        }
    }

    pub fn symbol_in(self, flavour: Flavour) -> &'static str {
        if (self, flavour) == (UnaryOperator::Not, Flavour::Scl) { "!" } else { self.symbol() }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOperator {
    And,
    Or,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    /// This and the next two apply to two booleans or to two integers.
    BitAnd,
    BitOr,
    BitXor,
}

impl BinaryOperator {
    pub(crate) const ALL: [BinaryOperator; 16] = [
        Self::And,
        Self::Or,
        Self::Equal,
        Self::NotEqual,
        Self::Less,
        Self::LessOrEqual,
        Self::Greater,
        Self::GreaterOrEqual,
        Self::Add,
        Self::Subtract,
        Self::Multiply,
        Self::Divide,
        Self::Modulo,
        Self::BitAnd,
        Self::BitOr,
        Self::BitXor,
    ];

    pub fn symbol(self) -> &'static str {
        match self {
            Self::And => "and",
            Self::Or => "or",
            Self::Equal => "=",
            Self::NotEqual => "<>",
            Self::Less => "<",
            Self::LessOrEqual => "<=",
            Self::Greater => ">",
            Self::GreaterOrEqual => ">=",
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::Modulo => "mod",
            Self::BitAnd => "&",
            Self::BitOr => "|",
            Self::BitXor => "^",
        }
    }

    pub fn symbol_in(self, flavour: Flavour) -> &'static str {
        match (flavour, self) {
            (Flavour::Scl, Self::And) => "&&",
            (Flavour::Scl, Self::Or) => "||",
            (Flavour::Scl, Self::Equal) => "==",
            (Flavour::Scl, Self::NotEqual) => "!=",
            (Flavour::Scl, Self::Modulo) => "%",
            _ => self.symbol(),
        }
    }
}
