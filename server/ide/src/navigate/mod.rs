//! The everyday editor features. Each language fills a table of [`names`]; the features read nothing else.

mod colours;
mod complete;
mod esterel;
mod languages;
mod names;
mod netlist;
mod outline;
mod references;
mod rename;
mod symbol;
mod unused;

pub use colours::{Colour, Token};
pub use complete::{Candidate, Completion};
pub(crate) use languages::NamesCache;
pub use names::Role;
pub use outline::{Match, Outline};
pub use references::Reference;
pub use symbol::{Symbol, SymbolKind};
