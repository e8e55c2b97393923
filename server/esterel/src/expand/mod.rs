//! From checked modules to the kernel: copies each module where it is run, and reduces the derived statements.

mod delays;
mod directives;
mod expressions;
mod jumps;
mod logic;
mod modules;
mod scopes;
mod sharing;
mod size;
mod statements;

use causeway_circuit::{Instance, InstanceId};
use causeway_source::{Code, Diagnostic, Span};
use rustc_hash::FxHashMap;

use crate::ast::{Flavour, Name};
use crate::checked::{CheckedModule, SymbolId};
use crate::data::{Action, ActionKind, Definitions, ExpressionKind, Function};
use crate::kernel::{ActionId, DeclarationId, Kernel, LabelId, Origin, Term, TermId, Use};

/// Expansion stops at the first error. Checked modules have none left but those of size and of directives.
type Expanded<T> = Result<T, Box<Diagnostic>>;

pub fn expand(root: &CheckedModule) -> Result<Kernel, Vec<Diagnostic>> {
    size::check(root).map_err(|error| vec![*error])?;
    Expander::new(root).finish(root)
}

struct Expander {
    kernel: Kernel,
    /// The statement being expanded.
    current: Origin,
    /// How many exits surround the statement being expanded.
    exit_levels: u32,
    jumps: jumps::Jumps,
    /// The values read by the expressions of the action being built.
    pending_reads: Vec<Use>,
    directive_errors: Vec<Diagnostic>,
}

/// What the names of a module mean in one instance of it.
struct Frame<'a> {
    module: &'a CheckedModule,
    instance: InstanceId,
    meanings: FxHashMap<SymbolId, Meaning>,
    claims: Vec<directives::PlacedClaim>,
    has_labels: bool,
}

#[derive(Clone)]
enum Meaning {
    Signal(DeclarationId),
    Sensor(DeclarationId),
    /// It has a signal when handlers or values need one.
    Trap {
        level: u32,
        signal: Option<DeclarationId>,
    },
    Variable(usize),
    /// A variable of SCEst or SCL.
    Shared(DeclarationId),
    Label(LabelId),
    Constant(ExpressionKind),
    Function(Function),
}

/// The checks rule this out; should they miss a case, the user gets a place rather than a guess.
fn unresolved(span: Span) -> Box<Diagnostic> {
    let message = "this passed the static checks but cannot be translated; please report it";
    Box::new(Diagnostic::new(Code::InternalError, span, message))
}

impl Frame<'_> {
    fn symbol(&self, name: &Name) -> Expanded<SymbolId> {
        self.module.resolve(name).ok_or_else(|| unresolved(name.span))
    }

    fn meaning(&self, name: &Name) -> Expanded<&Meaning> {
        self.meanings.get(&self.symbol(name)?).ok_or_else(|| unresolved(name.span))
    }

    fn bind(&mut self, name: &Name, meaning: Meaning) -> Expanded<()> {
        self.meanings.insert(self.symbol(name)?, meaning);
        Ok(())
    }

    fn signal(&self, name: &Name) -> Expanded<Use> {
        match *self.meaning(name)? {
            Meaning::Signal(signal)
            | Meaning::Sensor(signal)
            | Meaning::Shared(signal)
            | Meaning::Trap { signal: Some(signal), .. } => {
                Ok(Use { signal, name: name.text.clone(), span: name.span, instance: self.instance })
            }
            _ => Err(unresolved(name.span)),
        }
    }
}

impl Expander {
    fn new(root: &CheckedModule) -> Expander {
        let kernel = Kernel {
            terms: Vec::new(),
            origins: Vec::new(),
            root: TermId(0),
            aliases: Vec::new(),
            signals: Vec::with_capacity(root.symbols.len()),
            interface: Vec::new(),
            relations: Vec::new(),
            claims: Vec::new(),
            waivers: Vec::new(),
            instances: Vec::new(),
            reads: Vec::new(),
            logic: FxHashMap::default(),
            data: Definitions { is_sequential: root.syntax.flavour != Flavour::Esterel, ..Definitions::default() },
        };
        Expander {
            kernel,
            current: Origin { span: root.syntax.span, instance: InstanceId::default(), is_whole: false },
            exit_levels: 0,
            jumps: jumps::Jumps::default(),
            pending_reads: Vec::new(),
            directive_errors: Vec::new(),
        }
    }

    fn finish(mut self, root: &CheckedModule) -> Result<Kernel, Vec<Diagnostic>> {
        self.kernel.root = self.root(root).map_err(|error| vec![*error])?;
        Instance::number_namesakes(&mut self.kernel.instances);
        if self.directive_errors.is_empty() { Ok(self.kernel) } else { Err(self.directive_errors) }
    }

    fn term(&mut self, term: Term) -> TermId {
        self.kernel.terms.push(term);
        self.kernel.origins.push(self.current);
        TermId(self.kernel.terms.len() - 1)
    }

    fn sequence(&mut self, parts: Vec<TermId>) -> TermId {
        if let [only] = parts[..] { only } else { self.term(Term::Sequence(parts)) }
    }

    /// The action waits for the values that were read since the last one was made.
    fn action(&mut self, kind: ActionKind, span: Span) -> ActionId {
        self.kernel.reads.push(std::mem::take(&mut self.pending_reads));
        self.kernel.data.actions.push(Action { kind, span });
        ActionId(self.kernel.data.actions.len() - 1)
    }

    fn act(&mut self, kind: ActionKind, span: Span) -> TermId {
        let action = self.action(kind, span);
        self.term(Term::Act(action))
    }

    fn new_variable(&mut self) -> usize {
        self.kernel.data.variable_count += 1;
        self.kernel.data.variable_count - 1
    }
}
