//! Reads RTLIL as Yosys writes it, with one statement on each line.

use std::str::{Lines as TextLines, SplitAsciiWhitespace};
use std::sync::atomic::{AtomicU64, Ordering};

use causeway_source::on_all_cores;
use compact_str::CompactString;
use rustc_hash::FxHashMap;

use super::*;

/// Named or not, in all modules.
const MOST_BITS: u64 = 100_000_000;

pub(crate) enum Unreadable {
    TooLarge,
    /// With the line.
    Malformed(String),
}

type Words<'a> = std::iter::Peekable<SplitAsciiWhitespace<'a>>;

/// Those that stand before a statement.
#[derive(Default)]
struct Attributes<'a> {
    lines: Option<Lines>,
    initial: Bits,
    is_full_case: bool,
    /// Each with the name that it is for.
    type_names: Vec<(&'a str, &'a str)>,
}

struct Parser<'a> {
    lines: TextLines<'a>,
    line: &'a str,
    /// The first word of the line, which has been taken from `words`.
    keyword: &'a str,
    words: Words<'a>,
    attributes: Attributes<'a>,
    /// The first bit and the width.
    wires: FxHashMap<&'a str, (u32, u32)>,
    total_bits: &'a AtomicU64,
}

pub(crate) fn parse(text: &str) -> Result<Netlist, Unreadable> {
    // Only the `end` of a module stands at the start of a line.
    let modules: Vec<&str> = text.split_inclusive("\nend\n").collect();
    let total_bits = AtomicU64::new(0);
    let bodies = on_all_cores(&modules, |module| {
        let (attributes, wires, words) =
            (Attributes::default(), FxHashMap::default(), "".split_ascii_whitespace().peekable());
        let mut parser =
            Parser { lines: module.lines(), line: "", keyword: "", words, attributes, wires, total_bits: &total_bits };
        parser.bodies().ok_or_else(|| match total_bits.load(Ordering::Relaxed) > MOST_BITS {
            true => Unreadable::TooLarge,
            false => Unreadable::Malformed(parser.line.trim().chars().take(100).collect()),
        })
    });
    let bodies: Vec<Body> = bodies.into_iter().collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect();
    Ok(Netlist {
        version: version_in(text.lines().next().unwrap_or_default()),
        by_name: bodies.iter().zip(0..).map(|(body, position)| (body.name.clone(), position)).collect(),
        bodies,
    })
}

/// From a line such as `Yosys 0.23+4 (git sha1 7ce5011)`. Empty if it has none.
pub fn version_in(line: &str) -> Vec<u32> {
    let version = line.split_once("Yosys ").and_then(|(_, rest)| rest.split([' ', '+', '-']).next());
    version.iter().flat_map(|version| version.split('.')).map_while(|part| part.parse().ok()).collect()
}

fn plain(name: &str) -> CompactString {
    name.strip_prefix('\\').unwrap_or(name).into()
}

/// From places such as `f.sv:3.10-4.2|f.sv:7.1`. Line 0 stands for none.
fn lines_of(places: &str) -> Option<Lines> {
    let lines = |place: &str| {
        let mut ends = place.rsplit_once(':')?.1.split('-').map(|end| end.split('.').next()?.parse::<u32>().ok());
        let first = ends.next()?.filter(|&line| line > 0)?;
        Some(Lines(first, ends.next().flatten().unwrap_or(first).max(first)))
    };
    places.split('|').filter_map(lines).max_by_key(|Lines(first, last)| last - first)
}

impl<'a> Parser<'a> {
    /// Goes to the next statement, and reads the attributes before it. At the end, the keyword is empty.
    fn advance(&mut self) -> Option<()> {
        self.attributes = Attributes::default();
        loop {
            let Some(line) = self.lines.next() else {
                self.keyword = "";
                return Some(());
            };
            (self.line, self.words) = (line, line.split_ascii_whitespace().peekable());
            self.keyword = self.words.next().unwrap_or("#");
            match self.keyword {
                "attribute" => self.attribute()?,
                comment if comment.starts_with('#') => {}
                _ => return Some(()),
            }
        }
    }

    fn attribute(&mut self) -> Option<()> {
        let (name, line) = (self.words.next()?, self.line);
        let text = || Some(line.split_once(" \"")?.1.trim_end_matches('"'));
        match name {
            "\\src" => self.attributes.lines = text().and_then(lines_of),
            "\\init" if text().is_none() => self.attributes.initial = self.signal()?,
            "\\is_full" => self.attributes.is_full_case = true,
            _ => self.attributes.type_names.extend(name.strip_prefix("\\type:").zip(text())),
        }
        Some(())
    }

    fn bodies(&mut self) -> Option<Vec<Body>> {
        let mut bodies = Vec::new();
        loop {
            self.advance()?;
            match self.keyword {
                "" => return Some(bodies),
                "autoidx" => {}
                "module" => bodies.push(self.body()?),
                _ => return None,
            }
        }
    }

    fn body(&mut self) -> Option<Body> {
        let mut body = Body { name: plain(self.words.next()?), lines: self.attributes.lines, ..Body::default() };
        self.wires.clear();
        loop {
            self.advance()?;
            match self.keyword {
                "end" => return Some(body),
                "parameter" => {}
                "wire" => {
                    let wire = self.wire(body.bit_count)?;
                    body.bit_count += wire.width;
                    body.wires.push(wire);
                }
                "memory" => {
                    let (options, name) = self.options()?;
                    let option = |name: &str| options.iter().find(|(own, _)| *own == name).map(|(_, value)| *value);
                    let (width, size) = (option("width").unwrap_or(1) as usize, option("size").unwrap_or(0) as usize);
                    let (offset, lines) = (option("offset").unwrap_or(0), self.attributes.lines);
                    body.memories.push(Memory { name: plain(name), width, size, offset, lines });
                }
                "cell" => body.cells.push(self.cell()?),
                "process" => body.processes.push(self.process()?),
                "connect" => body.connections.push(self.assignment()?),
                _ => return None,
            }
        }
    }

    /// And the name that follows them.
    fn options(&mut self) -> Option<(Vec<(&'a str, i64)>, &'a str)> {
        let mut options = Vec::new();
        loop {
            match self.words.next()? {
                name if name.starts_with(['\\', '$']) => return Some((options, name)),
                flag @ ("upto" | "signed") => options.push((flag, 1)),
                option => options.push((option, self.words.next()?.parse().ok()?)),
            }
        }
    }

    fn wire(&mut self, first: u32) -> Option<Wire> {
        let (options, name) = self.options()?;
        let Attributes { lines, initial, type_names, .. } = std::mem::take(&mut self.attributes);
        let is_own = |own: &str| name.strip_suffix(own).is_some_and(|scope| scope.ends_with(['\\', '.']));
        let type_name = type_names.iter().find(|(own, _)| is_own(own)).map(|(_, text)| (*text).to_owned());
        let is_users = name.starts_with('\\') && !name.contains("$func$");
        let mut wire =
            Wire { name: plain(name), is_users, first, width: 1, lines, initial, type_name, ..Wire::default() };
        for (option, value) in options {
            match option {
                "width" => wire.width = value.try_into().ok()?,
                "offset" => wire.offset = value,
                "upto" => wire.is_ascending = true,
                "signed" => wire.is_signed = true,
                "input" => wire.direction = Some(Direction::Input),
                "output" => wire.direction = Some(Direction::Output),
                "inout" => wire.direction = Some(Direction::Inout),
                _ => {}
            }
        }
        let total = self.total_bits.fetch_add(wire.width.into(), Ordering::Relaxed) + u64::from(wire.width);
        self.wires.insert(name, (first, wire.width));
        (total <= MOST_BITS).then_some(wire)
    }

    fn cell(&mut self) -> Option<Cell> {
        let (kind, name) = (plain(self.words.next()?), plain(self.words.next()?));
        let mut cell = Cell { kind, name, lines: self.attributes.lines, ..Cell::default() };
        loop {
            self.advance()?;
            match self.keyword {
                "end" => return Some(cell),
                "parameter" => {
                    let name = self.words.find(|word| word.starts_with(['\\', '$']))?;
                    let value = self.words.next()?.trim_matches('"').trim_start_matches('\\');
                    cell.parameters.extend((!name.ends_with("WIDTH")).then(|| (plain(name), value.into())));
                }
                "connect" => cell.ports.push((plain(self.words.next()?), self.signal()?)),
                _ => return None,
            }
        }
    }

    fn process(&mut self) -> Option<Process> {
        let mut process = Process { lines: self.attributes.lines, root: self.case(Vec::new())?, triggers: Vec::new() };
        while self.keyword != "end" {
            match (self.keyword, process.triggers.last_mut()) {
                ("sync", _) => {
                    let event = match self.words.next()? {
                        "always" => Event::Always,
                        "init" => Event::Start,
                        edge @ ("posedge" | "negedge") => Event::Edge(*self.signal()?.first()?, edge == "posedge"),
                        _ => Event::Other,
                    };
                    process.triggers.push(Trigger { event, updates: Vec::new(), writes: Vec::new() });
                }
                ("update", Some(trigger)) => trigger.updates.push(self.assignment()?),
                ("memwr", Some(trigger)) => trigger.writes.push(MemoryWrite {
                    memory: plain(self.words.next()?),
                    address: self.signal()?,
                    data: self.signal()?,
                    enables: self.signal()?,
                }),
                _ => return None,
            }
            self.advance()?;
        }
        Some(process)
    }

    /// Stops at the first statement that is no part of it.
    fn case(&mut self, patterns: Vec<Bits>) -> Option<Case> {
        let mut case = Case { patterns, ..Case::default() };
        loop {
            self.advance()?;
            match self.keyword {
                "assign" => case.assignments.push(self.assignment()?),
                "switch" => case.switches.push(self.switch()?),
                _ => return Some(case),
            }
        }
    }

    fn switch(&mut self) -> Option<Switch> {
        let (lines, is_full) = (self.attributes.lines, self.attributes.is_full_case);
        let mut switch = Switch { lines, is_full, selector: self.signal()?, cases: Vec::new() };
        self.advance()?;
        while self.keyword == "case" {
            let mut patterns = Vec::new();
            while self.words.peek().is_some() {
                patterns.push(self.signal()?);
                self.words.next_if_eq(&",");
            }
            switch.cases.push(self.case(patterns)?);
        }
        (self.keyword == "end").then_some(switch)
    }

    fn assignment(&mut self) -> Option<Assignment> {
        Some(Assignment { target: self.signal()?, value: self.signal()? })
    }

    fn signal(&mut self) -> Option<Bits> {
        let word = self.words.next()?;
        if word == "{" {
            let mut parts = Vec::new();
            while self.words.next_if_eq(&"}").is_none() {
                parts.push(self.signal()?);
            }
            return Some(parts.into_iter().rev().flatten().collect());
        }
        if !word.starts_with(['\\', '$']) {
            return self.constant(word);
        }
        let &(first, width) = self.wires.get(word)?;
        let Some(select) = self.words.next_if(|next| next.starts_with('[')) else {
            return Some((first..first + width).map(Bit::Net).collect());
        };
        let select = select.trim_matches(['[', ']']);
        let (high, low) = select.split_once(':').unwrap_or((select, select));
        let (high, low): (u32, u32) = (high.parse().ok().filter(|&high| high < width)?, low.parse().ok()?);
        Some((low..=high).map(|position| Bit::Net(first + position)).collect())
    }

    fn constant(&mut self, word: &str) -> Option<Bits> {
        let Some((width, digits)) = word.split_once('\'') else {
            let number: i64 = word.parse().ok()?;
            return Some((0..32).map(|position| Bit::of(number >> position & 1 == 1)).collect());
        };
        let bit = |digit: u8| match digit {
            b'0' | b'1' => Bit::of(digit == b'1'),
            b'z' => Bit::Z,
            b'-' => Bit::Any,
            _ => Bit::X,
        };
        let mut bits: Bits = digits.trim_start_matches('s').bytes().rev().map(bit).collect();
        let width = width.parse::<u32>().ok().filter(|&width| u64::from(width) <= MOST_BITS)?;
        bits.resize(width as usize, bits.last().copied().filter(|&last| last != Bit::One).unwrap_or(Bit::Zero));
        Some(bits)
    }
}
