//! Esterel, SCEst and SCL as the rest of Causeway sees them.

use std::marker::PhantomData;

use causeway_analysis::Language;
use causeway_analysis::fix::Fixes;
use causeway_analysis::names::Naming;
use causeway_workspace::{FileType, HierarchyPlanner, Planner};

use crate::ast::Module;
use crate::fix::ProgramFixes;
use crate::navigate::ProgramNames;
use crate::units::FILE_TYPES;

pub struct Esterel;

impl Language for Esterel {
    fn file_types(&self) -> &'static [FileType] {
        &FILE_TYPES
    }

    fn planner(&self) -> &'static dyn Planner {
        &HierarchyPlanner::<Module>(PhantomData)
    }

    fn naming(&self) -> Naming {
        Naming::Table(&ProgramNames)
    }

    fn fixes(&self) -> &'static dyn Fixes {
        &ProgramFixes
    }
}
