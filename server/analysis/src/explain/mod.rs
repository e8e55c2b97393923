//! What the editor shows on top of the text: hovers, values along a failing loop, verdicts, and pictures.

mod access;
mod chain;
mod conditions;
mod dead_code;
mod declaration;
mod explainer;
mod facts;
mod focus;
mod graph;
mod hints;
mod hover;
mod page;
mod picture;
mod table;
mod time_limit;
mod value;

pub use hints::{Lens, ValueHint};
pub use hover::Hover;
pub use picture::{LoopView, Timeline};
pub use time_limit::TimeLimit;
