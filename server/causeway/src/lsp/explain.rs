//! Hovers, inlay hints, code lenses and the picture of a loop, in the protocol's terms.

use std::sync::Arc;

use causeway_analysis::{Lens, LoopView, TimeLimit, ValueHint};
use causeway_circuit::write_svg;
use causeway_source::{FileId, Span};
use causeway_workspace::File;
use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp_server::ls_types::*;

use super::view::View;

pub const PICTURE_REQUEST: &str = "causeway/picture";

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct PictureParams {
    pub text_document: TextDocumentIdentifier,
    #[serde(default)]
    position: Position,
    instant: Option<usize>,
}

pub fn hover(view: &View, file: &Arc<File>, position: Position, reads_markdown: bool) -> Option<Hover> {
    let address = |id: FileId| Some(view.location(Span::new(id, 0..0))?.uri.as_str().to_owned());
    let hover = view.analysis.hover(
        file,
        view.offset(file, position),
        TimeLimit::Interactive,
        reads_markdown.then_some(&address),
    )?;
    let kind = if reads_markdown { MarkupKind::Markdown } else { MarkupKind::PlainText };
    Some(Hover {
        contents: HoverContents::Markup(MarkupContent { kind, value: hover.text }),
        range: view.range(hover.span),
    })
}

pub fn inlay_hints(view: &View, file: &Arc<File>, range: Range) -> Option<Vec<InlayHint>> {
    let range = Span::new(file.id, view.offset(file, range.start)..view.offset(file, range.end));
    let convert = |ValueHint { span, value, when }: ValueHint| {
        Some(InlayHint {
            position: view.range(span)?.end,
            label: format!("={value}").into(),
            tooltip: Some(format!("{value} {when}, when the loop fails").into()),
            kind: None,
            text_edits: None,
            padding_left: None,
            padding_right: None,
            data: None,
        })
    };
    Some(view.analysis.value_hints(file, range).into_iter().filter_map(convert).collect())
}

/// A lens is only a label, so its command is empty. Its data tell the plugins the verdict.
pub fn code_lenses(view: &View, file: &Arc<File>) -> Option<Vec<CodeLens>> {
    let convert = |Lens { span, verdict, is_provisional, title }: Lens| {
        let data = json!({"verdict": verdict.name(), "provisional": is_provisional});
        Some(CodeLens {
            range: view.range(span)?,
            command: Some(Command::new(title, String::new(), None)),
            data: Some(data),
        })
    };
    Some(view.analysis.lenses(file).into_iter().filter_map(convert).collect())
}

pub fn picture(view: &View, file: &Arc<File>, asked: &PictureParams) -> Option<Value> {
    let LoopView { picture, places, timeline } =
        view.analysis.loop_view(file, view.offset(file, asked.position), asked.instant, &File::name)?;
    let mut svg = Vec::new();
    write_svg(std::slice::from_ref(&picture), &mut svg).ok()?;
    let nodes = picture.nodes.iter().zip(places).map(|(node, place)| {
        let value = node.value.map(|value| value.to_string());
        json!({"name": node.name, "detail": node.detail, "value": value, "isInput": node.is_input, "location": view.location(place)})
    });
    let timeline = timeline.map(|timeline| {
        let rows = timeline.rows.iter().map(|(name, is_input, values)| {
            json!({"name": name, "isInput": is_input, "values": values.iter().map(ToString::to_string).collect::<Vec<_>>()})
        });
        json!({"instant": timeline.instant, "unit": timeline.unit, "rows": rows.collect::<Value>()})
    });
    let svg = String::from_utf8_lossy(&svg);
    Some(
        json!({"title": picture.title, "svg": svg, "nodes": nodes.collect::<Value>(), "edges": picture.edges, "timeline": timeline}),
    )
}
