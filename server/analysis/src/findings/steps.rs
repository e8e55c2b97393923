//! Words for each step round a loop.

use causeway_circuit::{Dialect, Instance, InstanceId, Role, Site, TestKind, Value};
use causeway_source::{Diagnostic, Related, quoted};
use compact_str::{CompactString, ToCompactString};

use super::judged::JudgedDesign;
use super::run::Run;

/// In a longer loop, the labels do not say which answer of a test leads to an emission: that takes two simulations each.
const MOST_STEPS_TRIED: usize = 12;
const MOST_GATES_LISTED: usize = 1000;

impl JudgedDesign<'_> {
    /// Labels the diagnostic with the first step, and adds the others as its related places.
    pub(super) fn add_steps(&self, diagnostic: &mut Diagnostic, steps: &[&Site], run: Option<&Run>) {
        if self.design.dialect() == Dialect::Circuit {
            return self.add_gates(diagnostic, steps);
        }
        // A terminal shows the places in the order of the text, so any other order needs numbers.
        let reads_downwards = steps.is_sorted_by_key(|site| (site.span.file, site.span.end));
        let run = run.filter(|_| steps.len() <= MOST_STEPS_TRIED);
        let mut message = String::new();
        for (position, &site) in steps.iter().enumerate() {
            let awaited = steps[(position + 1) % steps.len()];
            let (opening, ending) = match (position, steps.len()) {
                (0, 2) if reads_downwards => (CompactString::default(), "..."),
                (_, 2) if reads_downwards => ("...but ".into(), ""),
                (_, count) => (
                    (position + 1).to_compact_string() + ". ",
                    if position + 1 == count { ", which closes the loop" } else { "" },
                ),
            };
            message.clear();
            message += &opening;
            self.add_subject(&mut message, site, steps);
            message.extend([" ", &self.predicate(site, awaited, steps.len() == 2, run), ending]);
            match position {
                0 => diagnostic.label = Some(message.clone()),
                _ => diagnostic.related.push(Related { span: site.span, message: message.as_str().into() }),
            }
        }
    }

    /// The diagnostic moves to where the first gate reads the loop.
    fn add_gates(&self, diagnostic: &mut Diagnostic, steps: &[&Site]) {
        for (position, &site) in steps.iter().enumerate().take(MOST_GATES_LISTED) {
            let awaited = steps[(position + 1) % steps.len()];
            let [name, other] = [site, awaited].map(|site| quoted(&self.design.full_name(site.signal)));
            let message = match steps.len() {
                1 => format!("{name} waits for itself"),
                count if position + 1 == count => {
                    format!("{count}. {name} waits for {other}, which closes the loop")
                }
                _ => format!("{}. {name} waits for {other}", position + 1),
            };
            if position == 0 {
                let pin = self.design.pins_of(site).iter().find(|pin| pin.signal == awaited.signal);
                (diagnostic.span, diagnostic.label) = (pin.map_or(site.span, |pin| pin.span), Some(message));
            } else {
                diagnostic.related.push(Related { span: site.span, message: message.into() });
            }
        }
        if steps.len() > MOST_GATES_LISTED {
            diagnostic
                .notes
                .push(format!("the loop has {} gates, of which the first {MOST_GATES_LISTED} are listed", steps.len()));
        }
    }

    /// The name at a site, with the name that the signal has where it is declared.
    pub(crate) fn name_at(&self, site: &Site) -> String {
        match &self.design.signal(site.signal).name {
            declared if *declared == site.name => quoted(declared),
            declared => [&quoted(&site.name), " (that is, ", &quoted(declared), ")"].concat(),
        }
    }

    /// Such as `Plant`, or `Plant` in `Line`: the modules through which an instance is run, from the inside out.
    pub(crate) fn instance_path(&self, instance: InstanceId) -> String {
        let outwards = std::iter::successors(Some(instance), |&inner| {
            self.design.instance(inner).parent.filter(|&parent| parent != InstanceId::default())
        });
        let name = |id: InstanceId| match self.design.instance(id) {
            Instance { name, number: Some(number), .. } => [&quoted(name), " #", &number.to_compact_string()].concat(),
            Instance { name, .. } => quoted(name),
        };
        outwards.map(name).reduce(|inner, outer| inner + " in " + &outer).unwrap_or_default()
    }

    fn add_subject(&self, message: &mut String, site: &Site, steps: &[&Site]) {
        message.extend(["this ", self.design.wording.noun(site.role)]);
        if site.role.is_writing() && steps.len() > 2 {
            message.extend([" of ", &self.name_at(site)]);
        }
        if site.instance != InstanceId::default() {
            message.extend([" in ", &self.instance_path(site.instance)]);
        }
        if site.after_restart && steps.iter().take(1).any(|first| !first.after_restart) {
            *message += ", in the loop's next lap,";
        }
    }

    fn predicate(&self, site: &Site, awaited: &Site, is_only_pair: bool, run: Option<&Run>) -> String {
        let mark = self.design.value_mark(awaited.signal);
        let other = || match awaited.role {
            _ if is_only_pair => format!("the {}", self.design.wording.noun(awaited.role)),
            Role::Read => format!("the read of `{mark}{}`", awaited.name),
            role => format!("the {} of {}", self.design.wording.noun(role), quoted(&awaited.name)),
        };
        match (site.role, awaited.role) {
            (Role::Test(_), _) => format!("must know whether {} is emitted", self.name_at(site)),
            (Role::Read, _) if self.design.is_variable(site.signal) => {
                format!("must wait for every concurrent write of {}", self.name_at(site))
            }
            (Role::Read, _) => format!("must wait for every emission of {}", self.name_at(site)),
            (_, Role::Read) if site.span.contains(awaited.span) => {
                format!("needs `{mark}{}` to compute its value", awaited.name)
            }
            (_, Role::Test(kind)) => {
                let other = other();
                let runs_if =
                    run.map(|run| [false, true].map(|present| run.value_if(awaited.wire, present, site.reached)));
                match runs_if {
                    Some([Value::One, Value::One]) => format!("runs only after {other}, whichever way that goes"),
                    Some([Value::Zero, _]) => {
                        format!("runs only if {other} finds {} present", it(awaited, is_only_pair))
                    }
                    Some([_, Value::Zero]) => {
                        format!("runs only if {other} finds {} absent", it(awaited, is_only_pair))
                    }
                    _ if kind == TestKind::Branch => format!("runs only once {other} is answered"),
                    _ => format!("must wait for {other}"),
                }
            }
            _ => format!("runs only after {}", other()),
        }
    }
}

fn it(site: &Site, by_name: bool) -> String {
    if by_name { quoted(&site.name) } else { "it".to_owned() }
}
