//! Checks the values of constants: well typed, free of signals, and not defined in terms of themselves.

use causeway_source::{Code, Diagnostic};
use rustc_hash::FxHashMap;

use super::scope::{ModuleScope, Namespace};
use crate::ast::{Declaration, Expression, ExpressionKind, Name};
use crate::checked::{SymbolId, Type};
use crate::syntax::NESTING_LIMIT;

/// What the value of a constant is made of.
#[derive(Default)]
struct Definition<'a> {
    /// The constants that it names, each with its level in the expression.
    uses: Vec<(&'a Name, usize)>,
    signal: Option<&'a Name>,
    height: usize,
}

impl<'a> Definition<'a> {
    fn read(&mut self, expression: &'a Expression, level: usize) {
        self.height = self.height.max(level);
        match &expression.kind {
            ExpressionKind::Name(name) => self.uses.push((name, level)),
            ExpressionKind::Value(name) | ExpressionKind::PreviousValue(name) => self.signal = Some(name),
            ExpressionKind::Call { arguments, .. } => {
                arguments.iter().for_each(|argument| self.read(argument, level + 1))
            }
            ExpressionKind::Unary(_, operand) => self.read(operand, level + 1),
            ExpressionKind::Binary(_, left, right) => {
                [left, right].into_iter().for_each(|side| self.read(side, level + 1))
            }
            _ => {}
        }
    }
}

#[derive(Default)]
struct Definitions<'a> {
    unvisited: FxHashMap<SymbolId, Definition<'a>>,
    /// The height of each value once the constants in it are replaced; `None` while that is being worked out.
    heights: FxHashMap<SymbolId, Option<usize>>,
}

impl ModuleScope<'_> {
    pub fn check_constants(&mut self, declarations: &[Declaration]) {
        let mut definitions = Definitions::default();
        let mut defined = Vec::new();
        for declaration in declarations {
            let Declaration::Constant { name, value: Some(value), ty } = declaration else { continue };
            let mut definition = Definition::default();
            definition.read(value, 1);
            if let Some(signal) = definition.signal {
                let message = format!("the constant `{}` cannot depend on the signal `{}`", name.text, signal.text);
                self.diagnostics.push(Diagnostic::new(Code::TypeMismatch, signal.span, message));
                continue;
            }
            let ty = self.lookup(Namespace::Type, &ty.text).map_or(Type::Error, |_| Type::named(&ty.text));
            self.expect(value, &ty, || format!("the value of `{}`", name.text));
            definitions.unvisited.extend(self.names.get(&name.span.start).map(|id| (*id, definition)));
            defined.push(name);
        }
        if let Some(error) = defined.into_iter().find_map(|name| self.height(name, 0, &mut definitions).err()) {
            self.diagnostics.push(*error);
        }
    }

    fn height(&self, name: &Name, depth: usize, definitions: &mut Definitions) -> Result<usize, Box<Diagnostic>> {
        let Some(&id) = self.names.get(&name.span.start) else { return Ok(0) };
        let Some(definition) = definitions.unvisited.remove(&id) else {
            return definitions.heights.get(&id).copied().unwrap_or(Some(0)).ok_or_else(|| {
                let message = format!("the constant `{}` is defined in terms of itself", name.text);
                let error = Diagnostic::new(Code::CircularConstant, name.span, message);
                super::scope::with_declaration(error, self.symbol(id)).into()
            });
        };
        definitions.heights.insert(id, None);
        let mut height = definition.height;
        for (used, level) in definition.uses {
            if depth + height <= NESTING_LIMIT {
                height = height.max(level + self.height(used, depth + level, definitions)?);
            }
        }
        if depth + height > NESTING_LIMIT {
            let message =
                format!("constants are nested more than {NESTING_LIMIT} levels deep here, which is the limit");
            return Err(Diagnostic::new(Code::LimitExceeded, name.span, message).into());
        }
        definitions.heights.insert(id, Some(height));
        Ok(height)
    }
}
