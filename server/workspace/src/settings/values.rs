//! The values that one source gives, and the settings that every language has.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::Duration;

use causeway_circuit::Observe;

use super::declaration::{Form, Setting, Written};

const DEFAULT_SECONDS: f64 = 30.0;
/// A year is as good as no limit, and can still be added to a clock.
const MOST_SECONDS: f64 = 365.0 * 24.0 * 3600.0;

/// What is not given is left to the next source of settings, and finally to the default.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Settings(BTreeMap<&'static str, Given>);

#[derive(Clone, Debug, PartialEq)]
struct Given {
    items: Vec<OsString>,
    base: Option<PathBuf>,
    adds_to_fallback: bool,
}

impl Settings {
    pub const TIMEOUT: Setting = Setting {
        name: "timeout",
        letter: None,
        placeholder: "SECONDS",
        help: "Time for the proofs of each unit [default: from causeway.toml, or 30]",
        form: Form::Number,
        accepts: |text| text.parse().is_ok_and(|seconds: f64| seconds >= 0.0),
        requirement: "`timeout` must be a number of seconds that is not negative, such as 10 or 0.5",
        flag_requirement: None,
    };

    pub const OBSERVE: Setting = Setting {
        name: "observe",
        letter: None,
        placeholder: "all|outputs",
        help: "Whether every wire must settle, or only the outputs and the state",
        form: Form::Word,
        accepts: |text| matches!(text, "all" | "outputs"),
        requirement: "`observe` must be \"all\" or \"outputs\"",
        flag_requirement: None,
    };

    /// Relative paths start at `base`, or else at the folders of the workspace. An empty list gives nothing.
    pub fn set(&mut self, setting: &Setting, items: Vec<OsString>, base: Option<&Path>) {
        let (base, adds_to_fallback) = (base.map(Path::to_owned), setting.form == Form::Assignments);
        self.0.extend((!items.is_empty()).then_some((setting.name, Given { items, base, adds_to_fallback })));
    }

    pub fn read(&mut self, setting: &Setting, written: &Written, base: Option<&Path>) -> Result<(), &'static str> {
        let items = setting.items(written).ok_or(setting.requirement)?;
        self.set(setting, items.into_iter().map(OsString::from).collect(), base);
        Ok(())
    }

    pub fn has(&self, setting: &Setting) -> bool {
        self.0.contains_key(setting.name)
    }

    pub fn paths(&self, setting: &Setting) -> impl Iterator<Item = &Path> + use<'_> {
        self.0.get(setting.name).into_iter().flat_map(|given| &given.items).map(Path::new)
    }

    pub fn texts(&self, setting: &Setting) -> impl Iterator<Item = &str> + use<'_> {
        self.paths(setting).filter_map(Path::to_str)
    }

    pub fn base(&self, setting: &Setting) -> Option<&Path> {
        self.0.get(setting.name)?.base.as_deref()
    }

    /// For the proofs of one unit.
    pub fn time_limit(&self) -> Duration {
        let seconds = self.texts(&Settings::TIMEOUT).find_map(|text| text.parse().ok()).unwrap_or(DEFAULT_SECONDS);
        Duration::from_secs_f64(seconds.abs().min(MOST_SECONDS))
    }

    pub fn observe(&self) -> Observe {
        if self.texts(&Settings::OBSERVE).eq(["outputs"]) { Observe::Outputs } else { Observe::All }
    }

    pub(crate) fn or(&self, Settings(mut all): Settings) -> Settings {
        for (&name, given) in &self.0 {
            let earlier = all.remove(name).filter(|_| given.adds_to_fallback).map(|earlier| earlier.items);
            let items = earlier.into_iter().flatten().chain(given.items.iter().cloned()).collect();
            all.insert(name, Given { items, ..given.clone() });
        }
        Settings(all)
    }
}
