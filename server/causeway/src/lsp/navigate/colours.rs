//! Semantic tokens, of the protocol's standard types only, so that every theme has colours for them.

use std::sync::Arc;

use causeway_analysis::Token;
use causeway_analysis::names::Colour;
use causeway_analysis::names::SymbolKind as Kind;
use causeway_workspace::File;
use tower_lsp_server::ls_types::*;

use crate::lsp::view::View;

const TYPES: [&str; 12] = [
    "keyword",
    "comment",
    "number",
    "string",
    "namespace",
    "parameter",
    "event",
    "variable",
    "property",
    "enumMember",
    "type",
    "function",
];
const MODIFIERS: [&str; 4] = ["declaration", "modification", "defaultLibrary", "readonly"];

pub fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend {
        token_types: TYPES.map(SemanticTokenType::new).into(),
        token_modifiers: MODIFIERS.map(SemanticTokenModifier::new).into(),
    }
}

/// With no range, those of the whole file.
pub fn tokens(view: &View, file: &Arc<File>, range: Option<Range>) -> Option<SemanticTokens> {
    let whole = 0..u32::MAX as usize;
    let bytes = range.map_or(whole, |range| view.offset(file, range.start)..view.offset(file, range.end));
    let (mut data, mut previous) = (Vec::new(), Position::default());
    for Token { start, length, colour } in view.analysis.colours(file, bytes, view.unit) {
        let start = Position::new(start.line, start.column);
        let (name, modifiers) = classify(colour);
        data.push(SemanticToken {
            delta_line: start.line - previous.line,
            delta_start: start.character - if start.line == previous.line { previous.character } else { 0 },
            length,
            token_type: TYPES.iter().position(|known| *known == name)? as u32,
            token_modifiers_bitset: modifiers.iter().rfold(0, |bits, is_set| bits << 1 | u32::from(*is_set)),
        });
        previous = start;
    }
    Some(SemanticTokens { result_id: None, data })
}

fn classify(colour: Colour) -> (&'static str, [bool; MODIFIERS.len()]) {
    let plain = |name| (name, [false; MODIFIERS.len()]);
    match colour {
        Colour::Keyword => plain("keyword"),
        Colour::Comment => plain("comment"),
        Colour::Number => plain("number"),
        Colour::String => plain("string"),
        Colour::Name { kind, is_in_interface, is_declaration, is_written, is_predefined } => {
            let name = match kind {
                Kind::Module | Kind::Model => "namespace",
                Kind::Signal | Kind::Sensor | Kind::Variable | Kind::Net if is_in_interface => "parameter",
                Kind::Signal | Kind::Sensor => "event",
                Kind::Variable | Kind::Constant | Kind::Net => "variable",
                Kind::Register => "property",
                Kind::Trap | Kind::Label => "enumMember",
                Kind::Type => "type",
                Kind::Function | Kind::Procedure | Kind::Task => "function",
            };
            (name, [is_declaration, is_written, is_predefined, kind == Kind::Constant])
        }
    }
}
