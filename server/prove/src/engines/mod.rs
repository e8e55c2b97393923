//! The methods that reason about reachable states, and the portfolio in which they take turns.

mod bounded;
mod engine;
mod induction;
mod pdr;
mod portfolio;
mod random_search;
#[cfg(test)]
mod tests;

pub use portfolio::decide;
