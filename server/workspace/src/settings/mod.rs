//! Settings. Each is declared once, and is then known as a flag, in `causeway.toml` and to editors.

mod declaration;
mod toml;
mod values;

pub use declaration::{Form, Setting, Written};
pub use toml::SETTINGS_FILE;
pub(crate) use toml::read_file;
pub use values::Settings;
