//! The methods that search for a proof or a failure, and the race in which they take turns.

mod bounded;
mod combinational;
mod correspondence;
mod deep_search;
mod engine;
mod induction;
mod pdr;
mod portfolio;
mod race;
mod random_search;
mod reach;
#[cfg(test)]
mod tests;

pub use combinational::holds_for_all_inputs;
pub use portfolio::decide;
