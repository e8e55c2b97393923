//! Small loops behind guards that are hard to prove, as bench netlists.

type Word = Vec<String>;

/// Names its gates by number. Words have their lowest bit first.
#[derive(Default)]
struct Netlist {
    text: String,
    gates: usize,
}

fn word(name: &str, bits: usize) -> Word {
    (0..bits).map(|bit| format!("{name}{bit}")).collect()
}

fn number(value: usize, bits: usize) -> Word {
    (0..bits)
        .map(|bit| if value.checked_shr(bit as u32).unwrap_or(0) & 1 == 1 { "high" } else { "low" }.into())
        .collect()
}

fn bits_for(value: usize) -> usize {
    value.ilog2() as usize + 1
}

impl Netlist {
    fn gate(&mut self, kind: &str, operands: &[impl AsRef<str>]) -> String {
        self.gates += 1;
        let operands: Vec<&str> = operands.iter().map(AsRef::as_ref).collect();
        self.text += &format!("g{} = {kind}({})\n", self.gates, operands.join(", "));
        format!("g{}", self.gates)
    }

    fn input(&mut self, name: &str) -> String {
        self.text += &format!("INPUT({name})\n");
        name.into()
    }

    fn inputs(&mut self, name: &str, bits: usize) -> Word {
        word(name, bits).iter().map(|bit| self.input(bit)).collect()
    }

    /// They start at 0.
    fn registers(&mut self, names: &[String], next: &[String]) {
        names.iter().zip(next).for_each(|(name, next)| self.text += &format!("{name} = DFF({next})\n"));
    }

    fn not(&mut self, net: &str) -> String {
        self.gate("NOT", &[net])
    }

    fn bitwise(&mut self, kind: &str, left: &[String], right: &[String]) -> Word {
        left.iter().zip(right).map(|(left, right)| self.gate(kind, &[left, right])).collect()
    }

    fn masked(&mut self, value: &[String], enable: &str) -> Word {
        value.iter().map(|bit| self.gate("AND", &[bit, enable])).collect()
    }

    fn select(&mut self, condition: &str, then: &[String], otherwise: &[String]) -> Word {
        then.iter().zip(otherwise).map(|(then, otherwise)| self.gate("MUX", &[condition, then, otherwise])).collect()
    }

    fn same(&mut self, left: &[String], right: &[String]) -> String {
        let bits = self.bitwise("XNOR", left, right);
        self.gate("AND", &bits)
    }

    fn is(&mut self, value: &[String], wanted: usize) -> String {
        self.same(value, &number(wanted, value.len()))
    }

    fn sum(&mut self, left: &[String], right: &[String], carry_in: &str) -> Word {
        let mut carry = carry_in.to_owned();
        let bit = |(left, right): (&String, &String)| {
            let (passes, makes) = (self.gate("XOR", &[left, right]), self.gate("AND", &[left, right]));
            let (bit, passed) = (self.gate("XOR", &[&passes, &carry]), self.gate("AND", &[&passes, &carry]));
            carry = self.gate("OR", &[makes, passed]);
            bit
        };
        left.iter().zip(right).map(bit).collect()
    }

    /// Nine NAND gates for each bit.
    fn sum_of_nands(&mut self, left: &[String], right: &[String], carry_in: &str) -> Word {
        let mut carry = carry_in.to_owned();
        let bit = |(left, right): (&String, &String)| {
            let (mut bit, mut overflows) = (left.clone(), Vec::new());
            for addend in [right, &carry] {
                let middle = self.gate("NAND", &[&bit, addend]);
                let sides = [self.gate("NAND", &[&bit, &middle]), self.gate("NAND", &[addend, &middle])];
                bit = self.gate("NAND", &sides);
                overflows.push(middle);
            }
            carry = self.gate("NAND", &overflows);
            bit
        };
        left.iter().zip(right).map(bit).collect()
    }

    fn counted(&mut self, value: &[String], up: &str, down: &str) -> Word {
        self.sum(value, &vec![down.to_owned(); value.len()], up)
    }

    fn counter(&mut self, name: &str, bits: usize, up: &str, down: &str) -> Word {
        let next = self.counted(&word(name, bits), up, down);
        self.registers(&word(name, bits), &next);
        word(name, bits)
    }

    fn finish(self) -> String {
        format!("low = gnd\nhigh = vdd\n{}", self.text)
    }

    fn guarding(self, one: &str, other: &str) -> String {
        self.finish() + &guarded_loop("", one, other)
    }
}

/// It hangs exactly when both guards are 1.
pub fn guarded_loop(tag: &str, one: &str, other: &str) -> String {
    format!(
        "INPUT(data{tag})\nOUTPUT(east{tag})\nOUTPUT(west{tag})\n\
        east{tag} = MUX({other}, west{tag}, data{tag})\nwest{tag} = MUX({one}, east{tag}, data{tag})\n"
    )
}

/// The top bit of a product, from two multipliers of different gates.
pub fn remapped(bits: usize) -> String {
    let mut net = Netlist::default();
    let (left, right) = (net.inputs("a", bits), net.inputs("b", bits));
    let [plain, mapped] = [Netlist::sum, Netlist::sum_of_nands].map(|sum| {
        let mut upper = net.masked(&left, &right[0]);
        for factor in &right[1..] {
            let row = net.masked(&left[..upper.len() - 1], factor);
            upper = sum(&mut net, &upper[1..], &row, "low");
        }
        upper.remove(0)
    });
    let opposite = net.not(&mapped);
    net.guarding(&plain, &opposite)
}

/// Two CRCs of one stream: one is 0, and the other is not.
pub fn checksum(bits: usize) -> String {
    let mut net = Netlist::default();
    let (bit, valid) = (net.input("bit"), net.input("valid"));
    let crcs = ["ours", "theirs"].map(|name| word(name, bits));
    for crc in &crcs {
        let feedback = net.gate("XOR", &[&bit, &crc[bits - 1]]);
        let mut shifted = vec![feedback.clone()];
        for (lower, at) in crc.iter().zip(1..bits) {
            let is_tap = 0x04C1_1DB7 >> (at % 32) & 1 == 1;
            shifted.push(if is_tap { net.gate("XOR", &[lower, &feedback]) } else { lower.clone() });
        }
        let next = net.select(&valid, &shifted, crc);
        net.registers(crc, &next);
    }
    let guards = [net.gate("NOR", &crcs[0]), net.gate("OR", &crcs[1])];
    net.guarding(&guards[0], &guards[1])
}

/// The top bits of a binary counter and a Gray counter that step together.
pub fn gray(bits: usize) -> String {
    let mut net = Netlist::default();
    let (tick, code) = (net.input("tick"), word("code", bits));
    let (binary, mut decoded) = (net.counter("binary", bits, &tick, "low"), code.clone());
    for bit in (0..bits - 1).rev() {
        decoded[bit] = net.gate("XOR", &[&code[bit], &decoded[bit + 1]]);
    }
    let stepped = net.counted(&decoded, &tick, "low");
    let next = net.bitwise("XOR", &stepped, &[&stepped[1..], &number(0, 1)].concat());
    net.registers(&code, &next);
    let first_half = net.not(&code[bits - 1]);
    net.guarding(&binary[bits - 1], &first_half)
}

/// Full by the pointers, and empty by the count.
pub fn fifo(address_bits: usize) -> String {
    let (mut net, bits) = (Netlist::default(), address_bits + 1);
    let mut lapped = word("read", bits);
    lapped[address_bits] = net.not(&lapped[address_bits]);
    let (full, empty) = (net.same(&word("write", bits), &lapped), net.gate("NOR", &word("count", bits)));
    let [push, pop] = [("push", &full), ("pop", &empty)].map(|(name, refused)| {
        let wish = [net.input(name), net.not(refused)];
        net.gate("AND", &wish)
    });
    for (name, up, down) in [("write", &push, "low"), ("read", &pop, "low"), ("count", &push, &pop)] {
        net.counter(name, bits, up, down);
    }
    net.guarding(&full, &empty)
}

/// A ring of stations, cut where a binary pointer says. It moves past each grant.
pub fn pointer(stations: usize) -> String {
    let mut net = Netlist::default();
    let (pointer, grants) = (word("pointer", bits_for(stations)), word("grant", stations));
    for (station, request) in net.inputs("request", stations).iter().enumerate() {
        let ways = [net.is(&pointer, station), format!("offer{station}")];
        let (turn, idle, after) = (net.gate("OR", &ways), net.not(request), (station + 1) % stations);
        let grant = &grants[station];
        net.text += &format!("OUTPUT({grant})\n{grant} = AND({turn}, {request})\noffer{after} = AND({turn}, {idle})\n");
    }
    let next = (0..pointer.len()).map(|bit| {
        let setting = (0..stations).filter(|station| ((station + 1) % stations) >> bit & 1 == 1);
        net.gate("OR", &Vec::from_iter(setting.map(|station| grants[station].as_str()).chain(["low"])))
    });
    let next: Word = next.collect();
    net.registers(&pointer, &next);
    net.finish()
}

fn failing_at(mut net: Netlist, count: &[String], limit: usize) -> String {
    let guards = [net.is(count, limit), net.input("request")];
    net.guarding(&guards[0], &guards[1])
}

/// Fails first in cycle `limit + 1`, after an event in each before.
pub fn events(limit: usize) -> String {
    let mut net = Netlist::default();
    let event = net.input("event");
    let count = net.counter("count", bits_for(limit), &event, "low");
    failing_at(net, &count, limit)
}

/// Fails first in cycle `limit + 1`, whatever the inputs were.
pub fn timer(limit: usize) -> String {
    let mut net = Netlist::default();
    let count = net.counter("count", bits_for(limit), "high", "low");
    failing_at(net, &count, limit)
}

/// Fails first in cycle `limit + 1`, if a bus of 16 bits has been busy and nobody has cleared the count.
pub fn watchdog(limit: usize) -> String {
    let mut net = Netlist::default();
    let (bus, count) = (net.inputs("bus", 16), word("count", bits_for(limit)));
    let (busy, clear) = (net.gate("OR", &bus), net.input("clear"));
    let stepped = net.counted(&count, &busy, "low");
    let next = net.select(&clear, &number(0, count.len()), &stepped);
    net.registers(&count, &next);
    failing_at(net, &count, limit)
}

/// A sum of products is not 0 after so many cycles. Random inputs get there, but the shortest run is beyond any search.
pub fn accumulator(cycles: usize) -> String {
    let mut net = Netlist::default();
    let (factor, total) = (net.inputs("factor", 32), word("total", 32));
    let mut next = factor.clone();
    for shift in [3, 7, 11, 17] {
        let row = net.masked(&[&total[shift..], &total[..shift]].concat(), &factor[shift]);
        next = net.sum(&next, &row, "low");
    }
    net.registers(&total, &next);
    let moves = net.gate("XOR", &total);
    let count = net.counter("count", bits_for(cycles), &moves, "low");
    failing_at(net, &count, cycles)
}

/// The credits of a sender are used up, and nothing is on its way or in the receiver's buffer.
pub fn credits(bits: usize) -> String {
    let mut net = Netlist::default();
    let exhausted = net.gate("AND", &word("spent", bits));
    let (none_sent, none_held) = (net.gate("NOR", &word("sent", bits)), net.gate("NOR", &word("held", bits)));
    let [send, arrive, free] =
        [("send", &exhausted), ("arrive", &none_sent), ("free", &none_held)].map(|(name, refused)| {
            let wish = [net.input(name), net.not(refused)];
            net.gate("AND", &wish)
        });
    for (name, up, down) in [("spent", &send, &free), ("sent", &send, &arrive), ("held", &arrive, &free)] {
        net.counter(name, bits, up, down);
    }
    let idle = net.gate("AND", &[none_sent, none_held]);
    net.guarding(&exhausted, &idle)
}

/// The sign of a sum, with the registers in front of the adder and behind it.
pub fn retimed(bits: usize) -> String {
    let mut net = Netlist::default();
    let (left, right) = (net.inputs("a", bits), net.inputs("b", bits));
    let early = net.sum(&left, &right, "low");
    for (name, next) in [("left", left), ("right", right), ("sum", early)] {
        net.registers(&word(name, bits), &next);
    }
    let late = net.sum_of_nands(&word("left", bits), &word("right", bits), "low");
    let opposite = net.not(&late[bits - 1]);
    net.guarding(&word("sum", bits)[bits - 1], &opposite)
}

/// A counter modulo twice the stages, and a Johnson counter that steps with it: one is at its start and the other not.
pub fn johnson(stages: usize) -> String {
    let mut net = Netlist::default();
    let (tick, ring, count) = (net.input("tick"), word("stage", stages), word("count", bits_for(2 * stages)));
    let shifted = [&[net.not(&ring[stages - 1])], &ring[..stages - 1]].concat();
    let (wraps, stepped) = (net.is(&count, 2 * stages - 1), net.counted(&count, "high", "low"));
    let stepped = net.select(&wraps, &number(0, count.len()), &stepped);
    for (names, moved) in [(&ring, shifted), (&count, stepped)] {
        let next = net.select(&tick, &moved, names);
        net.registers(names, &next);
    }
    let guards = [net.is(&count, 0), net.gate("OR", &[&ring[0], &ring[stages - 1]])];
    net.guarding(&guards[0], &guards[1])
}
