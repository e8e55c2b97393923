//! Reads traces: one instant a line, such as `Push Speed(3.5) => Open`.

use std::collections::VecDeque;
use std::io::{self, BufRead, Read};

use causeway_circuit::Event;
use causeway_source::{Encoding, LARGEST_FILE, decode};

/// The lines of a stream in any encoding, each as soon as it is complete.
pub struct Lines {
    reader: Box<dyn BufRead>,
    ready: VecDeque<String>,
}

impl Lines {
    pub fn new(reader: Box<dyn BufRead>) -> Lines {
        Lines { reader, ready: VecDeque::new() }
    }

    fn read_some(&mut self) -> io::Result<Vec<u8>> {
        let is_ascii_compatible = Encoding::announced_by(self.reader.fill_buf()?).character_set.is_ascii_compatible();
        let mut reader = (&mut self.reader).take(LARGEST_FILE + 1);
        let mut bytes = Vec::new();
        // In UTF-16 the byte of a line feed need not be one; but nobody types UTF-16, so it can be read whole.
        if is_ascii_compatible { reader.read_until(b'\n', &mut bytes) } else { reader.read_to_end(&mut bytes) }?;
        Ok(bytes)
    }
}

impl Iterator for Lines {
    type Item = Result<String, String>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.ready.is_empty() {
            let bytes = self.read_some().map_err(|error| error.to_string());
            match bytes.and_then(|bytes| decode(&bytes).map_err(|refusal| refusal.to_string())) {
                Ok((text, _)) => {
                    self.ready.extend(text.replace("\r\n", "\n").replace('\r', "\n").lines().map(Into::into))
                }
                Err(reason) => return Some(Err(format!("cannot read the trace: {reason}"))),
            }
        }
        self.ready.pop_front().map(Ok)
    }
}

/// The inputs on a line, or `None` for a comment. An empty line is an instant with no input.
pub fn parse(line: &str) -> Result<Option<Vec<Event>>, String> {
    let mut rest = line.trim_start();
    if rest.starts_with('#') {
        return Ok(None);
    }
    let mut events = Vec::new();
    while !rest.is_empty() && !rest.starts_with("=>") {
        let (name, after) = split_name(rest);
        if name.is_empty() {
            let found = after.chars().next().unwrap_or_default();
            return Err(format!("unexpected `{found}`; separate inputs by spaces, as in `Push Speed(3.5)`"));
        }
        let (value, after) = match after.trim_start().strip_prefix('(') {
            Some(inside) => split_value(name, inside).map(|(value, after)| (Some(value.to_owned()), after))?,
            None => (None, after),
        };
        events.push(Event { name: name.to_owned(), value });
        rest = after.trim_start();
    }
    Ok(Some(events))
}

/// The same for a circuit, whose names may hold any character but a space, and whose inputs have no values.
pub fn parse_nets(line: &str) -> Result<Option<Vec<Event>>, String> {
    let names = line.split("=>").take(1).flat_map(str::split_whitespace);
    Ok((!line.trim_start().starts_with('#'))
        .then(|| names.map(|name| Event { name: name.to_owned(), value: None }).collect()))
}

fn split_name(text: &str) -> (&str, &str) {
    let end = text.find(|character: char| character.is_whitespace() || "(),;=\"".contains(character));
    text.split_at(end.unwrap_or(text.len()))
}

/// Splits at the closing bracket. Nothing inside a string counts, and a doubled quote just reopens it.
fn split_value<'a>(name: &str, text: &'a str) -> Result<(&'a str, &'a str), String> {
    let mut is_in_string = false;
    let split = text.split_once(|character| {
        is_in_string ^= character == '"';
        character == ')' && !is_in_string
    });
    match split {
        Some((value, _)) if value.trim().is_empty() => Err(format!("`{name}()` has no value between its brackets")),
        Some((value, after)) => Ok((value.trim(), after)),
        None if is_in_string => Err(format!("the string given to `{name}` has no closing `\"`")),
        None => Err(format!("the value of `{name}` has no closing `)`")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn inputs(line: &str) -> Vec<String> {
        parse(line).unwrap().unwrap().iter().map(Event::to_string).collect()
    }

    #[test]
    fn outputs_and_comments_are_ignored() {
        assert_eq!(inputs(" Push\tSpeed ( -3.5 )=> Open(\""), ["Push", "Speed(-3.5)"]);
        assert_eq!(inputs("A=>B"), ["A"]);
        assert!(inputs("").is_empty());
        assert!(parse("  # A").unwrap().is_none());
    }

    #[test]
    fn a_string_may_hold_anything() {
        assert_eq!(inputs(r#"Say("a => "" ) #b") Go"#), [r#"Say("a => "" ) #b")"#, "Go"]);
    }

    #[test]
    fn mistakes_are_named() {
        for (line, reason) in [("A(1", "closing `)`"), ("A(\"x)", "closing `\"`"), ("A()", "no value"), ("A, B", "`,`")]
        {
            assert!(parse(line).err().unwrap().contains(reason), "{line}");
        }
    }

    #[test]
    fn lines_end_in_any_way() {
        for bytes in [&b"A\n\nB"[..], b"\xEF\xBB\xBFA\r\n\r\nB\r\n", b"A\r\rB\r", b"\xFF\xFEA\0\n\0\n\0B\0\n\0"] {
            assert_eq!(Lines::new(Box::new(bytes)).collect::<Result<Vec<_>, _>>().unwrap(), ["A", "", "B"]);
        }
    }
}
