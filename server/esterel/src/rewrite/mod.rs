//! Rewrites of programs. They only propose edits: whoever asks must prove the result.

mod environment;
mod layout;
mod ports;
mod program;
mod rebinding;
mod remedies;
mod shadow;
mod shadow_logic;
mod shadow_thread;
mod sight;
mod splitting;
mod uses;
mod versions;
mod withdrawal;

pub use program::Program;
pub use rebinding::Passing;
pub use remedies::{Remedied, Remedy};
pub use shadow::{Effort, shadow};
pub use sight::Pruning;
pub use splitting::{Split, split};
pub use withdrawal::remove_unemit;

/// Why a rewrite cannot be made, as a clause for the user.
pub type Declined = String;
