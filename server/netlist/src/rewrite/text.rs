//! Writes the copies of a loop's gates, each as its gate's own text with other nets.

use causeway_source::{Edit, Edits, FileId, Span, line_ending};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Loop;
use super::copies::{Operand, Plan};
use super::flat::{Flat, Source};
use super::names::Names;
use crate::Format;
use crate::model::{Mention, Model};

/// The BLIF commands that speak of the statement before them.
const ANNOTATIONS: [&str; 3] = [".cname", ".attr", ".param"];

pub(super) struct Writer<'a, 't> {
    pub edits: Vec<Edit>,
    format: Format,
    text_of: &'a dyn Fn(FileId) -> &'t str,
    names: Names,
    /// By the place of a model's name.
    constants: FxHashMap<(Span, bool), String>,
    new_outputs: FxHashSet<(Span, String)>,
    /// The net on each new pin, by its cell and its port.
    new_pins: FxHashMap<(Span, String), String>,
}

impl<'a, 't> Writer<'a, 't> {
    pub fn new(unit: &Flat, format: Format, text_of: &'a dyn Fn(FileId) -> &'t str) -> Writer<'a, 't> {
        let (constants, new_outputs, new_pins) = Default::default();
        Writer { edits: Vec::new(), format, text_of, names: Names::new(unit), constants, new_outputs, new_pins }
    }

    /// The copies go after the last statement of the loop.
    pub fn write(&mut self, flat: &Flat, cycle: &Loop, plan: &Plan) -> Result<(), String> {
        let (mut statements, mut names) = (Vec::new(), vec![String::new(); plan.copies.len()]);
        for (position, copy) in plan.copies.iter().enumerate().filter(|(_, copy)| copy.is_needed) {
            let Source::Gate(gate) = flat.nets[copy.net].source else { continue };
            let suffix = if copy.pass == 0 { "copy".to_owned() } else { format!("pass{}", copy.pass) };
            names[position] = self.names.fresh(flat.name(copy.net), &suffix);
            let mut renamings = vec![self.renaming(gate.output.span, names[position].clone())];
            for ((_, place), &operand) in flat.reads(copy.net).into_iter().zip(&copy.operands) {
                let name = self.spell(flat, operand, &names, &mut statements)?;
                renamings.push(self.renaming(place, name));
            }
            let textless = || format!("the gate of `{}` has no text of its own to copy", flat.name(copy.net));
            statements.push(self.renamed(gate.span, renamings).ok_or_else(textless)?);
        }
        for &(place, operand) in &plan.cuts {
            let name = self.spell(flat, operand, &names, &mut statements)?;
            self.edits.push(self.renaming(place, name));
        }
        let own = cycle.nets.iter().map(|&net| flat.nets[net]).filter(|net| net.frame == 0);
        let places = own.filter_map(|net| match net.source {
            Source::Gate(gate) => Some(gate.span),
            Source::Pin(.., cell) => Some(cell.span),
            Source::Free => None,
        });
        places.max().into_iter().for_each(|last| self.insert_after(last, &statements));
        Ok(())
    }

    /// Without `OUTORDER`, a feedback net that nothing reads any more would become an output.
    pub fn pin_outputs(&mut self, model: &Model) {
        let Some(last) = model.gates.last().filter(|_| self.format == Format::Eqn) else { return };
        if !model.lists_no_outputs {
            return;
        }
        let spell = |output: &Mention| format!(" {}", self.slice(self.with_quotes(output.span)));
        let outputs: String = model.outputs.iter().map(spell).collect();
        self.insert_after(last.span, &[format!("OUTORDER ={outputs};")]);
    }

    fn spell(
        &mut self,
        flat: &Flat,
        operand: Operand,
        names: &[String],
        into: &mut Vec<String>,
    ) -> Result<String, String> {
        Ok(match operand {
            Operand::Copy(position) => names[position].clone(),
            Operand::Net(net) if flat.nets[net].frame != 0 => self.bring_out(flat, net)?,
            Operand::Net(net) => self.slice(self.with_quotes(flat.model(0).nets[net].span)).to_owned(),
            Operand::Constant(value) => {
                let define = || {
                    let name = self.names.fresh("constant", if value { "1" } else { "0" });
                    into.push(match self.format {
                        Format::Bench => format!("{name} = {}", if value { "vdd" } else { "gnd" }),
                        Format::Blif => format!(".names {name}{}", if value { "\n1" } else { "" }),
                        Format::Eqn => format!("{name} = {};", u8::from(value)),
                    });
                    name
                };
                self.constants.entry((flat.model(0).name.span, value)).or_insert_with(define).clone()
            }
        })
    }

    /// A register is never copied, for the copy might start at another value. Ports lead it to the home instead.
    fn bring_out(&mut self, flat: &Flat, net: usize) -> Result<String, String> {
        let (mut frame, mut name) = (&flat.frames[flat.nets[net].frame], flat.name(net).to_owned());
        while let Some((parent, cell)) = frame.parent {
            let (model, port) = (&frame.linked.model, frame.linked.port(&name));
            if matches!(port, Some((_, true))) {
                return Err(format!(
                    "a loop reads the input `{name}` of `{}`, which is not connected",
                    model.name.text
                ));
            }
            if port.is_none() && self.new_outputs.insert((model.name.span, name.clone())) {
                self.append(model.outputs.last().map_or(model.name.span, |last| last.span), &name);
            }
            let connected = cell.pins.iter().find(|(formal, _)| formal.text == name);
            let connected = connected.map(|(_, actual)| flat.model(parent).net(actual.net).text.to_string());
            let key = (cell.span, name);
            name = connected.or_else(|| self.new_pins.get(&key).cloned()).unwrap_or_else(|| {
                let outer = self.names.fresh(&key.1, "out");
                self.append(
                    cell.pins.last().map_or(cell.model.span, |(_, last)| last.span),
                    &format!("{}={outer}", key.1),
                );
                self.new_pins.insert(key, outer.clone());
                outer
            });
            frame = &flat.frames[parent];
        }
        Ok(name)
    }

    fn append(&mut self, last: Span, word: &str) {
        self.edits.push(Edit { span: Span { start: last.end, ..last }, text: format!(" {word}") });
    }

    fn slice(&self, span: Span) -> &'t str {
        (self.text_of)(span.file).get(span.range()).unwrap_or_default()
    }

    fn with_quotes(&self, name: Span) -> Span {
        let wider = Span { start: name.start.saturating_sub(1), end: name.end + 1, ..name };
        let text = self.slice(wider);
        if self.format == Format::Eqn && text.starts_with('"') && text.ends_with('"') { wider } else { name }
    }

    /// Quotes may be all that parts a name from its neighbours, so they stay.
    fn renaming(&self, place: Span, name: String) -> Edit {
        let span = self.with_quotes(place);
        Edit { span: if name.starts_with('"') { span } else { place }, text: name }
    }

    fn renamed(&self, statement: Span, renamings: Vec<Edit>) -> Option<String> {
        let shift = |Edit { span, text }: Edit| {
            let (start, end) = (span.start.checked_sub(statement.start)?, span.end.checked_sub(statement.start)?);
            Some(Edit { span: Span { start, end, ..span }, text })
        };
        let edits = Edits::new(renamings.into_iter().map(shift).collect::<Option<_>>()?)?;
        Some(edits.apply(statement.file, self.slice(statement).trim_end()))
    }

    /// A comment on the statement's line stays with it, and so does one above the next statement.
    fn insert_after(&mut self, statement: Span, statements: &[String]) {
        let (text, start) = ((self.text_of)(statement.file), statement.start as usize);
        let line_end = |from: usize| text[from..].find(['\n', '\r']).map_or(text.len(), |length| from + length);
        let mut end = start + self.slice(statement).trim_end().len();
        let rest = text[end..line_end(end)].trim_start();
        if rest.is_empty() || rest.starts_with('#') {
            end = line_end(end);
        }
        while let next = text[end..].trim_start()
            && self.format == Format::Blif
            && ANNOTATIONS.iter().any(|annotation| next.starts_with(annotation))
        {
            end = line_end(text.len() - next.len());
        }
        let line = text[..start].rsplit(['\n', '\r']).next().unwrap_or_default();
        let indent = &line[..line.len() - line.trim_start_matches([' ', '\t']).len()];
        let lines: String = statements.iter().map(|statement| format!("\n{indent}{statement}")).collect();
        let lines = lines.replace("\r\n", "\n").replace('\r', "\n").replace('\n', line_ending(text));
        self.edits.push(Edit { span: Span::new(statement.file, end..end), text: lines });
    }
}
