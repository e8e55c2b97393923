//! Files, their settings, and the lookup of the definitions in them. It knows no language, and does no I/O of its own.
//!
//! A [`Workspace`] takes changes. A [`Snapshot`] is the workspace at one moment, and plans which units to examine.

pub mod cache;
mod disk;
mod file;
mod lookup;
mod plan;
mod settings;
mod snapshot;
mod unit;
mod vfs;
mod workspace;

pub use disk::{Disk, Stamp};
pub use file::{File, FileType, FileTypes, Location, Syntax};
pub use lookup::{Definition, Files, Hierarchy, Index, Scope, definitions, without_dots};
pub use plan::{HierarchyPlanner, StaticChecks, UnknownMain};
pub use settings::{Form, SETTINGS_FILE, Setting, Settings, Written};
pub use snapshot::{Frontends, Planner, Snapshot};
pub use unit::{Lower, Plan, Unit, ValidUnit, Verdict};
pub use workspace::{Work, Workspace};
