//! A loop as a graph: its sites, its immediate inputs, and their values along the failing run.

use std::sync::Arc;

use causeway_circuit::{Cycle, Picture, PictureNode, PicturePlace, Role, SignalId, Value};
use causeway_source::{ColumnUnit, Span};
use causeway_workspace::File;
use rustc_hash::FxHashSet;

use super::graph::Graph;
use super::table::Column;
use super::time_limit::TimeLimit;
use crate::analysis::Analysis;
use crate::findings::{Examination, GoalResult, JudgedDesign, Run, knots};
use crate::report::NoDesign;

const MOST_PICTURES: usize = 20;
const MOST_ROWS: usize = 12;

pub struct LoopView {
    pub picture: Picture,
    /// For each node.
    pub places: Vec<Span>,
    /// For a loop that fails.
    pub timeline: Option<Timeline>,
}

pub struct Timeline {
    /// The one that the picture shows, counted from 1.
    pub instant: usize,
    /// "instant" or "cycle".
    pub unit: &'static str,
    /// Each name, with whether it is an input, and its value in each instant.
    pub rows: Vec<(String, bool, Vec<Value>)>,
}

/// Names a file in a picture.
type FileNaming<'a> = &'a dyn Fn(&File) -> String;

impl Analysis {
    /// The loop nearest to `offset`, with failing ones preferred, in the failing instant unless another is asked for.
    pub fn loop_view(
        &self,
        file: &Arc<File>,
        offset: usize,
        instant: Option<usize>,
        naming: FileNaming,
    ) -> Option<LoopView> {
        let outcomes = self.outcomes_now(file, TimeLimit::Interactive);
        let scenes: Vec<_> = outcomes
            .iter()
            .filter_map(|outcome| outcome.examination.as_deref())
            .map(|examination| (examination.judged(), examination))
            .collect();
        let line = |offset: usize| file.text().position(offset, ColumnUnit::Utf8).line;
        let loops = scenes.iter().flat_map(|(judged, examination)| {
            judged.cycles.iter().zip(&examination.results).map(move |(cycle, result)| (judged, cycle, result))
        });
        let (judged, cycle, result) = loops.min_by_key(|(judged, cycle, result)| {
            let here = judged.sites_on(cycle).filter(|site| site.span.file == file.id);
            let distance =
                here.map(|site| line(site.span.start as usize).abs_diff(line(offset))).min().unwrap_or(u32::MAX);
            (distance > 0, result.witness().is_none(), distance, result.instants())
        })?;
        self.view(judged, cycle, result, instant, naming)
    }

    /// The loops of one unit, failing ones first. Also says how many are left out.
    pub fn pictures(
        &self,
        files: &[Arc<File>],
        main: Option<&str>,
        naming: FileNaming,
    ) -> Result<(Vec<Picture>, usize), NoDesign> {
        let outcome = self.outcome_now(&self.only_unit(files, main)?, TimeLimit::Full);
        let examination: &Examination =
            outcome.examination.as_deref().ok_or_else(|| NoDesign::Invalid(outcome.diagnostics.clone()))?;
        let judged = examination.judged();
        let mut loops: Vec<_> = judged.cycles.iter().zip(&examination.results).collect();
        loops.sort_by_key(|(_, result)| (result.witness().is_none(), result.instants()));
        let mut seen = FxHashSet::default();
        loops.retain(|(cycle, _)| seen.insert(judged.closing_site(cycle, None).map(|site| site.span)));
        let views = loops
            .iter()
            .take(MOST_PICTURES)
            .filter_map(|(cycle, result)| self.view(&judged, cycle, result, None, naming));
        Ok((views.map(|view| view.picture).collect(), loops.len().saturating_sub(MOST_PICTURES)))
    }

    fn view(
        &self,
        judged: &JudgedDesign,
        cycle: &Cycle,
        result: &GoalResult,
        wanted: Option<usize>,
        naming: FileNaming,
    ) -> Option<LoopView> {
        let design = judged.design;
        let mut run = result.witness().map(|witness| Run::new(judged, witness.clone()));
        let knot = run.as_ref().and_then(|run| knots(run, cycle).into_iter().next());
        let trip = judged.round_trip(
            knot.as_ref().unwrap_or(cycle),
            judged.closing_site(knot.as_ref().unwrap_or(cycle), run.as_ref())?,
        );
        let graph = Graph::of(judged, cycle, trip);

        let mut shown: Option<Vec<Value>> = None;
        let timeline = run.as_mut().map(|run| {
            let inputs = run.telling_inputs(&graph.inputs);
            let signals = inputs
                .iter()
                .chain(&graph.inputs)
                .take(MOST_ROWS / 2)
                .copied()
                .chain(graph.sites.iter().map(|site| site.signal));
            let columns = Column::for_each(design, signals, MOST_ROWS);
            let is_input = |column: &Column| inputs.iter().any(|&input| design.full_name(input) == column.name);
            let mut rows: Vec<_> =
                columns.iter().map(|column| (column.name.clone(), is_input(column), Vec::new())).collect();
            let (at, mut now) = (wanted.unwrap_or(usize::MAX).clamp(1, run.instants()), 0);
            run.each_instant(|values| {
                now += 1;
                rows.iter_mut().zip(&columns).for_each(|((.., row), column)| row.push(column.value(design, values)));
                shown = shown.take().or((now == at).then(|| values.to_vec()));
            });
            Timeline { instant: at, unit: design.dialect().instant(), rows }
        });

        let sites = graph.sites.iter().map(|site| (site.signal, site.span, Some(site.role)));
        let inputs = graph.inputs.iter().map(|&id| (id, design.signal(id).declaration, None));
        let node = |(node, (signal, span, role)): (usize, (SignalId, Span, Option<Role>))| {
            let place = self.file(span.file).map(|file| {
                let position = file.text().position(span.start as usize, ColumnUnit::Character);
                PicturePlace { file: naming(&file), line: position.line + 1, column: position.column + 1 }
            });
            let kind =
                role.filter(|&role| role != Role::Drive).map(|role| judged.design.wording.noun(role).replace('`', ""));
            let detail: Vec<String> =
                kind.into_iter().chain(place.as_ref().map(|place| format!("line {}", place.line))).collect();
            let name = format!(
                "{}{}",
                if role == Some(Role::Read) { design.value_mark(signal) } else { "" },
                design.full_name(signal)
            );
            let value = shown.as_ref().map(|values| graph.value(design, node, values));
            (PictureNode { name, detail: detail.join(", "), value, is_input: role.is_none(), place }, span)
        };
        let (nodes, places) = sites.chain(inputs).enumerate().map(node).unzip();
        let fate = match (&timeline, run.as_ref().map(Run::instants)) {
            (Some(Timeline { instant, unit, .. }), Some(last)) if *instant < last => {
                format!("{unit} {instant} of a run that fails in {unit} {last}")
            }
            (Some(Timeline { instant, unit, .. }), _) => format!("this loop fails in {unit} {instant}"),
            _ if result.holds() => "this loop is safe".to_owned(),
            _ => "this loop is not decided".to_owned(),
        };
        let title = format!("{}: {fate}{}", design.name, if graph.is_cut { " (only a part is drawn)" } else { "" });
        Some(LoopView { picture: Picture { title, nodes, edges: graph.edges }, places, timeline })
    }
}
