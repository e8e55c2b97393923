//! What holds of a name whatever the loops do: its declaration, its uses, and the values that it can take.

use causeway_circuit::{Dialect, Lit, Lookback, Role, Site};
use causeway_prove::{Goal, Outcome, Prover};
use causeway_source::{ColumnUnit, Position, Span, list, quoted};
use causeway_workspace::File;

use super::explainer::Explainer;
use super::facts::level_words;
use super::page::Page;
use crate::names::Symbol;

const MOST_PLACES: usize = 5;
const MOST_COMMENT_LINES: usize = 6;

pub(super) fn introduce(page: &mut Page, symbol: &Symbol) {
    let Symbol { name, description, .. } = symbol;
    let (what, verb) = match description.split_whitespace().nth(1).is_some_and(|word| word.starts_with(name.as_str()))
        && !description.ends_with("net")
    {
        true => (quoted(description), "declared"),
        false => (format!("{}: {}", quoted(name), page.literal(description)), "defined"),
    };
    let place = symbol.declaration.map(|span| format!(", {verb} on {}", page.place(span)));
    page.paragraph(format!("{what}{}.", place.unwrap_or_default()));
    let comment = symbol.declaration.and_then(|span| comment_of(&*page.analysis.file(span.file)?, span));
    comment.into_iter().for_each(|comment| page.paragraph(page.literal(&comment)));
}

/// The comment at the end of a declaration's line, or else those that stand right above it.
fn comment_of(file: &File, declaration: Span) -> Option<String> {
    let (text, mark) = (file.text(), file.file_type?.comment_mark);
    let line_text = |line: u32| {
        let [start, end] = [0, u32::MAX].map(|column| text.offset(Position { line, column }, ColumnUnit::Utf8));
        text.slice(start..end)
    };
    let content = |comment: &str| {
        comment
            .trim_start_matches(|letter| mark.contains(letter) || letter == '{')
            .trim_end_matches("}%")
            .trim()
            .to_owned()
    };
    let line = text.position(declaration.start as usize, ColumnUnit::Utf8).line;
    let own = line_text(line);
    let outside_strings =
        own.match_indices(mark).map(|(at, _)| at).find(|&at| own[..at].matches('"').count().is_multiple_of(2));
    let mut lines = Vec::from_iter(outside_strings.map(|at| content(&own[at..])));
    if lines.is_empty() {
        let above = (0..line).rev().map(line_text).take_while(|above| above.trim_start().starts_with(mark));
        lines = above.take(MOST_COMMENT_LINES).map(|above| content(above.trim_start())).collect();
        lines.reverse();
    }
    lines.retain(|line| !line.is_empty() && !line.starts_with("causeway:"));
    (!lines.is_empty()).then(|| lines.join(" "))
}

impl Explainer<'_> {
    pub(super) fn places(&self, page: &Page, spans: impl IntoIterator<Item = Span>) -> String {
        let mut spans = Vec::from_iter(spans);
        spans.sort_unstable();
        spans.dedup_by_key(|span| {
            (
                span.file,
                page.analysis
                    .file(span.file)
                    .map(|file| file.text().position(span.start as usize, ColumnUnit::Utf8).line),
            )
        });
        let rest = spans.len().saturating_sub(MOST_PLACES);
        let shown = spans.into_iter().take(MOST_PLACES).map(|span| page.place(span));
        list(shown.chain((rest > 0).then(|| format!("{rest} more"))), MOST_PLACES)
    }

    pub(super) fn uses(&self, page: &mut Page) {
        let (design, focus) = (self.judged.design, self.focus);
        let with = |is_wanted: fn(Role) -> bool| {
            focus.sites.iter().filter(|site| is_wanted(site.role)).map(|site: &&Site| site.span).collect()
        };
        // A part of the list would mislead.
        let pins = design
            .nets
            .pins
            .iter()
            .filter(|pin| !design.nets.has_only_loop_pins && focus.signals.binary_search(&pin.signal).is_ok());
        let uses: [(&str, Vec<Span>); 6] = [
            ("Initialised", with(|role| matches!(role, Role::Write | Role::Unemit))),
            ("Updated", with(|role| role == Role::Update)),
            ("Emitted", with(|role| role == Role::Emit)),
            ("Tested", with(|role| matches!(role, Role::Test(_)))),
            ("Its value is read", with(|role| role == Role::Read)),
            ("Read", pins.map(|pin| pin.span).collect()),
        ];
        let sentences = uses.into_iter().filter(|(_, spans)| !spans.is_empty());
        let sentences: Vec<String> =
            sentences.map(|(verb, spans)| format!("{verb} on {}.", self.places(page, spans))).collect();
        if !sentences.is_empty() {
            page.paragraph(sentences.join(" "));
        }
    }

    /// Which values it takes in the instants in which its declaration runs.
    pub(super) fn range(&self, page: &mut Page) {
        let (judged, dialect) = (self.judged, self.judged.design.dialect());
        let first = self.focus.signals[0];
        if judged.design.is_data(first) {
            return;
        }
        let mut circuit = judged.circuit.clone().into_owned();
        // A run ends where a loop fails, even one that the signal does not depend on.
        let failing = judged.cycles.iter().zip(self.results).filter(|(_, result)| result.witness().is_some());
        let settled: Vec<Lit> =
            failing.flat_map(|(cycle, _)| &cycle.wires).map(|wire| circuit.has_settled(wire.lit())).collect();
        let has_failed = !circuit.all(settled);
        let goes_on = !circuit.delay(has_failed);
        let goals = [false, true].map(|value| {
            let signals = self.focus.signals.iter().map(|&id| judged.design.signal(id));
            let ways: Vec<Lit> = signals
                .map(|signal| circuit.all([goes_on, signal.alive, signal.wire.lit().negate_if(!value)]))
                .collect();
            Goal::Never(circuit.any(ways))
        });
        let outcomes = Prover::new(&circuit, &judged.cycles, self.cache).decide(&goals, &(self.budget)(), &|_, _| {});
        // What an unknown cell is taken to allow, the real one may never do.
        let is_real = judged.design.nets.unknown_outputs.is_empty();
        let possible = |outcome: &Outcome| match outcome {
            _ if !judged.is_complete(self.results) => None,
            Outcome::Holds(_) => Some(false),
            Outcome::Fails(_) if is_real => Some(true),
            _ => None,
        };
        let [zero, one] = [false, true].map(|value| level_words(judged.design, first, value));
        let always = |only: &str, other: &str| match self.waits_for_an_open_loop() {
            true => format!("never {other} so long as the loops settle, which is not determined"),
            false => format!("always {only}"),
        };
        let other = |position: usize, level: &str| match outcomes[position] {
            Outcome::Masked => format!("never {level} unless a loop has failed before"),
            _ => format!("whether it can be {level} is not determined"),
        };
        let finding = match outcomes.iter().map(possible).collect::<Vec<_>>()[..] {
            [Some(true), Some(true)] => format!("either {one} or {zero}"),
            [Some(false), Some(false)] if dialect == Dialect::Program => "none; its declaration never runs".to_owned(),
            [Some(false), _] => always(one, zero),
            [_, Some(false)] => always(zero, one),
            [Some(true), _] => format!("can be {zero}; {}", other(1, one)),
            [_, Some(true)] => format!("can be {one}; {}", other(0, zero)),
            _ => "not determined".to_owned(),
        };
        let finding =
            if judged.design.vector_of(first).is_some() { format!("{finding}, over all its bits") } else { finding };
        let when = if judged.design.is_variable(first) { "At the end of an instant" } else { "In reachable states" };
        page.paragraph(format!("{when}: {finding}."));
    }

    /// Then it may also be ⊥.
    fn waits_for_an_open_loop(&self) -> bool {
        let wires = self.focus.signals.iter().map(|&id| self.judged.design.signal(id).wire);
        let is_read = self.judged.circuit.wires_before(wires, Lookback::Instant);
        let mut open = self.judged.cycles.iter().zip(self.results).filter(|(_, result)| result.is_open());
        open.any(|(cycle, _)| is_read[cycle.wires[0].index()])
    }
}
