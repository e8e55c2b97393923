//! The fixes of programs. `rewrite` proposes their edits, and the modules here have them proved.

mod acyclic;
mod offers;
mod plain;
mod program;
mod remedies;
mod versions;

pub(crate) use offers::ProgramFixes;
