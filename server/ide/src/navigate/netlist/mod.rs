//! The part of bench, BLIF and eqn in the editor features.

mod nets;

use std::sync::Arc;

use causeway_netlist::Linker;
use causeway_netlist::model::Model;
use causeway_source::Span;

use super::languages::{Navigation, ingredients};
use super::names::Names;
use crate::hierarchy::{Hierarchy, definitions};
use crate::{File, Snapshot};

pub(super) struct Netlist;

impl Navigation for Netlist {
    fn ingredients(&self, snapshot: &Snapshot, file: &Arc<File>) -> Vec<(u64, Span)> {
        ingredients::<Model>(snapshot, file)
    }

    fn names(&self, snapshot: &Snapshot, file: &Arc<File>) -> Names {
        let hierarchy = Hierarchy::<Model>::new(snapshot);
        let mut linker = Linker::new(&hierarchy);
        let mut names = Names::default();
        for model in definitions::<Model>(file) {
            nets::add(&mut names, snapshot, file, &linker.link(model));
        }
        names
    }
}
