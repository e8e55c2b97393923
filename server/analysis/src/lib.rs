//! What is known about a snapshot: findings, hovers, navigation and proved fixes. It knows no language and no LSP type.
//!
//! An [`Analysis`] answers the questions, on a thread with a stack of [`causeway_source::STACK_SIZE`]. Each module
//! imports only from those on the lines below its own:
//!
//! - `actions`, `explain`, `navigate`, `report`: the questions;
//! - `analysis`, `language`: a snapshot with the languages, and what each must give;
//! - `fix`, `names`: the parts of that with which a language fixes and navigates;
//! - `outcome`: one unit's result, computed once;
//! - `findings`: from a design to its verdict and diagnostics.

mod actions;
mod analysis;
mod explain;
mod findings;
pub mod fix;
mod language;
pub mod names;
mod navigate;
mod outcome;
mod report;

pub use actions::{Action, Purpose};
pub use analysis::Analysis;
pub use explain::{Hover, Lens, LoopView, TimeLimit, Timeline, ValueHint};
pub use findings::{Examination, GoalResult, JudgedDesign, judged_circuit};
pub use language::{Language, Languages, ListFaults, Toolchain};
pub use navigate::{Completion, Match, Outline, Reference, Token};
pub use report::{CheckEvent, Diagnosis, NoDesign, Report, UnitReport};
