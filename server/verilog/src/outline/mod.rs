//! A file after preprocessing: its modules and other definitions, each parsed down to its statements.
//!
//! Expressions are left to the readers. The outline is for finding modules and places, and for telling what is no hardware.

mod arrays;
mod cursor;
mod declarations;
mod expressions;
mod instances;
mod items;
mod module;
mod procedures;
mod selects;
mod side_effects;
mod statements;
mod words;

use std::sync::Arc;

use causeway_source::{FileId, Span};
pub(crate) use expressions::RangeSelect;
pub(crate) use module::{
    Block, BlockKind, Change, Connection, Instance, Instantiation, Parameter, Range, ResetByOperator,
};
pub use module::{Module, ModuleKind};
pub(crate) use selects::VariableSelect;
pub(crate) use side_effects::SideEffect;
pub use words::Word;

use crate::Source;
use crate::preprocess::{FindInclude, Macros, Obstacle, Preprocessed, preprocess};
use crate::source::OPENERS;
use crate::token::{Kind, Token};

/// In place of `unique` and `full_case`, for which `read_verilog` would discard what was assigned before.
pub(crate) const FULL_CASE: &str = "(* is_full *)";
const CLOSERS: [&str; 4] = ["endmodule", "endinterface", "endpackage", "endprimitive"];

pub struct Outline {
    /// With its packages, interfaces and primitives, and those of the files that it includes.
    pub modules: Vec<Arc<Module>>,
    /// The declarations and `bind`s outside any module.
    pub loose: Vec<Arc<Module>>,
    /// Those outside any module.
    pub obstacles: Vec<Obstacle>,
    /// An `endmodule` that closes no module.
    pub stray_end: Option<Span>,
    /// As they stand at the end.
    pub macros: Macros,
    /// The file itself, and all that it includes.
    pub files: Vec<FileId>,
}

impl Outline {
    pub fn new(source: &Arc<Source>, macros: Macros, find: FindInclude) -> Outline {
        let text = preprocess(source, macros, find);
        let (mut modules, mut loose, mut stray_end) = (Vec::<Module>::new(), Vec::new(), None);
        let (mut outside, mut at, mut obstacles) = (Vec::new(), 0, text.obstacles.iter().peekable());
        while let Some(token) = text.tokens.get(at) {
            if CLOSERS.contains(&token.fixed()) {
                (stray_end, at) = (stray_end.or(Some(token.span)), at + 1);
                continue;
            }
            let (start, end) = (at, at + item_length(&text.tokens[at..]));
            at = end;
            let Some(mut module) = items::parse(with_attributes_joined(&text.tokens[start..end])) else {
                let closer = text.tokens[start..end].iter().find(|token| CLOSERS.contains(&token.fixed()));
                stray_end = stray_end.or(closer.map(|closer| closer.span));
                continue;
            };
            if matches!(module.kind, ModuleKind::Declaration | ModuleKind::Bind) {
                loose.push(Arc::new(module));
                continue;
            }
            let mut before = |limit: usize| std::iter::from_fn(|| obstacles.next_if(|(at, _)| *at < limit)).collect();
            let (earlier, inside): (Vec<_>, Vec<_>) = (before(start + 1), before(end));
            outside.extend(earlier.into_iter().map(|(_, obstacle)| obstacle.clone()));
            let inside = inside.into_iter().map(|(_, obstacle)| obstacle);
            module.obstacles.splice(..0, outside.iter().chain(inside).cloned());
            module.has_strict_nets = text.strict_nets.iter().rfind(|(at, _)| *at <= start).is_some_and(|found| found.1);
            let previous = modules.iter().rfind(|previous| previous.span.file == module.span.file);
            read_directives(&mut module, previous.map_or(0, |previous| previous.span.end), &text);
            modules.push(module);
        }
        outside.extend(obstacles.map(|(_, obstacle)| obstacle.clone()));
        Outline {
            modules: modules.into_iter().map(Arc::new).collect(),
            loose,
            obstacles: outside,
            stray_end,
            files: text.sources.iter().map(|source| source.tokens.file).collect(),
            macros: text.macros,
        }
    }

    pub fn undefined_macro(&self) -> Option<&str> {
        let inside = self.modules.iter().filter(|module| !module.is_testbench).flat_map(|module| &module.obstacles);
        match self.obstacles.iter().chain(inside).next()? {
            Obstacle::UndefinedMacro(_, name) => Some(name),
            _ => None,
        }
    }
}

/// Of the definition or other item that starts here, with the attributes before it.
fn item_length(tokens: &[Token]) -> usize {
    let fixed = |at: usize| tokens.get(at).map_or("", Token::fixed);
    let mut first = 0;
    while let Some(length) = attribute_length(&tokens[first..]) {
        first += length;
    }
    let opens = |at: usize| {
        let is_port = fixed(at) == "interface" && matches!(fixed(at.wrapping_sub(1)), "(" | "," | "virtual");
        OPENERS.contains(&fixed(at)) && !is_port && fixed(at + 1) != "class"
    };
    let later = || first + 1..tokens.len();
    if !opens(first) {
        let length = cursor::Cursor::new(&tokens[first..]).loose_item_length();
        let is_lost = |&at: &usize| opens(at) && fixed(at - 1) != "extern" || CLOSERS.contains(&fixed(at));
        return later().take(length - 1).find(is_lost).unwrap_or(tokens.len().min(first + length));
    }
    let mut depth = 1;
    let balanced = later().find(|&at| {
        depth += i32::from(opens(at) && fixed(at - 1) != "extern") - i32::from(CLOSERS.contains(&fixed(at)));
        depth == 0
    });
    let Some(closer) = balanced.or_else(|| later().find(|&at| CLOSERS.contains(&fixed(at)))) else {
        return tokens.len();
    };
    tokens.len().min(closer + if fixed(closer + 1) == ":" { 3 } else { 1 })
}

fn attribute_length(tokens: &[Token]) -> Option<usize> {
    let [open, star, first, ..] = tokens else { return None };
    if open.fixed() != "(" || star.fixed() != "*" || star.follows_space || first.fixed() == ")" {
        return None;
    }
    let ends = |pair: &[Token]| pair[0].fixed() == "*" && pair[1].fixed() == ")" || pair[1].fixed() == ";";
    tokens[2..].windows(2).position(ends).filter(|&at| tokens[at + 3].fixed() == ")").map(|at| at + 4)
}

/// An attribute that matters becomes one token, and the others go: some would have a reader change the logic.
fn with_attributes_joined(mut tokens: &[Token]) -> Vec<Token> {
    let mut result = Vec::with_capacity(tokens.len());
    while let Some(first) = tokens.first() {
        let Some(length) = attribute_length(tokens) else {
            result.push(first.clone());
            tokens = &tokens[1..];
            continue;
        };
        for entry in tokens[2..length - 2].split(|token| token.fixed() == ",") {
            let Some((name, value)) = entry.split_first() else { continue };
            let is_number = value.len() > 1 && value[1..].iter().all(|token| token.kind == Kind::Number);
            if matches!(name.text.as_str(), "full_case" | "blackbox") && value.get(1).is_none_or(|set| set.text != "0")
                || name.text == "init" && is_number
            {
                let entry = if name.text == "init" { entry } else { &entry[..1] };
                let text = entry.iter().map(|token| token.text.as_str()).collect();
                result.push(Token { kind: Kind::Attribute, text, ..first.clone() });
            }
        }
        tokens = &tokens[length..];
    }
    result
}

/// Those in the module, and those between it and the one before.
fn read_directives(module: &mut Module, previous_end: u32, text: &Preprocessed) {
    let source = text.sources.iter().find(|source| source.tokens.file == module.span.file);
    for (directive, comment, line) in source.iter().flat_map(|source| &source.directives) {
        // A file that is included twice is skipped only the second time.
        let is_skipped = text.skipped.iter().any(|span| span.contains(*comment) && !span.contains(module.name_span));
        match directive {
            _ if is_skipped || !(previous_end..module.span.end).contains(&comment.start) => {}
            Ok(directive) => module.directives.push((directive.clone(), module.with_assignments(*line))),
            Err(error) => module.directive_errors.push((**error).clone()),
        }
    }
}
