//! Reads `causeway.toml`.

use std::path::Path;

use causeway_source::{Code, Diagnostic, FileId, Severity, Span, nearest_name, without_bare_carriage_returns};
use toml::de::{DeTable, DeValue};

use super::declaration::{Form, Setting, Written};
use super::values::Settings;

pub const SETTINGS_FILE: &str = "causeway.toml";

/// Also returns what is wrong with it.
pub(crate) fn read_file(
    file: FileId,
    text: &str,
    folder: Option<&Path>,
    known: &[&Setting],
) -> (Settings, Vec<Diagnostic>) {
    let (mut settings, mut diagnostics, text) = (Settings::default(), Vec::new(), without_bare_carriage_returns(text));
    let invalid = |bytes, message: String| Diagnostic::new(Code::InvalidSettings, Span::new(file, bytes), message);
    let table = match DeTable::parse(&text) {
        Ok(table) => table.into_inner(),
        Err(error) => {
            let message = format!("`{SETTINGS_FILE}` is not valid TOML: {}", error.message().replace('\n', "; "));
            return (settings, vec![invalid(error.span().unwrap_or_default(), message)]);
        }
    };
    for (key, value) in &table {
        let name: &str = key.get_ref();
        diagnostics.extend(match known.iter().find(|setting| setting.name == name) {
            Some(Setting { form: Form::Program, .. }) => Some(invalid(
                value.span(),
                format!("a project cannot choose the program to run; give `{name}` as a flag or as an editor setting"),
            )),
            Some(setting) => {
                let refusal = settings.read(setting, &written(value.get_ref()), folder).err();
                refusal.map(|requirement| invalid(value.span(), requirement.into()))
            }
            None => {
                let unknown = invalid(key.span(), format!("`{name}` is not a setting, and is ignored"));
                Some(Diagnostic { severity: Severity::Warning, ..unknown.with_help(advice(name, known)) })
            }
        });
    }
    (settings, diagnostics)
}

fn advice(name: &str, known: &[&Setting]) -> String {
    let allowed = known.iter().filter(|setting| setting.form != Form::Program);
    let names: Vec<&str> = allowed.map(|setting| setting.name).collect();
    match nearest_name(name, names.iter().copied()) {
        Some(near) => format!("did you mean `{near}`?"),
        None => format!("the settings, which go at the top level, are: `{}`", names.join("`, `")),
    }
}

fn written(value: &DeValue) -> Written {
    match value {
        DeValue::String(text) => Written::Text(text.to_string()),
        DeValue::Integer(integer) => i64::from_str_radix(integer.as_str(), integer.radix())
            .map_or(Written::Other, |whole| Written::Number(whole.to_string())),
        DeValue::Float(float) => Written::Number(float.as_str().to_owned()),
        DeValue::Boolean(truth) => Written::Truth(*truth),
        DeValue::Array(items) => Written::List(items.iter().map(|item| written(item.get_ref())).collect()),
        DeValue::Table(table) => Written::Table(
            table.iter().map(|(name, value)| (name.get_ref().to_string(), written(value.get_ref()))).collect(),
        ),
        DeValue::Datetime(_) => Written::Other,
    }
}
