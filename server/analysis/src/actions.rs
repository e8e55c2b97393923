//! The fixes to offer at a place in an editor, which asks whenever the cursor moves, and for a whole file.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::Duration;

use causeway_prove::Budget;
use causeway_source::{Code, Diagnostic, FileId, Span};
use causeway_workspace::cache::{Dependencies, Memo};
use causeway_workspace::{File, Verdict};

use crate::analysis::Analysis;
use crate::findings::Examination;
use crate::fix::{
    Declined, Fix, FixKind, FixTarget, Fixes, NO_SUCH_FIX, Rewrite, TIME_FOR_A_KIND, failures, fix_whole_file,
};
use crate::language::Language;
use crate::outcome::Examiner;
use crate::report::passing_through;

/// For learning where the loops are, while their proofs are still running.
const FIRST_LOOK: Duration = Duration::from_millis(200);
/// Of the loops in a selection.
const MOST_LOOPS: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Purpose {
    CureLoop,
    CureFile,
    RemoveSafeLoops,
}

pub struct Action {
    pub purpose: Purpose,
    pub fix: Fix,
    /// As it is shown in the file.
    pub diagnostic: Option<Diagnostic>,
    pub is_preferred: bool,
}

/// The fixes that were found for a unit. They hold as long as no unit that shares a file with it has changed.
type RememberedFixes = Memo<Question, Dependencies, Vec<Fix>>;
type Question = (Purpose, FileId, Option<Span>);

impl Analysis {
    /// The proved fixes for the loops on the lines of `range`, best first.
    pub fn actions(&self, file: &Arc<File>, range: Span, wanted: &[Purpose], budget: &Budget) -> Vec<Action> {
        let lines = whole_lines(file.document.as_str(), range);
        let is_near = |span: Span| span.file == lines.file && span.start <= lines.end && lines.start < span.end;
        let Some(fixes) = self.languages.of(file).map(Language::fixes) else { return Vec::new() };
        let (mut actions, mut seen, mut failing) = (Vec::<Action>::new(), BTreeSet::new(), None);
        for unit in self.units_around(file).take_while(|_| !budget.is_cancelled()) {
            let Some(examiner) = unit.valid.as_ref().map(|valid| Examiner::new(self, valid)) else { continue };
            let is_own = unit.span.file == file.id;
            let outcome = examiner.provisional(budget, FIRST_LOOK);
            let shown = |found: &Diagnostic| {
                let shown = passing_through(file, found).or_else(|| self.bring_into(file, found).filter(|_| is_own))?;
                (is_near(shown.span) || shown.related.iter().any(|step| is_near(step.span))).then_some(shown)
            };
            let is_loop = |found: &&Diagnostic| {
                matches!(found.code, Code::NonConstructive | Code::CyclicConstructive)
                    || found.code == Code::Undecided && !outcome.is_final
            };
            if !outcome.diagnostics.iter().filter(is_loop).any(|found| shown(found).is_some()) {
                continue;
            }
            examiner.progress().inspect(|running| running.wait_for_end(budget));
            let outcome = examiner.outcome(budget, &|_| {});
            let Ok(target) = FixTarget::new(self, unit, budget) else { continue };
            for (found, shown) in outcome.diagnostics.iter().filter_map(|found| Some((found, shown(found)?))) {
                let (purpose, place) = match found.code {
                    Code::NonConstructive => (Purpose::CureLoop, Some(found.span)),
                    Code::CyclicConstructive => (Purpose::RemoveSafeLoops, None),
                    _ => continue,
                };
                if is_own && purpose == Purpose::CureLoop {
                    failing.get_or_insert_with(|| target.examination.clone());
                }
                if !wanted.contains(&purpose) || seen.len() == MOST_LOOPS || !seen.insert((target.unit.span, place)) {
                    continue;
                }
                let found =
                    self.remembering(&target.examination, (purpose, file.id, place), budget, || match purpose {
                        Purpose::CureLoop => cures(fixes, &target, found, file.id),
                        _ => Vec::from_iter(
                            acyclic(fixes, &target.within(&budget.limited_to(2 * TIME_FOR_A_KIND))).ok().flatten(),
                        ),
                    });
                for (rank, fix) in found.into_iter().enumerate() {
                    let is_preferred = rank == 0 && purpose == Purpose::CureLoop && fix.kind != FixKind::Waiver;
                    if actions.iter().all(|known| known.fix.edits != fix.edits) {
                        actions.push(Action { purpose, fix, diagnostic: Some(shown.clone()), is_preferred });
                    }
                }
            }
        }
        // Away from a failing loop, the whole file is cured only when that is what is asked for.
        if wanted.contains(&Purpose::CureFile) && (failing.is_some() || !wanted.contains(&Purpose::CureLoop)) {
            actions.extend(self.cure_file(fixes, file, failing, budget));
        }
        if wanted.contains(&Purpose::RemoveSafeLoops) {
            let fix = fixes.conversion_at(self, file, lines, &budget.limited_to(2 * TIME_FOR_A_KIND));
            actions.extend(fix.map(|fix| Action {
                purpose: Purpose::RemoveSafeLoops,
                fix,
                diagnostic: None,
                is_preferred: false,
            }));
        }
        actions.sort_by_key(|action| (action.fix.kind == FixKind::Waiver, action.purpose));
        actions
    }

    /// Cures every failing loop of the file's units, or removes every cycle.
    pub fn fix_file(&self, file: &Arc<File>, kind: FixKind, budget: &Budget) -> Result<Rewrite, Declined> {
        let fixes = self.languages.of(file).ok_or(NO_SUCH_FIX)?.fixes();
        let unit_by_unit = || fix_whole_file(self, file, budget, |target| fix_unit(fixes, target, kind));
        fixes.convert(self, file, kind, budget).unwrap_or_else(unit_by_unit)
    }

    /// Editors may apply this on saving, so it takes only versions, which keep the sequential meaning.
    fn cure_file(
        &self,
        fixes: &dyn Fixes,
        file: &Arc<File>,
        failing: Option<Arc<Examination>>,
        budget: &Budget,
    ) -> Option<Action> {
        let examination = failing.or_else(|| Some(FixTarget::all_in(self, file, budget).ok()?.pop()?.examination))?;
        let purpose = Purpose::CureFile;
        let mut found = self.remembering(&examination, (purpose, file.id, None), budget, || {
            let (kind, title) = (FixKind::Versions, "Split signals into versions in the whole file".to_owned());
            let trials = budget.limited_to(2 * TIME_FOR_A_KIND);
            let rewrite = fix_whole_file(self, file, budget, |target| fix_unit(fixes, &target.within(&trials), kind));
            let edits = rewrite.ok().map(|rewrite| rewrite.edits).filter(|edits| !edits.all().is_empty());
            Vec::from_iter(edits.map(|edits| Fix { kind, title, edits }))
        });
        Some(Action { purpose, fix: found.pop()?, diagnostic: None, is_preferred: false })
    }

    fn remembering(
        &self,
        examination: &Examination,
        question: Question,
        budget: &Budget,
        find: impl FnOnce() -> Vec<Fix>,
    ) -> Vec<Fix> {
        let surroundings = self.surroundings([examination.design.span.file, question.1]);
        let kept = examination.cache.get::<RememberedFixes>();
        if let Some(fixes) = kept.get(&question, &surroundings) {
            return fixes;
        }
        let fixes = find();
        if !budget.is_cancelled() {
            kept.insert(question, surroundings, fixes.clone(), |_| true);
        }
        fixes
    }

    /// What goes into every unit that a fix of these files' units could touch.
    fn surroundings(&self, files: [FileId; 2]) -> Dependencies {
        let units = |files: BTreeSet<FileId>| {
            let files = files.into_iter().filter_map(|id| self.file(id));
            files.flat_map(|file| self.units_around(&file)).filter_map(|unit| unit.valid)
        };
        let parts = units(files.into()).flat_map(|unit| unit.parts).map(|part| part.file).collect();
        units(parts).flat_map(|unit| unit.dependencies).collect()
    }
}

fn cures(fixes: &dyn Fixes, target: &FixTarget, diagnostic: &Diagnostic, file: FileId) -> Vec<Fix> {
    let places = diagnostic.related.iter().map(|step| step.span).chain([diagnostic.span]).collect();
    let mut cures = fixes.cures(target, &places, file);
    cures.extend(target.within(&target.budget.limited_to(TIME_FOR_A_KIND)).waiver(diagnostic, file));
    cures
}

/// `None` if there is nothing to fix.
fn fix_unit(fixes: &dyn Fixes, target: &FixTarget, kind: FixKind) -> Result<Option<Fix>, Declined> {
    match kind {
        FixKind::Acyclic => acyclic(fixes, target),
        FixKind::Waiver => Err("loops are waived one at a time".to_owned()),
        _ if failures(&target.examination.judged(), &target.examination.results, |_| true)?.is_empty() => Ok(None),
        _ => fixes.cure_all(target, kind),
    }
}

fn acyclic(fixes: &dyn Fixes, target: &FixTarget) -> Result<Option<Fix>, Declined> {
    let edits = match target.verdict {
        Verdict::Acyclic => return Ok(None),
        Verdict::NonConstructive => return Err("a loop fails, and only safe loops can be removed".to_owned()),
        Verdict::Unknown | Verdict::Invalid => return Err("its loops are not proved to be safe".to_owned()),
        Verdict::Constructive => fixes.without_loops(target)?,
    };
    Ok(Some(Fix { kind: FixKind::Acyclic, title: format!("Rewrite `{}` so that it is acyclic", target.name), edits }))
}

/// Without the last line's ending.
fn whole_lines(text: &str, range: Span) -> Span {
    let (start, end) = (range.start as usize, range.end as usize);
    let start = text.get(..start).and_then(|before| before.rfind(['\n', '\r'])).map_or(0, |at| at + 1);
    let end = text.get(end..).and_then(|after| after.find(['\n', '\r'])).map_or(text.len(), |at| end + at);
    Span::new(range.file, start..end)
}
