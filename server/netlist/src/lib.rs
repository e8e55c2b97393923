//! Netlists in bench, BLIF and eqn: trees → tokens → models → linked models → circuit.

mod chunks;
mod history;
mod link;
mod lower;
mod machine;
pub mod model;
mod read;
mod revise;
pub mod rewrite;
mod tokens;

pub use chunks::Chunks;
pub use history::History;
pub use link::{Driver, Library, LinkedModel, Linker};
pub use lower::{Gates, compile};
pub use machine::NetData;
pub use read::{Format, read};
