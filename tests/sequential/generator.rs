//! Random SCL programs, each as text and as instructions.

use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

use crate::schedules::{Expression, Instruction, Operator};

/// The inputs, the Boolean outputs and the integer outputs. The counters of loops are numbered after them.
pub const NAMES: [&str; 7] = ["i", "j", "a", "b", "c", "x", "y"];
pub const INPUTS: usize = 2;
pub const BOOLEANS: usize = 5;

const HEADER: &str =
    "module Random\ninput bool i, j;\noutput bool a = false, b = false, c = false;\noutput int x = 0, y = 0;\n";

pub struct Program {
    pub text: String,
    pub code: Vec<Instruction>,
    pub variables: usize,
    labels: usize,
    /// Few programs may loop without a pause, since those are slow to simulate.
    may_spin: bool,
    random: SmallRng,
}

type Written = (String, Expression);

fn binary(operator: Operator, (left_text, left): Written, (right_text, right): Written) -> Written {
    (format!("({left_text} {} {right_text})", sign(operator)), Expression::Binary(operator, left.into(), right.into()))
}

fn not((text, operand): Written) -> Written {
    (format!("!{text}"), Expression::Binary(Operator::Xor, operand.into(), Expression::Constant(1).into()))
}

fn sign(operator: Operator) -> &'static str {
    match operator {
        Operator::Add => "+",
        Operator::Multiply => "*",
        Operator::And => "&",
        Operator::Or => "|",
        Operator::Xor => "^",
        Operator::Less => "<",
    }
}

fn variable(index: usize) -> Written {
    (NAMES[index].to_owned(), Expression::Variable(index))
}

impl Program {
    pub fn new(seed: u64) -> Program {
        let random = SmallRng::seed_from_u64(seed);
        let mut program = Program {
            text: HEADER.into(),
            code: Vec::new(),
            variables: NAMES.len(),
            labels: 0,
            may_spin: seed.is_multiple_of(8),
            random,
        };
        let (label, start) = program.label();
        program.fork(2, true);
        program.text += &format!("goto {label};\n");
        program.code.push(Instruction::Jump(start));
        program
    }

    fn below(&mut self, limit: usize) -> usize {
        self.random.random_range(0..limit)
    }

    /// It never reads `target`, which would blur the line between an initialisation and an update.
    fn expression(&mut self, is_boolean: bool, depth: usize, target: usize) -> Written {
        let read = if is_boolean { self.below(BOOLEANS) } else { BOOLEANS + self.below(NAMES.len() - BOOLEANS) };
        let operand = |this: &mut Self, is_boolean| this.expression(is_boolean, depth - 1, target);
        match (self.below(if depth == 0 { 3 } else { 6 }), is_boolean) {
            (0 | 1, _) if read != target => variable(read),
            (0..=2, true) => {
                let value = self.random.random::<bool>();
                (value.to_string(), Expression::Constant(value.into()))
            }
            (0..=4, false) => {
                let value = self.random.random_range(0..4);
                (value.to_string(), Expression::Constant(value))
            }
            (_, false) => binary(Operator::Add, operand(self, false), operand(self, false)),
            (3, true) => not(operand(self, true)),
            (4, true) => binary([Operator::And, Operator::Or][self.below(2)], operand(self, true), operand(self, true)),
            (_, true) => binary(Operator::Less, operand(self, false), operand(self, false)),
        }
    }

    fn condition(&mut self) -> Written {
        if self.below(2) == 0 { variable(self.below(BOOLEANS)) } else { self.expression(true, 1, usize::MAX) }
    }

    fn assignment(&mut self) {
        let target = INPUTS + self.below(NAMES.len() - INPUTS);
        let (name, is_boolean) = (NAMES[target], target < BOOLEANS);
        let (mut text, mut value) = self.expression(is_boolean, 1, target);
        if self.below(2) == 0 {
            let usual = if is_boolean { Operator::Or } else { Operator::Add };
            let rare = if is_boolean { [Operator::And, Operator::Xor][self.below(2)] } else { Operator::Multiply };
            let operator = if self.below(5) == 0 { rare } else { usual };
            self.text += &format!("{name} {}= {text};\n", sign(operator));
            return self.code.push(Instruction::Update(target, operator, value));
        }
        if is_boolean && self.below(10) == 0 {
            (text, value) = not(variable(target));
        }
        self.text += &format!("{name} = {text};\n");
        self.code.push(Instruction::Initialise(target, value));
    }

    fn pause(&mut self) {
        self.text += "pause;\n";
        self.code.push(Instruction::Pause);
    }

    fn fresh_label(&mut self) -> String {
        self.labels += 1;
        format!("l{}", self.labels)
    }

    fn label(&mut self) -> (String, usize) {
        let label = self.fresh_label();
        self.text += &format!("{label}:\n");
        (label, self.code.len())
    }

    /// Adds an instruction whose target is set by `land`.
    fn branch(&mut self, instruction: Instruction) -> usize {
        self.code.push(instruction);
        self.code.len() - 1
    }

    fn land(&mut self, branch: usize) {
        let here = self.code.len();
        if let Instruction::Unless(_, target) | Instruction::Jump(target) = &mut self.code[branch] {
            *target = here;
        }
    }

    fn jump_if(&mut self, condition: Written, label: &str, target: usize) -> usize {
        self.text += &format!("if ({}) goto {label};\n", condition.0);
        self.branch(Instruction::Unless(not(condition).1, target))
    }

    fn block(&mut self, depth: usize) {
        for _ in 0..=self.below(2) {
            self.statement(depth);
        }
    }

    fn statement(&mut self, depth: usize) {
        match self.below(if depth == 0 { 6 } else { 12 + usize::from(self.may_spin) }) {
            0..=4 => self.assignment(),
            5 => self.pause(),
            6..=8 => self.test(depth - 1, None),
            9 => self.fork(depth - 1, false),
            10 => {
                let (condition, label) = (self.condition(), self.fresh_label());
                let jump = self.jump_if(condition, &label, 0);
                self.test(depth - 1, Some((label, jump)));
            }
            11 => {
                let (label, start) = self.label();
                self.statement(depth - 1);
                self.pause();
                let condition = self.condition();
                self.jump_if(condition, &label, start);
            }
            _ => self.two_laps(depth - 1),
        }
    }

    /// `entry` is a jump that leads into the middle of the first branch.
    fn test(&mut self, depth: usize, entry: Option<(String, usize)>) {
        let (text, condition) = self.condition();
        self.text += &format!("if ({text}) {{\n");
        let skip = self.branch(Instruction::Unless(condition, 0));
        self.statement(depth);
        if let Some((label, jump)) = entry {
            self.text += &format!("{label}:\n");
            self.land(jump);
            self.statement(0);
        }
        let leave = self.branch(Instruction::Jump(0));
        self.land(skip);
        if self.below(3) == 0 {
            self.text += "} else {\n";
            self.statement(depth);
        }
        self.text += "}\n";
        self.land(leave);
    }

    /// A loop that need not pause.
    fn two_laps(&mut self, depth: usize) {
        let counter = self.variables;
        self.variables += 1;
        self.text += &format!("{{ int n{counter} = 0;\n");
        self.code.push(Instruction::Initialise(counter, Expression::Constant(0)));
        let (label, start) = self.label();
        self.statement(depth);
        self.text += &format!("n{counter}++;\n");
        self.code.push(Instruction::Update(counter, Operator::Add, Expression::Constant(1)));
        let count = (format!("n{counter}"), Expression::Variable(counter));
        self.jump_if(binary(Operator::Less, count, ("2".into(), Expression::Constant(2))), &label, start);
        self.text += "}\n";
    }

    fn fork(&mut self, depth: usize, must_pause: bool) {
        let fork = self.branch(Instruction::End);
        let mut starts = Vec::new();
        for branch in 0..2 + usize::from(self.below(4) == 0) {
            self.text += if branch == 0 { "fork\n" } else { "par\n" };
            starts.push(self.code.len());
            self.block(depth);
            if must_pause && branch == 0 {
                self.pause();
                if self.below(2) == 0 {
                    self.statement(0);
                }
            }
            self.code.push(Instruction::End);
        }
        self.text += "join;\n";
        self.code[fork] = Instruction::Fork { starts, join: self.code.len() };
    }
}
