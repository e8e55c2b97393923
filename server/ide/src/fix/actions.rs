//! The fixes to offer at a place in an editor, which asks whenever the cursor moves.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;
use std::time::Duration;

use causeway_circuit::Role;
use causeway_esterel::rewrite::Remedy;
use causeway_prove::Budget;
use causeway_source::{Code, Diagnostic, FileId, Span};
use parking_lot::Mutex;

use super::patient::Patient;
use super::{Fix, FixKind};
use crate::diagnose::passing_through;
use crate::findings::Analysis;
use crate::plan::Subject;
use crate::{File, Snapshot};

/// For learning where the loops are, while their proofs are still running.
const FIRST_LOOK: Duration = Duration::from_millis(200);
/// For each kind of fix, so that a slow one does not crowd out the others.
const TIME_FOR_A_KIND: Duration = Duration::from_secs(4);
const MOST_DELAYS: usize = 4;
/// Of the loops in a selection.
const MOST_LOOPS: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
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
#[derive(Default)]
pub(crate) struct RememberedFixes(Mutex<BTreeMap<Question, (Surroundings, Vec<Fix>)>>);
type Question = (Purpose, FileId, Option<Span>);
type Surroundings = Vec<(u64, u32)>;

impl Snapshot {
    /// The proved fixes for the loops on the lines of `range`, best first.
    pub fn actions(&self, file: &Arc<File>, range: Span, wanted: &[Purpose], budget: &Budget) -> Vec<Action> {
        let lines = whole_lines(file.document.as_str(), range);
        let is_near = |span: Span| span.file == lines.file && span.start <= lines.end && lines.start < span.end;
        let own = self.plan(std::slice::from_ref(file)).subjects;
        let (mut actions, mut seen, mut failing) = (Vec::<Action>::new(), BTreeSet::new(), None);
        for subject in own.into_iter().chain(self.plan_users(file).subjects).take_while(|_| !budget.is_cancelled()) {
            let Some(recipe) = &subject.recipe else { continue };
            let is_own = subject.span.file == file.id;
            let outcome = self.provisional_outcome(subject.span, recipe, budget, FIRST_LOOK);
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
            self.entry(subject.span, recipe).progress().inspect(|running| running.wait_for_end(budget));
            let outcome = self.outcome(subject.span, recipe, budget, &|_| {});
            let Ok(patient) = self.patient(subject, budget) else { continue };
            for (found, shown) in outcome.diagnostics.iter().filter_map(|found| Some((found, shown(found)?))) {
                let (purpose, place) = match found.code {
                    Code::NonConstructive => (Purpose::CureLoop, Some(found.span)),
                    Code::CyclicConstructive => (Purpose::RemoveSafeLoops, None),
                    _ => continue,
                };
                if is_own && purpose == Purpose::CureLoop {
                    failing.get_or_insert_with(|| patient.analysis.clone());
                }
                if !wanted.contains(&purpose) || seen.len() == MOST_LOOPS || !seen.insert((patient.span, place)) {
                    continue;
                }
                let fixes = self.remembering(&patient.analysis, (purpose, file.id, place), budget, || match purpose {
                    Purpose::CureLoop => patient.cures(found, file.id, budget),
                    _ => {
                        Vec::from_iter(patient.within(&budget.limited_to(2 * TIME_FOR_A_KIND)).acyclic().ok().flatten())
                    }
                });
                for (rank, fix) in fixes.into_iter().enumerate() {
                    let is_preferred = rank == 0 && purpose == Purpose::CureLoop && fix.kind != FixKind::Waiver;
                    if actions.iter().all(|known| known.fix.edits != fix.edits) {
                        actions.push(Action { purpose, fix, diagnostic: Some(shown.clone()), is_preferred });
                    }
                }
            }
        }
        // Away from a failing loop, the whole file is cured only when that is what is asked for.
        if wanted.contains(&Purpose::CureFile) && (failing.is_some() || !wanted.contains(&Purpose::CureLoop)) {
            actions.extend(self.cure_file(file, failing, budget));
        }
        if wanted.contains(&Purpose::RemoveSafeLoops) {
            actions.extend(self.plain_esterel_action(file, lines, &budget.limited_to(2 * TIME_FOR_A_KIND)));
        }
        actions.sort_by_key(|action| (action.fix.kind == FixKind::Waiver, action.purpose));
        actions
    }

    /// Editors may apply this on saving, so it takes only versions, which keep the sequential meaning.
    fn cure_file(&self, file: &Arc<File>, failing: Option<Arc<Analysis>>, budget: &Budget) -> Option<Action> {
        let analysis = failing.or_else(|| Some(self.patients(file, budget).ok()?.pop()?.analysis))?;
        let purpose = Purpose::CureFile;
        let mut fixes = self.remembering(&analysis, (purpose, file.id, None), budget, || {
            let (kind, title) = (FixKind::Versions, "Split signals into versions in the whole file".to_owned());
            let rewrite = self.fix_file_within(file, kind, budget, &budget.limited_to(2 * TIME_FOR_A_KIND));
            let edits = rewrite.ok().map(|rewrite| rewrite.edits).filter(|edits| !edits.all().is_empty());
            Vec::from_iter(edits.map(|edits| Fix { kind, title, edits }))
        });
        Some(Action { purpose, fix: fixes.pop()?, diagnostic: None, is_preferred: false })
    }

    fn remembering(
        &self,
        analysis: &Analysis,
        question: Question,
        budget: &Budget,
        find: impl FnOnce() -> Vec<Fix>,
    ) -> Vec<Fix> {
        let surroundings = self.surroundings([analysis.design.span.file, question.1]);
        if let Some((_, fixes)) = analysis.fixes.0.lock().get(&question).filter(|(then, _)| *then == surroundings) {
            return fixes.clone();
        }
        let fixes = find();
        if !budget.is_cancelled() {
            analysis.fixes.0.lock().insert(question, (surroundings, fixes.clone()));
        }
        fixes
    }

    /// What goes into every unit that a fix of these files' units could touch.
    fn surroundings(&self, files: [FileId; 2]) -> Surroundings {
        let recipes = |files: BTreeSet<FileId>| {
            let files = files.into_iter().filter_map(|id| self.file(id));
            let plans = files.flat_map(|file| [self.plan(std::slice::from_ref(&file)), self.plan_users(&file)]);
            plans.flat_map(|plan| plan.subjects).filter_map(|subject: Subject| subject.recipe)
        };
        let parts = recipes(files.into()).flat_map(|recipe| recipe.parts).map(|part| part.file).collect();
        recipes(parts).flat_map(|recipe| recipe.ingredients).collect()
    }
}

impl Patient<'_> {
    fn cures(&self, diagnostic: &Diagnostic, file: FileId, budget: &Budget) -> Vec<Fix> {
        let places: BTreeSet<Span> = diagnostic.related.iter().map(|step| step.span).chain([diagnostic.span]).collect();
        let slice = || budget.limited_to(TIME_FOR_A_KIND);
        let weak = self.within(&slice()).remedies(Remedy::WeakAbort, Some(&places), 1).unwrap_or_default();
        let mut delays = self.within(&slice()).remedies(Remedy::Delay, Some(&places), MOST_DELAYS).unwrap_or_default();
        delays.sort_by_key(|delay| delay.edits.files() != [file]);
        let versions = self.within(&slice()).versions(Some(&places)).ok().flatten();
        let versions = Vec::from_iter(versions.filter(|fix| !delays.iter().any(|delay| self.is_same(delay, fix))));
        let waiver = Vec::from_iter(self.within(&slice()).waiver(diagnostic, file));
        let sites = &self.analysis.design.sites;
        let is_through_values = sites.iter().any(|site| site.role == Role::Read && places.contains(&site.span));
        if is_through_values { [weak, delays, versions, waiver] } else { [weak, versions, delays, waiver] }.concat()
    }

    fn is_same(&self, one: &Fix, other: &Fix) -> bool {
        let result = |fix: &Fix, file: &File| fix.edits.apply(file.id, file.document.as_str());
        one.edits.files() == other.edits.files()
            && self.files.iter().all(|file| result(one, file) == result(other, file))
    }
}

/// Without the last line's ending.
fn whole_lines(text: &str, range: Span) -> Span {
    let (start, end) = (range.start as usize, range.end as usize);
    let start = text.get(..start).and_then(|before| before.rfind(['\n', '\r'])).map_or(0, |at| at + 1);
    let end = text.get(end..).and_then(|after| after.find(['\n', '\r'])).map_or(text.len(), |at| end + at);
    Span::new(range.file, start..end)
}
