//! Random programs that are rich in loops, traps and local signals, so that many of them reincarnate.

use rand::rngs::SmallRng;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};

use crate::shape::{HOLE, Shape};

const VALUED: &str = ":= 1 : combine integer with +";

/// Templates with their weights. `@` is a statement, and the words in capitals are filled in by `Generator::fill`.
type Templates = &'static [(u32, &'static str)];

const PURE_LEAVES: Templates = &[
    (10, "emit TARGET"),
    (8, "pause"),
    (4, "present TEST then emit TARGET end present"),
    (2, "present TEST else emit TARGET end present"),
    (2, "present TEST then pause end present"),
    (2, "await DELAY"),
    (1, "sustain TARGET"),
    (1, "nothing"),
    (1, "halt"),
];
const EXITS: Templates = &[(4, "exit EXIT"), (4, "pause; exit EXIT"), (4, "present TEST then exit EXIT end present")];
const DATA_LEAVES: Templates = &[(9, "emit VALUED ( SUM )"), (1, "sustain VALUED ( SUM )"), (1, "await 2 TEST")];
const PURE_NODES: Templates = &[
    (12, "@; @"),
    (6, "@; pause; @"),
    (12, "[ @ || @ ]"),
    (2, "[ @ || @ || @ ]"),
    (7, "present TEST then @ else @ end present"),
    (3, "present TEST then @ end present"),
    (3, "loop @; pause end loop"),
    (2, "loop pause; @ end loop"),
    (3, "loop @ || pause end loop"),
    (1, "loop @ end loop"),
    (6, "signal LOCAL in @ end signal"),
    (7, "trap TRAP in @ end trap"),
    (4, "loop signal LOCAL in @; pause; @ end signal end loop"),
    (4, "loop trap TRAP in signal LOCAL in pause; @; exit EXIT || loop @; pause end loop end signal end trap end loop"),
    (2, "loop signal LOCAL in pause || trap TRAP in @ || @ end trap end signal end loop"),
    (2, "trap TRAP in @ || @ handle HANDLED do @ end trap"),
    (3, "suspend @ when DELAY"),
    (2, "abort @ when DELAY"),
    (1, "abort @ when DELAY do @ end abort"),
    (2, "weak abort @ when DELAY"),
    (1, "weak abort @ when DELAY do @ end abort"),
    (2, "every DELAY do @ end every"),
    (2, "loop @ each TEST"),
    (1, "await DELAY do @ end await"),
];
const DATA_NODES: Templates = &[
    (9, "if OPERAND > 2 then @ else @ end if"),
    (4, "signal VARIED in @ end signal"),
    (3, "loop signal VARIED in @; pause; @ end signal end loop"),
    (2, "repeat 2 times @; pause end repeat"),
    (2, "positive repeat 2 times pause; @ end repeat"),
];

pub fn program(seed: u64, has_data: bool) -> Shape {
    let names = |names: &[&str]| names.iter().map(|name| name.to_string()).collect();
    let scope = Scope { pure: names(&["A", "B", "C"]), valued: names(&["V", "W"]), traps: Vec::new() };
    let mut generator = Generator { random: SmallRng::seed_from_u64(seed), has_data, scope };
    let valued = if has_data { format!(", V {VALUED}, W {VALUED}") } else { String::new() };
    let size = generator.random.random_range(3..=16);
    Shape {
        template: format!("module Random:\ninput I, J;\noutput A, B, C{valued};\n@\nend module\n"),
        children: vec![generator.statement(size)],
    }
}

/// The innermost names are last.
#[derive(Clone)]
struct Scope {
    pure: Vec<String>,
    valued: Vec<String>,
    traps: Vec<String>,
}

struct Generator {
    random: SmallRng,
    has_data: bool,
    scope: Scope,
}

impl Generator {
    fn statement(&mut self, size: usize) -> Shape {
        let (pure, data) = if size == 0 { (PURE_LEAVES, DATA_LEAVES) } else { (PURE_NODES, DATA_NODES) };
        let exits = if size == 0 && !self.scope.traps.is_empty() { EXITS } else { &[] };
        let choices = [pure, exits, if self.has_data { data } else { &[] }].concat();
        let template =
            choices.choose_weighted(&mut self.random, |choice| choice.0).map_or("nothing", |choice| choice.1);
        let outer = self.scope.clone();
        let mut children = Vec::new();
        let mut words = Vec::new();
        let (mut holes, mut left) = (template.matches(HOLE).count(), size.saturating_sub(1));
        for word in template.split(' ') {
            if word.starts_with(HOLE) {
                holes -= 1;
                let share = if holes == 0 { left } else { self.random.random_range(0..=left) };
                left -= share;
                children.push(self.statement(share));
            }
            words.push(self.fill(word));
        }
        self.scope = outer;
        Shape { template: words.join(" "), children }
    }

    fn fill(&mut self, word: &str) -> String {
        match word {
            // An input may be emitted.
            "TARGET" if self.random.random_ratio(1, 25) => "J".into(),
            "TARGET" => innermost_mostly(&mut self.random, &self.scope.pure),
            "VALUED" => innermost_mostly(&mut self.random, &self.scope.valued),
            "EXIT" => innermost_mostly(&mut self.random, &self.scope.traps),
            "HANDLED" => self.scope.traps.pop().unwrap_or_default(),
            "TRAP" => declare(&mut self.random, &mut self.scope.traps, "T"),
            "LOCAL" => declare(&mut self.random, &mut self.scope.pure, "S"),
            "VARIED" => format!("{} {VALUED}", declare(&mut self.random, &mut self.scope.valued, "X")),
            "TEST" => self.test(),
            "DELAY" if self.random.random_ratio(1, 3) => format!("immediate {}", self.test()),
            "DELAY" => self.test(),
            "SUM" => format!("{} + {}", self.fill("OPERAND"), self.random.random_range(0..3)),
            "OPERAND" => match self.random.random_range(0..5) {
                0 | 1 => format!("?{}", self.fill("VALUED")),
                2 | 3 => format!("pre(?{})", self.fill("VALUED")),
                _ => self.random.random_range(1..5).to_string(),
            },
            other => other.into(),
        }
    }

    fn test(&mut self) -> String {
        match self.random.random_range(0..12) {
            0 | 1 => format!("[not {}]", self.signal()),
            2 => format!("[{} and {}]", self.signal(), self.signal()),
            3 => format!("[{} or {}]", self.signal(), self.signal()),
            4 => format!("[{} and not ({} or {})]", self.signal(), self.signal(), self.signal()),
            _ => self.signal(),
        }
    }

    fn signal(&mut self) -> String {
        let name = match self.random.random_range(0..12) {
            0 | 1 => "I".into(),
            2 | 3 => "J".into(),
            4 if self.has_data => self.fill("VALUED"),
            _ => self.fill("TARGET"),
        };
        if self.random.random_ratio(1, 7) { format!("pre({name})") } else { name }
    }
}

fn innermost_mostly(random: &mut SmallRng, names: &[String]) -> String {
    let name = if random.random_ratio(1, 3) { names.last() } else { names.choose(random) };
    name.cloned().unwrap_or_default()
}

/// Now and then the new name hides an older one.
fn declare(random: &mut SmallRng, names: &mut Vec<String>, prefix: &str) -> String {
    let hidden = names.choose(random).filter(|_| random.random_ratio(1, 8)).cloned();
    let name = hidden.unwrap_or_else(|| format!("{prefix}{}", names.len()));
    names.push(name.clone());
    name
}
