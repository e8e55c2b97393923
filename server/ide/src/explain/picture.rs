//! A loop as a graph: its sites, its immediate inputs, and their values along the failing run.

use std::sync::Arc;

use causeway_circuit::{Cycle, Picture, PictureNode, PicturePlace, Role, SignalId, Value};
use causeway_source::{ColumnUnit, Span};
use rustc_hash::FxHashSet;

use super::Patience;
use super::graph::Graph;
use super::table::Column;
use crate::findings::{Analysis, Ruling, Run, Scene, instant, knots, noun};
use crate::{File, NoDesign, Snapshot};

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
type Naming<'a> = &'a dyn Fn(&File) -> String;

impl Snapshot {
    /// The loop nearest to `offset`, with failing ones preferred, in the failing instant unless another is asked for.
    pub fn loop_view(
        &self,
        file: &Arc<File>,
        offset: usize,
        instant: Option<usize>,
        naming: Naming,
    ) -> Option<LoopView> {
        let outcomes = self.outcomes_now(file, Patience::Moment);
        let scenes: Vec<_> = outcomes
            .iter()
            .filter_map(|outcome| outcome.analysis.as_deref())
            .map(|analysis| (analysis.scene(), analysis))
            .collect();
        let line = |offset: usize| file.text().position(offset, ColumnUnit::Utf8).line;
        let loops = scenes.iter().flat_map(|(scene, analysis)| {
            scene.cycles.iter().zip(&analysis.rulings).map(move |(cycle, ruling)| (scene, cycle, ruling))
        });
        let (scene, cycle, ruling) = loops.min_by_key(|(scene, cycle, ruling)| {
            let here = scene.sites_on(cycle).filter(|site| site.span.file == file.id);
            let distance =
                here.map(|site| line(site.span.start as usize).abs_diff(line(offset))).min().unwrap_or(u32::MAX);
            (distance > 0, ruling.witness().is_none(), distance, ruling.instants())
        })?;
        self.view(scene, cycle, ruling, instant, naming)
    }

    /// The loops of one unit, failing ones first. Also says how many are left out.
    pub fn pictures(
        &self,
        files: &[Arc<File>],
        main: Option<&str>,
        naming: Naming,
    ) -> Result<(Vec<Picture>, usize), NoDesign> {
        let (name, recipe) = self.only_unit(files, main)?;
        let outcome = self.outcome_now(name, &recipe, Patience::Full);
        let analysis: &Analysis =
            outcome.analysis.as_deref().ok_or_else(|| NoDesign::Invalid(outcome.diagnostics.clone()))?;
        let scene = analysis.scene();
        let mut loops: Vec<_> = scene.cycles.iter().zip(&analysis.rulings).collect();
        loops.sort_by_key(|(_, ruling)| (ruling.witness().is_none(), ruling.instants()));
        let mut seen = FxHashSet::default();
        loops.retain(|(cycle, _)| seen.insert(scene.closing_site(cycle, None).map(|site| site.span)));
        let views = loops
            .iter()
            .take(MOST_PICTURES)
            .filter_map(|(cycle, ruling)| self.view(&scene, cycle, ruling, None, naming));
        Ok((views.map(|view| view.picture).collect(), loops.len().saturating_sub(MOST_PICTURES)))
    }

    fn view(
        &self,
        scene: &Scene,
        cycle: &Cycle,
        ruling: &Ruling,
        wanted: Option<usize>,
        naming: Naming,
    ) -> Option<LoopView> {
        let design = scene.design;
        let mut run = ruling.witness().map(|witness| Run::new(scene, witness.clone()));
        let knot = run.as_ref().and_then(|run| knots(run, cycle).into_iter().next());
        let trip = scene.round_trip(
            knot.as_ref().unwrap_or(cycle),
            scene.closing_site(knot.as_ref().unwrap_or(cycle), run.as_ref())?,
        );
        let graph = Graph::of(scene, cycle, trip);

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
            Timeline { instant: at, unit: instant(design.dialect), rows }
        });

        let sites = graph.sites.iter().map(|site| (site.signal, site.span, Some(site.role)));
        let inputs = graph.inputs.iter().map(|&id| (id, design.signal(id).declaration, None));
        let node = |(node, (signal, span, role)): (usize, (SignalId, Span, Option<Role>))| {
            let place = self.file(span.file).map(|file| {
                let position = file.text().position(span.start as usize, ColumnUnit::Character);
                PicturePlace { file: naming(&file), line: position.line + 1, column: position.column + 1 }
            });
            let kind = role.filter(|&role| role != Role::Drive).map(|role| noun(role).replace('`', ""));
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
            _ if ruling.holds() => "this loop is safe".to_owned(),
            _ => "this loop is not decided".to_owned(),
        };
        let title = format!("{}: {fate}{}", design.name, if graph.is_cut { " (only a part is drawn)" } else { "" });
        Some(LoopView { picture: Picture { title, nodes, edges: graph.edges }, places, timeline })
    }
}
