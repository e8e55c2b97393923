//! SCL, converted to the same syntax as Esterel.

mod messages;
mod statements;

pub(super) use messages::explain;

use super::convert::Converter;
use super::tree::{Node, Token};
use crate::ast::{Declaration, Statement};

const DECLARATION: &str = "variable_declaration";

/// The declarations and statements directly under `parent`, or that recovery left in an error there.
fn items(parent: Node) -> Vec<Node> {
    parent.outermost(|node| node.kind() == DECLARATION || node.kind().ends_with("_statement")).collect()
}

fn is_interface(item: &Node) -> bool {
    item.starts_with("input") || item.starts_with("output")
}

/// Where each module starts. Stray text goes with the first.
pub(super) fn part_starts(tokens: &[Token]) -> Vec<usize> {
    let later = tokens.iter().filter(|token| token.text == "module").skip(1).map(|token| token.start);
    std::iter::once(tokens.first().map_or(0, |first| first.start)).chain(later).collect()
}

impl Converter {
    /// The declarations and the body of the module under `parent`.
    pub fn scl_contents(&mut self, parent: Node) -> (Vec<Declaration>, Statement) {
        let mut all = items(parent);
        // The braces may also enclose the interface.
        if let [only] = all[..]
            && only.kind() == "block_statement"
            && items(only).iter().any(is_interface)
        {
            all = items(only);
        }
        let (head, body) = all.split_at(all.iter().take_while(|item| item.kind() == DECLARATION).count());
        let declarations = self.declarations(head.iter().copied());
        (declarations, self.scl_sequence(body, parent.end()))
    }
}
