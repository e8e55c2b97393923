//! Macros: the table of those that are defined, and the text for which a use stands.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use causeway_source::{FileId, Span};
use compact_str::{CompactString, format_compact};
use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::Xxh3;

use crate::Define;
use crate::token::{Kind, Token, Tokens};

/// As in synthesis with Yosys.
const PREDEFINED: [&str; 2] = ["SYNTHESIS", "YOSYS"];

pub(super) struct Formal {
    pub name: CompactString,
    pub default: Vec<Token>,
}

pub(super) struct Macro {
    /// `None` if it takes no brackets.
    pub formals: Option<Vec<Formal>>,
    pub body: Vec<Token>,
}

/// The macros that are defined at one point. A copy is cheap.
#[derive(Clone, Default)]
pub struct Macros {
    table: Arc<FxHashMap<CompactString, (Arc<Macro>, u64)>>,
    fingerprint: u64,
}

impl Macros {
    pub fn new<'a>(defines: impl IntoIterator<Item = &'a Define>) -> Macros {
        let given = defines.into_iter().map(|define| (define.name.as_str(), define.value.as_str()));
        let mut macros = Macros::default();
        for (name, value) in PREDEFINED.map(|name| (name, "1")).into_iter().chain(given) {
            macros.define(name, Macro { formals: None, body: Tokens::new(FileId::default(), value).0.all });
        }
        macros
    }

    /// Tables with the same one expand every text alike.
    pub fn fingerprint(&self) -> u64 {
        self.fingerprint
    }

    /// The same, for one macro. `None` if that is not defined.
    pub fn fingerprint_of(&self, name: &str) -> Option<u64> {
        self.table.get(name).map(|&(_, hash)| hash)
    }

    pub fn has(&self, name: &str) -> bool {
        self.table.contains_key(name)
    }

    pub(super) fn get(&self, name: &str) -> Option<Arc<Macro>> {
        self.table.get(name).map(|(found, _)| found.clone())
    }

    pub(super) fn define(&mut self, name: &str, definition: Macro) {
        let mut hasher = Xxh3::new();
        (name, definition.formals.is_some()).hash(&mut hasher);
        let formals = definition.formals.iter().flatten().map(|formal| (formal.name.as_str(), &formal.default));
        for (name, tokens) in formals.chain([("", &definition.body)]) {
            (name, tokens.len()).hash(&mut hasher);
            for token in tokens {
                (token.kind, &token.text, token.follows_space, token.starts_line).hash(&mut hasher);
            }
        }
        let hash = hasher.finish();
        let old = Arc::make_mut(&mut self.table).insert(name.into(), (Arc::new(definition), hash));
        self.fingerprint ^= hash ^ old.map_or(0, |(_, old)| old);
    }

    pub(super) fn undefine(&mut self, name: &str) {
        if self.has(name) {
            self.fingerprint ^= Arc::make_mut(&mut self.table).remove(name).map_or(0, |(_, hash)| hash);
        }
    }
}

impl Macro {
    /// The body, with the arguments in place of the formals. Other macros in it are still to be expanded.
    pub fn substitute(&self, call: &Token, arguments: &[Vec<Token>], macros: &Macros) -> Vec<Token> {
        let placed = |token: &Token| Token { span: call.span, depth: call.depth.saturating_add(1), ..token.clone() };
        let formals = self.formals.as_deref().unwrap_or_default();
        let mut result: Vec<Token> = Vec::new();
        let (mut is_pasted, mut follows_space) = (false, call.follows_space);
        for (position, token) in self.body.iter().enumerate() {
            follows_space |= position > 0 && token.follows_space;
            if token.kind == Kind::Paste {
                is_pasted = true;
                continue;
            }
            let is_word = matches!(token.kind, Kind::Name | Kind::Keyword | Kind::EscapedName | Kind::Directive);
            let formal = formals.iter().position(|formal| is_word && formal.name == token.text);
            let mut tokens = match formal.map(|at| (arguments.get(at).filter(|given| !given.is_empty()), at)) {
                Some((Some(given), _)) => given.clone(),
                Some((None, at)) => formals[at].default.iter().map(placed).collect(),
                None => vec![placed(token)],
            };
            let Some(first) = tokens.first_mut() else { continue };
            // A backtick before a formal calls the macro that the argument names.
            if formal.is_some() && token.kind == Kind::Directive && first.is_word() {
                (first.kind, first.depth) = (Kind::Directive, call.depth.saturating_add(1));
            }
            (first.follows_space, first.starts_line) = (follows_space, token.starts_line);
            let joins = |last: &&mut Token| is_pasted && !follows_space && can_join(last, first, macros);
            let joined = result.last_mut().filter(joins).map(|last| last.join(first));
            result.extend(tokens.drain(usize::from(joined.is_some())..));
            (is_pasted, follows_space) = (false, false);
        }
        result
    }
}

fn can_join(left: &Token, right: &Token, macros: &Macros) -> bool {
    let is_called_first = || macros.has(&left.text) && !macros.has(&format_compact!("{}{}", left.text, right.text));
    let is_word = right.is_word() && !right.text.starts_with('\'');
    is_word && (left.is_word() || left.kind == Kind::Directive && !is_called_first())
}

/// The string that a macro makes of what stands between its quotes.
pub(super) fn stringify(tokens: &[Token], span: Span) -> Token {
    let spelled = tokens.iter().map(|token| {
        let space = if token.follows_space { " " } else { "" };
        format!("{space}{}", token.text.replace(['`', '\\', '"', '\n', '\r'], ""))
    });
    let text = format_compact!("\"{}\"", spelled.collect::<String>());
    Token { kind: Kind::String, text, span, follows_space: true, starts_line: false, depth: 0 }
}
