//! The words of Esterel, SCEst and SCL in messages about their loops.

use causeway_circuit::{Curable, Design, Dialect, Role, Site, TestKind, Wording};

const PROTOCOL: &str = "between threads, initialisations go first, then updates, then reads, and here each waits for another;\n\
    no order works without speculating about what a thread will write;\n\
    move one access into the other thread, or behind a `pause`";

pub struct ProgramWording;

impl Wording for ProgramWording {
    fn dialect(&self) -> Dialect {
        Dialect::Program
    }

    fn noun(&self, role: Role) -> &'static str {
        match role {
            Role::Test(TestKind::Branch | TestKind::Restart) => "test",
            Role::Test(TestKind::Await) => "`await`",
            Role::Test(TestKind::StrongAbort | TestKind::WeakAbort) => "abort",
            Role::Test(TestKind::Suspend) => "`suspend`",
            Role::Read => "read",
            Role::Write => "initialisation",
            Role::Update => "update",
            Role::Unemit => "`unemit`",
            Role::Emit | Role::EmitValue | Role::Drive => "emission",
        }
    }

    fn advice(&self, design: &Design, steps: &[&Site], curable: Curable, command: &str) -> String {
        let read = steps.iter().find(|step| step.role == Role::Read).unwrap_or(&steps[0]);
        let name = &read.name;
        if design.control.protocol.is_some() {
            return PROTOCOL.to_owned();
        }
        let remedy = match read.role {
            Role::Read => {
                format!("a signal has one value in an instant; `pre(?{name})` is the value that it had before")
            }
            Role::Test(TestKind::StrongAbort) => {
                format!(
                    "a strong abort tests `{name}` before its body runs; `weak abort` lets the body finish the instant"
                )
            }
            _ => format!("`pre({name})` tests the instant before, and never waits"),
        };
        match curable {
            Curable::No => format!("threads wait for each other, which signal versions cannot cure;\n{remedy}"),
            Curable::Unclear => remedy,
            Curable::Yes if read.role != Role::Test(TestKind::StrongAbort) => {
                format!("the emission comes after the test, so a signal version can cure this{command}")
            }
            _ => format!("{remedy};\nor, as an emission comes after its test, a signal version may cure this{command}"),
        }
    }

    fn advice_on_two_values(&self, name: &str) -> Option<String> {
        Some(format!("say how the values are merged: declare {name} with `combine`"))
    }

    fn free_data(&self) -> &'static str {
        "like the Esterel compiler, the verdict lets every count and every test on data go either way"
    }

    fn value_mark(&self) -> &'static str {
        "?"
    }
}
