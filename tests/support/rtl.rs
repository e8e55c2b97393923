//! The rows of the corpus's `rtl.jsonl`, which name top modules of public projects.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, io};

use serde::Deserialize;

#[derive(Deserialize)]
pub struct Row {
    repo: String,
    pub top: String,
    paths: Vec<String>,
    flags: Vec<String>,
    pub expected: String,
    #[serde(skip)]
    checkout: PathBuf,
}

impl Row {
    pub fn check(&self) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_causeway"));
        command.args(["check", "--format", "json", "--main", &self.top]).args(&self.flags).args(&self.paths);
        command.current_dir(&self.checkout);
        command
    }
}

/// Without the projects, it says that they are skipped.
pub fn rows(corpus: &Path) -> Option<Vec<Row>> {
    let Some(projects) = env::var_os("CAUSEWAY_RTL").map(PathBuf::from) else {
        // The test harness would hide what `eprintln!` prints.
        writeln!(io::stderr(), "skipped, because CAUSEWAY_RTL is not set: the public RTL projects").ok();
        return None;
    };
    let text = fs::read_to_string(corpus.join("rtl.jsonl")).ok()?;
    let rows = text.lines().filter_map(|line| serde_json::from_str::<Row>(line).ok());
    Some(
        rows.map(|row| Row { checkout: projects.join(row.repo.rsplit('/').next().unwrap_or_default()), ..row })
            .collect(),
    )
}
