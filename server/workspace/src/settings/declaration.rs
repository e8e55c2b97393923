//! What a setting is called, and which values it takes.

pub struct Setting {
    pub name: &'static str,
    pub letter: Option<char>,
    /// What stands for its value in the help.
    pub placeholder: &'static str,
    pub help: &'static str,
    pub form: Form,
    /// Of its value, or of each item of its list.
    pub accepts: fn(&str) -> bool,
    /// What is said of a value that is refused.
    pub requirement: &'static str,
    /// The same for a flag, where that differs.
    pub flag_requirement: Option<&'static str>,
}

/// Settings are listed in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Form {
    Number,
    Word,
    Folders,
    Texts,
    /// The paths of files that list the sources.
    FileLists,
    /// Texts such as `WIDTH=8`. Those of a flag or an editor add to those of the file.
    Assignments,
    /// A path. It never comes from a file, which anyone may have written.
    Program,
}

/// A value as TOML or JSON has it.
pub enum Written {
    Text(String),
    Number(String),
    Truth(bool),
    List(Vec<Written>),
    Table(Vec<(String, Written)>),
    Other,
}

impl Setting {
    /// `None` if the value is refused.
    pub(super) fn items(&self, written: &Written) -> Option<Vec<String>> {
        let item = |item: &Written| match (item, self.form) {
            (Written::Text(text), _) | (Written::Number(text), Form::Assignments) => Some(text.clone()),
            (Written::Truth(truth), Form::Assignments) => Some(u8::from(*truth).to_string()),
            _ => None,
        };
        let items = match (self.form, written) {
            (Form::Program, Written::Text(text)) if text.is_empty() => Vec::new(),
            (Form::Number, Written::Number(text))
            | (Form::Word | Form::FileLists | Form::Program, Written::Text(text)) => {
                vec![text.clone()]
            }
            (form, Written::List(items)) if form.is_list() => items.iter().map(item).collect::<Option<_>>()?,
            (Form::Assignments, Written::Table(entries)) => {
                entries.iter().map(|(name, value)| Some(format!("{name}={}", item(value)?))).collect::<Option<_>>()?
            }
            _ => return None,
        };
        items.iter().all(|item| (self.accepts)(item)).then_some(items)
    }
}

impl Form {
    pub fn is_list(self) -> bool {
        !matches!(self, Form::Number | Form::Word | Form::Program)
    }
}
