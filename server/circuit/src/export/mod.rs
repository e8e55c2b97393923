//! Designs in the formats of other tools.

mod aiger;
mod blif;
mod dot;
mod picture;
mod picture_layout;
#[cfg(test)]
mod picture_tests;
mod svg;
mod vcd;

pub use aiger::{AigerForm, write_aiger};
pub use blif::write_blif;
pub use dot::write_dot;
pub use picture::{Picture, PictureNode, PicturePlace};
pub use svg::write_svg;
pub use vcd::Waveform;
