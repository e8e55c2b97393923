//! Lists the `run` statements of a module, and says which modules cannot be run.

use causeway_source::{Code, Diagnostic};

use crate::ast::{Declaration, Module, Name, StatementKind};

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

pub(super) fn check_runnable(
    caller: &Module,
    Name { text, span }: &Name,
    callee: &Module,
) -> Result<(), Box<Diagnostic>> {
    let error = |message: String| Diagnostic::new(Code::InterfaceMismatch, *span, message);
    if !caller.flavour.can_run(callee.flavour) {
        let error = error(format!("an Esterel module cannot run `{text}`, which is written in SCEst"))
            .with_related(callee.name.span, format!("`{text}` is defined here"))
            .with_help("SCEst may run both kinds, so let the name of this file end in `.scest`");
        return Err(error.into());
    }
    let variable = callee.declarations.iter().find_map(|declaration| match declaration {
        Declaration::Variable(Some(_), variable) => Some(&variable.name),
        _ => None,
    });
    variable.map_or(Ok(()), |variable| {
        let error = error(format!("`{text}` cannot be run, since it has variables in its interface"))
            .with_related(variable.span, format!("`{}` is a variable", variable.text))
            .with_note("`run` connects only signals");
        Err(error.into())
    })
}
