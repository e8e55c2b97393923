//! Random modules without loops: each block reads the inputs, its own state, and the blocks before it.
//!
//! Icarus takes `if (x)` as false, so nothing is stored from an x. During the warm-up all state is either overwritten
//! or keeps an initial value.

use super::design::{Design, Input, Role, Signal};
use super::dice::Dice;
use super::expressions::Scope;
use super::statements::{Writer, block, case, if_else};

const INPUTS: [Input; 12] = [
    Input { name: "a", width: 8, role: Role::Data },
    Input { name: "b", width: 5, role: Role::Data },
    Input { name: "c", width: 4, role: Role::Data },
    Input { name: "d", width: 3, role: Role::Data },
    Input { name: "rst", width: 1, role: Role::SynchronousReset },
    Input { name: "restart_n", width: 1, role: Role::SynchronousReset },
    Input { name: "clear", width: 1, role: Role::AsynchronousReset },
    Input { name: "clear_n", width: 1, role: Role::AsynchronousReset },
    Input { name: "preset", width: 1, role: Role::AsynchronousReset },
    Input { name: "preset_n", width: 1, role: Role::AsynchronousReset },
    Input { name: "open", width: 2, role: Role::LatchEnable },
    Input { name: "open_n", width: 1, role: Role::LatchEnable },
];
/// A memory is filled, a register takes a word from it, and a latch takes that.
const WARM_UP: usize = 3;
const BLOCKS_IN_A_MODULE: usize = 12;

pub fn generate(dice: &Dice, has_set_and_reset: bool) -> Design {
    let design = Design { inputs: INPUTS.into(), warm_up: WARM_UP, ..Design::default() };
    let inputs = Scope::new(dice, design.data());
    let mut module = Module { dice, design, scope: inputs.clone(), inputs, names: 0 };
    let kinds = [
        Module::assignments,
        Module::partly_undefined,
        Module::function,
        Module::defaults_first,
        Module::every_path,
        Module::latch,
        Module::latch_read_later,
        Module::without_reset,
        Module::synchronous_reset,
        Module::asynchronous_reset,
        Module::partial_reset,
        Module::assigned_only_by_reset,
        Module::memory,
        Module::rom,
        Module::table,
        Module::instances,
    ];
    for add in dice.shuffled(kinds).into_iter().take(BLOCKS_IN_A_MODULE) {
        add(&mut module);
    }
    if has_set_and_reset {
        module.set_and_reset();
        module.set_and_reset();
    }
    module.design
}

struct Module<'a> {
    dice: &'a Dice,
    design: Design,
    scope: Scope<'a>,
    /// Only these are known from the start, and never glitch.
    inputs: Scope<'a>,
    names: usize,
}

impl Module<'_> {
    fn assignments(&mut self) {
        for _ in 0..3 {
            let wire = self.declare("wire", "value");
            self.add(format!("assign {} = {};", wire.name, self.scope.expression(3)), &[wire]);
        }
        let wire = self.declare("wire", "halves");
        let cut = self.dice.within(1..=wire.width - 1);
        let halves = [wire.part(0, cut), wire.part(cut, wire.width - cut)];
        self.add(halves.map(|half| format!("assign {half} = {};", self.scope.expression(2))).join("\n"), &[wire]);
    }

    fn partly_undefined(&mut self) {
        let wire = self.declare("wire", "undefined");
        self.add(format!("assign {} = {};", wire.name, self.scope.partly_undefined()), &[]);
        self.design.shown.push(wire);
    }

    fn function(&mut self) {
        let name = self.name("f");
        let [result, left, right, local] = [&name, "left", "right", "sum"].map(|name| Signal::random(self.dice, name));
        let (head, variable) = (result.declaration(), local.declaration());
        let arguments = format!("input {}, input {}", left.declaration(), right.declaration());
        let (outer, locals) = (Scope::new(self.dice, vec![left, right]), [local]);
        let writer = Writer { scope: outer.with(&locals), targets: &locals, operator: "=", counter: "i" };
        let last = format!("{name} = {};", writer.scope.expression(1));
        let body = block(&[format!("sum = {};", outer.expression(2)), writer.partial(2), last]);
        let lifetime = self.dice.pick(&["", "automatic "]);
        self.add(
            format!("function {lifetime}{head}({arguments});\nreg {variable};\ninteger i;\n{body}\nendfunction"),
            &[],
        );
        let wire = self.declare("wire", "called");
        let call = format!("{name}({}, {})", self.scope.expression(1), self.scope.expression(1));
        self.add(format!("assign {} = {call};", wire.name), &[wire]);
        self.scope.functions.push(name);
    }

    fn defaults_first(&mut self) {
        let (targets, counter) = ([self.declare("reg", "patched"), self.declare("reg", "patched")], self.counter());
        let operator = self.dice.word("= = <=");
        // After `<=` a target still has its old value, and to read that is a loop.
        let scope = if operator == "=" { self.scope.with(&targets) } else { self.scope.clone() };
        let writer = Writer { scope, targets: &targets, operator, counter: &counter };
        let body = block(&[
            // `always @*` first runs when something that it reads changes, which an input is sure to do.
            format!("{} {operator} {};", targets[0].name, self.inputs.expression(1)),
            format!("{} {operator} {};", targets[1].name, self.scope.constant(targets[1].width)),
            writer.partial(3),
            writer.partial(2),
        ]);
        self.add(format!("always @* {body}"), &targets);
    }

    fn every_path(&mut self) {
        let targets = [self.declare("reg", "chosen")];
        let (head, operator) = *self.dice.pick(&[("always @*", "="), ("always @*", "<="), ("always_comb", "=")]);
        let writer = Writer { scope: self.scope.clone(), targets: &targets, operator, counter: "" };
        let body = if_else(&self.inputs.condition(), writer.complete(2), writer.complete(1));
        self.add(format!("{head} {body}"), &targets);
    }

    fn latch(&mut self) {
        let targets = [self.declare("reg", "latch")];
        let operator = self.dice.word("= <=");
        let body = self.latching(&targets, operator);
        self.add(format!("{} {body}", self.dice.pick(&["always @*", "always_latch"])), &targets);
    }

    fn latch_read_later(&mut self) {
        let signals = [self.declare("reg", "latch"), self.declare("reg", "after_latch")];
        let [latch, reader] = &signals;
        let read = format!("{} = {} {} {};", reader.name, latch.name, self.dice.word("+ ^"), self.scope.expression(1));
        let body = block(&[self.latching(&signals[..1], "="), read]);
        self.add(format!("always @* {body}"), &signals);
    }

    fn latching(&mut self, targets: &[Signal], operator: &str) -> String {
        let counter = &self.counter();
        let whole = Writer { scope: self.scope.clone(), targets, operator, counter }.complete(self.dice.below(2));
        // What decides whether a bit is written must not glitch.
        let some = Writer { scope: self.inputs.clone(), targets, operator, counter }.partial(self.dice.below(2));
        match self.dice.below(4) {
            0 => if_else("open[0]", whole, format!("if (open[1]) {some}")),
            1 => case("case", "open", vec![format!("2'd3: {whole}"), format!("2'd1: {some}")]),
            _ => format!("if ({}) {whole}", self.dice.word("open[0] open[1] !open_n")),
        }
    }

    fn without_reset(&mut self) {
        let (delayed, targets) = (self.declare("reg", "delayed"), [self.initialised("started")]);
        let sample = format!("{} <= {};", delayed.name, self.inputs.expression(2));
        let body = block(&[sample, format!("if (!rst) {}", self.update(&targets))]);
        self.add(format!("always @(posedge clk) {body}"), &[delayed, targets[0].clone()]);
    }

    fn synchronous_reset(&mut self) {
        let targets = [self.declare("reg", "synchronous"), self.initialised("synchronous")];
        let part = self.scope.constant_select(&targets[1]);
        let reset = block(&[self.reset(&targets[0].name), self.reset(&part)]);
        let body = if_else(self.dice.word("rst !restart_n"), reset, self.update(&targets));
        self.add(format!("always @(posedge clk) {body}"), &targets);
    }

    fn asynchronous_reset(&mut self) {
        let targets = [self.declare("reg", "asynchronous"), self.initialised("asynchronous")];
        let reset = block(&targets.each_ref().map(|target| self.reset(&target.name)));
        let update = self.update(&targets);
        self.add_asynchronous(vec![(self.dice.word("clear clear_n"), reset)], update, &targets);
    }

    fn partial_reset(&mut self) {
        let targets = [self.initialised("partly_reset"), self.initialised("not_reset")];
        let (reset, update) = (self.reset(&self.scope.constant_select(&targets[0])), self.update(&targets));
        self.add_asynchronous(vec![(self.dice.word("clear clear_n"), reset)], update, &targets);
    }

    fn assigned_only_by_reset(&mut self) {
        let targets = [self.declare("reg", "asynchronous"), self.declare("reg", "only_reset")];
        let reset = block(&targets.each_ref().map(|target| self.reset(&target.name)));
        let update = self.update(&targets[..1]);
        self.add_asynchronous(vec![(self.dice.word("clear clear_n"), reset)], update, &targets);
    }

    fn set_and_reset(&mut self) {
        let targets = [self.declare("reg", "set_and_reset")];
        let resets = self.dice.shuffled([self.dice.word("clear clear_n"), self.dice.word("preset preset_n")]);
        let branches = resets.into_iter().map(|reset| (reset, self.reset(&targets[0].name))).collect();
        let update = self.update(&targets);
        self.add_asynchronous(branches, update, &targets);
    }

    /// The first of the resets wins.
    fn add_asynchronous(&mut self, resets: Vec<(&str, String)>, mut body: String, targets: &[Signal]) {
        let mut events = vec!["posedge clk".to_owned()];
        for (reset, branch) in resets.into_iter().rev() {
            let (edge, sign) = if reset.ends_with("_n") { ("negedge", "!") } else { ("posedge", "") };
            events.push(format!("{edge} {reset}"));
            body = if_else(&format!("{sign}{reset}"), branch, body);
        }
        self.add(format!("always @({}) {body}", self.dice.shuffled(events).join(" or ")), targets);
    }

    /// A constant of any width is cut or extended to fit.
    fn reset(&self, place: &str) -> String {
        format!("{place} <= {};", self.scope.constant(self.dice.within(3..=8)))
    }

    /// What a clocked block does when it is not reset.
    fn update(&mut self, targets: &[Signal]) -> String {
        let (mut scope, mut statements) = (self.scope.with(targets), Vec::new());
        if self.dice.percent(30) {
            let temporary = self.declare("reg", "temporary");
            statements.push(format!("{} = {};", temporary.name, scope.expression(2)));
            scope = scope.with(&[temporary]);
        }
        let writer = Writer { scope, targets, operator: "<=", counter: &self.counter() };
        statements.push(format!("if ({}) {}", self.inputs.condition(), writer.complete(0)));
        statements.push(writer.partial(2));
        block(&statements)
    }

    fn memory(&mut self) {
        let (array, counter) = (self.array("memory"), self.counter());
        let Array { word, first, .. } = &array;
        let each = format!("for ({counter} = {first}; {counter} <= {}; {counter} = {counter} + 1)", array.last());
        let fill = format!("{each} {}[{counter}]", word.name);
        let write = || {
            let written = Signal { name: array.word_at(&self.scope), ..word.clone() };
            let place = if self.dice.percent(30) { self.scope.constant_select(&written) } else { written.name };
            format!("if ({}) {place} <= {};", self.scope.condition(), self.scope.expression(1))
        };
        let writes = block(&Vec::from_iter((0..self.dice.within(1..=2)).map(|_| write())));
        let text = match self.dice.below(2) {
            0 => format!("initial {fill} = {counter} * 5 + 1;\nalways @(posedge clk) if (!rst) {writes}"),
            _ => format!("always @(posedge clk) if (rst) {fill} <= {counter} * 3; else {writes}"),
        };
        self.add(text, &[]);
        self.add_reads(&array);
    }

    fn rom(&mut self) {
        let array = self.array("rom");
        let fill = |address| format!("{}[{address}] = {};", array.word.name, self.scope.constant(array.word.width));
        self.add(format!("initial {}", block(&Vec::from_iter((array.first..=array.last()).map(fill)))), &[]);
        self.add_reads(&array);
    }

    /// It is written and read in rows that may not exist. Icarus 11 lets an inner index run into the next row.
    fn table(&mut self) {
        let (word, sizes) =
            (Signal::random(self.dice, &self.name("table")), [3, 3].map(|most| self.dice.within(2..=most)));
        let select = |scope: &Scope| format!("{}[{}][{}]", word.name, scope.bits(3), scope.bits(1));
        let (head, operator) = *self.dice.pick(&[("always @*", "="), ("always @(posedge clk)", "<=")]);
        let places = Vec::from_iter(
            (0..sizes[0] * sizes[1]).map(|at| format!("{}[{}][{}]", word.name, at / sizes[1], at % sizes[1])),
        );
        let set = |place: &String| format!("{place} {operator} {};", self.inputs.expression(1));
        let body = block(&Vec::from_iter(places.iter().chain([&select(&self.scope)]).map(set)));
        let (declaration, anywhere) = (word.declaration(), select(&self.scope));
        self.add(format!("reg {declaration} [0:{}][0:{}];\n{head} {body}", sizes[0] - 1, sizes[1] - 1), &[]);
        for place in places.into_iter().chain([anywhere]) {
            let wire = self.declare("wire", "entry");
            self.add(format!("assign {} = {place};", wire.name), &[]);
            self.design.shown.push(wire);
        }
    }

    fn array(&mut self, kind: &str) -> Array {
        let word = Signal::plain(&self.name(kind), self.dice.within(2..=6));
        let array = Array { word, first: *self.dice.pick(&[0, 0, 2]), address_width: self.dice.within(1..=3) };
        let ends = self.dice.shuffled([array.first, array.last()]);
        self.add(format!("reg {} [{}:{}];", array.word.declaration(), ends[0], ends[1]), &[]);
        array
    }

    fn add_reads(&mut self, array: &Array) {
        let (wire, register) = (self.declare("wire", "read"), self.declare("reg", "fetched"));
        self.add(format!("assign {} = {};", wire.name, array.word_at(&self.scope)), &[wire]);
        self.add(format!("always @(posedge clk) {} <= {};", register.name, array.word_at(&self.inputs)), &[register]);
    }

    fn instances(&mut self) {
        let (dice, module) = (self.dice, self.name("part"));
        let (fixed, result) = (Signal::random(dice, "q"), Signal::random(dice, "r"));
        let ports = format!("input clk, rst, input [W-1:0] p, input {}", fixed.declaration());
        // Whatever `W` is, `p` has these bits.
        let scope = Scope::new(dice, vec![Signal::plain("p", 2), fixed]);
        self.design.submodules += &format!(
            "module {module} #(parameter W = 3, parameter [3:0] K = 5)\n  \
             ({ports}, output {}, output reg [W-1:0] s);\nassign r = {} + K;\n\
             always @(posedge clk) if (rst) s <= K; else s <= s + {};\nendmodule\n",
            result.declaration(),
            scope.expression(2),
            scope.expression(1),
        );
        for _ in 0..2 {
            let (width, constant) = (dice.within(2..=7), dice.below(40));
            let parameters = match dice.below(4) {
                0 => String::new(),
                1 => format!(" #({width}, {constant})"),
                2 => format!(" #(.W({width}))"),
                _ => format!(" #(.K({constant}), .W({width}))"),
            };
            let results = [self.declare("wire", "from_part"), self.declare("wire", "from_part")];
            let [p, q] = [self.scope.signal().name.clone(), self.scope.constant_select(self.scope.signal())];
            let pins = [
                ("clk", "clk"),
                ("rst", "rst"),
                ("p", &p),
                ("q", &q),
                ("r", &results[0].name),
                ("s", &results[1].name),
            ];
            let connections = match dice.below(2) {
                0 => pins.map(|(_, net)| net).join(", "),
                _ => dice.shuffled(pins.map(|(port, net)| format!(".{port}({net})"))).join(", "),
            };
            let instance = self.name("u");
            self.add(format!("{module}{parameters} {instance}({connections});"), &results);
        }
    }

    /// Adds the text, and lets the outputs and later blocks read what it drives.
    fn add(&mut self, text: String, driven: &[Signal]) {
        self.design.body += &(text + "\n");
        self.design.shown.extend_from_slice(driven);
        self.scope.signals.extend_from_slice(driven);
        // Without fresh inputs, values wear down to constants from block to block.
        self.scope.signals.extend(driven.iter().map(|_| self.inputs.signal().clone()));
    }

    fn declare(&mut self, keyword: &str, kind: &str) -> Signal {
        let signal = Signal::random(self.dice, &self.name(kind));
        self.add(format!("{keyword} {};", signal.declaration()), &[]);
        signal
    }

    fn initialised(&mut self, kind: &str) -> Signal {
        let signal = Signal::random(self.dice, &self.name(kind));
        let (declaration, value) = (signal.declaration(), self.scope.constant(signal.width));
        let text = match self.dice.below(2) {
            0 => format!("reg {declaration} = {value};"),
            _ => format!("reg {declaration};\ninitial {} = {value};", signal.name),
        };
        self.add(text, &[]);
        signal
    }

    fn counter(&mut self) -> String {
        let name = self.name("i");
        self.add(format!("integer {name};"), &[]);
        name
    }

    fn name(&mut self, kind: &str) -> String {
        self.names += 1;
        format!("{kind}{}", self.names)
    }
}

struct Array {
    word: Signal,
    first: usize,
    address_width: usize,
}

impl Array {
    fn last(&self) -> usize {
        self.first + (1 << self.address_width) - 1
    }

    fn word_at(&self, scope: &Scope) -> String {
        let offset = if self.first == 0 { String::new() } else { format!(" + {}", self.first) };
        format!("{}[{}{offset}]", self.word.name, scope.bits(self.address_width))
    }
}
