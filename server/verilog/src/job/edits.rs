//! How a module's text is changed for a reader. Whatever could matter to a loop leaves a mark that the lowering finds.

use causeway_source::Diagnostic;

use super::text::spell;
use super::{Attempt, Reader};
use crate::outline::{Block, BlockKind, Change, Range, RangeSelect, ResetByOperator, SideEffect};
use crate::token::{Kind, Token};
use crate::{Module, Unit};

/// The names of nets that stand where something was left out. A number follows. No name of the user's starts with a
/// colon, short of an escaped one.
pub(crate) const OMITTED_BLOCK: &str = ":block";
pub(crate) const SIDE_EFFECT: &str = ":effect";
pub(crate) const OMITTED_IMAGE: &str = ":image";

pub(super) struct Edit {
    pub range: Range,
    pub pieces: Vec<Piece>,
}

pub(super) enum Piece {
    Text(String),
    Tokens(Range),
}

pub(super) struct Editor<'a> {
    pub unit: &'a Unit,
    part: usize,
    pub module: &'a Module,
    pub attempt: &'a Attempt,
    pub edits: Vec<Edit>,
}

/// All have one length, since Verilog pads the shorter of two strings.
pub(super) fn image_file(number: usize) -> String {
    format!("image{number:05}")
}

pub(super) fn text(text: impl Into<String>) -> Piece {
    Piece::Text(text.into())
}

fn spelled(tokens: &[Token]) -> String {
    tokens.iter().fold(String::new(), |mut so_far, token| {
        so_far.extend(
            (token.follows_space || token.fixed().starts_with(['/', '*']) && so_far.ends_with('/')).then_some(' '),
        );
        spell(token, token.fixed() == "import", &mut so_far);
        so_far
    })
}

impl<'a> Editor<'a> {
    /// Adds to `pin_counts` those of the stubs that the module needs.
    pub fn edits(
        unit: &'a Unit,
        part: usize,
        attempt: &'a Attempt,
        pin_counts: &mut Vec<usize>,
    ) -> Result<Vec<Edit>, Box<Diagnostic>> {
        let module = &*unit.parts[part];
        let mut editor = Editor { unit, part, module, attempt, edits: Vec::new() };
        if std::ptr::eq(module, &*unit.top) {
            editor.rename();
            editor.set_parameters();
            editor.free_interface_ports();
        }
        for (number, SideEffect { item, stands_alone, .. }) in module.side_effects.iter().enumerate() {
            editor.mark(item, *stands_alone, format!("wire \\{SIDE_EFFECT}{number} ;"));
        }
        editor.split_gates();
        module.blocks.iter().for_each(|block| editor.block(block));
        module.instantiations.iter().try_for_each(|found| editor.instantiation(found, pin_counts))?;
        editor.declarations();
        if attempt.reader == Reader::Verilog {
            editor.spell_out_selects();
        }

        module.changes.iter().for_each(|Change { range, text }| editor.replace(range.clone(), *text));
        Ok(editor.edits)
    }

    pub fn replace(&mut self, range: Range, with: impl Into<String>) {
        self.edits.push(Edit { range, pieces: vec![text(with)] });
    }

    /// Declares nets before an item.
    fn mark(&mut self, item: &Range, stands_alone: bool, declarations: String) {
        let [open, close] = if stands_alone { ["begin ", "end"] } else { [""; 2] };
        self.replace(item.start..item.start, format!("{open}{declarations}"));
        self.replace(item.end..item.end, close);
    }

    /// slang drives only the first output of a gate.
    fn split_gates(&mut self) {
        for gates in &self.module.wide_gates {
            let sign = if self.module.text(gates.range.start) == "not" { "= ~(" } else { "= (" };
            let pins = gates.pins.iter().enumerate().flat_map(|(number, (output, input))| {
                let [output, input] = [output, input].map(|range| Piece::Tokens(range.clone()));
                [text(if number == 0 { "assign" } else { "," }), output, text(sign), input, text(")")]
            });
            self.edits.push(Edit { range: gates.range.clone(), pieces: pins.chain([text(";")]).collect() });
        }
    }

    fn is_omitted(&self, start: usize) -> bool {
        self.attempt.omitted.contains(&(self.part, start))
    }

    fn rename(&mut self) {
        let (module, name) = (self.module, self.unit.name_for_yosys());
        let ends =
            (0..module.body).find(|&at| module.tokens[at].is_name()).into_iter().chain([module.tokens.len() - 1]);
        for at in ends.filter(|&at| name != module.name && module.text(at) == module.name) {
            self.replace(at..at + 1, name);
        }
    }

    fn set_parameters(&mut self) {
        let module = self.module;
        for parameter in module.parameters.iter().filter(|parameter| !parameter.is_local) {
            if let Some(given) = self.unit.value_of(module.text(parameter.name)) {
                let sign = if parameter.default.is_empty() { "= " } else { "" };
                self.replace(parameter.default.clone(), format!("{sign}{}", spelled(&given.tokens())));
            }
        }
    }

    /// Each becomes an instance of its interface, whose members are free unless the unit drives them.
    fn free_interface_ports(&mut self) {
        let (module, mut follows_kept_port) = (self.module, false);
        for (number, port) in module.ports.iter().enumerate() {
            let interface = port.interface.filter(|&at| self.unit.is_interface(module.text(at)));
            if number > 0 && (interface.is_some() || !follows_kept_port) {
                self.replace(port.range.start - 1..port.range.start, "");
            }
            follows_kept_port |= interface.is_none();
            if let Some(at) = interface {
                self.replace(port.range.clone(), "");
                let pieces = vec![Piece::Tokens(at..at + 1), Piece::Tokens(port.name..port.range.end), text("();")];
                self.edits.push(Edit { range: module.body..module.body, pieces });
            }
        }
    }

    fn declarations(&mut self) {
        let module = self.module;
        for declaration in &module.declarations {
            for value in declaration
                .initial_values
                .iter()
                .filter(|value| self.attempt.omitted.contains(&(self.part, value.start)))
            {
                self.edits.push(Edit { range: value.clone(), pieces: Vec::new() });
            }
            // slang then says in its own output how each of these is laid out.
            if self.attempt.reader == Reader::Slang && !declaration.structured_names.is_empty() {
                let entry = |&at: &usize| format!("\\type:{0} = $typename(\\{0} )", module.text(at));
                let entries: Vec<String> = declaration.structured_names.iter().map(entry).collect();
                self.replace(declaration.start..declaration.start, format!("(* {} *)", entries.join(", ")));
            }
        }
    }

    /// A select whose bounds are the wrong way round has no meaning, and stands in code that a parameter switches off.
    fn guard_range(&mut self, RangeSelect { vector, left, right }: RangeSelect) {
        let bound = |own: &Range| {
            let [vector, left, right, own] = [&vector, &left, &right, own].map(|range| Piece::Tokens(range.clone()));
            let is_reversed =
                [text("((int'("), left, text(") - int'("), right, text(")) * $increment("), vector, text(") < 0")];
            is_reversed.into_iter().chain([text("? -1 : int'("), own, text("))")])
        };
        let pieces = bound(&left).chain([text(":")]).chain(bound(&right)).collect();
        self.edits.push(Edit { range: left.start..right.end, pieces });
    }

    fn block(&mut self, block: &Block) {
        let (module, start) = (self.module, block.range.start);
        if block.is_behavioural || self.is_omitted(start) {
            return self.replace(block.range.clone(), format!("wire \\{OMITTED_BLOCK}{start} ;"));
        }
        if self.attempt.guards_ranges {
            module.range_selects(block).into_iter().for_each(|select| self.guard_range(select));
        }
        // slang would take `s ? a : a` for `a`, which does not wait for `s`.
        for branch in module.equal_branches(block) {
            let copy = || Piece::Tokens(branch.clone());
            self.edits.push(Edit {
                range: branch.clone(),
                pieces: vec![text("("), copy(), text(") & ("), copy(), text(")")],
            });
        }
        // A latch that slang makes itself keeps its initial value. All others are found in the lowering.
        let has_initial_value = || block.writes.iter().any(|&at| module.initialised.contains(module.text(at)));
        match block.kind {
            BlockKind::Combinational | BlockKind::Latch
                if self.attempt.reader == Reader::Slang && !has_initial_value() =>
            {
                self.replace(start..block.body, "always_comb");
            }
            BlockKind::Combinational | BlockKind::Latch => self.replace(start..block.body, "always @*"),
            BlockKind::Clocked => {
                self.replace(start..start + 1, "always");
                self.spell_out_reset(block);
            }
            BlockKind::Initial => self.images(block),
            BlockKind::Assignment => {}
        }
    }

    /// The readers know an asynchronous reset only as an `if`, and not as `q <= reset ? 0 : d`.
    fn spell_out_reset(&mut self, block: &Block) {
        let Some(ResetByOperator { target, test, if_true, if_false }) = block.reset_by_operator.clone() else { return };
        let (range, tokens) = (target.start..if_false.end, Piece::Tokens);
        let pieces = vec![
            text("if ("),
            tokens(test),
            text(")"),
            tokens(target.clone()),
            tokens(if_true),
            text("; else"),
            tokens(target),
            tokens(if_false),
        ];
        self.edits.push(Edit { range, pieces });
    }

    fn images(&mut self, block: &Block) {
        let (module, mut marks) = (self.module, String::new());
        for image in &block.images {
            let literal =
                module.tokens.get(image.file.start).filter(|name| name.kind == Kind::String && image.file.len() == 1);
            let known = self.unit.images.iter().enumerate();
            let known = known.filter(|(_, (name, _))| literal.is_none_or(|own| own.text.trim_matches('"') == name));
            let mut pieces = Vec::new();
            for (number, (name, _)) in known {
                let choice = format!(") == \"{name}\" ? \"{}\" :", image_file(number));
                pieces.extend([text("("), Piece::Tokens(image.file.clone()), text(choice)]);
            }
            // `read_verilog` lets any word that is assigned win over the image, even one that was assigned before.
            let mut writes =
                module.blocks.iter().filter(|other| other.kind == BlockKind::Initial).flat_map(|other| &other.writes);
            let is_misread = self.attempt.reader == Reader::Verilog
                && writes.any(|&at| at < image.memory && module.text(at) == module.text(image.memory));
            if literal.is_some() && pieces.is_empty() || is_misread || self.is_omitted(image.statement.start) {
                self.replace(image.statement.clone(), ";");
                marks += &format!("wire \\{OMITTED_IMAGE}{} ; ", image.memory);
            } else {
                pieces.push(text("\"none-found\""));
                self.edits.push(Edit { range: image.file.clone(), pieces });
            }
        }
        if !marks.is_empty() {
            self.mark(&block.range, block.stands_alone, marks);
        }
    }
}
