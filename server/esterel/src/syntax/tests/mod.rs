mod limits;
mod messages;
mod recovery;
mod reuse;
mod sequential;
mod trees;

/// Three correct modules that between them use every construct.
const PLANT: &str = include_str!("plant.strl");
