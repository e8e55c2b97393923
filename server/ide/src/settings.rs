//! Settings, and `causeway.toml`.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use causeway_circuit::Observe;
use causeway_netlist::Gates;
use causeway_source::{Code, Diagnostic, Severity, Span, nearest_name, without_bare_carriage_returns};
use causeway_verilog::{Define, Override};
use toml::de::{DeTable, DeValue};

use crate::{File, Snapshot};

pub const SETTINGS_FILE: &str = "causeway.toml";

const DEFAULT_TIMEOUT: Duration = Duration::from_secs(30);
/// A year is as good as no limit, and can still be added to a clock.
const LONGEST_TIMEOUT_SECONDS: f64 = 365.0 * 24.0 * 3600.0;
const NAMES: [&str; 7] = ["timeout", "gates", "observe", "include", "defines", "files", "parameters"];

/// What is `None` is left to the next source of settings, and finally to the default.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Settings {
    /// For the proofs of one unit.
    pub timeout: Option<Duration>,
    pub gates: Option<Gates>,
    pub observe: Option<Observe>,
    /// Where Verilog's includes are found. A relative one starts at a folder of the workspace.
    pub include: Option<Vec<PathBuf>>,
    pub defines: Option<Vec<Define>>,
    pub files: Option<FileLists>,
    /// Of the top module. A later one wins.
    pub parameters: Option<Vec<Override>>,
    /// The program to run. It never comes from a file, which anyone may have written.
    pub yosys: Option<PathBuf>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct FileLists {
    pub lists: Vec<PathBuf>,
    /// Where their relative paths start, and those in them. `None` for the first folder of the workspace.
    pub base: Option<PathBuf>,
}

impl Settings {
    /// `None` stands for a value that is not a number.
    pub fn timeout_of(seconds: Option<f64>) -> Result<Duration, &'static str> {
        let seconds = seconds.filter(|seconds| *seconds >= 0.0);
        let seconds = seconds.ok_or("`timeout` must be a number of seconds that is not negative, such as 10 or 0.5")?;
        Ok(Duration::from_secs_f64(seconds.abs().min(LONGEST_TIMEOUT_SECONDS)))
    }

    /// `None` stands for a value that is not text.
    pub fn gates_of(text: Option<&str>) -> Result<Gates, &'static str> {
        match text {
            Some("as-written") => Ok(Gates::AsWritten),
            Some("atomic") => Ok(Gates::Atomic),
            _ => Err("`gates` must be \"as-written\" or \"atomic\""),
        }
    }

    /// `None` stands for a value that is not text.
    pub fn observe_of(text: Option<&str>) -> Result<Observe, &'static str> {
        match text {
            Some("all") => Ok(Observe::All),
            Some("outputs") => Ok(Observe::Outputs),
            _ => Err("`observe` must be \"all\" or \"outputs\""),
        }
    }

    /// `None` stands for a value that is not a list of texts.
    pub fn include_of(texts: Option<Vec<&str>>) -> Result<Vec<PathBuf>, &'static str> {
        Ok(texts
            .ok_or("`include` must be a list of folders, such as [\"rtl\"]")?
            .into_iter()
            .map(PathBuf::from)
            .collect())
    }

    /// `None` stands for a value that is not a list of texts.
    pub fn defines_of(texts: Option<Vec<&str>>) -> Result<Vec<Define>, &'static str> {
        let defines = texts.and_then(|texts| texts.into_iter().map(Define::parse).collect());
        defines.ok_or("`defines` must be a list of `NAME` or `NAME=VALUE`, each on one line")
    }

    /// `None` stands for a value that is neither a text nor a list of texts.
    pub fn files_of(texts: Option<Vec<&str>>, base: Option<&Path>) -> Result<FileLists, &'static str> {
        let lists = texts.ok_or("`files` must be a list of file lists, such as [\"rtl/files.f\"]")?;
        Ok(FileLists { lists: lists.into_iter().map(PathBuf::from).collect(), base: base.map(Path::to_owned) })
    }

    /// From texts such as `WIDTH=8`. `None` stands for a value of another form.
    pub fn parameters_of(texts: Option<Vec<String>>) -> Result<Vec<Override>, &'static str> {
        let parameters = texts.and_then(|texts| texts.iter().map(|text| Override::parse(text)).collect());
        parameters
            .ok_or("`parameters` must give each name one Verilog expression, as in [\"WIDTH=8\"] or { WIDTH = 8 }")
    }

    pub(crate) fn time_limit(&self) -> Duration {
        self.timeout.unwrap_or(DEFAULT_TIMEOUT)
    }

    fn or(&self, fallback: Settings) -> Settings {
        Settings {
            timeout: self.timeout.or(fallback.timeout),
            gates: self.gates.or(fallback.gates),
            observe: self.observe.or(fallback.observe),
            include: self.include.clone().or(fallback.include),
            defines: self.defines.clone().or(fallback.defines),
            files: self.files.clone().or(fallback.files),
            parameters: [fallback.parameters, self.parameters.clone()]
                .into_iter()
                .flatten()
                .reduce(|all, more| [all, more].concat()),
            yosys: self.yosys.clone(),
        }
    }
}

impl Snapshot {
    /// The settings that apply to a file, and what is wrong with them.
    pub(crate) fn settings_for(&self, file: &File) -> (Settings, Vec<Diagnostic>) {
        let (written, diagnostics) = self.settings_file(file).map(|file| read(&file)).unwrap_or_default();
        (self.workspace.settings.or(written), diagnostics)
    }

    pub(crate) fn settings_file(&self, file: &File) -> Option<Arc<File>> {
        let folder = file.location.folder().or(self.workspace.folders.first().map(AsRef::as_ref))?;
        let find = || {
            let mut candidates = folder.ancestors().map(|ancestor| ancestor.join(SETTINGS_FILE));
            candidates.find(|path| self.workspace.store.disk.stamp(path).is_ok()).map(|path| self.load(&path))
        };
        self.settings_files.lock().entry(folder.into()).or_insert_with(find).clone()
    }
}

fn read(file: &File) -> (Settings, Vec<Diagnostic>) {
    let mut settings = Settings::default();
    let invalid = |bytes, message: String| Diagnostic::new(Code::InvalidSettings, Span::new(file.id, bytes), message);
    let text = file.source().map(without_bare_carriage_returns);
    let table = match text.as_deref().map(DeTable::parse) {
        Ok(Ok(table)) => table.into_inner(),
        Ok(Err(error)) => {
            let message = format!("`{SETTINGS_FILE}` is not valid TOML: {}", error.message().replace('\n', "; "));
            return (settings, vec![invalid(error.span().unwrap_or_default(), message)]);
        }
        Err(unreadable) => return (settings, vec![(**unreadable).clone()]),
    };
    let mut diagnostics = Vec::new();
    for (key, value) in &table {
        let text = value.get_ref().as_str();
        let texts = || value.get_ref().as_array()?.iter().map(|item| item.get_ref().as_str()).collect();
        let taken = match key.get_ref().as_ref() {
            "timeout" => Settings::timeout_of(number(value.get_ref())).map(|timeout| settings.timeout = Some(timeout)),
            "gates" => Settings::gates_of(text).map(|gates| settings.gates = Some(gates)),
            "observe" => Settings::observe_of(text).map(|observe| settings.observe = Some(observe)),
            "include" => Settings::include_of(texts()).map(|folders| {
                let from_here = |folder: PathBuf| file.location.folder().map(|here| here.join(folder));
                settings.include = folders.into_iter().map(from_here).collect();
            }),
            "defines" => Settings::defines_of(texts()).map(|defines| settings.defines = Some(defines)),
            "files" => Settings::files_of(text.map(|only| vec![only]).or_else(texts), file.location.folder())
                .map(|files| settings.files = Some(files).filter(|files| !files.lists.is_empty())),
            "parameters" => {
                Settings::parameters_of(assignments(value.get_ref())).map(|given| settings.parameters = Some(given))
            }
            "yosys" => {
                Err("a project cannot choose the program to run; give `yosys` as a flag or as an editor setting")
            }
            name => {
                let help = match nearest_name(name, NAMES) {
                    Some(near) => format!("did you mean `{near}`?"),
                    None => format!("the settings, which go at the top level, are: `{}`", NAMES.join("`, `")),
                };
                let unknown = invalid(key.span(), format!("`{name}` is not a setting, and is ignored")).with_help(help);
                diagnostics.push(Diagnostic { severity: Severity::Warning, ..unknown });
                continue;
            }
        };
        diagnostics.extend(taken.err().map(|message| invalid(value.span(), message.into())));
    }
    (settings, diagnostics)
}

/// From a list of `NAME=VALUE`, or from a table.
fn assignments(value: &DeValue) -> Option<Vec<String>> {
    let written = |value: &DeValue| match value {
        DeValue::Integer(integer) => Some(i64::from_str_radix(integer.as_str(), integer.radix()).ok()?.to_string()),
        DeValue::Float(float) => Some(float.as_str().to_owned()),
        DeValue::Boolean(truth) => Some(u8::from(*truth).to_string()),
        _ => value.as_str().map(str::to_owned),
    };
    match value.as_table() {
        Some(table) => table
            .iter()
            .map(|(name, value)| Some(format!("{}={}", name.get_ref(), written(value.get_ref())?)))
            .collect(),
        None => value.as_array()?.iter().map(|item| written(item.get_ref())).collect(),
    }
}

fn number(value: &DeValue) -> Option<f64> {
    match value {
        DeValue::Integer(integer) => {
            i64::from_str_radix(integer.as_str(), integer.radix()).ok().map(|whole| whole as f64)
        }
        DeValue::Float(float) => float.as_str().parse().ok(),
        _ => None,
    }
}
