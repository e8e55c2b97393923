//! The preprocessor of IEEE 1800, clause 22. Each token keeps its place in the user's files.

mod input;
mod macros;

use std::sync::Arc;

use causeway_source::{Code, Diagnostic, FileId, Span};
use compact_str::CompactString;
use input::Input;
pub use macros::Macros;
use macros::stringify;

use crate::Source;
use crate::token::{Kind, Token};

const DEEPEST_INCLUDE: usize = 64;
const DEEPEST_MACRO: u8 = 200;
/// Of those that macros and includes add to a file.
const MOST_TOKENS: usize = 10_000_000;

/// They take the rest of their line, and change nothing that matters here.
const IGNORED_LINES: [&str; 7] =
    ["timescale", "pragma", "line", "begin_keywords", "default_decay_time", "default_trireg_strength", "uselib"];
const IGNORED_WORDS: &str = "celldefine endcelldefine end_keywords nounconnected_drive delay_mode_distributed \
    delay_mode_path delay_mode_unit delay_mode_zero protect endprotect suppress_faults nosuppress_faults \
    enable_portfaults disable_portfaults accelerate noaccelerate expand_vectornets autoexpand_vectornets";

/// Finds the file that an `include` in another one names.
pub type FindInclude<'a> = &'a dyn Fn(FileId, &str) -> Option<Arc<Source>>;

/// What keeps a text from being read.
#[derive(Clone)]
pub enum Obstacle {
    MissingInclude(Span, String),
    UndefinedMacro(Span, CompactString),
    Other(Box<Diagnostic>),
}

pub(crate) struct Preprocessed {
    pub tokens: Vec<Token>,
    /// Each with the number of tokens before it.
    pub obstacles: Vec<(usize, Obstacle)>,
    /// From which token on a net must be declared before it is connected, or no longer.
    pub strict_nets: Vec<(usize, bool)>,
    /// The file itself, and all that it includes.
    pub sources: Vec<Arc<Source>>,
    /// The text that conditions and pragmas switch off.
    pub skipped: Vec<Span>,
    pub macros: Macros,
}

pub(crate) fn preprocess(source: &Arc<Source>, macros: Macros, find: FindInclude) -> Preprocessed {
    let (tokens, obstacles, strict_nets, sources, skipped) = Default::default();
    let result = Preprocessed { tokens, obstacles, strict_nets, sources, skipped, macros };
    let mut preprocessor = Preprocessor { result, find, depth: 0, work: 0, is_stopped: false, untranslated: None };
    preprocessor.file(source);
    preprocessor.result
}

struct Preprocessor<'a> {
    result: Preprocessed,
    find: FindInclude<'a>,
    depth: usize,
    work: usize,
    /// A limit was passed.
    is_stopped: bool,
    /// The `translate_off` that is in force.
    untranslated: Option<Span>,
}

/// An `ifdef` that is open.
struct Condition {
    span: Span,
    /// One of its branches has been read.
    was_taken: bool,
}

impl Preprocessor<'_> {
    fn file(&mut self, source: &Arc<Source>) {
        if !self.result.sources.iter().any(|known| Arc::ptr_eq(known, source)) {
            self.result.sources.push(source.clone());
        }
        self.read(&source.tokens.all, source.tokens.file);
    }

    fn read(&mut self, tokens: &[Token], file: FileId) {
        let (mut input, mut conditions, mut quote) = (Input::new(tokens), Vec::new(), None);
        while let Some(token) = input.next().filter(|_| !self.is_stopped) {
            match (token.kind, token.text.as_str()) {
                (Kind::Directive, "ifdef" | "ifndef" | "elsif" | "else" | "endif") => {
                    self.conditional(token, &mut input, &mut conditions);
                }
                (Kind::Directive, _) => self.directive(&token, &mut input, file),
                (Kind::Pragma, "translate_off") => self.untranslated = self.untranslated.or(Some(token.span)),
                (Kind::Pragma, "translate_on") => {
                    self.result.skipped.extend(self.untranslated.take().map(|start| start.to(token.span)));
                }
                (Kind::MacroQuote, _) => match quote.take() {
                    Some(start) => {
                        let quoted = self.result.tokens.split_off(self.result.tokens.len().min(start));
                        self.emit(stringify(&quoted, token.span));
                    }
                    None => quote = Some(self.result.tokens.len()),
                },
                (Kind::Paste | Kind::Continuation, _) => {}
                _ => self.emit(token),
            }
        }
        if let Some(open) = conditions.pop().filter(|_| !self.is_stopped) {
            self.fail(Code::SyntaxError, open.span, "this has no `endif`".into());
        }
    }

    fn emit(&mut self, token: Token) {
        // The digits of a number may stand apart from its base.
        let base = |last: &Token| {
            last.text.strip_prefix('\'').map(|rest| rest.trim_start_matches(['s', 'S']).to_ascii_lowercase())
        };
        let lacks_digits = |last: &Token| matches!(base(last).as_deref(), Some("b" | "o" | "d" | "h"));
        let takes_wildcards = |last: &Token| base(last).is_some_and(|base| base.starts_with(['b', 'o', 'h']));
        let is_digits = token.is_word() && !token.text.starts_with('\'');
        match self.result.tokens.last_mut() {
            _ if self.untranslated.is_some() => {}
            Some(last) if is_digits && last.is_word() && !token.follows_space => last.join(&token),
            Some(last) if (is_digits || token.fixed() == "?") && lacks_digits(last) => last.join(&token),
            Some(last) if token.fixed() == "?" && !token.follows_space && takes_wildcards(last) => last.join(&token),
            _ => self.result.tokens.push(token),
        }
    }

    /// Goes on to the next branch that is to be read.
    fn conditional(&mut self, mut directive: Token, input: &mut Input, open: &mut Vec<Condition>) {
        loop {
            if directive.text.starts_with("if") {
                open.push(Condition { span: directive.span, was_taken: false });
            }
            let holds = match directive.text.as_str() {
                "else" | "endif" => true,
                test => self.condition(input, 0) == (test != "ifndef"),
            };
            let Some(condition) = open.last_mut() else {
                return self.fail(
                    Code::SyntaxError,
                    directive.span,
                    format!("this `{}` has no `ifdef`", directive.text),
                );
            };
            if directive.text == "endif" {
                open.pop();
                return;
            }
            if holds && !std::mem::replace(&mut condition.was_taken, true) {
                return;
            }
            let Some(next) = skip_branch(input) else { return };
            self.result.skipped.push(directive.span.to(next.span));
            directive = next;
        }
    }

    /// A name, or names with `!`, `&&` and `||` in brackets.
    fn condition(&self, input: &mut Input, depth: u8) -> bool {
        let Some(first) = input.next().filter(|_| depth < DEEPEST_MACRO) else { return false };
        match first.fixed() {
            "!" => !self.condition(input, depth + 1),
            "(" => {
                let (mut any, mut all) = (false, self.condition(input, depth + 1));
                while let Some(operator) = input.next().filter(|token| token.fixed() != ")") {
                    let next = self.condition(input, depth + 1);
                    (any, all) = if operator.fixed() == "&&" { (any, all && next) } else { (any || all, next) };
                }
                any || all
            }
            _ => self.result.macros.has(&first.text),
        }
    }

    fn directive(&mut self, directive: &Token, input: &mut Input, file: FileId) {
        let span = directive.span;
        match directive.text.as_str() {
            "define" => match input.next_if(|name| !name.starts_line).zip(input.definition()) {
                Some((name, definition)) => self.result.macros.define(&name.text, definition),
                None => self.fail(Code::SyntaxError, span, "this macro lacks a name or a closing bracket".into()),
            },
            "undef" => input.next().iter().for_each(|name| self.result.macros.undefine(&name.text)),
            "undefineall" => self.result.macros = Macros::new([]),
            "include" => self.include(span, input, file),
            "resetall" => self.result.strict_nets.push((self.result.tokens.len(), false)),
            "default_nettype" => match input.next().map(|token| token.text).unwrap_or_default().as_str() {
                kind @ ("none" | "wire" | "tri" | "uwire") => {
                    self.result.strict_nets.push((self.result.tokens.len(), kind == "none"));
                }
                kind => self.fail(Code::Undecided, span, format!("nets that are `{kind}` by default are not modelled")),
            },
            "unconnected_drive" => self.fail(Code::Undecided, span, "pulls on open ports are not modelled".into()),
            "__FILE__" => self.emit(stringify(&[], span)),
            "__LINE__" => self.emit(Token { kind: Kind::Number, text: "1".into(), ..directive.clone() }),
            name if self.result.macros.has(name) => self.expand(directive, input),
            name if IGNORED_LINES.contains(&name) => {
                // A directive that a macro holds has no line of its own.
                while input.next_if(|token| !token.starts_line && token.kind != Kind::Keyword).is_some() {}
            }
            name if IGNORED_WORDS.split_whitespace().any(|word| word == name) => {}
            name => self.note(Obstacle::UndefinedMacro(span, name.into())),
        }
    }

    fn expand(&mut self, call: &Token, input: &mut Input) {
        let Some(definition) = self.result.macros.get(&call.text) else { return };
        if call.depth >= DEEPEST_MACRO {
            return self.stop(call.span, format!("the macro `{}` leads to one that uses itself", call.text));
        }
        let arguments = match definition.formals {
            Some(_) => input.next_if(|token| token.fixed() == "(").and_then(|_| input.arguments()),
            None => Some(Vec::new()),
        };
        let Some(arguments) = arguments else {
            return self.fail(Code::SyntaxError, call.span, format!("`{}` needs arguments in brackets", call.text));
        };
        let tokens = definition.substitute(call, &arguments, &self.result.macros);
        self.spend(tokens.len() + 1, call.span);
        input.put_back(tokens);
    }

    fn include(&mut self, directive: Span, input: &mut Input, file: FileId) {
        if self.depth == DEEPEST_INCLUDE {
            return self
                .stop(directive, "this leads to a file that includes itself, with no `ifndef` to stop it".into());
        }
        let argument = input.next_if(|token| token.kind == Kind::String).map(|name| vec![name]);
        let argument = argument.unwrap_or_else(|| input.rest_of_line());
        let span = argument.first().map_or(directive, |first| first.span);
        let (start, untranslated) = (self.result.tokens.len(), self.untranslated.take());
        self.depth += 1;
        self.read(&argument, file);
        self.untranslated = untranslated;
        let written = self.result.tokens.split_off(self.result.tokens.len().min(start));
        let name: String = written.iter().map(|token| token.text.as_str()).collect();
        let name = name.trim_matches(['"', '<', '>', ' ']);
        match (self.find)(file, name) {
            Some(source) => {
                self.spend(source.tokens.all.len() + 1, span);
                self.file(&source);
            }
            None => self.note(Obstacle::MissingInclude(span, name.into())),
        }
        self.depth -= 1;
    }

    fn spend(&mut self, tokens: usize, span: Span) {
        self.work += tokens;
        if self.work > MOST_TOKENS && !self.is_stopped {
            self.stop(span, format!("macros and includes add more than {MOST_TOKENS} words and signs to this file"));
        }
    }

    fn stop(&mut self, span: Span, message: String) {
        (self.is_stopped, self.untranslated) = (true, None);
        self.fail(Code::LimitExceeded, span, message);
    }

    fn fail(&mut self, code: Code, span: Span, message: String) {
        self.note(Obstacle::Other(Box::new(Diagnostic::new(code, span, message))));
    }

    fn note(&mut self, obstacle: Obstacle) {
        if self.untranslated.is_none() {
            self.result.obstacles.push((self.result.tokens.len(), obstacle));
        }
    }
}

/// Returns the directive that ends it.
fn skip_branch(input: &mut Input) -> Option<Token> {
    let mut depth = 0_usize;
    loop {
        let token = input.next()?;
        match if token.kind == Kind::Directive { token.text.as_str() } else { "" } {
            "ifdef" | "ifndef" => depth += 1,
            "else" | "elsif" | "endif" if depth == 0 => return Some(token),
            "endif" => depth -= 1,
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests;
