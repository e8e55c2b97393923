//! File lists, as simulators read them after `-f`. A list only ever names files, folders, macros and parameters.

use std::path::{Path, PathBuf};

use causeway_source::{Code, Diagnostic, FileId, Span};

use crate::{Define, Override};

const DEEPEST_LIST: usize = 32;
const MOST_LISTS: usize = 10_000;
/// Options of simulators that say nothing about the design, and take the next word.
const IGNORED_WITH_ARGUMENT: &str = "-o -l -s -top --top --top-module -timescale --timescale -work -L -P -Mdir --Mdir \
    -CFLAGS -LDFLAGS -access -cm -assert -sv_lib --prefix --language --default-language";
/// Those of other languages, and of other tools' settings.
const FOREIGN_EXTENSIONS: [&str; 12] = ["vhd", "vhdl", "c", "cc", "cpp", "o", "a", "so", "vlt", "sdc", "xdc", "tcl"];

/// What a list can reach.
pub trait Surroundings {
    fn text(&self, path: &Path) -> Option<(FileId, String)>;
    /// Whether there is a file, or a folder.
    fn exists(&self, path: &Path) -> bool;
    fn variable(&self, name: &str) -> Option<String>;
}

#[derive(Default)]
pub struct FileList {
    pub sources: Vec<PathBuf>,
    /// From `-v`. Their modules are used where needed, and are no units.
    pub library_files: Vec<PathBuf>,
    /// From `-y`. Each module there has a file of its own name.
    pub library_folders: Vec<PathBuf>,
    pub library_extensions: Vec<String>,
    pub include: Vec<PathBuf>,
    pub defines: Vec<Define>,
    pub parameters: Vec<Override>,
    /// The lists themselves.
    pub lists: Vec<FileId>,
    pub errors: Vec<Diagnostic>,
}

struct Reader<'a> {
    found: &'a mut FileList,
    surroundings: &'a dyn Surroundings,
    /// Where a relative path may start, in order.
    bases: [&'a Path; 2],
    depth: usize,
}

impl FileList {
    /// Adds a list, whose paths start at `base` or else at its own folder. Returns whether it could be read.
    pub fn read(&mut self, path: &Path, base: &Path, surroundings: &dyn Surroundings) -> bool {
        Reader { found: self, surroundings, bases: [base, base], depth: 0 }.list(path, false)
    }
}

impl Reader<'_> {
    fn list(&mut self, path: &Path, is_self_relative: bool) -> bool {
        let Some((file, text)) = self.surroundings.text(path) else { return false };
        self.found.lists.push(file);
        let folder = path.parent().unwrap_or(path);
        let bases = if is_self_relative { [folder, self.bases[0]] } else { [self.bases[0], folder] };
        let mut inner = Reader { found: self.found, surroundings: self.surroundings, bases, depth: self.depth + 1 };
        let mut words = words(file, &text).into_iter().peekable();
        while let Some((word, span)) = words.next() {
            let takes_argument = matches!(word, "-f" | "-F" | "-file" | "-c" | "-v" | "-y" | "-I" | "-D" | "-G")
                || matches!(word, "-incdir" | "-define")
                || IGNORED_WITH_ARGUMENT.split_whitespace().any(|option| option == word);
            let (option, (argument, span)) = match words.next_if(|_| takes_argument) {
                Some(argument) => (word, argument),
                None if takes_argument => ("?", (word, span)),
                None => (split_option(word).0, (split_option(word).1, span)),
            };
            if let Err((code, message)) = inner.entry(option, argument) {
                inner.found.errors.push(Diagnostic::new(code, span, message));
            }
            // An option that is not known may have an argument, such as a number.
            let is_value = |(next, _): &(&str, Span)| !next.starts_with(['-', '+']) && !next.contains(['.', '/', '$']);
            words.next_if(|next| option == "-" && is_value(next));
        }
        true
    }

    fn entry(&mut self, option: &str, argument: &str) -> Result<(), (Code, String)> {
        let invalid = |message: String| (Code::InvalidSettings, message);
        if matches!(option, "-" | "+") || IGNORED_WITH_ARGUMENT.split_whitespace().any(|known| known == option) {
            return Ok(());
        }
        let argument = self.with_variables(argument).map_err(invalid)?;
        let unreadable = || (Code::UnreadableFile, format!("cannot read `{argument}`, which this list names"));
        let parts = || {
            let mut is_quoted = false;
            let is_separator = move |letter: char| {
                is_quoted ^= letter == '"';
                letter == '+' && !is_quoted
            };
            argument.split(is_separator).filter(|part| !part.is_empty())
        };
        let define =
            |text| Define::parse(text).ok_or_else(|| invalid(format!("`{text}` is not `NAME` or `NAME=VALUE`")));
        let path = self.path(&argument);
        let is_foreign = path.extension().is_some_and(|own| FOREIGN_EXTENSIONS.iter().any(|end| own == *end));
        match option {
            "?" => return Err(invalid(format!("`{argument}` lacks its argument"))),
            "-f" | "-F" | "-file" | "-c" if self.depth == DEEPEST_LIST || self.found.lists.len() > MOST_LISTS => {
                self.depth = DEEPEST_LIST;
                return Err((Code::LimitExceeded, "this leads to a list that names itself".into()));
            }
            "-f" | "-F" | "-file" | "-c" => self.list(&path, option == "-F").then_some(()).ok_or_else(unreadable)?,
            "" if is_foreign => {}
            "" | "-v" if !self.surroundings.exists(&path) => return Err(unreadable()),
            "" => self.found.sources.push(path),
            "-v" => self.found.library_files.push(path),
            "-y" => self.found.library_folders.push(path),
            "-I" | "-incdir" => self.found.include.push(path),
            "+incdir+" => self.found.include.extend(parts().map(|folder| self.path(folder)).collect::<Vec<_>>()),
            "+libext+" => self.found.library_extensions.extend(parts().map(str::to_owned)),
            "+define+" => self.found.defines.extend(parts().map(define).collect::<Result<Vec<_>, _>>()?),
            "-D" | "-define" => self.found.defines.push(define(&argument)?),
            _ => {
                let given = Override::parse(&argument);
                self.found.parameters.push(given.ok_or_else(|| invalid(format!("`{argument}` is not `NAME=VALUE`")))?);
            }
        }
        Ok(())
    }

    fn path(&self, written: &str) -> PathBuf {
        let written = written.trim_matches('"');
        let backslashes_turned = written.replace('\\', "/");
        let mut candidates =
            [written, &backslashes_turned].into_iter().flat_map(|name| self.bases.map(|base| base.join(name)));
        candidates.find(|path| self.surroundings.exists(path)).unwrap_or_else(|| self.bases[0].join(written))
    }

    /// Replaces `$NAME`, `${NAME}` and `$(NAME)`.
    fn with_variables(&self, mut text: &str) -> Result<String, String> {
        let mut result = String::new();
        while let Some((before, after)) = text.split_once('$') {
            let bracketed = after.strip_prefix(['{', '(']).and_then(|inner| inner.split_once(['}', ')']));
            let plain_end = after.find(|letter: char| !letter.is_ascii_alphanumeric() && letter != '_');
            let (name, rest) = bracketed.unwrap_or_else(|| after.split_at(plain_end.unwrap_or(after.len())));
            let value = if name.is_empty() { Some("$".to_owned()) } else { self.surroundings.variable(name) };
            result.extend([before, &value.ok_or(format!("the environment variable `{name}` is not set"))?]);
            text = rest;
        }
        Ok(result + text)
    }
}

/// The option is empty for a file, and a bare sign for one that is not known.
fn split_option(word: &str) -> (&str, &str) {
    let known = ["+incdir+", "+define+", "+libext+", "-pvalue+", "-I", "-D", "-G"];
    let length = known.iter().find(|option| word.starts_with(**option)).map(|option| option.len());
    word.split_at(length.unwrap_or(usize::from(word.starts_with(['-', '+']))))
}

/// Without comments. Quotes keep a word with spaces together.
fn words(file: FileId, text: &str) -> Vec<(&str, Span)> {
    let (mut words, mut rest) = (Vec::new(), text);
    loop {
        rest = rest.trim_start_matches(|letter: char| letter.is_whitespace() || letter == '\u{feff}');
        let mut is_quoted = false;
        let ends_word = |letter: char| {
            is_quoted ^= letter == '"';
            matches!(letter, '\n' | '\r') || letter.is_whitespace() && !is_quoted
        };
        let length = match rest.as_bytes() {
            [] => return words,
            [b'#', ..] | [b'/', b'/', ..] => rest.find(['\n', '\r']).unwrap_or(rest.len()),
            [b'/', b'*', ..] => rest[2..].find("*/").map_or(rest.len(), |end| end + 4),
            _ => {
                let (start, length) = (text.len() - rest.len(), rest.find(ends_word).unwrap_or(rest.len()));
                // Elsewhere two slashes may be part of a path.
                let comment =
                    [".v//", ".sv//"].iter().find_map(|mark| Some(rest[..length].find(mark)? + mark.len() - 2));
                let length = comment.unwrap_or(length);
                words.extend(
                    (&rest[..length] != "\\").then(|| (&rest[..length], Span::new(file, start..start + length))),
                );
                length
            }
        };
        rest = &rest[length..];
    }
}
