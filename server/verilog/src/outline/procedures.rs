//! Blocks, continuous assignments, functions and tasks: what kind each is, and whether it has a meaning as gates.

use causeway_source::Code;

use super::items::Parser;
use super::module::{Block, BlockKind, Image, Range, ResetByOperator, Subroutine};
use super::statements::Effect;

/// What is known so far of a block or a subroutine.
#[derive(Default)]
pub(super) struct Procedure {
    /// `None` for a subroutine.
    pub kind: Option<BlockKind>,
    pub writes: Vec<usize>,
    pub images: Vec<Image>,
    pub delays: usize,
    pub events: usize,
    /// Of those, how many wait for one edge.
    pub edge_events: usize,
    pub writes_after_waiting: bool,
    pub is_behavioural: bool,
    /// The `else`s of the first `if` that stands in no other, and of those that directly follow them.
    pub elses: Vec<usize>,
    pub open_ifs: usize,
    /// The `if` that comes next is part of a `unique if`, if it stands here.
    pub full_if: Option<usize>,
}

impl Procedure {
    pub fn waits(&self) -> usize {
        self.delays + self.events
    }
}

impl Parser<'_> {
    pub fn block(&mut self, stands_alone: bool) -> Effect {
        let (start, keyword) = (self.cursor.at, self.cursor.peek());
        self.cursor.at += 1;
        let list = (matches!(keyword, "always" | "always_ff") && self.cursor.peek() == "@").then(|| self.event());
        let (edges, terms) = list.as_ref().map_or((0, 0), |list| self.count_edges(list));
        let kind = match keyword {
            "initial" => BlockKind::Initial,
            "always_latch" => BlockKind::Latch,
            _ if edges > 0 => BlockKind::Clocked,
            _ => BlockKind::Combinational,
        };
        self.procedure = Procedure { kind: Some(kind), ..Procedure::default() };
        let (body, effect) = (self.cursor.at, self.statement(true));
        let (procedure, range) = (std::mem::take(&mut self.procedure), start..self.cursor.at);
        let (is_void, is_free_running) = (effect != Effect::Kept, keyword == "always" && list.is_none());
        if is_free_running && procedure.waits() == 0 && !is_void {
            self.obstruct(Code::Undecided, start, "this block never waits, so time stands still".into());
        }
        let is_behavioural = procedure.is_behavioural
            || is_free_running
            || if kind == BlockKind::Initial { procedure.writes_after_waiting } else { procedure.events > 0 }
            || edges > 0 && edges != terms
            || range.clone().any(|at| self.cursor.fixed(at) == "iff" && at < body || self.is_simulation_name(at));
        let is_behavioural = is_behavioural && !is_void;
        let waits_for_a_level = procedure.events > procedure.edge_events;
        let transparent = match kind {
            _ if waits_for_a_level || edges > 0 && edges != terms => range.clone(),
            BlockKind::Clocked if edges > 1 => start..procedure.elses.get(edges - 2).copied().unwrap_or(range.end),
            BlockKind::Combinational | BlockKind::Latch if !is_free_running => self.reach_of(&range),
            _ => start..start,
        };
        if kind == BlockKind::Initial {
            self.module.initialised.extend(procedure.writes.iter().map(|&at| self.cursor.tokens[at].text.clone()));
        }
        let Procedure { writes, images, .. } = procedure;
        let is_event_driven = list.is_some_and(|list| {
            list.filter(|&at| self.cursor.is_name(at)).map(|at| self.is_simulation_name(at)).min() == Some(true)
        });
        let reset_by_operator = (edges == 2).then(|| self.reset_by_operator(body..range.end)).flatten();
        self.has_logic |= !is_void;
        self.module.blocks.push(Block {
            kind,
            is_void,
            range,
            body,
            stands_alone,
            is_behavioural,
            transparent,
            writes,
            images,
            reset_by_operator,
            is_event_driven,
        });
        if is_void { Effect::Removed } else { Effect::Kept }
    }

    /// A variable that holds no bits has no net, so whatever reads one may follow anything.
    fn reach_of(&self, range: &Range) -> Range {
        let is_variable =
            |at: usize| self.is_simulation_name(at) && self.simulation_variables.contains(&self.cursor.tokens[at].text);
        if range.clone().any(is_variable) { 0..self.cursor.tokens.len() } else { range.clone() }
    }

    fn reset_by_operator(&self, body: Range) -> Option<ResetByOperator> {
        let cursor = &self.cursor;
        let tokens = cursor.outermost(&body);
        let all = |text: &'static str| tokens.iter().copied().filter(move |&at| cursor.fixed(at) == text);
        let [end] = all(";").collect::<Vec<_>>()[..] else { return None };
        let (operator, question) = (all("<=").next()?, all("?").next()?);
        let colon = all(":")
            .find(|&colon| colon > question)
            .filter(|&colon| all("?").all(|other| other == question || other > colon))?;
        let label = if cursor.fixed(body.start + 1) == ":" { 2 } else { 0 };
        let start = if cursor.fixed(body.start) == "begin" { body.start + 1 + label } else { body.start };
        (cursor.is_name(start) && operator < question && colon < end && cursor.fixed(operator + 1) != "#").then_some(
            ResetByOperator {
                target: start..operator + 1,
                test: operator + 1..question,
                if_true: question + 1..colon,
                if_false: colon + 1..end,
            },
        )
    }

    pub fn is_simulation_name(&self, at: usize) -> bool {
        let is_removed = || self.module.changes.iter().rev().any(|change| change.range.contains(&at));
        self.cursor.is_name(at) && self.simulation_names.contains(&self.cursor.tokens[at].text) && !is_removed()
    }

    pub fn continuous_assignment(&mut self, stands_alone: bool) {
        let start = self.cursor.at;
        self.cursor.at += 1;
        self.strength_and_delay();
        let (body, list) = (self.cursor.at, self.cursor.simple());
        let writes =
            self.cursor.split_at_commas(&list).iter().flat_map(|assignment| self.targets(assignment)).collect();
        let (kind, range) = (BlockKind::Assignment, start..self.cursor.at);
        let (is_behavioural, transparent) =
            (range.clone().any(|at| self.is_simulation_name(at)), self.reach_of(&range));
        self.has_logic = true;
        let images = Vec::new();
        self.module.blocks.push(Block {
            kind,
            range,
            body,
            stands_alone,
            is_behavioural,
            transparent,
            writes,
            images,
            is_void: false,
            reset_by_operator: None,
            is_event_driven: false,
        });
    }

    pub fn subroutine(&mut self) {
        let (start, header) = (self.cursor.at, self.cursor.simple());
        let name = self.cursor.outermost(&header).into_iter().rfind(|&at| self.cursor.is_name(at));
        self.procedure = Procedure::default();
        self.statements();
        self.cursor.has_error |= !self.cursor.eat("endfunction") && !self.cursor.eat("endtask");
        self.cursor.skip_label();
        let Procedure { writes, events, is_behavioural, images, .. } = std::mem::take(&mut self.procedure);
        self.module.subroutines.extend(name.map(|name| Subroutine {
            name: self.cursor.tokens[name].text.clone(),
            range: start..self.cursor.at,
            writes,
            is_behavioural: is_behavioural || events > 0 || !images.is_empty(),
        }));
    }

    /// Goes past the `@` that comes next, and returns what it waits for.
    pub fn event(&mut self) -> Range {
        let whole = self.cursor.delay();
        if self.cursor.fixed(whole.start + 1) == "(" {
            whole.start + 2..whole.end - 1
        } else {
            whole.start + 1..whole.end
        }
    }

    /// And the events of any kind.
    pub fn count_edges(&self, list: &Range) -> (usize, usize) {
        let count = |words: &[&str]| list.clone().filter(|&at| words.contains(&self.cursor.fixed(at))).count();
        (count(&["posedge", "negedge", "edge"]), count(&["or", ","]) + 1)
    }
}
