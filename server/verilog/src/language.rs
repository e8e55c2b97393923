//! Verilog and SystemVerilog as the rest of Causeway sees them.

use std::path::Path;
use std::sync::Arc;

use causeway_analysis::fix::Fixes;
use causeway_analysis::names::Naming;
use causeway_analysis::{Language, ListFaults, Toolchain};
use causeway_workspace::{File, FileType, FileTypes, Planner, Setting, Settings, Snapshot};

use crate::project::{self, FILE_TYPES, Modules, Nets};
use crate::settings::{DEFINES, FILES, INCLUDE, PARAMETERS, YOSYS};
use crate::yosys;

pub struct Verilog;

impl Language for Verilog {
    fn file_types(&self) -> &'static [FileType] {
        &FILE_TYPES
    }

    fn planner(&self) -> &'static dyn Planner {
        &Modules
    }

    fn naming(&self) -> Naming {
        Naming::HoversOnly(&Nets)
    }

    fn fixes(&self) -> &'static dyn Fixes {
        &Verilog
    }

    fn settings(&self) -> &'static [Setting] {
        &[INCLUDE, DEFINES, FILES, PARAMETERS, YOSYS]
    }

    fn toolchain(&self) -> Option<&'static dyn Toolchain> {
        Some(&Verilog)
    }
}

/// It has only waivers.
impl Fixes for Verilog {}

impl Toolchain for Verilog {
    fn start(&self, settings: &Settings, paths: &[&Path]) {
        let own = FileTypes(FILE_TYPES.iter().collect());
        if !settings.has(&YOSYS) && (settings.has(&FILES) || paths.iter().any(|path| own.of_path(path).is_some())) {
            yosys::start_early();
        }
    }

    fn stop(&self) {
        yosys::stop_all();
    }

    fn listed_files(&self, snapshot: &Snapshot) -> Result<Vec<Arc<File>>, ListFaults> {
        project::listed_files(snapshot)
    }

    fn files_for(&self, snapshot: &Snapshot, file: Arc<File>, folder: &Path) -> Vec<Arc<File>> {
        project::files_for(snapshot, file, folder)
    }

    fn has_testbench(&self, snapshot: &Snapshot, file: &Arc<File>) -> bool {
        project::has_testbench(snapshot, file)
    }
}
