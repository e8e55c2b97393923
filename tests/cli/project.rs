//! A temporary folder of files, and the binary run in it.

use std::fs;
use std::io::{Seek, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

pub fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap().to_owned()
}

/// At any depth in a folder of the repository.
pub fn files_under(folder: &str) -> Vec<PathBuf> {
    let paths = ignore::Walk::new(repository().join(folder)).map(|entry| entry.unwrap().into_path());
    paths.filter(|path| path.is_file()).collect()
}

pub struct Project(TempDir);

#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub output: String,
    pub errors: String,
}

impl Project {
    pub fn new(files: &[(&str, &str)]) -> Project {
        let project = Project(TempDir::new().unwrap());
        for (name, text) in files {
            project.write(name, text.as_bytes());
        }
        project
    }

    /// A copy of `examples`, in a folder of that name.
    pub fn of_examples() -> Project {
        let (project, root) = (Project::new(&[]), repository());
        for path in files_under("examples") {
            project.write(path.strip_prefix(&root).unwrap().to_str().unwrap(), &fs::read(&path).unwrap());
        }
        project
    }

    pub fn write(&self, name: &str, bytes: &[u8]) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// The arguments are split at spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_causeway"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path()).env_remove("CLICOLOR_FORCE");
        command.envs(crate::tools::cache_variables());
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        self.run_with_input(arguments, "")
    }

    pub fn run_with_input(&self, arguments: &str, input: &str) -> Run {
        let mut file = tempfile::tempfile().unwrap();
        file.write_all(input.as_bytes()).unwrap();
        file.rewind().unwrap();
        let result = self.command(arguments).stdin(file).output().unwrap();
        Run {
            status: result.status.code().unwrap(),
            output: String::from_utf8(result.stdout).unwrap(),
            errors: String::from_utf8(result.stderr).unwrap(),
        }
    }

    pub fn check(&self, arguments: &str) -> Report {
        let run = self.run(&format!("check --format json {arguments}"));
        Report { status: run.status, json: serde_json::from_str(&run.output).unwrap_or_else(|_| panic!("{run:?}")) }
    }
}

#[derive(Debug)]
pub struct Report {
    pub status: i32,
    pub json: Value,
}

impl Report {
    /// Each as `NAME VERDICT`.
    pub fn units(&self) -> Vec<String> {
        self.each("units", |unit| format!("{} {}", text(&unit["name"]), text(&unit["verdict"])))
    }

    /// Each as `FILE:LINE CODE`.
    pub fn diagnostics(&self) -> Vec<String> {
        self.each("diagnostics", |found| format!("{}:{} {}", text(&found["file"]), found["line"], text(&found["code"])))
    }

    fn each(&self, list: &str, describe: fn(&Value) -> String) -> Vec<String> {
        self.json[list].as_array().unwrap().iter().map(describe).collect()
    }
}

fn text(value: &Value) -> String {
    value.as_str().unwrap().replace('\\', "/")
}
