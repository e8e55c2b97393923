//! The prover: decides whether a circuit's cycles settle, and whether a wire can be 1. It knows no language.
//!
//! `prover` shares the time among the goals. For each, `examine` copies its logic (`cone`) and tries the methods,
//! cheapest first: simulation (`simulate`), SAT in all states, and then, in `reach`, bounded search, induction and
//! `pdr`. A witness is replayed before it goes out, and a proof is confirmed by `check`.

mod bounded;
mod budget;
mod cache;
mod check;
mod cone;
mod engine;
mod examine;
mod facts;
mod fingerprint;
mod hindsight;
mod induction;
mod insight;
mod outcome;
mod pdr;
mod prover;
mod reach;
mod sat;
mod scout;
mod simulate;
#[cfg(test)]
mod tests;

pub use budget::Budget;
pub use cache::Cache;
pub use insight::{Cover, CoverQuestion, Scope, SettlingTime, settling_cover, settling_time};
pub use outcome::{Goal, Outcome, Proof, Witness};
pub use prover::Prover;
