//! Rewrites of programs. They only propose edits: whoever asks must prove the result.

mod cycle_removal;
mod environment;
mod layout;
mod logic;
mod ports;
mod program;
mod rebinding;
mod remedies;
mod splitting;
mod thread;
mod unemit;
mod uses;
mod versions;
mod visibility;

pub use cycle_removal::remove_cycles;
pub use logic::Effort;
pub use program::Program;
pub use rebinding::Passing;
pub use remedies::{Remedied, Remedy};
pub use splitting::{Split, split};
pub use unemit::remove_unemit;
pub use visibility::Pruning;

/// Why a rewrite cannot be made, as a clause for the user.
pub type Declined = String;
