//! The few statements to which all of Esterel reduces, with every `run` expanded and every name resolved.

use causeway_circuit::{Instance, InstanceId, SignalKind, TestKind, Turn, Waiver};
use causeway_source::{Connective, Formula, Span};
use compact_str::CompactString;
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use crate::ast::BinaryOperator;
use crate::data::{Action, Datum, Definitions};

macro_rules! identifiers {
    ($($(#[$meaning:meta])* $name:ident;)*) => {$(
        $(#[$meaning])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $name(pub usize);
    )*};
}

identifiers! {
    /// A position in [`Kernel::terms`].
    TermId;
    /// A position in [`Kernel::signals`].
    DeclarationId;
    /// A position in [`Definitions::actions`].
    ActionId;
    LabelId;
}

impl DeclarationId {
    pub const TICK: DeclarationId = DeclarationId(0);
}

pub struct Kernel {
    /// Each comes after its parts.
    pub terms: Vec<Term>,
    /// For each term, the statement that it was made for.
    pub origins: Vec<Origin>,
    pub root: TermId,
    /// The interface declarations of the modules that are run.
    pub aliases: Vec<(Span, DeclarationId)>,
    pub signals: Vec<Declaration>,
    /// The signals and the variables in the root module's header, in order.
    pub interface: Vec<DeclarationId>,
    pub relations: Vec<Claim>,
    /// Those that hold for the whole run; the others are in their [`Term::Scope`].
    pub claims: Vec<Claim>,
    pub waivers: Vec<Waiver>,
    pub instances: Vec<Instance>,
    /// For each action, the values that it waits for.
    pub reads: Vec<Vec<Use>>,
    /// For the actions whose Boolean value the circuit follows.
    pub logic: FxHashMap<ActionId, Logic>,
    pub data: Definitions,
}

#[derive(Clone, Copy)]
pub struct Origin {
    pub span: Span,
    pub instance: InstanceId,
    /// The term is the whole statement, and not a part of its translation.
    pub is_whole: bool,
}

/// A signal, or a trap whose handlers test it like one.
#[derive(Clone)]
pub struct Declaration {
    pub name: CompactString,
    pub span: Span,
    pub instance: InstanceId,
    pub kind: SignalKind,
    pub is_valued: bool,
    pub is_combined: bool,
    /// How many instants back `pre` looks at it.
    pub history: usize,
    pub nature: Nature,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Nature {
    Signal,
    /// A Boolean variable of SCEst or SCL.
    Flag,
    /// Any other variable of theirs.
    Data,
}

/// What a write does, in SCEst and SCL. A value is given where it is a constant.
#[derive(Clone, PartialEq)]
pub enum Effect {
    Unemit,
    /// An assignment, a `set`, or the emission of a signal that can hold only one value.
    Initialise(Option<Datum>),
    Update(BinaryOperator),
    /// Of a pure or a combined signal.
    Emit,
}

impl Effect {
    pub fn turn(&self) -> Turn {
        match self {
            Effect::Unemit => Turn::Unemit,
            Effect::Initialise(_) => Turn::Initialise,
            Effect::Update(_) | Effect::Emit => Turn::Update,
        }
    }

    pub fn commutes_with(&self, other: &Effect) -> bool {
        self == other && *self != Effect::Initialise(None)
    }
}

pub enum Logic {
    Constant(bool),
    Read(DeclarationId),
    /// A question about other data.
    Part(ActionId),
    Join {
        connective: Connective,
        operands: Vec<Logic>,
        is_negated: bool,
    },
}

pub enum Term {
    Nothing,
    Pause,
    /// Leaves the trap that has this many exits around it.
    Exit(u32),
    Act(ActionId),
    Emit {
        signal: Use,
        value: Option<ActionId>,
        effect: Effect,
    },
    Write {
        signal: Use,
        effect: Effect,
        action: ActionId,
    },
    Label(LabelId),
    Goto {
        label: LabelId,
        span: Span,
    },
    /// Only sequences and branches lie between this and its labels.
    Jumps {
        labels: Vec<LabelId>,
        body: TermId,
    },
    Sequence(Vec<TermId>),
    Parallel(Vec<TermId>),
    Loop(TermId),
    Branch {
        arms: Vec<Arm>,
        otherwise: TermId,
    },
    /// Strong abortion.
    Abort {
        body: TermId,
        arms: Vec<Arm>,
    },
    Suspend {
        body: TermId,
        condition: Condition,
    },
    /// Handler `n` runs after `Exit(first_level + n)`. Of simultaneous exits, the lowest level wins.
    Trap {
        first_level: u32,
        body: TermId,
        handlers: Vec<TermId>,
    },
    Scope {
        signals: Vec<DeclarationId>,
        claims: Vec<Claim>,
        body: TermId,
    },
}

/// The first arm whose condition holds is taken.
pub struct Arm {
    pub condition: Condition,
    /// It is tested in the statement's first instant too.
    pub is_immediate: bool,
    pub body: TermId,
}

/// Holds when the signals are as asked and then the action answers yes.
#[derive(Clone)]
pub struct Condition {
    pub presence: Option<(Presence, TestKind)>,
    pub question: Option<ActionId>,
}

#[derive(Clone)]
pub enum Presence {
    Now(Use),
    Earlier { signal: DeclarationId, instants: usize },
    Not(Box<Presence>),
    And(Vec<Presence>),
    Or(Vec<Presence>),
}

/// A signal's name, at one place in one instance.
#[derive(Clone)]
pub struct Use {
    pub signal: DeclarationId,
    pub name: CompactString,
    pub span: Span,
    pub instance: InstanceId,
}

/// A relation, an `assume` or an `assert`.
#[derive(Clone)]
pub struct Claim {
    pub is_assumed: bool,
    pub formula: Formula,
    pub signals: Vec<(String, DeclarationId)>,
    pub span: Span,
    pub text: String,
}

impl Kernel {
    pub fn term(&self, id: TermId) -> &Term {
        &self.terms[id.0]
    }

    pub fn action(&self, id: ActionId) -> &Action {
        &self.data.actions[id.0]
    }
}

impl Term {
    pub fn parts(&self) -> SmallVec<[TermId; 4]> {
        let with_arms = |first: &TermId, arms: &[Arm]| arms.iter().map(|arm| arm.body).chain([*first]).collect();
        match self {
            Term::Nothing | Term::Pause | Term::Exit(_) | Term::Act(_) | Term::Emit { .. } => SmallVec::new(),
            Term::Write { .. } | Term::Label(_) | Term::Goto { .. } => SmallVec::new(),
            Term::Sequence(parts) | Term::Parallel(parts) => SmallVec::from_slice(parts),
            Term::Jumps { body, .. } | Term::Loop(body) | Term::Suspend { body, .. } | Term::Scope { body, .. } => {
                smallvec![*body]
            }
            Term::Branch { arms, otherwise } => with_arms(otherwise, arms),
            Term::Abort { body, arms } => with_arms(body, arms),
            Term::Trap { body, handlers, .. } => handlers.iter().copied().chain([*body]).collect(),
        }
    }
}
