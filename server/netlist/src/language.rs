//! Bench, BLIF and eqn as the rest of Causeway sees them.

use std::marker::PhantomData;

use causeway_analysis::Language;
use causeway_analysis::fix::Fixes;
use causeway_analysis::names::Naming;
use causeway_workspace::{FileType, HierarchyPlanner, Planner, Setting};

use crate::fix::NetlistFixes;
use crate::model::Model;
use crate::navigate::NetlistNames;
use crate::units::{FILE_TYPES, GATES};

pub struct Netlists;

impl Language for Netlists {
    fn file_types(&self) -> &'static [FileType] {
        &FILE_TYPES
    }

    fn planner(&self) -> &'static dyn Planner {
        &HierarchyPlanner::<Model>(PhantomData)
    }

    fn naming(&self) -> Naming {
        Naming::Table(&NetlistNames)
    }

    fn fixes(&self) -> &'static dyn Fixes {
        &NetlistFixes
    }

    fn settings(&self) -> &'static [Setting] {
        &[GATES]
    }
}
