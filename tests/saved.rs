//! One faulty design in each language, and the ways in which people save it.

use std::io::{Write, stderr};
use std::process::Command;

/// The design fails at the name after `»`. `§` ends a line with a comment that holds an accent.
pub struct Sample {
    pub extension: &'static str,
    /// What editors call the language.
    pub id: &'static str,
    marked: &'static str,
    comment_mark: &'static str,
}

#[rustfmt::skip]
const SAMPLES: &[Sample] = &[
    Sample { extension: "strl", id: "esterel", comment_mark: "%",
        marked: "module Door: §\noutput Open;\n%{é}% present »Open else emit Open end\nend module\n" },
    Sample { extension: "scest", id: "scest", comment_mark: "%",
        marked: "module Door: §\noutput A, B;\n%{é}% present »A then emit B end || present B then emit A end\nend module\n" },
    Sample { extension: "scl", id: "scl", comment_mark: "//",
        marked: "module Door §\noutput bool a, b;\n/*é*/ { fork if (»a) b = true; par if (b) a = true; join }\n" },
    Sample { extension: "bench", id: "bench", comment_mark: "#",
        marked: "INPUT(é) §\nOUTPUT(q)\n q = NAND(é, »q)\n" },
    Sample { extension: "blif", id: "blif", comment_mark: "#",
        marked: ".model door §\n.inputs \\\n é\n.outputs q\n.names é »q q\n11 0\n.end\n" },
    Sample { extension: "eqn", id: "eqn", comment_mark: "#",
        marked: "INORDER = é; §\nOUTORDER = q;\nq = é * !»q;\n" },
    Sample { extension: "v", id: "verilog", comment_mark: "//",
        marked: "module door( §\ninput a, output q);\n/*é*/ assign q = a & ~»q;\nendmodule\n" },
    Sample { extension: "sv", id: "systemverilog", comment_mark: "//",
        marked: "module door( §\ninput logic a, output logic q);\n/*é*/ always_comb q = a & ~»q;\nendmodule\n" },
];

/// Says so if it cannot.
pub fn can_check(name: &str) -> bool {
    let needs_yosys = matches!(name.rsplit('.').next(), Some("v" | "sv"));
    let can = !needs_yosys || Command::new("yosys").arg("-V").output().is_ok();
    if !can {
        // The test harness would hide `eprintln!`.
        writeln!(stderr(), "skipped for `{name}`: Yosys is not installed").unwrap();
    }
    can
}

pub fn samples() -> impl Iterator<Item = &'static Sample> {
    SAMPLES.iter().filter(|sample| can_check(sample.extension))
}

/// A name, and what it makes of a clean text.
type Way<Saved> = (&'static str, fn(&str) -> Saved);

/// None moves a column.
pub const LAYOUTS: &[Way<String>] = &[
    ("clean", |text| text.into()),
    ("CRLF", |text| text.replace('\n', "\r\n")),
    ("CR", |text| text.replace('\n', "\r")),
    ("mixed endings", |text| text.replacen('\n', "\r", 1).replacen('\n', "\r\n", 1)),
    ("tabs", |text| text.replace(' ', "\t")),
    ("form feeds", |text| text.replacen('\n', "\n\u{c}", 1) + "\u{c}\n"),
    ("no final newline", |text| text.trim_end().into()),
];

pub const ENCODINGS: &[Way<Vec<u8>>] = &[
    ("UTF-8", |text| text.into()),
    ("UTF-8 with a mark", |text| format!("\u{feff}{text}").into()),
    ("UTF-16LE", |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
    ("UTF-16LE with a mark", |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()),
    ("UTF-16BE with a mark", |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect()),
    ("Latin-1", |text| text.chars().map(|character| character as u8).collect()),
];

pub const WEB_PAGE: &str = "\n<!DOCTYPE html>\n<html><body><h1>404</h1><p>Not found; sorry.</p></body></html>\n";

impl Sample {
    pub fn text(&self) -> String {
        self.marked.replace('»', "").replace('§', &format!("{} café", self.comment_mark))
    }

    /// The line and the column of the failure, from 0.
    pub fn place(&self) -> (usize, usize) {
        let before = self.marked.split('»').next().unwrap();
        (before.matches('\n').count(), before.rsplit('\n').next().unwrap().chars().count())
    }
}
