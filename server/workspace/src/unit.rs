//! What a language's static checks hand to the rest: their errors, and the units to examine.

use std::any::Any;
use std::sync::Arc;

use causeway_circuit::Design;
use causeway_prove::Budget;
use causeway_source::{Code, Diagnostic, Span};

use crate::cache::{Dependencies, LastDesign};
use crate::settings::Settings;

/// From the mildest to the gravest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Acyclic,
    Constructive,
    Unknown,
    NonConstructive,
    Invalid,
}

impl Verdict {
    pub fn name(self) -> &'static str {
        match self {
            Verdict::Acyclic => "acyclic",
            Verdict::Constructive => "constructive",
            Verdict::NonConstructive => "non-constructive",
            Verdict::Unknown => "unknown",
            Verdict::Invalid => "invalid",
        }
    }
}

#[derive(Default)]
pub struct Plan {
    pub diagnostics: Vec<Diagnostic>,
    pub units: Vec<Unit>,
}

/// A module that gets a verdict, or is examined, or both.
pub struct Unit {
    pub name: String,
    pub span: Span,
    /// A module that only invalid ones run is examined, but has no place in a report.
    pub is_reported: bool,
    /// The verdict, if the static checks have settled it.
    pub verdict: Option<Verdict>,
    pub valid: Option<ValidUnit>,
}

/// A unit that has passed the static checks. It is lowered only if its last outcome no longer holds.
#[derive(Clone)]
pub struct ValidUnit {
    /// Of its name.
    pub span: Span,
    pub dependencies: Dependencies,
    /// The places of its modules or models.
    pub parts: Vec<Span>,
    pub root: Arc<dyn Lower>,
}

/// A language's own form of a valid unit.
pub trait Lower: Any + Send + Sync {
    /// The design may be made by patching the `last` one.
    fn lower(
        self: Arc<Self>,
        settings: &Settings,
        budget: &Budget,
        last: &LastDesign,
    ) -> Result<Design, Vec<Diagnostic>>;
}

impl ValidUnit {
    pub fn design(&self, settings: &Settings, budget: &Budget, last: &LastDesign) -> Result<Design, Vec<Diagnostic>> {
        Ok(Design { observe: settings.observe(), ..self.root.clone().lower(settings, budget, last)? })
    }

    /// `None` if it is in another language.
    pub fn root<T: Lower>(&self) -> Option<&T> {
        (&*self.root as &dyn Any).downcast_ref()
    }
}

impl Plan {
    /// Adds a unit that is stopped by one error.
    pub fn fail(&mut self, name: String, diagnostic: Diagnostic) {
        let is_unknown = matches!(diagnostic.code, Code::InternalError | Code::Undecided);
        let verdict = if is_unknown { Verdict::Unknown } else { Verdict::Invalid };
        self.units.push(Unit { name, span: diagnostic.span, is_reported: true, verdict: Some(verdict), valid: None });
        self.diagnostics.push(diagnostic);
    }

    pub(crate) fn append(&mut self, other: Plan) {
        self.diagnostics.extend(other.diagnostics);
        self.units.extend(other.units);
    }
}
