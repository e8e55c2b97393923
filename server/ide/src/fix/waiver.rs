//! The comment that says that a loop is meant.

use causeway_circuit::Site;
use causeway_source::{Diagnostic, Edit, Edits, FileId, Span, line_ending};

use super::patient::{Patient, failures};
use super::{Fix, FixKind};

const MOST_LINES_TRIED: usize = 4;

impl Patient<'_> {
    /// Waives the loop of a diagnostic, in the file `preferred` if the loop passes through it.
    pub fn waiver(&self, diagnostic: &Diagnostic, preferred: FileId) -> Option<Fix> {
        let scene = self.analysis.scene();
        let is_blamed = |site: &&&Site| {
            site.span == diagnostic.span || scene.design.pins_of(site).iter().any(|pin| pin.span == diagnostic.span)
        };
        let blamed = scene.sites.values().filter(is_blamed).map(|site| site.span).min()?;
        let mut places: Vec<Span> =
            [blamed].into_iter().chain(diagnostic.related.iter().map(|step| step.span)).collect();
        places.sort_by_key(|place| place.file != preferred);
        let cures = |edits: &Edits| {
            let start = edits.mover()(blamed.file, blamed.start);
            let is_blamed = |span: &Span| (span.file, span.start) == (blamed.file, start);
            let after = self.try_edits(edits).ok()?.into_iter().next()?.after;
            let left = failures(&after.scene(), &after.rulings, |places| places.iter().any(is_blamed)).ok()?;
            Some(!left.iter().flat_map(|failure| &failure.knots).flatten().any(is_blamed))
        };
        let mut comments = places.into_iter().take(MOST_LINES_TRIED).filter_map(|place| self.comment_above(place));
        let edits = comments.find(|edits| cures(edits) == Some(true))?;
        Some(Fix { kind: FixKind::Waiver, title: "Allow this loop with a waiver comment".to_owned(), edits })
    }

    fn comment_above(&self, place: Span) -> Option<Edits> {
        let file = self.snapshot.file(place.file)?;
        let text = file.document.as_str();
        let newline = line_ending(text);
        let line_start = |offset: usize| Some(text.get(..offset)?.rfind(['\n', '\r']).map_or(0, |at| at + 1));
        let mut start = line_start(place.start as usize)?;
        // A comment must not part a line from its continuation.
        while let Some(continued) = text.get(..start)?.strip_suffix(newline).and_then(|above| above.strip_suffix('\\'))
        {
            start = line_start(continued.len())?;
        }
        let margin: String = text.get(start..)?.chars().take_while(|letter| matches!(letter, ' ' | '\t')).collect();
        let text = format!("{margin}{} causeway: allow this loop is meant{newline}", file.language?.comment_mark());
        Edits::new(vec![Edit { span: Span::new(file.id, start..start), text }])
    }
}
