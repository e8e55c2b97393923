//! The prover: decides whether a circuit's cycles settle, and whether a wire can be 1. It knows no language.
//!
//! `prover` shares the time among the goals. For each, `examine` copies its logic (`cone`) and tries the methods,
//! cheapest first: simulation (`simulate`), SAT in all states (`sat`, `sweep`), and then the `engines`. A witness is
//! replayed before it goes out, and a proof is confirmed by `check`. `settling` explains a loop beyond its verdict.

mod budget;
mod cache;
mod check;
mod cone;
mod engines;
mod examine;
mod outcome;
mod prover;
mod sat;
mod settling;
mod simulate;
mod state_set;
mod sweep;

pub use budget::Budget;
pub use cache::Cache;
pub use outcome::{Goal, Outcome, Proof, Witness};
pub use prover::Prover;
pub use settling::{Cover, CoverQuestion, Scope, SettlingTime, settling_cover, settling_time};
