//! The everyday editor features. Each language fills a table of [`names`]; the features read nothing else.

mod esterel;
mod languages;
mod names;
mod netlist;
mod symbol;

pub(crate) use languages::NamesCache;
pub use symbol::{Symbol, SymbolKind};
