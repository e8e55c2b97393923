//! Random netlists, each with its meaning.

use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

use crate::oracle::{Machine, Term};

pub struct Sample {
    pub file: &'static str,
    pub text: String,
    pub flags: [&'static str; 4],
    pub names: Vec<String>,
    pub machine: Machine,
    random: SmallRng,
    models: String,
}

impl Sample {
    pub fn new(seed: u64) -> Sample {
        let mut random = SmallRng::seed_from_u64(seed);
        let file = ["random.bench", "random.blif", "random.blif", "random.eqn"][seed as usize % 4];
        let (is_atomic, sees_all, is_blif) = (random.random_bool(0.3), random.random_bool(0.6), file.ends_with("blif"));
        let flags = [
            "--gates",
            ["as-written", "atomic"][is_atomic as usize],
            "--observe",
            ["outputs", "all"][sees_all as usize],
        ];
        let (inputs, registers) =
            (random.random_range(1..3), if file.ends_with("eqn") { 0 } else { random.random_range(1..5) });
        let (first_gate, nets) = (inputs + registers, inputs + registers + random.random_range(2..7));
        let has_reset = is_blif && !is_atomic && random.random();
        let names = (0..nets).map(|net| if net == 0 && has_reset { "rst".into() } else { format!("n{net}") }).collect();
        let output = random.random_range(first_gate..nets);
        let watched = if sees_all { (0..nets).collect() } else { vec![output] };
        let machine = Machine { inputs, watched, has_reset, ..Machine::default() };
        let mut sample = Sample { file, text: String::new(), flags, names, machine, random, models: String::new() };

        let listed = &sample.names[..inputs];
        sample.text = match file {
            "random.bench" => format!("INPUT({})\nOUTPUT(n{output})\n", listed.join(")\nINPUT(")),
            "random.blif" => format!(".model top\n.inputs {}\n.outputs n{output}\n", listed.join(" ")),
            _ => format!("INORDER = {};\nOUTORDER = n{output};\n", listed.join(" ")),
        };
        (inputs..first_gate).for_each(|net| sample.register(net));
        for net in first_gate..nets {
            let (term, is_table) = match file {
                "random.bench" => sample.bench_gate(net),
                "random.blif" => (sample.cover(net), false),
                _ => {
                    let (term, text) = sample.expression(net, 2);
                    sample.text += &format!("n{net} = {text};\n");
                    (term, false)
                }
            };
            sample.machine.gates.push((term, is_atomic || is_table));
        }
        sample.text += &sample.models;
        sample
    }

    /// Mostly an earlier net, so that not every loop fails.
    fn operand(&mut self, reader: usize) -> usize {
        let end = if self.random.random_bool(0.25) { self.names.len() } else { reader };
        self.random.random_range(0..end)
    }

    fn operands(&mut self, reader: usize, count: usize) -> (Vec<Term>, Vec<String>) {
        let nets: Vec<usize> = (0..count).map(|_| self.operand(reader)).collect();
        nets.into_iter().map(|net| (Term::Net(net), self.names[net].clone())).unzip()
    }

    fn register(&mut self, net: usize) {
        let (next, is_blif) = (self.random.random_range(0..self.names.len()), self.file.ends_with("blif"));
        let (input, initial) = (&self.names[next], self.random.random_range(0..if is_blif { 4 } else { 2 }));
        self.text += &if is_blif {
            format!(".latch {input} n{net} {initial}\n")
        } else {
            format!("n{net} = DFF{initial}({input})\n")
        };
        self.machine.registers.push((next, (initial < 2).then_some(initial == 1)));
    }

    fn bench_gate(&mut self, net: usize) -> (Term, bool) {
        let (kind, table) = (self.random.random_range(0..8), self.random.random::<u8>());
        let count = if kind < 6 { self.random.random_range(1..4) } else { 3 };
        let (terms, names) = self.operands(net, count);
        let name = ["AND", "NAND", "OR", "NOR", "XOR", "XNOR", "MUX", &format!("LUT 0x{table:02x} ")][kind].to_owned();
        self.text += &format!("n{net} = {name}({})\n", names.join(", "));
        let literal = |bit: usize, value: bool| terms[bit].clone().negate_if(!value);
        let row = |row: usize| Term::And((0..3).map(|bit| literal(bit, row >> bit & 1 == 1)).collect());
        let term = match kind {
            0 | 1 => Term::And(terms),
            2 | 3 => Term::or(terms),
            4 | 5 => Term::Xor(terms),
            6 => Term::or([1, 2].map(|arm| Term::And(vec![literal(0, arm == 1), literal(arm, true)]))),
            _ => Term::or((0..8).filter(|row| table >> row & 1 == 1).map(row)),
        };
        (term.negate_if(matches!(kind, 1 | 3 | 5)), kind == 7)
    }

    /// Some covers get a model of their own.
    fn cover(&mut self, net: usize) -> Term {
        let (count, value) = (self.random.random_range(1..4), self.random.random_range(0..2));
        let (terms, names) = self.operands(net, count);
        let (mut rows, mut cubes) = (String::new(), Vec::new());
        for _ in 0..self.random.random_range(1..4) {
            let cube: String = terms.iter().map(|_| ['0', '1', '-'][self.random.random_range(0..3)]).collect();
            let read = terms.iter().zip(cube.chars()).filter(|(_, symbol)| *symbol != '-');
            cubes.push(Term::And(read.map(|(term, symbol)| term.clone().negate_if(symbol == '0')).collect()));
            rows += &format!("{cube} {value}\n");
        }
        if self.random.random_bool(0.3) {
            let mut ports = names.clone();
            ports.sort();
            ports.dedup();
            let pins: String = ports.iter().map(|port| format!(" {port}={port}")).collect();
            self.text += &format!(".subckt part{net} out=n{net}{pins}\n");
            let (ports, names) = (ports.join(" "), names.join(" "));
            self.models +=
                &format!(".end\n.model part{net}\n.inputs {ports}\n.outputs out\n.names {names} out\n{rows}");
        } else {
            self.text += &format!(".names {} n{net}\n{rows}", names.join(" "));
        }
        Term::or(cubes).negate_if(value == 0)
    }

    fn expression(&mut self, reader: usize, depth: usize) -> (Term, String) {
        if depth == 0 || self.random.random_bool(0.3) {
            let (net, form) = (self.operand(reader), self.random.random_range(0..4));
            let (before, after) = [("", ""), ("", ""), ("!", ""), ("", "'")][form];
            return (Term::Net(net).negate_if(form > 1), format!("{before}n{net}{after}"));
        }
        let [(left, left_text), (right, right_text)] = [(); 2].map(|()| self.expression(reader, depth - 1));
        let operator = ["*", "", "&", "+", "+", "|", "^", "!=", "=="][self.random.random_range(0..9)];
        let term = match operator {
            "*" | "" | "&" => Term::And(vec![left, right]),
            "+" | "|" => Term::or([left, right]),
            _ => Term::Xor(vec![left, right]).negate_if(operator == "=="),
        };
        (term, format!("({left_text} {operator} {right_text})"))
    }
}
