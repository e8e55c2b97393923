//! A flag for each setting. It overrides the setting of its name in `causeway.toml`.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use causeway_languages::LANGUAGES;
use causeway_workspace::{Form, Setting, Settings};
use clap::builder::{PathBufValueParser, TypedValueParser};
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches, ValueHint};

use crate::disk::normalise;

/// The id of the flag that names file lists.
pub const FILE_LISTS: &str = "lists";

pub struct SettingFlags(pub Settings);

fn id(setting: &Setting) -> &'static str {
    if setting.form == Form::FileLists { FILE_LISTS } else { setting.name }
}

fn flag(setting: &'static Setting) -> Arg {
    let flag = Arg::new(id(setting)).long(setting.name).short(setting.letter).value_name(setting.placeholder);
    let flag = flag.help(setting.help).action(if setting.form.is_list() { ArgAction::Append } else { ArgAction::Set });
    match setting.form {
        Form::Folders | Form::FileLists | Form::Program => {
            let path = |path: PathBuf| if setting.form == Form::Folders { normalise(&path) } else { path };
            flag.value_parser(PathBufValueParser::new().map(path).map(OsString::from)).value_hint(ValueHint::AnyPath)
        }
        form => flag.allow_negative_numbers(form == Form::Number).value_parser(|text: &str| {
            (setting.accepts)(text)
                .then(|| OsString::from(text))
                .ok_or(setting.flag_requirement.unwrap_or(setting.requirement))
        }),
    }
}

impl Args for SettingFlags {
    fn augment_args(command: Command) -> Command {
        command.args(LANGUAGES.frontends.settings.iter().copied().map(flag))
    }

    fn augment_args_for_update(command: Command) -> Command {
        SettingFlags::augment_args(command)
    }
}

impl FromArgMatches for SettingFlags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<SettingFlags, clap::Error> {
        let mut flags = SettingFlags(Settings::default());
        flags.update_from_arg_matches(matches).map(|()| flags)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        let here = normalise(Path::new("."));
        for setting in &LANGUAGES.frontends.settings {
            self.0.set(setting, matches.get_many(id(setting)).into_iter().flatten().cloned().collect(), Some(&here));
        }
        Ok(())
    }
}

pub fn has_file_lists(settings: &Settings) -> bool {
    LANGUAGES.frontends.settings.iter().any(|setting| setting.form == Form::FileLists && settings.has(setting))
}
