//! Has Yosys read a unit: with slang, or else with `read_verilog`, and at last without the blocks that both refuse.
//!
//! Yosys sees one preprocessed text under a name of our own, so no name or setting of the user's can become a command.

mod edits;
mod failure;
mod instances;
mod placeholders;
mod selects;
mod text;

use std::sync::Arc;

use causeway_circuit::Design;
use causeway_source::Diagnostic;
pub(crate) use edits::{OMITTED_BLOCK, OMITTED_IMAGE, SIDE_EFFECT};
pub use failure::Failure;
use failure::Refusal;
pub(crate) use instances::UNKNOWN_CELL;
use rustc_hash::FxHashSet;
pub(crate) use text::{Place, Text};

use crate::outline::BlockKind;
use crate::rtlil::{self, Unreadable};

use crate::{ModuleKind, Unit, lower};

pub const RESULT_FILE: &str = "result.il";
const DESIGN_FILE: &str = "design.sv";
/// How often a reader is tried again, after something that it refuses has been left out.
const MOST_RETRIES: usize = 6;
/// With more instances than this, a unit is taken for a netlist, which `read_verilog` reads far sooner.
const LARGE_NETLIST: usize = 2_000;

/// The WebAssembly build has no threads. The reader's own passes would simplify. A constant function that
/// runs out of steps is turned into gates instead, which takes a hundred times as long.
const SLANG_OPTIONS: &str = "-j 1 --no-proc --compat vcs --allow-use-before-declare --ignore-assertions --ignore-timing \
    --unroll-limit 100000 --max-constexpr-steps 2000000000 --error-limit 200 -Wnone";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Reader {
    Slang,
    Verilog,
}

#[derive(Hash)]
pub struct Job {
    pub reader: Reader,
    /// To be put in an empty folder, by their names.
    pub files: Vec<(String, String)>,
    /// The commands of Yosys that read them. The design is then to be written to [`RESULT_FILE`].
    pub commands: String,
}

/// Of a job that succeeded.
pub struct Output {
    pub result: String,
    pub log: String,
}

type Run<'a> = &'a dyn Fn(&Job) -> Result<Arc<Output>, Failure>;

/// One way to put a unit to Yosys.
struct Attempt {
    reader: Reader,
    /// Only then can slang follow a name from one module into another.
    is_flat: bool,
    /// A select whose bounds are the wrong way round is made an `x`.
    guards_ranges: bool,
    /// The blocks, images and initial values that are left out: the part of each, and the position at which it starts.
    omitted: FxHashSet<(usize, usize)>,
}

#[expect(clippy::large_enum_variant, reason = "one is returned for each run of Yosys, and none is stored")]
enum Ending {
    Done(Result<Design, Vec<Diagnostic>>),
    Refused(Vec<Refusal>),
    NoSlang(String),
}

impl Unit {
    pub fn compile(&self, run: Run) -> Result<Design, Vec<Diagnostic>> {
        if let Some(diagnostic) = self.unusable_default() {
            return Err(vec![diagnostic]);
        }
        // slang expands every instance, and would run until its memory is full.
        if self.fewest_instances() > lower::MOST_INSTANCES {
            return Err(lower::too_large(self));
        }
        let attempt = |reader| Attempt { reader, is_flat: false, guards_ranges: false, omitted: FxHashSet::default() };
        let (mut slang, mut verilog) = (attempt(Reader::Slang), attempt(Reader::Verilog));
        let instances: usize = self.parts.iter().map(|part| part.instantiations.len()).sum();
        if instances > LARGE_NETLIST
            && self.parts.iter().all(|part| part.declarations.iter().all(|found| found.structured_names.is_empty()))
            && let Ending::Done(Ok(design)) = self.read(&mut verilog, false, run)
        {
            return Ok(design);
        }
        let first = match self.read(&mut slang, false, run) {
            Ending::Done(result) => return result,
            Ending::NoSlang(version) => return self.read_without_slang(&mut verilog, &version, run),
            Ending::Refused(refusals) => refusals,
        };
        // `read_verilog` makes a net of any name that it does not know, and so reads some texts that have no meaning.
        if !first.iter().any(Refusal::is_of_types) {
            match self.read(&mut verilog, false, run) {
                Ending::Done(Err(reasons)) if !reasons.iter().any(Diagnostic::is_error) => {}
                Ending::Done(result) => return result,
                _ => {}
            }
        }
        if self.omit(&mut slang, &first, true) {
            match self.read(&mut slang, true, run) {
                Ending::Done(result) => return result,
                Ending::Refused(refusals) => return self.compile_without(&refusals, Reader::Slang, run),
                Ending::NoSlang(_) => {}
            }
        }
        self.compile_without(&first, Reader::Slang, run)
    }

    /// A reader also finds fault with the text of a module that only a generate branch that is not taken instantiates.
    fn compile_without(&self, refusals: &[Refusal], reader: Reader, run: Run) -> Result<Design, Vec<Diagnostic>> {
        let reasons = self.refused(refusals, reader);
        let part = |refusal: &Refusal| Some(self.parts[refusal.position.filter(|_| refusal.is_of_text())?.0].clone());
        let faulty =
            refusals.iter().map(part).map(|part| part.zip(reasons.first().cloned())).collect::<Option<Vec<_>>>();
        let is_optional = self.parts.iter().flat_map(|part| &part.instantiations).any(|found| found.is_generated);
        let smaller = faulty.filter(|_| is_optional).and_then(|faulty| self.clone().without(faulty).ok());
        smaller
            .filter(|smaller| smaller.parts.len() < self.parts.len())
            .and_then(|smaller| smaller.compile(run).ok())
            .ok_or(reasons)
    }

    fn read_without_slang(&self, attempt: &mut Attempt, version: &str, run: Run) -> Result<Design, Vec<Diagnostic>> {
        let result = match self.read(attempt, false, run) {
            Ending::Done(result) => result,
            Ending::Refused(refusals) => self.compile_without(&refusals, Reader::Verilog, run),
            Ending::NoSlang(_) => Err(Vec::new()),
        };
        result.map_err(|reasons| reasons.into_iter().map(|reason| failure::blame_version(reason, version)).collect())
    }

    /// Unless `omits_logic`, only what gives initial values may be left out.
    fn read(&self, attempt: &mut Attempt, omits_logic: bool, run: Run) -> Ending {
        let mut retries = 0..MOST_RETRIES;
        loop {
            let text = match Text::new(self, attempt) {
                Ok(text) => text,
                Err(reason) => return Ending::Done(Err(vec![*reason])),
            };
            let refusals = match run(&self.job(attempt, &text)) {
                Ok(output) => return Ending::Done(self.design(&text, &output, attempt.reader)),
                Err(Failure::NoSlang(version)) => return Ending::NoSlang(version),
                Err(Failure::Refused(log)) => Refusal::all_in(&log, &text),
                Err(failure) => return Ending::Done(Err(vec![self.explain(&failure)])),
            };
            let remedy = match attempt.reader {
                Reader::Slang if !attempt.guards_ranges && refusals.iter().any(Refusal::may_be_of_reversed_range) => {
                    &mut attempt.guards_ranges
                }
                Reader::Slang if !attempt.is_flat && refusals.iter().any(Refusal::is_of_hierarchy) => {
                    &mut attempt.is_flat
                }
                _ => &mut true,
            };
            let is_changed = !std::mem::replace(remedy, true) || self.omit(attempt, &refusals, omits_logic);
            if retries.next().is_none() || !is_changed {
                return Ending::Refused(refusals);
            }
        }
    }

    fn job(&self, attempt: &Attempt, text: &Text) -> Job {
        let (top, hierarchy) = (self.name_for_yosys(), if attempt.is_flat { "" } else { "--best-effort-hierarchy" });
        // That spares it the defaults of all modules, but Yosys 0.23 then expands only one instance of an interface.
        let defer = if self.parts.iter().any(|part| part.kind == ModuleKind::Interface) { "" } else { "-defer" };
        let commands = match attempt.reader {
            Reader::Slang => format!("read_slang {SLANG_OPTIONS} {hierarchy} --top {top} {DESIGN_FILE}"),
            Reader::Verilog => format!("read_verilog {defer} -sv {DESIGN_FILE}\nhierarchy -top \\{top}"),
        };
        let images =
            self.images.iter().enumerate().map(|(number, (_, text))| (edits::image_file(number), text.clone()));
        Job {
            reader: attempt.reader,
            files: images.chain([(DESIGN_FILE.into(), text.written.clone())]).collect(),
            commands,
        }
    }

    fn design(&self, text: &Text, output: &Output, reader: Reader) -> Result<Design, Vec<Diagnostic>> {
        match rtlil::parse(&output.result) {
            Ok(netlist) => lower::lower(self, text, &netlist, reader, &output.log),
            Err(Unreadable::TooLarge) => Err(lower::too_large(self)),
            Err(Unreadable::Malformed(line)) => Err(vec![
                self.not_analysed(self.top.name_span, &format!("what Yosys wrote cannot be read, at `{line}`")),
            ]),
        }
    }

    /// Leaves out what a reader has refused although it is sound Verilog. Returns whether that is worth another try.
    fn omit(&self, attempt: &mut Attempt, refusals: &[Refusal], omits_logic: bool) -> bool {
        let culprit = |refusal: &Refusal| {
            let (part, at) = refusal.position.filter(|_| refusal.is_of_support(attempt.reader))?;
            let module = &self.parts[part];
            let Some(block) = module.block_at(at) else {
                let mut values = module.declarations.iter().flat_map(|declaration| &declaration.initial_values);
                return Some((part, values.find(|value| (value.start - 1..value.end).contains(&at))?.start));
            };
            let image = block.images.iter().find(|image| image.statement.contains(&at));
            let whole = (omits_logic || block.kind == BlockKind::Initial).then_some(block.range.start);
            Some((part, image.map(|image| image.statement.start).or(whole)?))
        };
        let (culprits, known) = (refusals.iter().filter_map(culprit).collect::<Vec<_>>(), attempt.omitted.len());
        attempt.omitted.extend(culprits);
        attempt.omitted.len() > known
    }
}
