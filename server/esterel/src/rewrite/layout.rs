//! Lays out new text as the author would: on lines of its own where the old text has them, and indented alike.

use causeway_source::{Edit, FileId, Span, line_ending};

/// Of the wraps around one piece of text, the earlier kind is the outer.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Layer {
    /// Its `open` lists declarations, and it may grow to nest with its like.
    Signals,
    /// A statement with a body.
    Statement,
    /// A thread beside it.
    Thread,
    /// Statements before and after, at the same depth.
    Neighbours,
    Brackets,
    /// Like neighbours, but closer.
    Companions,
    /// Never on lines of its own.
    Inline,
}

/// In its lines, each leading tab stands for one level of indentation.
struct Wrap {
    span: Span,
    layer: Layer,
    open: Vec<String>,
    close: Vec<String>,
}

impl Wrap {
    fn indents(&self) -> bool {
        matches!(self.layer, Layer::Signals | Layer::Statement | Layer::Brackets)
    }
}

pub(super) struct Layout<'a> {
    file: FileId,
    text: &'a str,
    /// In order.
    comments: Vec<Span>,
    wraps: Vec<Wrap>,
    replacements: Vec<Edit>,
}

impl<'a> Layout<'a> {
    pub fn new(file: FileId, text: &'a str, comments: Vec<Span>) -> Layout<'a> {
        Layout { file, text, comments, wraps: Vec::new(), replacements: Vec::new() }
    }

    pub fn replace(&mut self, span: Span, text: impl Into<String>) {
        self.replacements.push(Edit { span, text: text.into() });
    }

    /// A piece of the text with the replacements so far.
    pub fn current(&self, span: Span) -> String {
        let inside = self.replacements.iter().filter(|edit| span.contains(edit.span));
        let mut inside: Vec<&Edit> = inside.collect();
        inside.sort_by_key(|edit| std::cmp::Reverse(edit.span));
        inside.into_iter().fold(self.text[span.range()].to_owned(), |mut text, edit| {
            text.replace_range(
                (edit.span.start - span.start) as usize..(edit.span.end - span.start) as usize,
                &edit.text,
            );
            text
        })
    }

    pub fn wrap(&mut self, span: Span, layer: Layer, open: &[&str], close: &[&str]) {
        let end = self.code_before(span.end as usize);
        let end = self.text[..end].strip_suffix(';').map_or(end, |before| self.code_before(before.len()));
        let [open, close] = [open, close].map(|lines| lines.iter().map(|&line| line.to_owned()).collect());
        self.wraps.push(Wrap { span: Span { end: end as u32, ..span }, layer, open, close });
    }

    pub fn declare(&mut self, span: Span, declaration: &str) {
        self.wrap(span, Layer::Signals, &[declaration], &["end signal"]);
    }

    /// Adds a line to the declarations of the module that has this body.
    pub fn add_declaration(&mut self, body: Span, declaration: &str) {
        let end = self.code_before(body.start as usize);
        let (at, gap) = match self.line_end(end) {
            line_end if line_end < body.start as usize && !self.is_in_comment(line_end) => {
                (line_end, format!("{}{}", line_ending(self.text), self.indentation(end)))
            }
            _ => (end, " ".to_owned()),
        };
        self.replace(Span::new(self.file, at..at), format!("{gap}{declaration};"));
    }

    /// Where the code before an offset ends.
    pub fn code_before(&self, mut offset: usize) -> usize {
        loop {
            offset = self.text[..offset].trim_end().len();
            let earlier = &self.comments[..self.comments.partition_point(|comment| (comment.start as usize) < offset)];
            match earlier.last().filter(|comment| comment.end as usize >= offset) {
                Some(comment) => offset = comment.start as usize,
                None => return offset,
            }
        }
    }

    pub fn into_edits(mut self) -> Vec<Edit> {
        let wraps = nested(std::mem::take(&mut self.wraps));
        let (newline, unit) = (line_ending(self.text), self.indentation_unit());
        let (mut opening, mut closing, mut indenting) = (Vec::new(), Vec::new(), Vec::new());
        let mut around: Vec<&Wrap> = Vec::new();
        for wrap in &wraps {
            around.retain(|outer| outer.span.contains(wrap.span));
            let start = wrap.span.start as usize;
            let margin = format!("{}{}", self.indentation(start), unit.repeat(around.len()));
            let is_block = wrap.layer != Layer::Inline && self.stands_alone(wrap.span);
            let line = |text: &str| match (is_block, text.trim_start_matches('\t')) {
                (true, "||") if let Some(bars) = self.bars_in(wrap.span) => {
                    format!("{newline}{}{}||", self.indentation(bars), unit.repeat(around.len()))
                }
                (true, bare) => format!("{newline}{margin}{}{bare}", unit.repeat(text.len() - bare.len())),
                (false, bare) => format!(" {bare}"),
            };
            let open: String = wrap.open.iter().map(|text| line(text)).collect();
            let open = match wrap.layer {
                _ if open.is_empty() => open,
                Layer::Inline => wrap.open.concat(),
                _ => format!("{}{}", open.trim_start(), line(if wrap.indents() { "\t" } else { "" })),
            };
            opening.push(self.insertion(start, open));
            let close = if wrap.layer == Layer::Inline {
                wrap.close.concat()
            } else {
                wrap.close.iter().map(|text| line(text)).collect()
            };
            closing.extend((!close.is_empty()).then_some((wrap, is_block, close)));
            if is_block && wrap.indents() {
                indenting.extend(self.line_starts(wrap.span).map(|at| self.insertion(at, unit.to_owned())));
                around.push(wrap);
            }
        }
        closing.reverse();
        closing.sort_by_key(|(wrap, ..)| wrap.span.end);
        let closing: Vec<Edit> = closing
            .chunk_by(|(one, ..), (next, ..)| one.span.end == next.span.end)
            .flat_map(|group| self.close(group))
            .collect();
        [self.replacements, closing, indenting, opening].concat()
    }

    /// Closes the wraps that end at one place, innermost first. A comment there stays with its statement.
    fn close(&self, group: &[(&Wrap, bool, String)]) -> Vec<Edit> {
        let end = group[0].0.span.end as usize;
        let rest = self.text[end..self.line_end(end)].trim_start();
        let passes_comment = rest.contains('%') && group.iter().all(|(_, is_block, _)| *is_block);
        let passes_semicolon = passes_comment && rest.starts_with(';');
        let (mut before_comment, mut tail) = (String::new(), String::new());
        for (wrap, _, close) in group {
            match (matches!(wrap.layer, Layer::Neighbours | Layer::Companions), tail.is_empty()) {
                (true, true) if !passes_semicolon => before_comment.push(';'),
                (true, false) => tail.push(';'),
                _ => {}
            }
            tail += close;
        }
        tail.extend(passes_semicolon.then_some(';'));
        // The semicolon moves behind the last line, unless a statement follows it.
        let is_followed = matches!(group[0].0.layer, Layer::Neighbours | Layer::Companions);
        let dropped = if passes_semicolon && !is_followed { self.line_end(end) - rest.len() + 1 } else { end };
        vec![
            Edit { span: Span::new(self.file, end..dropped), text: before_comment },
            self.insertion(if passes_comment { self.line_end(end) } else { end }, tail),
        ]
    }

    /// Of the lines of a span that start with `||`, the one that is indented least.
    fn bars_in(&self, span: Span) -> Option<usize> {
        self.line_starts(span)
            .filter(|&at| self.text[at..].trim_start().starts_with("||"))
            .min_by_key(|&at| self.indentation(at).len())
    }

    fn stands_alone(&self, span: Span) -> bool {
        let (start, end) = (span.start as usize, span.end as usize);
        let rest = self.text[end..self.line_end(end)].trim_start().trim_start_matches(';').trim_start();
        let ends_line = rest.is_empty() || rest.starts_with('%') && !rest.starts_with("%{");
        ends_line && self.line_start(start) + self.indentation(start).len() == start
    }

    /// Of the lines of a span after its first, those that hold code or start a comment.
    fn line_starts(&self, span: Span) -> impl Iterator<Item = usize> {
        let breaks =
            self.text[span.range()].match_indices(['\n', '\r']).map(move |(at, _)| span.start as usize + at + 1);
        breaks.filter(|&at| !self.text[at..self.line_end(at)].trim().is_empty() && !self.is_in_comment(at))
    }

    fn is_in_comment(&self, offset: usize) -> bool {
        let earlier = &self.comments[..self.comments.partition_point(|comment| (comment.start as usize) < offset)];
        earlier
            .last()
            .is_some_and(|comment| offset < comment.start as usize + self.text[comment.range()].trim_end().len())
    }

    /// The usual step by which a line is indented further than the one before. None, in a file that has none.
    fn indentation_unit(&self) -> &'a str {
        let lines =
            self.text.split(['\n', '\r']).filter(|line| !line.trim().is_empty() && !line.trim_start().starts_with('%'));
        let margins: Vec<&str> =
            lines.map(|line| &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]).collect();
        let steps: Vec<&str> = margins
            .windows(2)
            .filter_map(|pair| pair[1].strip_prefix(pair[0]))
            .filter(|step| !step.is_empty())
            .collect();
        let count = |step: &str| steps.iter().take(200).filter(|other| **other == step).count();
        steps
            .iter()
            .take(200)
            .copied()
            .max_by_key(|step| (count(step), std::cmp::Reverse(step.len())))
            .unwrap_or_default()
    }

    fn indentation(&self, offset: usize) -> &'a str {
        let line = &self.text[self.line_start(offset)..];
        &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
    }

    fn line_start(&self, offset: usize) -> usize {
        self.text[..offset].rfind(['\n', '\r']).map_or(0, |at| at + 1)
    }

    fn line_end(&self, offset: usize) -> usize {
        self.text[offset..].find(['\n', '\r']).map_or(self.text.len(), |at| offset + at)
    }

    fn insertion(&self, at: usize, text: String) -> Edit {
        Edit { span: Span::new(self.file, at..at), text }
    }
}

/// Outermost first. Declarations with the same scope are joined, and so are those whose scopes would cross.
fn nested(wraps: Vec<Wrap>) -> Vec<Wrap> {
    let order = |wrap: &Wrap| (wrap.span.start, std::cmp::Reverse(wrap.span.end), wrap.layer);
    let (mut scopes, mut others): (Vec<Wrap>, Vec<Wrap>) =
        wraps.into_iter().partition(|wrap| wrap.layer == Layer::Signals);
    scopes.sort_by_key(order);
    let mut open: Vec<Wrap> = Vec::new();
    for mut scope in scopes {
        while let Some(outer) = open.pop_if(|outer| outer.span == scope.span || !outer.span.contains(scope.span)) {
            if outer.span.overlaps(scope.span) {
                scope = Wrap { span: outer.span.to(scope.span), open: [outer.open, scope.open].concat(), ..scope };
            } else {
                others.push(outer);
            }
        }
        open.push(scope);
    }
    others.append(&mut open);
    for scope in others.iter_mut().filter(|wrap| wrap.layer == Layer::Signals) {
        let rows: Vec<String> = scope.open.chunks(8).map(|row| row.join(", ")).collect();
        scope.open = format!("signal {} in", rows.join(",\n\t\t")).lines().map(str::to_owned).collect();
    }
    others.sort_by_key(order);
    others
}
