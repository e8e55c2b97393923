//! The baseline's problem: a bench netlist cut at its back edges and doubled into two rails.
//!
//! The cut wires' rails are free inputs. The output rises when they have been a fixpoint in every cycle so far, and one
//! of them is now unsettled.

use std::collections::{BTreeMap, BTreeSet};

type Gates<'a> = BTreeMap<&'a str, (&'a str, Vec<&'a str>)>;

#[derive(Default)]
struct Writer(Vec<String>);

impl Writer {
    fn gate(&mut self, kind: &str, operands: &[&str]) -> String {
        self.0.push(format!("_{} = {kind}({})", self.0.len(), operands.join(", ")));
        format!("_{}", self.0.len() - 1)
    }

    fn tree(&mut self, kind: &str, mut nets: Vec<String>) -> String {
        while nets.len() > 1 {
            nets = nets
                .chunks(2)
                .map(|pair| if let [left, right] = pair { self.gate(kind, &[left, right]) } else { pair[0].clone() })
                .collect();
        }
        nets.remove(0)
    }

    fn join(&mut self, kind: &str, [one, zero]: [String; 2], [next_one, next_zero]: [String; 2]) -> [String; 2] {
        match kind {
            "AND" | "NAND" => [self.gate("AND", &[&one, &next_one]), self.gate("OR", &[&zero, &next_zero])],
            "OR" | "NOR" => [self.gate("OR", &[&one, &next_one]), self.gate("AND", &[&zero, &next_zero])],
            _ => [[&next_zero, &next_one], [&next_one, &next_zero]].map(|[with_one, with_zero]| {
                let ways = [self.gate("AND", &[&one, with_one]), self.gate("AND", &[&zero, with_zero])];
                self.gate("OR", &[&ways[0], &ways[1]])
            }),
        }
    }
}

pub fn safety_problem(netlist: &str) -> String {
    let inputs: Vec<&str> = netlist.lines().filter_map(|line| line.strip_prefix("INPUT(")?.strip_suffix(')')).collect();
    let statements = netlist.lines().filter_map(|line| {
        let (name, (kind, operands)) =
            line.split_once(" = ").and_then(|(name, rest)| Some((name, rest.split_once('(')?)))?;
        Some((name, (kind, operands.trim_end_matches(')').split(", ").collect::<Vec<_>>())))
    });
    let (registers, statements): (Vec<_>, Vec<_>) = statements.partition(|(_, (kind, _))| *kind == "DFF");
    let cuts = back_edges(statements.iter().map(|(name, _)| *name), &statements.iter().cloned().collect());
    let rails = |name: &str| {
        ["1", "0"].map(|rail| format!("{name}_{}{rail}", if cuts.contains(name) { "guess" } else { "is" }))
    };

    let mut writer = Writer::default();
    for name in inputs.iter().chain(registers.iter().map(|(name, _)| name)) {
        writer.0.extend([format!("{name}_is1 = BUFF({name})"), format!("{name}_is0 = NOT({name})")]);
    }
    writer.0.extend(registers.iter().map(|(name, (_, operands))| format!("{name} = DFF({})", rails(operands[0])[0])));
    for (name, (kind, operands)) in &statements {
        let mut value =
            operands[1..].iter().fold(rails(operands[0]), |so_far, operand| writer.join(kind, so_far, rails(operand)));
        if matches!(*kind, "NOT" | "NAND" | "NOR" | "XNOR") {
            value.reverse();
        }
        writer.0.extend([format!("{name}_is1 = BUFF({})", value[0]), format!("{name}_is0 = BUFF({})", value[1])]);
    }
    let (mut demands, mut unsettled) = (vec![writer.gate("NOT", &["_left"])], Vec::new());
    for (cut, [one, zero]) in cuts.iter().map(|cut| (cut, rails(cut))) {
        demands.extend([
            writer.gate("XNOR", &[&one, &format!("{cut}_is1")]),
            writer.gate("XNOR", &[&zero, &format!("{cut}_is0")]),
        ]);
        demands.push(writer.gate("NAND", &[&one, &zero]));
        unsettled.push(writer.gate("NOR", &[&one, &zero]));
    }
    let (valid, unsettled) = (writer.tree("AND", demands), writer.tree("OR", unsettled));
    let invalid = writer.gate("NOT", &[&valid]);
    let free = inputs.iter().map(|name| name.to_string()).chain(cuts.iter().flat_map(|cut| rails(cut)));
    let ports: String = free.map(|name| format!("INPUT({name})\n")).collect();
    format!(
        "{ports}OUTPUT(_fails)\n{}\n_left = DFF({invalid})\n_fails = AND({valid}, {unsettled})\n",
        writer.0.join("\n")
    )
}

fn back_edges<'a>(names: impl DoubleEndedIterator<Item = &'a str>, gates: &Gates<'a>) -> BTreeSet<&'a str> {
    let (mut is_finished, mut cuts) = (BTreeMap::new(), BTreeSet::new());
    let mut pending: Vec<(&str, bool)> = names.rev().map(|name| (name, false)).collect();
    while let Some((name, is_leaving)) = pending.pop() {
        match (is_finished.get(name), gates.get(name)) {
            _ if is_leaving => is_finished.extend([(name, true)]),
            (Some(false), _) => cuts.extend([name]),
            (None, Some((_, operands))) => {
                is_finished.insert(name, false);
                pending.push((name, true));
                pending.extend(operands.iter().rev().map(|&operand| (operand, false)));
            }
            _ => {}
        }
    }
    cuts
}
