//! The languages that can be checked, and how a file is known to be in one.

use std::path::Path;

use causeway_esterel::ast::Flavour;
use causeway_netlist::Format;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Language {
    Esterel,
    Scest,
    Scl,
    Netlist(Format),
    Verilog,
}

impl Language {
    pub const ALL: &[Language] = &[
        Language::Esterel,
        Language::Scest,
        Language::Scl,
        Language::Netlist(Format::Bench),
        Language::Netlist(Format::Blif),
        Language::Netlist(Format::Eqn),
        Language::Verilog,
    ];

    pub fn extensions(self) -> &'static [&'static str] {
        match self {
            Language::Esterel => &["strl"],
            Language::Scest => &["scest"],
            Language::Scl => &["scl"],
            Language::Netlist(Format::Bench) => &["bench"],
            Language::Netlist(Format::Blif) => &["blif", "eblif"],
            Language::Netlist(Format::Eqn) => &["eqn"],
            Language::Verilog => &["v", "sv"],
        }
    }

    /// Of the files that are only included, and so are not searched for modules.
    pub fn header_extensions(self) -> &'static [&'static str] {
        if self == Language::Verilog { &["vh", "svh"] } else { &[] }
    }

    /// What editors call it.
    fn id(self) -> &'static str {
        match self {
            Language::Esterel => "esterel",
            Language::Verilog => "verilog",
            Language::Scest | Language::Scl | Language::Netlist(_) => self.extensions()[0],
        }
    }

    /// What starts a comment that runs to the end of its line.
    pub(crate) fn comment_mark(self) -> &'static str {
        match self {
            Language::Esterel | Language::Scest => "%",
            Language::Scl | Language::Verilog => "//",
            Language::Netlist(_) => "#",
        }
    }

    /// `None` for a language of circuits.
    pub(crate) fn flavour(self) -> Option<Flavour> {
        match self {
            Language::Esterel => Some(Flavour::Esterel),
            Language::Scest => Some(Flavour::Scest),
            Language::Scl => Some(Flavour::Scl),
            _ => None,
        }
    }

    pub fn of_path(path: &Path) -> Option<Language> {
        Language::by_extension(path, Language::extensions)
    }

    pub fn of_header(path: &Path) -> Option<Language> {
        Language::by_extension(path, Language::header_extensions)
    }

    fn by_extension(path: &Path, extensions: fn(Language) -> &'static [&'static str]) -> Option<Language> {
        let extension = path.extension()?;
        let matches = |language: &Language| extensions(*language).iter().any(|own| extension.eq_ignore_ascii_case(own));
        Language::ALL.iter().copied().find(matches)
    }

    pub fn with_id(id: &str) -> Option<Language> {
        let id = if id.eq_ignore_ascii_case("systemverilog") { "verilog" } else { id };
        Language::ALL.iter().copied().find(|language| language.id().eq_ignore_ascii_case(id))
    }
}
