//! Finds the exact place at which the parser first gets stuck.
//!
//! The tree does not tell: recovery may blame an earlier token, or wrap a whole module in an error. The parser's log
//! does. Up to that place the text is the start of some correct program, as in any LR parser.

use std::ops::Range;
use std::sync::{Arc, Mutex};

use tree_sitter::{LogType, Parser};

use super::tree::FlatTree;
use super::vocabulary::Vocabulary;
use crate::ast::Flavour;

pub(super) struct Failure {
    /// The first token at or after this offset does not fit.
    pub offset: usize,
    /// The kinds that the parser could take there. Its states are shared, so some may only suit another context.
    pub acceptable: Vec<&'static str>,
}

#[derive(Clone, Copy, Default)]
struct Progress {
    row: usize,
    column: usize,
    state: u16,
    is_stuck: bool,
}

impl Progress {
    fn follow(&mut self, message: &str) -> Option<()> {
        self.is_stuck |= message.starts_with("resume version");
        let step = message.strip_prefix("process ").filter(|_| !self.is_stuck)?;
        let number = |key: &str| step.split(", ").find_map(|item| item.strip_prefix(key)?.parse::<usize>().ok());
        let (row, column) = (number("row:")?, number("col:")?);
        // Where the parser tries two readings, the one that gets further counts.
        if (row, column) > (self.row, self.column) || self.state == 0 {
            *self = Progress { row, column, state: number("state:")? as u16, is_stuck: false };
        }
        Some(())
    }
}

/// Parses `bytes` of `text` as if they were a whole file.
pub(super) fn parse_part(flavour: Flavour, text: &str, bytes: Range<usize>) -> Option<(FlatTree<'_>, Option<Failure>)> {
    let part = text.get(bytes.clone())?;
    let language = super::language(flavour);
    let mut parser = Parser::new();
    parser.set_language(&language).ok()?;
    let progress = Arc::new(Mutex::new(Progress::default()));
    let followed = Arc::clone(&progress);
    parser.set_logger(Some(Box::new(move |source, message| {
        if source == LogType::Parse
            && let Ok(mut progress) = followed.lock()
        {
            progress.follow(message);
        }
    })));
    let tree = parser.parse(part, None)?;
    let Progress { row, column, state, .. } = *progress.lock().ok()?;
    let failure = tree.root_node().has_error().then(|| Failure {
        offset: bytes.start + part.split_inclusive('\n').take(row).map(str::len).sum::<usize>() + column,
        acceptable: language
            .lookahead_iterator(state)
            .into_iter()
            .flatten()
            .map(|id| Vocabulary::of(flavour).kind(id))
            .collect(),
    });
    Some((FlatTree::new(flavour, &tree, text, bytes.start), failure))
}
