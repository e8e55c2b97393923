//! Traces, compared whatever the order of the signals within an instant.

use std::fmt;

const CAUSALITY_ERROR: &str = "!causality-error";

#[derive(Debug, PartialEq)]
pub struct Instant {
    pub inputs: Vec<String>,
    pub outputs: Vec<String>,
}

impl Instant {
    /// An instant with no outputs given is one that does not settle.
    pub fn new(mut inputs: Vec<String>, outputs: Option<Vec<String>>) -> Instant {
        let mut outputs = outputs.unwrap_or_else(|| vec![CAUSALITY_ERROR.to_owned()]);
        inputs.sort();
        outputs.sort();
        Instant { inputs, outputs }
    }

    pub fn fails(&self) -> bool {
        self.outputs == [CAUSALITY_ERROR]
    }
}

impl fmt::Display for Instant {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{} => {}", self.inputs.join(" "), self.outputs.join(" "))
    }
}

pub fn parse(text: &str) -> Vec<Instant> {
    let instant = |line| {
        let words = words(line);
        let mut sides = words.split(|word| word == "=>").map(<[String]>::to_vec);
        Instant::new(sides.next().unwrap_or_default(), Some(sides.next().unwrap_or_default()))
    };
    text.lines().filter(|line| !line.starts_with('#')).map(instant).collect()
}

fn words(line: &str) -> Vec<String> {
    let mut is_in_string = false;
    let is_separator = |character: char| {
        is_in_string ^= character == '"';
        character.is_whitespace() && !is_in_string
    };
    line.split(is_separator).filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

pub fn inputs(trace: &[Instant]) -> Vec<Vec<String>> {
    trace.iter().map(|instant| instant.inputs.clone()).collect()
}

/// Describes the first difference.
pub fn compare(expected: &[Instant], found: &[Instant]) -> Result<(), String> {
    let length = expected.len().max(found.len());
    let Some(index) = (0..length).find(|&index| expected.get(index) != found.get(index)) else { return Ok(()) };
    let show = |trace: &[Instant]| trace.get(index).map_or("the end".to_owned(), |instant| format!("`{instant}`"));
    let before = inputs(&expected[..index]);
    Err(format!("in instant {}, after {before:?}, expected {}, found {}", index + 1, show(expected), show(found)))
}
