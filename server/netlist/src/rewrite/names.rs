//! Fresh names for nets.

use causeway_source::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use super::flat::Flat;

/// The names that are taken, in lower case, for some tools ignore case.
pub(super) struct Names {
    taken: FxHashSet<String>,
    last_numbers: FxHashMap<String, usize>,
}

impl Names {
    pub fn new(unit: &Flat) -> Names {
        let mut seen: FxHashSet<Span> = FxHashSet::default();
        let models = unit.frames.iter().map(|frame| &*frame.linked.model).filter(|model| seen.insert(model.name.span));
        let nets = models.flat_map(|model| model.nets.iter().chain(model.dont_cares.iter().flat_map(|of| &of.nets)));
        Names { taken: nets.map(|net| net.text.as_str().to_lowercase()).collect(), last_numbers: FxHashMap::default() }
    }

    /// It needs no quotes in any format, and does not look like a bit of a bus.
    pub fn fresh(&mut self, stem: &str, suffix: &str) -> String {
        let stem = stem.replace(|letter: char| !letter.is_alphanumeric(), "_");
        let lead = if stem.starts_with(|letter: char| letter.is_ascii_digit()) { "n" } else { "" };
        let wanted = format!("{lead}{stem}_{suffix}");
        let number = self.last_numbers.entry(wanted.clone()).or_insert(1);
        let mut name = wanted.clone();
        while !self.taken.insert(name.to_lowercase()) {
            *number += 1;
            name = format!("{wanted}_{number}");
        }
        name
    }
}
