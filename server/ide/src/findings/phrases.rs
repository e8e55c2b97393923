//! Small pieces of English.

use causeway_circuit::Dialect;

/// What one step of time is called.
pub(crate) fn instant(dialect: Dialect) -> &'static str {
    if dialect == Dialect::Circuit { "cycle" } else { "instant" }
}

pub(crate) fn quoted(name: &str) -> String {
    format!("`{name}`")
}

/// "a, b and c". Past `most` items, the rest are counted.
pub(crate) fn list(items: impl IntoIterator<Item = String>, most: usize) -> String {
    let mut items: Vec<String> = items.into_iter().collect();
    if items.len() > most + 1 {
        let rest = items.len() - most;
        items.truncate(most);
        items.push(format!("{rest} more"));
    }
    match items.split_last() {
        Some((last, [])) => last.clone(),
        Some((last, others)) => format!("{} and {last}", others.join(", ")),
        None => String::new(),
    }
}

/// The inputs of a run, with equal instants told together.
pub(super) fn narrate(run: &[Vec<String>], dialect: Dialect) -> String {
    const MOST_STRETCHES: usize = 8;
    let (instant, mut last) = (instant(dialect), 0);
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
pub(super) fn established(safe_instants: usize, dialect: Dialect) -> String {
    let instant = instant(dialect);
    match safe_instants {
        0 => "nothing was established".to_owned(),
        1 => format!("no failure in the first {instant}"),
        _ => format!("no failure in the first {safe_instants} {instant}s"),
    }
}

#[cfg(test)]
mod tests {
    use super::{Dialect, list, narrate};

    #[test]
    fn equal_instants_are_told_together() {
        let run = ["", "", "", "A", "AB", "AB"].map(|names| names.chars().map(String::from).collect());
        assert_eq!(
            narrate(&run, Dialect::Esterel),
            "no input in instants 1 to 3; `A` in instant 4; `A` and `B` in instants 5 and 6"
        );
    }

    #[test]
    fn lists_count_what_they_leave_out() {
        let letters = |text: &str| list(text.chars().map(String::from), 2);
        assert_eq!([letters(""), letters("a"), letters("ab")], ["", "a", "a and b"]);
        assert_eq!([letters("abc"), letters("abcde")], ["a, b and c", "a, b and 3 more"]);
    }
}
