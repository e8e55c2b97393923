//! Netlists in bench, BLIF and eqn: trees → tokens → models → linked models → circuit.

mod chunks;
mod fix;
mod history;
mod language;
mod link;
mod lower;
pub mod model;
mod navigate;
mod read;
mod revise;
mod rewrite;
mod tokens;
mod units;

pub use chunks::Chunks;
pub use history::History;
pub use language::Netlists;
pub use link::{Driver, Library, LinkedModel, Linker};
pub use lower::{Gates, compile};
pub use read::{Format, read};
