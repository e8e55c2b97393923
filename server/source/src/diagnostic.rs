//! Findings, in a form that both the terminal and the editors can show.

use std::sync::Arc;

use crate::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Severity {
    Error,
    Warning,
    Information,
    Hint,
}

impl Severity {
    pub fn name(self) -> &'static str {
        match self {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Information => "information",
            Severity::Hint => "hint",
        }
    }
}

macro_rules! codes {
    ($($variant:ident = $name:literal, $severity:ident;)*) => {
        /// The kind of a diagnostic. Scripts rely on the names: add codes, never rename one.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Code { $($variant),* }

        impl Code {
            pub const ALL: &[Code] = &[$(Code::$variant),*];

            pub fn name(self) -> &'static str {
                match self { $(Code::$variant => $name),* }
            }

            pub fn usual_severity(self) -> Severity {
                match self { $(Code::$variant => Severity::$severity),* }
            }
        }
    };
}

codes! {
    NonConstructive = "non-constructive", Error;
    CyclicConstructive = "cyclic-constructive", Information;
    Undecided = "undecided", Warning;
    InstantaneousLoop = "instantaneous-loop", Error;
    WriteConflict = "write-conflict", Warning;
    InferredLatch = "inferred-latch", Warning;
    AssertionFailed = "assertion-failed", Error;
    ContradictoryAssumption = "contradictory-assumption", Error;
    InvalidDirective = "invalid-directive", Error;
    UnusedWaiver = "unused-waiver", Warning;
    NeverEmitted = "never-emitted", Hint;
    UnusedSignal = "unused-signal", Hint;
    DeadCode = "dead-code", Hint;
    SyntaxError = "syntax-error", Error;
    UnknownName = "unknown-name", Error;
    DuplicateName = "duplicate-name", Error;
    TypeMismatch = "type-mismatch", Error;
    CircularConstant = "circular-constant", Error;
    SharedVariable = "shared-variable", Error;
    InvalidJump = "invalid-jump", Error;
    UnknownGate = "unknown-gate", Error;
    MultipleDrivers = "multiple-drivers", Error;
    UndrivenNet = "undriven-net", Warning;
    UnknownModule = "unknown-module", Error;
    AmbiguousModule = "ambiguous-module", Error;
    InvalidModule = "invalid-module", Error;
    InterfaceMismatch = "interface-mismatch", Error;
    RecursiveModule = "recursive-module", Error;
    LimitExceeded = "limit-exceeded", Error;
    UnreadableFile = "unreadable-file", Error;
    InvalidSettings = "invalid-settings", Error;
    SimulationError = "simulation-error", Error;
    InternalError = "internal-error", Error;
}

/// Another place that takes part in a finding.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Related {
    pub span: Span,
    /// Shared, since a loop may have thousands of steps and its diagnostic is handed on several times.
    pub message: Arc<str>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Diagnostic {
    pub code: Code,
    pub severity: Severity,
    pub span: Span,
    /// One line that stands alone. Users' names are in backquotes.
    pub message: String,
    /// What to write under `span`.
    pub label: Option<String>,
    /// In reading order; for a loop, in the order of its steps.
    pub related: Vec<Related>,
    pub notes: Vec<String>,
    pub help: Option<String>,
    /// The inputs that are present in each instant of a run that shows the fault.
    pub witness: Option<Vec<Vec<String>>>,
    pub witness_may_not_be_shortest: bool,
}

impl Diagnostic {
    pub fn new(code: Code, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic {
            code,
            severity: code.usual_severity(),
            span,
            message: message.into(),
            label: None,
            related: Vec::new(),
            notes: Vec::new(),
            help: None,
            witness: None,
            witness_may_not_be_shortest: false,
        }
    }

    pub fn with_label(mut self, label: impl Into<String>) -> Diagnostic {
        self.label = Some(label.into());
        self
    }

    pub fn with_related(mut self, span: Span, message: impl Into<Arc<str>>) -> Diagnostic {
        self.related.push(Related { span, message: message.into() });
        self
    }

    pub fn with_note(mut self, note: impl Into<String>) -> Diagnostic {
        self.notes.push(note.into());
        self
    }

    pub fn with_help(mut self, help: impl Into<String>) -> Diagnostic {
        self.help = Some(help.into());
        self
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}
