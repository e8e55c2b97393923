//! The words of a program, and the names in scope while they are read.

use super::term::{Code, Name, OUTERMOST_EXIT};

pub type Parsed<T> = Result<T, String>;

pub struct Parser<'a> {
    /// The next word is last.
    words: Vec<&'a str>,
    pub signals: Vec<Name>,
    pub traps: Vec<(Name, Code)>,
    pub free_code: Code,
}

impl<'a> Parser<'a> {
    pub fn new(source: &'a str) -> Parser<'a> {
        let mut words = Vec::new();
        for line in source.lines() {
            let mut rest = line.split('%').next().unwrap_or_default().trim_start();
            while let Some(first) = rest.chars().next() {
                let length = match rest.find(|character: char| !character.is_ascii_alphanumeric() && character != '_') {
                    Some(0) if rest.starts_with("||") || rest.starts_with(":=") => 2,
                    Some(0) => first.len_utf8(),
                    end => end.unwrap_or(rest.len()),
                };
                words.push(&rest[..length]);
                rest = rest[length..].trim_start();
            }
        }
        words.reverse();
        Parser { words, signals: Vec::new(), traps: Vec::new(), free_code: OUTERMOST_EXIT }
    }

    pub fn word(&mut self) -> Parsed<&'a str> {
        self.words.pop().ok_or_else(|| "the program ends too soon".to_owned())
    }

    pub fn accept(&mut self, word: &str) -> bool {
        self.words.pop_if(|next| *next == word).is_some()
    }

    /// Takes the words of the phrase, which are separated by spaces.
    pub fn require(&mut self, phrase: &str) -> Parsed<()> {
        match phrase.split(' ').find(|word| !self.accept(word)) {
            Some(word) => Err(format!("expected `{word}`, found {:?}", self.words.last())),
            None => Ok(()),
        }
    }

    pub fn end(&mut self, keyword: &str) -> Parsed<()> {
        self.require("end")?;
        self.accept(keyword);
        Ok(())
    }

    pub fn number(&mut self) -> Option<i32> {
        let number = self.words.last()?.parse().ok()?;
        self.words.pop();
        Some(number)
    }

    pub fn signal_name(&mut self) -> Parsed<Name> {
        let word = self.word()?;
        self.signals.iter().find(|name| ***name == *word).cloned().ok_or_else(|| format!("no signal `{word}`"))
    }
}
