//! The comment that says that a loop is meant.

use std::collections::{BTreeMap, BTreeSet};

use causeway_circuit::Site;
use causeway_source::{Diagnostic, Edit, Edits, FileId, Span, line_ending};

use super::failures::failures;
use super::proposal::{Fix, FixKind};
use super::target::FixTarget;

const MOST_LINES_TRIED: usize = 4;
const MOST_COMMENTS: usize = 8;

impl FixTarget<'_> {
    /// Waives the loop of a diagnostic, in the file `preferred` if the loop passes through it.
    pub fn waiver(&self, diagnostic: &Diagnostic, preferred: FileId) -> Option<Fix> {
        let judged = self.examination.judged();
        let is_blamed = |site: &&&Site| {
            site.span == diagnostic.span || judged.design.pins_of(site).iter().any(|pin| pin.span == diagnostic.span)
        };
        let blamed = judged.sites.values().filter(is_blamed).map(|site| site.span).min()?;
        let mut places: Vec<Span> =
            [blamed].into_iter().chain(diagnostic.related.iter().map(|step| step.span)).collect();
        places.sort_by_key(|place| place.file != preferred);
        let failing = failures(&judged, &self.examination.results, |_| false).ok()?;
        let on_loop: BTreeSet<Span> = failing
            .into_iter()
            .map(|failure| failure.places)
            .filter(|places| places.contains(&blamed))
            .flatten()
            .collect();
        let edits = places.into_iter().take(MOST_LINES_TRIED).find_map(|place| self.comments_from(place, &on_loop))?;
        Some(Fix { kind: FixKind::Waiver, title: "Allow this loop with a waiver comment".to_owned(), edits })
    }

    /// A loop may have ways round that miss the first line, and each of those that fails needs a comment too.
    fn comments_from(&self, first: Span, on_loop: &BTreeSet<Span>) -> Option<Edits> {
        let mut comments = vec![self.comment_above(first)?];
        while comments.len() <= MOST_COMMENTS && !self.budget().is_exhausted() {
            let edits = Edits::new(comments.clone())?;
            let old: BTreeMap<_, Span> = {
                let moved = edits.mover();
                on_loop.iter().map(|&span| ((span.file, moved(span.file, span.start)), span)).collect()
            };
            let back =
                |places: &BTreeSet<Span>| places.iter().find_map(|span| old.get(&(span.file, span.start)).copied());
            let after = self.try_edits(&edits).ok()?.into_iter().next()?.after;
            let left = failures(&after.judged(), &after.results, |places| back(places).is_some()).ok()?;
            let Some(failure) = left.iter().find(|failure| back(&failure.places).is_some()) else { return Some(edits) };
            let comment = self.comment_above(failure.knots.iter().find_map(back)?);
            comments.push(comment.filter(|comment| !comments.contains(comment))?);
        }
        None
    }

    fn comment_above(&self, place: Span) -> Option<Edit> {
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
        let text = format!("{margin}{} causeway: allow this loop is meant{newline}", file.file_type?.comment_mark);
        Some(Edit { span: Span::new(file.id, start..start), text })
    }
}
