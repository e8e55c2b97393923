//! What a language tells of the names in a file. The editor features read nothing else.

mod navigation;
mod symbol;
mod table;

pub use navigation::{Candidate, Colour, HoverNames, Naming, Navigation, names_of};
pub use symbol::{Symbol, SymbolKind};
pub use table::{Entity, EntityId, Exposure, Link, Names, Occurrence, Role};
