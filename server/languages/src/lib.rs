//! The list of languages. Nothing else outside their own crates names one.

use std::sync::LazyLock;

use causeway_analysis::{Language, Languages};

const ALL: &[&dyn Language] = &[&causeway_esterel::Esterel, &causeway_netlist::Netlists, &causeway_verilog::Verilog];

pub static LANGUAGES: LazyLock<Languages> = LazyLock::new(|| Languages::new(ALL));
