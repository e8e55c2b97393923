//! Random statements.

use super::design::Signal;
use super::expressions::Scope;

/// Writes statements that assign to `targets`, all with the one `operator`.
pub struct Writer<'a> {
    pub scope: Scope<'a>,
    pub targets: &'a [Signal],
    pub operator: &'a str,
    /// An `integer` that no other block uses.
    pub counter: &'a str,
}

impl Writer<'_> {
    /// It may leave any bit as it was.
    pub fn partial(&self, depth: usize) -> String {
        let (scope, dice) = (&self.scope, self.scope.dice);
        if depth == 0 {
            return self.assignment();
        }
        let inner = || self.partial(dice.below(depth));
        match dice.below(7) {
            0 => format!("if ({}) {}", scope.condition(), block(&[inner()])),
            1 | 2 => if_else(&scope.condition(), inner(), inner()),
            3 | 4 => self.overlapping_case(dice.percent(50), inner),
            5 => self.for_loop(),
            _ => block(&[inner(), inner()]),
        }
    }

    /// It assigns every bit on every path.
    pub fn complete(&self, depth: usize) -> String {
        let (scope, dice) = (&self.scope, self.scope.dice);
        if depth == 0 {
            let assign = |target: &Signal| format!("{} {} {};", target.name, self.operator, scope.expression(2));
            return block(&Vec::from_iter(self.targets.iter().map(assign)));
        }
        let inner = || self.complete(dice.below(depth));
        match dice.below(4) {
            0 | 1 => if_else(&scope.condition(), inner(), inner()),
            2 => self.overlapping_case(true, inner),
            _ => {
                let (keyword, labels) =
                    *dice.pick(&[("case", ["2'd2", "2'd0, 2'd3", "2'd1"]), ("casez", ["2'b1?", "2'b?1", "2'b00"])]);
                case(keyword, &scope.bits(2), labels.map(|label| format!("{label}: {}", inner())).into())
            }
        }
    }

    fn assignment(&self) -> String {
        let (scope, target) = (&self.scope, self.scope.dice.pick(self.targets));
        let value = scope.expression(scope.dice.within(0..=2));
        let place = match (scope.dice.below(9), self.targets) {
            (0 | 1, _) => scope.constant_select(target),
            (2 | 3, _) => scope.variable_select(target),
            (4, _) => scope.select_anywhere(target),
            // With `<=`, Yosys 0.23 refuses this if the block also writes one of them at a variable index.
            (5, [first, second]) if self.operator == "=" => {
                format!("{{{}, {}}}", scope.constant_select(first), second.name)
            }
            _ => target.name.clone(),
        };

        format!("{place} {} {value};", self.operator)
    }

    fn overlapping_case(&self, has_default: bool, inner: impl Fn() -> String) -> String {
        let dice = self.scope.dice;
        let (keyword, digits) = *dice.pick(&[("case", "0 1"), ("casez", "0 1 ?")]);
        let width = dice.within(2..=3);
        let label = || format!("{width}'b{}", String::from_iter((0..width).map(|_| dice.word(digits))));
        let labels = || Vec::from_iter((0..dice.within(1..=2)).map(|_| label())).join(", ");
        let mut arms = Vec::from_iter((0..dice.within(1..=3)).map(|_| format!("{}: {}", labels(), inner())));
        arms.extend(has_default.then(|| format!("default: {}", inner())));
        case(keyword, &self.scope.bits(width), arms)
    }

    fn for_loop(&self) -> String {
        let Writer { scope, operator, counter, .. } = self;
        let (target, source) = (scope.dice.pick(self.targets), scope.signal());
        let last = target.width.min(source.width) - 1;
        let head = match scope.dice.below(2) {
            0 => format!("for ({counter} = 0; {counter} <= {last}; {counter} = {counter} + 1)"),
            _ => format!("for ({counter} = {last}; {counter} >= 0; {counter} = {counter} - 1)"),
        };
        let written = format!("{}[{} + {counter}]", target.name, target.lowest);
        let read = format!("{}[{} - {counter}]", source.name, source.lowest + last);
        let body = match scope.dice.below(2) {
            0 => format!("{written} {operator} {read} ^ {};", scope.bits(1)),
            _ => format!("if ({read}) {} {operator} {} + {counter};", target.name, scope.signal().name),
        };
        format!("{head} {}", block(&[body]))
    }
}

pub fn block(statements: &[String]) -> String {
    format!("begin\n{}end", indented(statements))
}

pub fn if_else(condition: &str, then: String, otherwise: String) -> String {
    // Only a block keeps an inner `if` from taking the `else`.
    let then = if then.starts_with("begin") { then } else { block(&[then]) };
    format!("if ({condition}) {then} else {otherwise}")
}

pub fn case(keyword: &str, subject: &str, arms: Vec<String>) -> String {
    format!("{keyword} ({subject})\n{}endcase", indented(&arms))
}

fn indented(statements: &[String]) -> String {
    statements.iter().flat_map(|statement| statement.lines()).map(|line| format!("  {line}\n")).collect()
}
