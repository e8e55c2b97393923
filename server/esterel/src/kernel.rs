//! The few statements to which all of Esterel reduces, with every `run` expanded and every name resolved.

use causeway_circuit::{Instance, InstanceId, SignalKind, TestKind, Waiver};
use causeway_source::{Formula, Span};
use compact_str::CompactString;

use crate::data::{Action, Definitions};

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
    /// The root module's inputs and outputs, in order.
    pub interface: Vec<DeclarationId>,
    pub relations: Vec<Claim>,
    /// Those that hold for the whole run; the others are in their [`Term::Scope`].
    pub claims: Vec<Claim>,
    pub waivers: Vec<Waiver>,
    pub instances: Vec<Instance>,
    /// For each action, the values that it waits for.
    pub reads: Vec<Vec<Use>>,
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
pub struct Declaration {
    pub name: CompactString,
    pub span: Span,
    pub instance: InstanceId,
    pub kind: SignalKind,
    pub is_valued: bool,
    pub is_combined: bool,
    /// How many instants back `pre` looks at it.
    pub history: usize,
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
    pub fn parts(&self) -> Vec<TermId> {
        let with_arms = |first: &TermId, arms: &[Arm]| arms.iter().map(|arm| arm.body).chain([*first]).collect();
        match self {
            Term::Nothing | Term::Pause | Term::Exit(_) | Term::Act(_) | Term::Emit { .. } => Vec::new(),
            Term::Sequence(parts) | Term::Parallel(parts) => parts.clone(),
            Term::Loop(body) | Term::Suspend { body, .. } | Term::Scope { body, .. } => vec![*body],
            Term::Branch { arms, otherwise } => with_arms(otherwise, arms),
            Term::Abort { body, arms } => with_arms(body, arms),
            Term::Trap { body, handlers, .. } => handlers.iter().copied().chain([*body]).collect(),
        }
    }
}
