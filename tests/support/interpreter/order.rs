//! Places in a term, and which of them can only run after another.

/// From a term to one of its parts.
#[derive(Clone, Copy, PartialEq)]
pub enum Step {
    Body,
    First,
    Second,
    Left,
    Right,
    Then,
    Otherwise,
}

/// The way down from the root of the term. No place runs twice in an instant, so it tells incarnations apart.
pub type Place = Vec<Step>;

/// Whether an emission lies in the reader's own statement, or later in a sequence around it.
///
/// Preemptions resume as tests, handlers follow their traps, and a loop's next lap follows what remains of this one.
pub fn is_after(emission: &Place, reader: &Place) -> bool {
    let parting = reader.iter().zip(emission).find(|(one, other)| one != other);
    emission.starts_with(reader) || parting == Some((&Step::First, &Step::Second))
}
