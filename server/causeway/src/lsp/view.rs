//! A snapshot as the client knows it: by URIs, versions and its own columns.

use causeway_analysis::Analysis;
use causeway_source::{Code, ColumnUnit, Diagnostic, FileId, Position, Severity, Span, visible};
use causeway_workspace::{File, Location};
use tower_lsp_server::ls_types::{self as lsp, Uri};

use super::convert::{SERVER_NAME, plain_spelling};
use crate::manual;
use crate::report::full_text;

#[derive(Clone)]
pub struct OpenDocument {
    pub uri: Uri,
    pub id: FileId,
    pub version: i32,
    /// From a request about this version that panicked.
    pub fault: Option<Diagnostic>,
}

impl OpenDocument {
    pub fn is_at(&self, uri: &Uri) -> bool {
        self.uri == *uri || plain_spelling(&self.uri) == plain_spelling(uri)
    }
}

pub struct View {
    pub analysis: Analysis,
    /// The one edited last comes first.
    pub documents: Vec<OpenDocument>,
    pub unit: ColumnUnit,
}

impl View {
    pub fn diagnostic(&self, diagnostic: &Diagnostic) -> lsp::Diagnostic {
        let related = diagnostic.related.iter().filter_map(|step| {
            Some(lsp::DiagnosticRelatedInformation {
                location: self.location(step.span)?,
                message: visible(&step.message),
            })
        });
        lsp::Diagnostic {
            related_information: Some(related.collect()),
            range: self.range(diagnostic.span).unwrap_or_default(),
            severity: Some(match diagnostic.severity {
                Severity::Error => lsp::DiagnosticSeverity::ERROR,
                Severity::Warning => lsp::DiagnosticSeverity::WARNING,
                Severity::Information => lsp::DiagnosticSeverity::INFORMATION,
                Severity::Hint => lsp::DiagnosticSeverity::HINT,
            }),
            code: Some(lsp::NumberOrString::String(diagnostic.code.name().into())),
            source: Some(SERVER_NAME.into()),
            code_description: manual::address(diagnostic.code).map(|href| lsp::CodeDescription { href }),
            message: full_text(diagnostic),
            tags: matches!(diagnostic.code, Code::UnusedSignal | Code::DeadCode)
                .then(|| vec![lsp::DiagnosticTag::UNNECESSARY]),
            ..Default::default()
        }
    }

    pub fn document(&self, uri: &lsp::Uri) -> Option<&OpenDocument> {
        self.documents.iter().find(|document| document.is_at(uri))
    }

    pub fn offset(&self, file: &File, position: lsp::Position) -> usize {
        file.text().offset(Position { line: position.line, column: position.character }, self.unit)
    }

    pub fn range(&self, span: Span) -> Option<lsp::Range> {
        let file = self.analysis.file(span.file)?;
        let [start, end] = [span.start, span.end].map(|offset| {
            let Position { line, column } = file.text().position(offset as usize, self.unit);
            lsp::Position::new(line, column)
        });
        Some(lsp::Range { start, end })
    }

    /// An open file keeps the client's own spelling of its URI.
    pub fn location(&self, span: Span) -> Option<lsp::Location> {
        let uri = match self.documents.iter().find(|document| document.id == span.file) {
            Some(document) => document.uri.clone(),
            None => match &self.analysis.file(span.file)?.location {
                Location::Path(path) => lsp::Uri::from_file_path(path)?,
                Location::Untitled(uri) => uri.parse().ok()?,
            },
        };
        Some(lsp::Location { uri, range: self.range(span)? })
    }
}
