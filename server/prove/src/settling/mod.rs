//! What explains a loop beyond its verdict: when it settles (Neiroukh), and how long that takes (Riedel, Mendler).
//!
//! Both work on a `slice` of the circuit. They guess by simulation, and then ask the prover for an instant that the
//! guess does not account for, until there is none. As for a goal, a run ends when a cycle in the cone of influence
//! fails; a cycle elsewhere cannot change what the wires see.

mod cover;
mod cubes;
mod instants;
mod slice;
mod time;
mod unroll;

pub use cover::{Cover, CoverQuestion, Scope, settling_cover};
pub use time::{SettlingTime, settling_time};
