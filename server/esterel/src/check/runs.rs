//! Lists the `run` statements of a module.

use crate::ast::{Module, Name, StatementKind};

/// The names of the modules that `module` runs, once for each `run`, in source order.
pub fn modules_run_by(module: &Module) -> Vec<&Name> {
    let mut names = Vec::new();
    let mut pending = vec![&module.body];
    while let Some(statement) = pending.pop() {
        match &statement.kind {
            StatementKind::Run { module, .. } if !module.text.is_empty() => names.push(module),
            _ => pending.extend(statement.parts().into_iter().rev()),
        }
    }
    names
}
