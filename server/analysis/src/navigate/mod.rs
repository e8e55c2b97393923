//! The everyday editor features, on the tables of [`crate::names`].

mod colours;
mod complete;
mod outline;
mod references;
mod rename;
mod symbol;
mod unused;

pub use colours::Token;
pub use complete::Completion;
pub use outline::{Match, Outline};
pub use references::Reference;
