//! What is kept of an examination, for the questions that come later.

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use causeway_circuit::{Circuit, Cycle, Design};
use causeway_source::Span;

use super::{Ruling, Scene};
use crate::fix::RememberedFixes;

pub(crate) struct Analysis {
    pub design: Arc<Design>,
    /// The circuit that was judged, if that is not the design's own.
    opened: Option<Circuit>,
    pub cycles: Vec<Cycle>,
    /// One for each cycle, and then one for each check.
    pub rulings: Vec<Ruling>,
    pub dead_statements: OnceLock<Vec<Span>>,
    pub fixes: RememberedFixes,
}

impl Analysis {
    pub(super) fn new(
        design: Arc<Design>,
        opened: Option<Circuit>,
        cycles: Vec<Cycle>,
        rulings: Vec<Ruling>,
    ) -> Analysis {
        Analysis {
            design,
            opened,
            cycles,
            rulings,
            dead_statements: OnceLock::new(),
            fixes: RememberedFixes::default(),
        }
    }

    pub fn scene(&self) -> Scene<'_> {
        Scene::new(
            &self.design,
            Cow::Borrowed(self.opened.as_ref().unwrap_or(&self.design.circuit)),
            self.cycles.clone(),
        )
    }
}
