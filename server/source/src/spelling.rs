//! Suggestions for misspelt names.

/// The candidate that `typed` most likely misspells, if any is close. Letter case costs nothing.
pub fn nearest_name<'a>(typed: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let (folded, mut tolerance, mut nearest) = (typed.to_lowercase(), typed.chars().count() / 3, None);
    let longest_difference = 2 * tolerance;
    for candidate in candidates {
        let is_possible = candidate != typed && candidate.len().abs_diff(typed.len()) <= longest_difference;
        if is_possible && least_distance(&folded, candidate) <= tolerance {
            let distance = strsim::osa_distance(&folded, &candidate.to_lowercase());
            if distance <= tolerance && nearest.is_none_or(|nearest| (distance, candidate) < nearest) {
                (nearest, tolerance) = (Some((distance, candidate)), distance);
            }
        }
    }
    nearest.map(|(_, candidate)| candidate)
}

/// A bound that spares most of a large design's names the full comparison: each letter with no partner costs an edit.
fn least_distance(folded: &str, candidate: &str) -> usize {
    if !folded.is_ascii() || !candidate.is_ascii() || folded.len() > u64::BITS as usize {
        return 0;
    }
    let mut taken = 0u64;
    for letter in candidate.bytes().map(|letter| letter.to_ascii_lowercase()) {
        let partners =
            folded.bytes().zip(0..).fold(0, |bits, (own, at)| bits | u64::from(own == letter) << at) & !taken;
        taken |= partners & partners.wrapping_neg();
    }
    folded.len().max(candidate.len()) - taken.count_ones() as usize
}

/// Whether `name` is in the text other than as a part of a longer name.
pub fn holds_word(text: &str, name: &str) -> bool {
    let continues_name = |character: char| character.is_ascii_alphanumeric() || character == '_';
    let stands_alone = |start: usize| {
        !text.get(..start).is_some_and(|before| before.ends_with(continues_name))
            && !text.get(start + name.len()..).is_some_and(|after| after.starts_with(continues_name))
    };
    memchr::memmem::find_iter(text.as_bytes(), name).any(stands_alone)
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
        assert_eq!(nearest_name("net1223", ["net1332", "NET1232", "net123", "net2123"]), Some("NET1232"));
        assert_eq!(nearest_name("Türe", ["TÜR", "Tor"]), Some("TÜR"));
    }
}
