//! What Yosys is given. It sees copies under names of our own, so no name of the user's can become a command.

use causeway_circuit::Design;
use causeway_source::{Code, Diagnostic, FileId, Span};

use crate::{Failure, Module, Outline, json, lower};

pub const SCRIPT_FILE: &str = "script.ys";
pub const RESULT_FILE: &str = "result.json";

/// The steps of `proc`, less those that optimise. The buffers keep apart the names that an `assign` joins.
const PASSES: &str = "proc_clean\nproc_rmdead\nproc_prune\nproc_init\nproc_arst\ninsbuf w:* w:$* %d\nproc_mux\n\
    proc_dlatch\nproc_dff\nproc_memwr\nproc_clean\ninsbuf\n";

/// Files to put in an empty folder, by their names, among them [`SCRIPT_FILE`]. That writes [`RESULT_FILE`].
pub struct Job {
    pub files: Vec<(String, String)>,
}

/// A macro from the settings.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Define {
    name: String,
    value: String,
}

impl Define {
    /// From `NAME` or `NAME=VALUE`.
    pub fn parse(text: &str) -> Option<Define> {
        let (name, value) = text.split_once('=').unwrap_or((text, "1"));
        let is_one_line = !value.contains(char::is_control) && !value.ends_with('\\');
        (is_plain_name(name) && is_one_line).then(|| Define { name: name.into(), value: value.into() })
    }
}

fn is_plain_name(name: &str) -> bool {
    name.starts_with(|letter: char| letter.is_ascii_alphabetic() || letter == '_')
        && name.chars().all(|letter| letter.is_ascii_alphanumeric() || "_$".contains(letter))
}

pub struct Source<'a> {
    pub file: FileId,
    pub text: &'a str,
    pub outline: &'a Outline,
    /// Its name ends in `.v`, so it may use SystemVerilog's keywords as names.
    pub may_be_plain: bool,
    /// The file that each of its includes means, where one was found.
    pub includes: &'a [(Span, FileId)],
}

/// All the files of one unit.
pub struct Sources<'a> {
    pub(crate) top: &'a Module,
    pub(crate) files: Vec<Source<'a>>,
    line_starts: Vec<Vec<u32>>,
}

impl<'a> Sources<'a> {
    pub fn new(top: &'a Module, files: Vec<Source<'a>>) -> Sources<'a> {
        let line_starts = files.iter().map(|source| line_starts(source.text)).collect();
        Sources { top, files, line_starts }
    }

    /// `run` has Yosys do a job, and returns the result file.
    pub fn compile(
        &self,
        defines: &[Define],
        run: &dyn Fn(&Job) -> Result<Vec<u8>, Failure>,
    ) -> Result<Design, Vec<Diagnostic>> {
        if !is_plain_name(&self.top.name) {
            return Err(vec![self.not_analysed(self.top.name_span, "a unit cannot have an escaped name")]);
        }
        if let Some(span) = self.endless_include() {
            return Err(vec![Diagnostic::new(
                Code::LimitExceeded,
                span,
                "this leads to a file that includes itself, with no `ifndef` to stop it",
            )]);
        }
        let result = run(&self.job(defines, false)).or_else(|failure| {
            if !failure.is_of_syntax() || !self.files.iter().any(|source| source.may_be_plain) {
                return Err(failure);
            }
            // The reading that gets further is the one that was meant.
            run(&self.job(defines, true))
                .map_err(|second| if self.place_of(&second) > self.place_of(&failure) { second } else { failure })
        });
        let result = result.map_err(|failure| vec![self.explain(&failure)])?;
        let netlist = serde_json::from_str(&json::with_bytes_restored(&result)).map_err(|error| {
            vec![self.not_analysed(self.top.name_span, &format!("what Yosys wrote cannot be read ({error})"))]
        })?;
        lower::lower(self, &netlist)
    }

    fn endless_include(&self) -> Option<Span> {
        let mut open: Vec<&Source> = self.files.iter().filter(|source| !source.text.contains("`if")).collect();
        loop {
            let files: Vec<FileId> = open.iter().map(|source| source.file).collect();
            let onward = |source: &Source| Some(source.includes.iter().find(|(_, file)| files.contains(file))?.0);
            open.retain(|source| onward(source).is_some());
            if open.len() == files.len() {
                return onward(open.first()?);
            }
        }
    }

    fn job(&self, defines: &[Define], allows_plain: bool) -> Job {
        let macros = defines.iter().map(|Define { name, value }| format!("`define {name} {value}\n")).collect();
        let mut files = vec![("defines.v".to_owned(), macros), ("e".to_owned(), String::new())];
        files.extend(self.files.iter().enumerate().map(|(number, source)| (copy_name(number), self.copy(source))));
        let is_included = |file: FileId| {
            file != self.top.span.file && self.files.iter().flat_map(|other| other.includes).any(|(_, to)| *to == file)
        };
        let mut read: Vec<_> = self.files.iter().enumerate().filter(|(_, source)| !is_included(source.file)).collect();
        // A package comes before what uses it, and files were found from the users down.
        read.sort_by_key(|&(number, source)| {
            let has_package = source.outline.modules.iter().any(|module| module.keyword == "package");
            if has_package { -1 - number as isize } else { number as isize }
        });
        let mut script = "read_verilog -sv defines.v\n".to_owned();
        for (number, source) in read {
            let dialect = if allows_plain && source.may_be_plain { "" } else { "-sv " };
            script += &format!("read_verilog -noopt -defer {dialect}{}\n", copy_name(number));
        }
        script += &format!("hierarchy -top {}\n{PASSES}write_json {RESULT_FILE}\n", self.top.name);
        files.push((SCRIPT_FILE.to_owned(), script));
        Job { files }
    }

    /// It has the lines of the original.
    fn copy(&self, source: &Source) -> String {
        let includes = source.includes.iter().filter_map(|&(span, file)| {
            Some((span, format!("\"{}\"", copy_name(self.files.iter().position(|other| other.file == file)?))))
        });
        // The contents of a memory are free.
        let memories = source.outline.memory_files.iter().map(|&span| (span, "\"e\"".to_owned()));
        // Yosys gives these blocks no place, and refuses a latch in `always_comb`, where we warn of it.
        let blocks = source.outline.level_blocks.iter().map(|&span| (span, "always @* ".to_owned()));
        let mut changes: Vec<(Span, String)> = includes.chain(memories).chain(blocks).collect();
        changes.sort();
        let (mut copy, mut done) = (String::new(), 0);
        for (span, text) in changes {
            if let Some(between) = source.text.get(done..span.start as usize) {
                copy.extend([between, &text]);
                done = span.end as usize;
            }
        }
        copy += source.text.get(done..).unwrap_or_default();
        copy.replace("\r\n", "\n").replace('\r', "\n").replace(['\u{c}', '\u{feff}'], " ") + "\n"
    }

    /// The lines of a place such as `f0.v:3.10-4.2` or `f0.v:3`. Its columns count expanded text, and are of no use.
    pub(crate) fn lines(&self, place: &str) -> Option<Span> {
        let (name, range) = place.split_once(':')?;
        let number: usize = name.strip_prefix('f')?.strip_suffix(".v")?.parse().ok()?;
        let (source, starts) = (self.files.get(number)?, self.line_starts.get(number)?);
        let mut lines = range.split('-').map(|end| end.split(['.', ':']).next()?.parse::<usize>().ok());
        let first = lines.next()??;
        let last = lines.next().flatten().unwrap_or(first).max(first);
        let start = *starts.get(first.checked_sub(1)?.min(starts.len() - 1))? as usize;
        let text = source.text.get(start..starts.get(last).map_or(source.text.len(), |&end| end as usize))?;
        let start = start + text.len() - text.trim_start().len();
        Some(Span::new(source.file, start..start + text.trim().len()))
    }
}

pub(crate) fn copy_name(number: usize) -> String {
    format!("f{number}.v")
}

fn line_starts(text: &str) -> Vec<u32> {
    let ends = text.match_indices(['\n', '\r']).filter(|&(at, _)| !text[at..].starts_with("\r\n"));
    [0].into_iter().chain(ends.map(|(at, _)| at as u32 + 1)).collect()
}
