//! Designs in the formats of other tools.

mod aiger;
mod blif;

pub use aiger::{AigerForm, write_aiger};
pub use blif::write_blif;
