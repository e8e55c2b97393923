//! Small pieces of English.

use causeway_circuit::Dialect;
use causeway_source::{list, quoted};

pub(super) const MAY_NOT_BE_SHORTEST: &str =
    "the failure is certain, but a shorter run may lead to it too; a longer `timeout` gives more time to find one";

/// Sorts names, and tells three or more that differ only in consecutive numbers as a range.
pub(crate) fn name_ranges(names: Vec<String>) -> Vec<String> {
    let split = |name: &String| {
        let end = name.rfind(|letter: char| letter.is_ascii_digit()).map_or(0, |last| last + 1);
        let start = name[..end].trim_end_matches(|letter: char| letter.is_ascii_digit()).len();
        ((name[..start].to_owned(), name[end..].to_owned()), name[start..end].parse::<u64>().ok())
    };
    let mut names: Vec<_> = names.into_iter().map(|name| (split(&name), name)).collect();
    names.sort();
    let ranges = names.chunk_by(|((stem, number), _), ((next_stem, next), _)| {
        stem == next_stem && number.is_some_and(|number| number.checked_add(1) == *next)
    });
    let tell = |range: &[(_, String)]| match range {
        [(_, first), _, .., (_, last)] => vec![format!("{first}..{last}")],
        _ => range.iter().map(|(_, name)| name.clone()).collect(),
    };
    ranges.flat_map(tell).collect()
}

/// The inputs of a run, with equal instants told together.
pub(super) fn narrate(run: &[Vec<String>], dialect: Dialect) -> String {
    const MOST_STRETCHES: usize = 8;
    let (instant, mut last) = (dialect.instant(), 0);
    let stretches = run.chunk_by(|one, next| one == next).map(|stretch| {
        let first = last + 1;
        last += stretch.len();
        let names = list(stretch[0].iter().map(|name| quoted(name)), 4);
        let inputs = if names.is_empty() { "no input" } else { &names };
        let inputs = if dialect == Dialect::Circuit { format!("{inputs} at 1") } else { inputs.to_owned() };
        match stretch.len() {
            1 => format!("{inputs} in {instant} {first}"),
            2 => format!("{inputs} in {instant}s {first} and {last}"),
            _ => format!("{inputs} in {instant}s {first} to {last}"),
        }
    });
    let mut stretches: Vec<String> = stretches.collect();
    if stretches.len() > MOST_STRETCHES {
        stretches.splice(MOST_STRETCHES / 2..stretches.len() - MOST_STRETCHES / 2, ["...".to_owned()]);
    }
    stretches.join("; ")
}

/// What a search that ran out of time has established.
pub(crate) fn established(safe_instants: usize, dialect: Dialect) -> String {
    let instant = dialect.instant();
    match safe_instants {
        0 => "nothing was established".to_owned(),
        1 => format!("no failure in the first {instant}"),
        _ => format!("no failure in the first {safe_instants} {instant}s"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equal_instants_are_told_together() {
        let run = ["", "", "", "A", "AB", "AB"].map(|names| names.chars().map(String::from).collect());
        assert_eq!(
            narrate(&run, Dialect::Program),
            "no input in instants 1 to 3; `A` in instant 4; `A` and `B` in instants 5 and 6"
        );
    }

    #[test]
    fn consecutive_names_become_a_range() {
        let names = ["t[10]", "a", "t[9]", "t[8]", "u1", "u2", "t[3]"].map(String::from).to_vec();
        assert_eq!(name_ranges(names), ["a", "t[3]", "t[8]..t[10]", "u1", "u2"]);
    }
}
