//! The words that messages take from a design's language.

use crate::design::Design;
use crate::origins::{Role, Site};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// Signals are present or absent in an instant.
    Program,
    /// Nets are 0 or 1 in a cycle.
    Circuit,
}

impl Dialect {
    /// What one step of time is called.
    pub fn instant(self) -> &'static str {
        if self == Dialect::Circuit { "cycle" } else { "instant" }
    }
}

/// What signal versions can do for a loop. The least of its knots counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Curable {
    /// It waits for no later emission, so the sequential reading leaves it stuck.
    No,
    Unclear,
    /// A test waits for a later emission, and something waits for another.
    Perhaps,
    /// The tests wait only for later emissions.
    Yes,
}

pub trait Wording: Sync {
    fn dialect(&self) -> Dialect;

    /// What a site is called, such as "test" or "gate".
    fn noun(&self, role: Role) -> &'static str;

    /// What to try for a loop that fails. `command` may end a sentence that suggests signal versions.
    fn advice(&self, design: &Design, steps: &[&Site], curable: Curable, command: &str) -> String;

    /// What to try when a signal gets two values in an instant.
    fn advice_on_two_values(&self, _quoted_name: &str) -> Option<String> {
        None
    }

    /// Why a run counts that the real data do not take.
    fn free_data(&self) -> &'static str {
        "the verdict lets every test on data go either way"
    }

    /// What stands before a signal's name to read its value.
    fn value_mark(&self) -> &'static str {
        ""
    }
}

/// For any language of gates and nets.
pub struct CircuitWording;

impl Wording for CircuitWording {
    fn dialect(&self) -> Dialect {
        Dialect::Circuit
    }

    fn noun(&self, _: Role) -> &'static str {
        "gate"
    }

    fn advice(&self, _: &Design, _: &[&Site], _: Curable, _: &str) -> String {
        "the loop may hold its old value or oscillate; put a register in it, or, if it is meant, a `causeway: allow` \
         comment on one of its lines"
            .to_owned()
    }
}
