//! The fuzz targets in a quick, seeded form: real programs typed, damaged and edited at random, in every language.
#![cfg(test)]

#[path = "../../../tests/support/buffer.rs"]
pub mod buffer;
#[path = "../../../tests/support/exercise.rs"]
pub mod exercise;

use std::path::{Path, PathBuf};
use std::{env, fs};

use causeway_languages::LANGUAGES;
use causeway_source::decode;
use rand::rngs::SmallRng;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};

use crate::exercise::{ask_everything, on_large_stack, open};

/// In bytes. Typing takes time with the square of the length.
const LONGEST_PROGRAM: usize = 1500;

#[rustfmt::skip]
const ODDITIES: &[&str] = &[
    "", "\n", "\r", "\r\n", "\t", "\u{c}", "\u{feff}", "\u{a0}", "\u{2028}", "é", "😀", "\"", "\\", "(", ")", "[", "]",
    ";", "%", "%{", "#", "/*", "`", "0", "-1", "4294967296", "99999999999999999999999", "causeway: assert ",
];

/// The name and the text of each short source file under a folder, in a fixed order.
fn programs(folder: &Path) -> Vec<(String, String)> {
    let mut paths: Vec<PathBuf> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let read = |path: &PathBuf| {
        LANGUAGES.file_types().of_path(path)?;
        let (text, _) = decode(&fs::read(path).ok()?).ok().filter(|(text, _)| text.len() <= LONGEST_PROGRAM)?;
        Some((path.file_name()?.to_str()?.to_owned(), text))
    };
    paths.iter().flat_map(|path| if path.is_dir() { programs(path) } else { Vec::from_iter(read(path)) }).collect()
}

fn own_programs(folder: &str) -> Vec<(String, String)> {
    let programs = programs(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(folder));
    assert!(!programs.is_empty());
    programs
}

/// Words, and single other characters.
fn pieces(text: &str) -> Vec<&str> {
    let mut rest = text;
    let next = || {
        let word = rest.find(|character: char| !character.is_alphanumeric() && character != '_').unwrap_or(rest.len());
        let piece;
        (piece, rest) = rest.split_at(word.max(rest.chars().next()?.len_utf8()));
        Some(piece)
    };
    std::iter::from_fn(next).collect()
}

/// Putting one word for another often leaves the syntax sound, and so reaches the later stages.
fn damaged(text: &str, random: &mut SmallRng) -> String {
    let mut pieces = pieces(text);
    let words: Vec<usize> = (0..pieces.len()).filter(|&at| pieces[at].starts_with(char::is_alphanumeric)).collect();
    let Some(&word) = words.choose(random) else { return text.into() };
    let lines: Vec<&str> = text.split_inclusive('\n').collect();
    let (anywhere, line) = (random.random_range(0..pieces.len()), random.random_range(0..lines.len()));
    match random.random_range(0..6) {
        0 => pieces[anywhere] = ODDITIES.choose(random).unwrap(),
        1 => pieces.insert(anywhere, ODDITIES.choose(random).unwrap()),
        2 => pieces = [&lines[..line], &lines[line + 1..]].concat(),
        3 => pieces = [&lines[..line], &[*lines.choose(random).unwrap()], &lines[line..]].concat(),
        _ => pieces[word] = pieces[*words.choose(random).unwrap()],
    }
    pieces.concat()
}

fn damage_each(programs: &[(String, String)], rounds: usize) {
    let mut random = SmallRng::seed_from_u64(1);
    for (name, text) in programs.iter().cycle().take(rounds * programs.len()) {
        let text = (0..random.random_range(1..4)).fold(text.clone(), |text, _| damaged(&text, &mut random));
        println!("{name}: {text:?}");
        exercise::file(name, text.as_bytes());
    }
}

fn type_each(programs: &[(String, String)]) {
    on_large_stack(|| {
        for (name, text) in programs {
            let mut buffer = open(name, "");
            // No position lies between a carriage return and its line feed.
            for (at, character) in text.replace("\r\n", "\n").char_indices() {
                buffer.splice(at..at, &character.to_string());
                ask_everything(&buffer, buffer.text.len());
            }
            buffer.workspace.settings = Default::default();
            assert_eq!(buffer.diagnose(), buffer::Buffer::open(name, &buffer.text).diagnose(), "{name}");
        }
    });
}

#[test]
fn the_examples_can_be_typed_character_by_character() {
    type_each(&own_programs("examples"));
}

#[test]
fn damaged_programs_break_nothing() {
    damage_each(&[own_programs("examples"), own_programs("tests/cases")].concat(), 10);
}

#[test]
fn random_edits_give_what_opening_the_text_gives() {
    let mut random = SmallRng::seed_from_u64(2);
    for (name, text) in own_programs("examples").iter().flat_map(|program| [program; 4]) {
        let material = [pieces(text), ODDITIES.repeat(10)].concat();
        let change = |_| {
            let (line, column) =
                (random.random_range(0..=text.lines().count().min(250) as u8), random.random_range(0..30));
            let other_end = (line + u8::from(random.random_ratio(1, 8)), random.random_range(0..30));
            ([(line, column), other_end], material.choose(&mut random).unwrap().to_string())
        };
        exercise::edits(name, text, &(0..6).map(change).collect::<Vec<_>>());
    }
}

#[test]
#[ignore = "needs the folder of the corpus in CAUSEWAY_CORPUS"]
fn the_corpus_can_be_typed_and_damaged() {
    let programs = programs(Path::new(&env::var_os("CAUSEWAY_CORPUS").unwrap()));
    assert!(!programs.is_empty());
    damage_each(&programs, 10);
    type_each(&programs.iter().step_by(programs.len().div_ceil(40)).cloned().collect::<Vec<_>>());
}
