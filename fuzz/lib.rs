//! The checks that the targets share with the seeded tests.

#[path = "../tests/support/buffer.rs"]
pub mod buffer;
#[path = "../tests/support/exercise.rs"]
pub mod exercise;
