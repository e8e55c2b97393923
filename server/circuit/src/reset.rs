//! Where registers with no initial value start, when the circuit has a reset.

use causeway_source::{Code, Diagnostic, Directive, nearest_name};

use crate::{Design, Port, Simulator, Value, Wire};

pub enum Reset {
    /// Go by the inputs' names.
    Guessed,
    None,
    /// With the value that asserts it.
    Input(Port, bool),
}

/// A reset that the analysis has assumed.
pub struct AppliedReset {
    pub input: Port,
    pub level: bool,
    /// The registers that owe their initial values to it.
    pub registers: Vec<Wire>,
}

impl Reset {
    pub fn declared(directive: &Directive, design: &Design) -> Result<Reset, Box<Diagnostic>> {
        let argument = directive.argument.as_str();
        let name = argument.trim_start_matches(['!', '~']).trim().trim_matches('"');
        let name_of = |port: &Port| design.signal(port.signal).name.as_str();
        match design.inputs.iter().find(|port| name_of(port) == name) {
            _ if argument == "none" => Ok(Reset::None),
            Some(&port) => Ok(Reset::Input(port, !argument.starts_with(['!', '~']))),
            None => {
                let help = match nearest_name(name, design.inputs.iter().map(name_of)) {
                    Some(near) => format!("did you mean `{near}`?"),
                    None => "write `reset NAME`, `reset !NAME` or `reset none`".to_owned(),
                };
                let message = format!("`{}` has no input named `{name}`", design.name);
                Err(Box::new(Diagnostic::new(Code::InvalidDirective, directive.span, message).with_help(help)))
            }
        }
    }
}

impl Design {
    /// Each register with no initial value starts where one cycle of reset puts it, if that is certain.
    pub fn start_after(&mut self, reset: Reset) {
        let candidates: Vec<(Port, bool)> = match reset {
            Reset::None => Vec::new(),
            Reset::Input(port, level) => vec![(port, level)],
            Reset::Guessed => {
                let named = self
                    .inputs
                    .iter()
                    .filter_map(|&port| Some((port, reset_level_by_name(&self.signal(port.signal).name)?)));
                named.flat_map(|(port, level)| [(port, level), (port, !level)]).collect()
            }
        };
        if candidates.is_empty() || self.circuit.registers().iter().all(|register| register.initial.is_some()) {
            return;
        }
        let mut simulator = Simulator::new(&self.circuit);
        simulator.set_state(std::iter::repeat(Value::Bottom));
        let effect = |(input, level): (Port, bool)| {
            simulator.begin_instant();
            simulator.set_input(input.wire, level);
            simulator.propagate();
            let loose = self.circuit.registers().iter().filter(|register| register.initial.is_none());
            let fixed = loose.filter_map(|register| Some((register.wire, simulator.value(register.next).settled()?)));
            (input, level, fixed.collect::<Vec<(Wire, bool)>>())
        };
        // Of equals the last wins, so the level that the name suggests is tried last.
        let best = candidates.into_iter().rev().map(effect).max_by_key(|(.., fixed)| fixed.len());
        let Some((input, level, fixed)) = best.filter(|(.., fixed)| !fixed.is_empty()) else { return };
        fixed.iter().for_each(|&(register, value)| self.circuit.set_initial(register, value));
        let name = &self.signal(input.signal).name;
        self.claims
            .premises
            .push(format!("the circuit starts after one cycle of reset, with `{name}` = {}", u8::from(level)));
        self.nets.reset =
            Some(AppliedReset { input, level, registers: fixed.into_iter().map(|(register, _)| register).collect() });
    }
}

/// For a name like that of a reset: the value that probably asserts it.
pub fn reset_level_by_name(name: &str) -> Option<bool> {
    let name = name.to_ascii_lowercase();
    let (before, after) = ["reset", "rst"].into_iter().find_map(|stem| name.rsplit_once(stem))?;
    let prefix = before.rsplit(|letter: char| !letter.is_ascii_alphabetic()).next().unwrap_or_default();
    let suffix: String = after.chars().filter(char::is_ascii_alphabetic).collect();
    let suffix = ["in", "i", "pad"].into_iter().find_map(|port| suffix.strip_suffix(port)).unwrap_or(&suffix);
    let is_reset =
        matches!(prefix, "" | "n" | "a" | "s" | "h" | "i" | "sys" | "cpu") && matches!(suffix, "" | "n" | "b" | "l");
    is_reset.then_some(prefix != "n" && suffix.is_empty())
}

#[cfg(test)]
mod tests {
    use super::reset_level_by_name;

    #[test]
    fn resets_are_known_by_their_names() {
        for name in ["rst", "RESET", "sys_rst", "i_reset", "rst_i", "top^reset", "reset[0]"] {
            assert_eq!(reset_level_by_name(name), Some(true), "{name}");
        }
        for name in ["rst_n", "rstn", "aresetn", "nRST", "rst_ni", "HRESETn"] {
            assert_eq!(reset_level_by_name(name), Some(false), "{name}");
        }
        for name in ["first", "burst", "preset", "reset_count", "rst_done", "set"] {
            assert_eq!(reset_level_by_name(name), None, "{name}");
        }
    }
}
