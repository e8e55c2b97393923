//! Suggestions for misspelt names.

/// The candidate that `typed` most likely misspells, if any is close. Letter case costs nothing.
pub fn nearest_name<'a>(typed: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let folded = typed.to_lowercase();
    let tolerance = typed.chars().count() / 3;
    candidates
        .into_iter()
        .filter(|candidate| *candidate != typed && candidate.len().abs_diff(typed.len()) <= 2 * tolerance)
        .map(|candidate| (strsim::osa_distance(&folded, &candidate.to_lowercase()), candidate))
        .filter(|(distance, _)| *distance <= tolerance)
        .min()
        .map(|(_, candidate)| candidate)
}

#[cfg(test)]
mod tests {
    use super::nearest_name;

    #[test]
    fn suggests_only_what_is_close() {
        assert_eq!(nearest_name("Bsuy", ["Go", "Busy"]), Some("Busy"));
        assert_eq!(nearest_name("go", ["Go", "No"]), Some("Go"));
        assert_eq!(nearest_name("A", ["B"]), None);
        assert_eq!(nearest_name("Lamp", ["Start"]), None);
    }
}
