//! Esterel's part in the editor features.

mod declarations;
mod uses;

use std::sync::Arc;

use causeway_esterel::Checker;
use causeway_esterel::ast::Module;
use causeway_source::Span;

use super::languages::{Navigation, ingredients};
use super::names::Names;
use crate::hierarchy::{Hierarchy, definitions};
use crate::{File, Snapshot};

pub(super) struct Esterel;

impl Navigation for Esterel {
    fn ingredients(&self, snapshot: &Snapshot, file: &Arc<File>) -> Vec<(u64, Span)> {
        ingredients::<Module>(snapshot, file)
    }

    fn names(&self, snapshot: &Snapshot, file: &Arc<File>) -> Names {
        let hierarchy = Hierarchy::<Module>::new(snapshot);
        let mut checker = Checker::new(&hierarchy);
        let mut names = Names::default();
        for module in definitions::<Module>(file) {
            uses::add(&mut names, snapshot, file, &checker.check(module));
        }
        names
    }
}
