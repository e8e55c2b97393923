//! Gives each comment to a module, and finds the line that it speaks of.

use std::ops::Range;

use causeway_source::{FileId, Span};

use super::tree::FlatTree;
use crate::ast::{Comment, Module};

pub(super) fn attach(file: FileId, text: &str, tree: &FlatTree, modules: &mut [Module]) {
    if tree.comments.is_empty() {
        return;
    }
    let breaks: Vec<usize> = memchr::memchr2_iter(b'\n', b'\r', text.as_bytes()).collect();
    let line_at = |offset: usize| -> Range<usize> {
        let (before, after) = breaks.split_at(breaks.partition_point(|line_break| *line_break < offset));
        before.last().map_or(0, |line_break| line_break + 1)..after.first().copied().unwrap_or(text.len())
    };
    let mut tokens = tree.root().token_starts().peekable();
    let mut previous_token = None;
    for bytes in &tree.comments {
        while let Some(token) = tokens.next_if(|&token| token < bytes.start) {
            previous_token = Some(token);
        }
        let own_line = line_at(bytes.start);
        let subject = match tokens.peek() {
            Some(&next) if previous_token.is_none_or(|token| token < own_line.start) => line_at(next),
            _ => own_line,
        };
        let owner = modules.partition_point(|module| module.span.range().end <= bytes.start);
        if let Some(module) = modules.get_mut(owner.min(modules.len().saturating_sub(1))) {
            module.comments.push(Comment {
                text: text.get(bytes.clone()).unwrap_or_default().to_owned(),
                span: Span::new(file, bytes.clone()),
                subject: Span::new(file, subject),
            });
        }
    }
}
