//! Esterel v5: tree → syntax → checked modules → kernel → circuit.

pub mod ast;
pub mod checked;
