//! A model that is revised and a design that is patched must be those of a fresh reading, number for number.
#![cfg(test)]

use std::sync::Arc;

use causeway_circuit::{Claims, Design};
use causeway_netlist::model::{Model, Netlist};
use causeway_netlist::{Chunks, Format, Gates, History, Library, Linker, compile, read};
use causeway_source::FileId;
use rand::rngs::SmallRng;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};

struct Author {
    format: Format,
    random: SmallRng,
    ending: &'static str,
    lines: Vec<String>,
    made: usize,
}

impl Author {
    fn new(format: Format, seed: u64) -> Author {
        let ending = ["\n", "\r\n", "\n", "\r"][seed as usize % 4];
        let mut author = Author { format, random: SmallRng::seed_from_u64(seed), ending, lines: Vec::new(), made: 12 };
        let head = match format {
            Format::Bench => "INPUT(a)\nINPUT(rst)\nOUTPUT(n3)\nOUTPUT(a)\n",
            Format::Blif if seed.is_multiple_of(5) => ".inputs a rst\n.outputs n3\n",
            Format::Blif => ".model top\n.inputs a rst\n.outputs n3 n3\n",
            Format::Eqn if seed.is_multiple_of(5) => "",
            Format::Eqn => "INORDER = a rst;\nOUTORDER = n3;\n",
        };
        author.lines.push(head.to_owned());
        for net in 0..author.made {
            let statement = author.statement(&format!("n{net}"));
            author.lines.push(statement);
        }
        let tails: &[&str] = match format {
            Format::Blif => &[
                "",
                ".end\n",
                ".end",
                ".names a y\n.exdc\n.names a n3\n1 1\n.end\n",
                ".names a y\n.end\n.search more\n.model sub\n.inputs i\n.outputs o\n# causeway: assert i\n.latch i o re i\n.gate inv a=i o=p\n",
            ],
            Format::Bench => &["", "", "# causeway: assume !pre(a) | rst\ny = BUFF(a)\n", "# causeway: allow\n"],
            Format::Eqn => &["", "", "y = a; # causeway: assert pre(n1)\n", "NAME = late;"],
        };
        author.lines.push((*tails.choose(&mut author.random).unwrap()).to_owned());
        author
    }

    fn statement(&mut self, net: &str) -> String {
        let random = &mut self.random;
        let [x, y, z] = [(); 3].map(|()| match random.random_range(0..300) {
            0 => ["vdd", "$true", "é", "n12", "n13"].choose(random).unwrap().to_string(),
            1..60 => ["a", "rst", "a", "rst", "loose"].choose(random).unwrap().to_string(),
            _ => format!("n{}", random.random_range(0..12)),
        });
        match (self.format, random.random_range(0..60)) {
            (Format::Bench, 0) => format!("{net} = LUT 0x6 ({x}, {y})\n"),
            (Format::Bench, 1..6) => format!("{net} = DFF{}({x})\n", random.random_range(0..2)),
            (Format::Bench, 6..15) => format!("{net} = MUX({x},\n {y}, {z}) # é\n"),
            (Format::Bench, 15..25) => format!("{net} = XNOR({x}, {y}, {z})\n"),
            (Format::Bench, 25..30) => format!("{net} = NOT({x})\n"),
            (Format::Bench, _) => format!("{net} = {}({x}, {y})\n", ["AND", "NOR", "XOR"].choose(random).unwrap()),
            (Format::Blif, 0) => format!(".gate nand a={x} b={y} o={net}\n.cname g{net}\n"),
            (Format::Blif, 1..6) => format!(".latch {x} {net} {}\n", ["", "0", "1", "re a 2"].choose(random).unwrap()),
            (Format::Blif, 6..15) => format!(".names {x} \\\n {y} {z} {net}\n1-0 0\n011 0\n"),
            (Format::Blif, 15..20) => format!(".conn {x} {net}\n"),
            (Format::Blif, 20..23) => format!(".names {net}\n"),
            (Format::Blif, _) => format!(".names {x} {y} {net} # é\n10 1\n"),
            (Format::Eqn, 0..10) => format!("{net} = {x} * 0 + \"{y}\"; "),
            (Format::Eqn, 10..25) => format!("{net} = !({x} ^ {y})\n + {z}'; # é\n"),
            (Format::Eqn, _) => format!("{net} = {x} {y};\n"),
        }
    }

    /// The next text. Damage to single characters lasts for only one version.
    fn edit(&mut self) -> String {
        let at = self.random.random_range(1..self.lines.len() - 1);
        let driven =
            (0..12).map(|net| format!("n{net}")).nth(self.lines[1..at].iter().filter(|line| !is_extra(line)).count());
        match (self.random.random_range(0..10), driven) {
            (0..5, _) if is_extra(&self.lines[at]) => drop(self.lines.remove(at)),
            (0..5, Some(net)) => self.lines[at] = self.statement(&net),
            (5, _) => {
                self.made += 1;
                let statement = self.statement(&format!("extra{}", self.made));
                self.lines.insert(at + self.random.random_range(0..2), statement);
            }
            (6, _) => self.lines.insert(at, "  # extra\n".to_owned()),
            _ => {
                let mut text = self.lines.concat();
                let anywhere = text.floor_char_boundary(self.random.random_range(0..=text.len()));
                let start = if self.random.random_ratio(1, 3) { self.lines[..at].concat().len() } else { anywhere };
                let end = text.ceil_char_boundary(start + [0, 1, 1, 3, 20].choose(&mut self.random).unwrap());
                let typed = [
                    "",
                    "",
                    " ",
                    "\n",
                    "#",
                    "\\",
                    "\\\n",
                    ",",
                    ";",
                    "\"",
                    "1",
                    "n1",
                    "è",
                    "\u{feff}",
                    ".attr a b\n.cname c\n",
                    ".end\n",
                    "\n11 1\n",
                    "\n.model m\n",
                    "\nINPUT(b)\n",
                    "\n# causeway: allow\n",
                ];
                text.replace_range(start..end, typed.choose(&mut self.random).unwrap());
                return text.replace('\n', self.ending);
            }
        }
        self.lines.concat().replace('\n', self.ending)
    }
}

fn is_extra(line: &str) -> bool {
    line.contains("extra")
}

struct NoModels;

impl Library for NoModels {
    fn find(&self, _: FileId, _: &str) -> Vec<Arc<Model>> {
        Vec::new()
    }
}

fn model_in_full(model: &Model) -> String {
    let mut named = Vec::from_iter(&model.net_named);
    named.sort();
    let Model { name, span, nets, inputs, outputs, gates, latches, cells, reads, steps, directives, .. } = model;
    let rest = (&model.diagnostics, model.is_black_box, model.dont_cares.as_deref().map(model_in_full));
    format!(
        "{:?}",
        ((name, span, nets, named), (inputs, outputs, gates, latches, cells, reads, steps, directives), rest)
    )
}

fn netlist_in_full(netlist: &Netlist) -> String {
    format!("{:?}", (netlist.models.iter().map(|model| model_in_full(model)).collect::<Vec<_>>(), &netlist.searched))
}

fn design_in_full(design: &Design) -> String {
    let Design { circuit, signals, sites, inputs, outputs, nets, claims, .. } = design;
    let (pins, Claims { checks, waivers, assumptions, premises }) = (&nets.pins, claims);
    let gates: Vec<_> = circuit.wires().map(|wire| (circuit.gate(wire), circuit.operands(wire))).collect();
    let state = (circuit.inputs(), circuit.registers(), circuit.assumptions(), &nets.repeated_outputs);
    format!("{:?}", (gates, state, signals, sites, pins, inputs, outputs, checks, waivers, assumptions, premises))
}

#[test]
fn after_any_edits_the_model_and_the_design_are_those_of_a_fresh_reading() {
    for format in [Format::Bench, Format::Blif, Format::Eqn] {
        let mut patched = 0;
        for seed in 0..40 {
            let (mut author, history, mut earlier) = (Author::new(format, seed), History::default(), None);
            for _ in 0..50 {
                let text = author.edit();
                let warm = history.read(FileId::default(), &text, "stem", format).unwrap();
                let cold = read(FileId::default(), &text, "stem", format, &Chunks::default()).unwrap();
                assert_eq!(netlist_in_full(&warm), netlist_in_full(&cold), "{text}");

                let link = |netlist: &Netlist| netlist.models.first().map(|model| Linker::new(&NoModels).link(model));
                let Some((warm, cold)) = link(&warm).zip(link(&cold)).filter(|(warm, _)| warm.is_valid) else {
                    continue;
                };
                let gates = if author.random.random_ratio(1, 30) { Gates::Atomic } else { Gates::AsWritten };
                earlier = compile(&warm, gates, earlier.take()).ok();
                let fresh = compile(&cold, gates, None).ok();
                assert_eq!(earlier.as_ref().map(design_in_full), fresh.as_ref().map(design_in_full), "{text}");
                patched += usize::from(earlier.as_ref().is_some_and(|design| design.patching.kept_wires > 0));
            }
        }
        assert!(patched > 300, "only {patched} designs were patched in {format:?}");
    }
}

#[test]
fn a_piece_is_not_read_alone_where_what_comes_before_it_matters() {
    let cell = ".model m\n.inputs a\n.gate inv a=a o=b\n.names b c\n1 1\n.names c d\n1 1\n";
    for (format, text, old, new) in [
        (Format::Bench, "INPUT(i)\n\u{feff}b = BUF(a)\na = AND(\u{feff}b, i)\n", "BUF", "NOT"),
        (Format::Eqn, "a = i;\nb = a;\nc = b;\n", "b = a", "\u{feff}b = a"),
        (Format::Blif, cell, ".names b", ".cname first\n.names b"),
        (Format::Blif, &cell.replace(".names b c\n1 1", ".conn b c"), ".conn", ".attr x y\n.cname first\n.conn"),
        (Format::Blif, cell, ".names c", "0 1\n.names c"),
    ] {
        let (history, edited) = (History::default(), text.replace(old, new));
        history.read(FileId::default(), text, "stem", format).unwrap();
        let warm = history.read(FileId::default(), &edited, "stem", format).unwrap();
        let cold = read(FileId::default(), &edited, "stem", format, &Chunks::default()).unwrap();
        assert_eq!(netlist_in_full(&warm), netlist_in_full(&cold), "{edited}");
    }
}
