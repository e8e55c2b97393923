//! Random modules whose nets read each other. All their registers have initial values.

use super::design::{Design, Input, Role, Signal};
use super::dice::Dice;
use super::expressions::Scope;
use super::statements::{block, case, if_else};

const INPUTS: [Input; 3] = [
    Input { name: "a", width: 4, role: Role::Data },
    Input { name: "b", width: 4, role: Role::Data },
    Input { name: "c", width: 4, role: Role::Data },
];

#[derive(Clone, Copy)]
pub enum Shape {
    /// Each bit reads lower bits.
    Chain,
    /// An input chooses one of two orders of the nets.
    EitherOrder,
    /// As that, but one net also reads what it should not.
    Slip,
    /// Two registers each turn on one order, and are never on together.
    Token,
    /// A counter turns on one order when the other may be on.
    Overlap,
    /// Any net reads any.
    Tangle,
}

pub const SHAPES: [Shape; 6] =
    [Shape::Chain, Shape::EitherOrder, Shape::Slip, Shape::Token, Shape::Overlap, Shape::Tangle];

/// With arithmetic there are no statements, because Icarus makes a whole sum x and then takes `if (x)` as false.
pub fn generate(dice: &Dice, shape: Shape, has_arithmetic: bool) -> Design {
    let mut design = Design { inputs: INPUTS.into(), ..Design::default() };
    let width = dice.within(2..=4);
    let nets = Vec::from_iter((0..dice.within(2..=4)).map(|number| Signal::plain(&format!("n{number}"), width)));
    let logic = Logic { dice, inputs: Scope::new(dice, design.data()), width, has_arithmetic };
    let mut lines = Vec::from_iter(nets.iter().map(|net| format!("wire {};", net.declaration())));
    let (state, forward, backward) = logic.control(shape, &nets);
    lines.push(state);
    let slipped = dice.below(nets.len());
    for (at, net) in nets.iter().enumerate() {
        let (earlier, later) = (&nets[..at], &nets[at + 1..]);
        lines.push(match shape {
            Shape::Chain => logic.chain(net, &nets),
            Shape::Tangle => logic.choice(net, &logic.bit(&nets), logic.value(&nets), logic.value(earlier)),
            Shape::Slip if at == slipped => logic.choice(net, &forward, logic.value(&nets), logic.value(later)),
            Shape::EitherOrder | Shape::Slip => logic.choice(net, &forward, logic.value(earlier), logic.value(later)),
            Shape::Token | Shape::Overlap => {
                let otherwise = format!("({backward} ? {} : {})", logic.value(later), logic.value(&[]));
                let both = format!("({} ^ {otherwise})", logic.value(earlier));
                logic.choice(net, &forward, both, otherwise)
            }
        });
    }
    design.body = lines.join("\n") + "\n";
    design.loop_nets = nets.iter().map(|net| net.name.clone()).collect();
    design.shown = nets;
    design
}

struct Logic<'a> {
    dice: &'a Dice,
    inputs: Scope<'a>,
    width: usize,
    has_arithmetic: bool,
}

impl Logic<'_> {
    /// The registers, and the conditions under which a net reads earlier and later ones.
    fn control(&self, shape: Shape, nets: &[Signal]) -> (String, String, String) {
        // Icarus may leave a net with arithmetic at x, which must not be stored.
        let step = self.bit(if self.has_arithmetic { &[] } else { nets });
        let register =
            |start, next| format!("reg [2:0] state = {start};\nalways @(posedge clk) if ({step}) state <= {next};");
        match shape {
            Shape::Token => {
                (register(1 << self.dice.below(3), "{state[1:0], state[2]}"), "state[0]".into(), "state[1]".into())
            }
            Shape::Overlap => {
                (register(0, "state + 3'd1"), format!("(state == 3'd{})", self.dice.within(1..=5)), self.bit(&[]))
            }
            _ => (String::new(), self.inputs.condition(), String::new()),
        }
    }

    fn chain(&self, net: &Signal, nets: &[Signal]) -> String {
        let shifted = || format!("{{{}, {}}}", self.dice.pick(nets).part(0, self.width - 1), self.bit(&[]));
        let value = || format!("({} {} {})", shifted(), self.operator(), self.value(&[]));
        self.choice(net, &self.bit(&[]), value(), value())
    }

    /// Drives the net with one of two values. A block writes once, because a default that is then overwritten wakes the
    /// other blocks, and Icarus would never come to rest even on a safe loop.
    fn choice(&self, net: &Signal, condition: &str, then: String, otherwise: String) -> String {
        let Signal { name, width, .. } = net;
        let procedural = |body: String, sign: &str| {
            format!("reg [{}:0] {name}_set;\nalways @* {body}\nassign {name} = {sign}{name}_set;", width - 1)
        };
        let set = |operator: &str, value: &str| format!("{name}_set {operator} {value};");
        match self.dice.below(if self.has_arithmetic { 2 } else { 5 }) {
            0 => format!("assign {name} = {condition} ? {then} : {otherwise};"),
            1 => format!(
                "assign {name} = {{{width}{{|{condition}}}}} & {then} | {{{width}{{!{condition}}}}} & {otherwise};"
            ),
            2 => procedural(if_else(condition, set("<=", &then), set("<=", &otherwise)), ""),
            // A block misses a change that it causes while it runs. The gate after it comes later.
            3 => procedural(block(&[if_else(condition, set("=", &then), set("=", &otherwise))]), "~"),
            _ => {
                let arms = vec![format!("1'b1: {}", set("=", &then)), format!("default: {}", set("=", &otherwise))];
                procedural(case("case", &format!("|{condition}"), arms), "~")
            }
        }
    }

    /// It has the width of a net, and reads an input and, if there are any, some of these nets.
    fn value(&self, nets: &[Signal]) -> String {
        let (input, operator) = (self.inputs.bits(self.width), self.operator());
        format!("({} {operator} {input})", self.term(nets, 2))
    }

    fn term(&self, nets: &[Signal], depth: usize) -> String {
        if nets.is_empty() {
            return self.inputs.bits(self.width);
        }
        let net = self.dice.pick(nets);
        let inner = || self.term(nets, depth - 1);
        match self.dice.below(if depth == 0 { 3 } else { 6 }) {
            0 => net.name.clone(),
            1 => format!("(~{})", net.name),
            2 => format!("{{{}[0], {}}}", net.name, net.part(1, self.width - 1)),
            3 => format!("({} ? {} : {})", self.bit(nets), inner(), self.value(&[])),
            _ => format!("({} {} {})", inner(), self.operator(), self.term(nets, 0)),
        }
    }

    /// A bit of one of the nets, or of an input if there are none.
    fn bit(&self, nets: &[Signal]) -> String {
        if nets.is_empty() { self.inputs.bits(1) } else { Scope::new(self.dice, nets.into()).bits(1) }
    }

    fn operator(&self) -> &'static str {
        self.dice.word(if self.has_arithmetic { "& | ^ + - *" } else { "& | ^ ~^" })
    }
}
